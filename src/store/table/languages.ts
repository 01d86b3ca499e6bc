/** What a language writes beyond ASCII. */
export interface Language {
  /** How much rarer tables in it are than others in the same encoding, in bits. */
  rarity: number;
  /** An alphabet, from its commonest letter to its rarest. Capitals are understood. */
  letters: string;
  /** Among thousands of characters, those that everyday text and names are mostly made of. */
  everyday?: string;
  /** The other characters in general use: the first level of the national standard, as ranges of its codes. */
  standard?: { encoding: string; from: number; to: number };
}

const alphabet = (letters: string, rarity = 2): Language => ({ letters, rarity });

export const WESTERN = [
  // English, and lists of names from anywhere.
  alphabet('éáüóöíäèñçãôúøåàâêëßïîæòõìûùœšžýðþÿ', 0),
  alphabet('éèàêçôîâûïëùœ'),
  alphabet('üäöß'),
  alphabet('óíáéñúü'),
  alphabet('ãçáéíóêõúâôà'),
  alphabet('àèùòéì', 3),
  alphabet('äöåé', 3),
  alphabet('øåæé', 3),
  alphabet('ëéïèöü', 3),
  alphabet('óàéèíòçúïü', 4),
  alphabet('ðíáóþæúöýé', 6),
];

export const CENTRAL_EUROPEAN = [
  alphabet('łóęążśćńź', 1),
  alphabet('íáéřýěčžšůúňťďó', 1),
  alphabet('áéóöőíüúű'),
  alphabet('áíýčéúžšťľóňôäďĺŕ', 3),
  alphabet('čšžćđ'),
  alphabet('ăţşîâ'),
];

export const BALTIC = [alphabet('šėųįžąūčę'), alphabet('āēīšūņļžķģč'), alphabet('äõüöšž')];
export const TURKISH = [alphabet('ıüşçğöİâî', 0)];

export const CYRILLIC = [
  alphabet('оаеинтрслвкмдпуяыгзбьйчхжцшюфщэёъ', 0),
  alphabet('аоніиртвекслудмпязьбгйчцхїжшюєфщґ'),
  alphabet('аиеонтрсвклдпмзяъгубчцйжфшщхюь', 3),
  alphabet('аиоенрстјвкудплмзгбчшцћњжхфљђџ', 4),
];

export const GREEK = [alphabet('αοιτενρσκηπλμςυάίόέδγήωύχθφώβξζψϊΐϋΰ', 0)];
export const HEBREW = [alphabet('יוהלארתמבנשקדסםעפחכטגןצזךףץ', 0)];
export const ARABIC = [alphabet('اليمرونتبةدسعفكهقحجأصطشخإزغضىذثئءظآؤ،؟؛یپکگچژ', 0)];
export const THAI = [alphabet('านรอเก่มง้ัวิีลยตสดทบหปคแะ์พไขุจืชใู็โซผถำึฟศญธณษภฐฮฝฉ๊ๆฤฏฎฑฒฬฆ๋ฯฌ', 0)];

const KANA_AND_KANJI: Language = {
  rarity: 0,
  letters:
    'ーのンスルにをイトはラリしいアたでるクすとッシタなまドがレてカフんかロコマプきりれテジバらナうデグせっメもブサこくオムウィパニチ' +
    'ビキさつセあュャョミエけよダおベだポモえめみハネそわガァェソボズピちノツワやケペどザォホゴばろヒギへほゲずじヤひねげびょゆ' +
    'ユべむごヴふゼヨざゾヘぶぐヌぎゅゃぞぼづぬぱゥヶ々',
  everyday:
    '日一国年人大十二本中長出三時行見月分後前生五間上東四今金九入学高円子外八六下来気小七山話女北午百書先名川千水半男西電校語土木' +
    '食車何南万毎白天母火右読友左休父雨会同事自社発者地業方新場員立開手力問代明動京目通言理体田主題意不作用度強公持野以思家世多正' +
    '安院心界教文元重近考画海売知道集別物使品計死特私始朝運終台広住無真有口少町料工建空急止送切転研足究楽起着店病質待試族銀早映' +
    '親験英医仕去味写字答夜音注古歌買図週室歩風紙黒花春赤青館屋色走秋夏習駅洋旅服夕借曜飲肉貸堂鳥飯勉冬昼茶牛魚政議民連対部合市' +
    '内相定回選米実関決全表戦経最現調化当約首法性要制治務成期取都和機平加受続進数記初指権支産点報済活原共得解交資予向際勝面告反判' +
    '認参利組信在件側任引求所次昨論官増係感情投示変打直両式確果容必演歳争談能位置流格過局放常状球職与供役構割費付由説優収断石違' +
    '消神番規術備宅害配警育席訪乗残想声助労例然限追商葉伝働形景落好退頭負渡失差末守若種美命福望非観察段横深申様財港識呼達良候程' +
    '満値光路科積他処太客否師登易速存飛号単座破除完降責具未給額県区村府郡島岡阪崎藤佐井松森林谷沢宮城阜奈賀愛浜玉潟鹿熊総税価率' +
    '量氏性齢標項類区域設録更像縦幅属擬型順列株営販製輸農',
  standard: { encoding: 'euc-jp', from: 0xb0a1, to: 0xcfd3 },
};

export const JAPANESE = [
  KANA_AND_KANJI,
  // Banks and older systems write katakana at half width, in one byte each.
  { ...KANA_AND_KANJI, rarity: 4, letters: 'ﾞｲｳﾝｼｶｷﾄｸﾀｽｰﾘﾏｺﾗﾌﾙﾃﾊｻｱﾅｵﾁｮﾟﾂﾐｯﾋﾉﾛｾﾓﾆﾔﾚﾎｹﾑｭﾖﾒｴﾜｿｬﾍﾕﾈｨｪｧｫﾇｦｩ' },
];

export const SIMPLIFIED_CHINESE: Language = {
  rarity: 0,
  letters: '',
  everyday:
    '的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过发后作里用道行所然家种事成方多' +
    '经么去法学如都同现当没动面起看定天分还进好小部其些主样理心本前开但因只从想实日军者意无力它与长把机十民第公此已工使情明性知' +
    '全三又关点正业外将两高间由问很最重并物手应向头文体政美相见被利什二等产或新制身果加西斯月话合回特代内信表化老给世位次度门任' +
    '常先海通教儿原东声提立及比员解水名真论处走义各入几口认条平系气题活尔更别打女变四神总何电数安少报才结反受目太量再感建务做接' +
    '必场件计管期市直德资命山金指克许统区保至队形社便空决治展马科司五基书非则白界达光放强即像难且权思王象完设式色路记南品住告类' +
    '求据程北边张该交规万取拉格望术领共确传师观清今切院让识候带导争运飞风步改收根干造言联持组每济车亲极林服快办议往元英士证近失' +
    '转夫令准布始存未远台单影具罗字爱流备连调深商算质团集百需价花华城石级整府离况亚请技际约示复病息究线官火断精满支视消越器容照' +
    '须九增研写称企八功包片史委查轻易早曾除农找装广显李标图念六引历首医局突专费号尽另周较注语仅考落青随选列武红响推参希古众构房' +
    '半节土投案黑维划致陈律足态护七兴派验责营星够章音志底站严巴例防族供效续施留讲型料终答紧黄绝奇察母京段依批群项故按河米围江织' +
    '双境客纪采举父苏密低朝友止细千值仍男钱网热助育属限速职尼兰省县州镇乡村街湖津庆川云贵宁岛港阳刘杨赵吴姓龄额销售款税率库货订' +
    '户币银编码址错误输状符串缩择档键盘',
  standard: { encoding: 'gbk', from: 0xb0a1, to: 0xd7f9 },
};

export const TRADITIONAL_CHINESE: Language = {
  rarity: 0,
  letters: '',
  everyday:
    `${SIMPLIFIED_CHINESE.everyday}這個們來為國說時會對於著過發後裡種經麼學現當沒動還進樣開從實軍無與長機關點業將兩間問並應` +
    '頭體見產話內給門兒東聲員論處義幾認條氣題爾別變總電數報結務場計資許統區隊決馬書則達強難權設記類據邊張該規萬術領確傳師觀讓識' +
    '帶導運飛風聯組濟車親極辦議證轉準遠臺單羅愛備連調質團價華級離亞請際約線斷滿視寫稱輕農裝廣顯標圖歷醫專費號較語選紅構節維陳態' +
    '護興驗責營續終黃項紀蘇細錢網熱屬職蘭縣鎮鄉雲島陽劉楊吳齡額銷稅庫貨訂戶幣銀編碼錯誤輸狀擇檔鍵盤灣園',
  standard: { encoding: 'big5', from: 0xa440, to: 0xc67e },
};

export const KOREAN: Language = {
  rarity: 0,
  letters: '',
  everyday:
    '이다는의에을하가고지한로기사서은도를리어시대자수인정일아나스부있들으상적보해구전국주제라장그게니과것원성만소여동용없우화면내' +
    '마경공위요문신계비했되연생거미관개트모조세학유회드무중치오선와러실방야파할명합습입업진식행분간교안재영물발금체바산않단작각통' +
    '르데민말터음년운표력크설프히알결법려저당차래현예든심건후호반속종본등양강외최감목포타점직매레았었된른록역노천불변남름번출형추' +
    '처평월두품능판질집람카근버코택류확임김박색배달초울열메용액량격급총균별령군읍광북청충도항택객약복토테티태키커피페베브블루네디' +
    '란랜린림립살석순술송승악언엔온완웨육응잘족준증축취측클탄특편필함향협환활황효값글끝날너높누느님담더독때또럼럽료망머못받백병' +
    '봉새센쓰암애억염옵왕욱윤율익인절접존좌즈즘창책철친침콘킬텍템통투튼팔퍼폴플혁혜홍훈희과쪽줄움텔넷널겨계곡골곳권귀규그극길',
  standard: { encoding: 'euc-kr', from: 0xb0a1, to: 0xc8fe },
};
