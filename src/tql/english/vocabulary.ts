import { type AggregateName, type Comparison, DATE_PARTS, type DatePartName } from '../formula/syntax.ts';

// The words that mean the same over any table. Phrases in a list are split by `|`, and single words by spaces.

type Marker =
  | 'distinct'
  | 'between'
  | 'and'
  | 'or'
  | 'not'
  | 'except'
  | 'without'
  | 'blank'
  | 'by'
  | 'each'
  | 'wise'
  | 'time'
  | 'chart'
  | 'amount'
  | 'tag'
  | 'money'
  | 'sent'
  | 'received'
  | 'either'
  /** It asks for something that no formula gives, such as a name, a ranking or a share. */
  | 'other';

/** A `hint` is the noun for what an adjective measures. */
export type Cue =
  | { kind: 'aggregate'; name: AggregateName; hint?: string }
  | { kind: 'compare'; operator: Comparison; hint?: string }
  /** A comparison that follows its number, as `or more` does. */
  | { kind: 'bound'; operator: Comparison; hint?: string }
  | { kind: 'like'; before: string; after: string }
  | { kind: 'part'; name: DatePartName; isGroup: boolean }
  | { kind: 'hint'; hint: string }
  | { kind: Marker };

/** For each noun, or for none: the adjectives for more, for less, for the most and for the least of it. */
const ADJECTIVES: [hint: string | undefined, more: string, less: string, most: string, least: string][] = [
  [
    undefined,
    'more|greater|higher|larger|bigger',
    'less|fewer|lower|smaller',
    'max|maximum|maximal|highest|largest|greatest|biggest|peak',
    'min|minimum|minimal|lowest|smallest|least|fewest',
  ],
  ['age', 'older', 'younger', 'oldest', 'youngest'],
  ['weight', 'heavier', 'lighter', 'heaviest', 'lightest'],
  ['height', 'taller', 'shorter', 'tallest', 'shortest'],
  ['length', 'longer', 'shorter', 'longest', 'shortest'],
  ['speed', 'faster', 'slower', 'fastest', 'slowest'],
  ['price', 'more expensive|dearer', 'cheaper|less expensive', 'most expensive', 'cheapest|least expensive'],
  ['date', 'later', 'earlier', 'latest|most recent|newest|last', 'earliest|first'],
];

function around(before: string, adjectives: string, after: string): string {
  return adjectives.replace(/[^|]+/g, (adjective) => `${before} ${adjective} ${after}`.trim());
}

const LISTS: [phrases: string, Cue][] = [
  ['total|totals|sum|sums|summed|how much|combined|altogether|aggregate', { kind: 'aggregate', name: 'SUM' }],
  ['average|averages|avg|mean', { kind: 'aggregate', name: 'AVG' }],
  ['median', { kind: 'aggregate', name: 'MEDIAN' }],
  [
    'how many|how often|number of|numbers of|no of|num of|# of|count|counts|frequency|tally|headcount',
    { kind: 'aggregate', name: 'COUNT' },
  ],
  ...ADJECTIVES.flatMap(([hint, more, less, most, least]): [string, Cue][] => [
    [around('', more, 'than'), { kind: 'compare', operator: '>', hint }],
    [around('', less, 'than'), { kind: 'compare', operator: '<', hint }],
    [
      `${around('no', more, 'than')}|${around('', less, 'than or equal to')}`,
      { kind: 'compare', operator: '<=', hint },
    ],
    [
      `${around('no', less, 'than')}|${around('', more, 'than or equal to')}`,
      { kind: 'compare', operator: '>=', hint },
    ],
    [`${around('or', more, '')}|${around('and', more, '')}`, { kind: 'bound', operator: '>=', hint }],
    [`${around('or', less, '')}|${around('and', less, '')}`, { kind: 'bound', operator: '<=', hint }],
    [most, { kind: 'aggregate', name: 'MAX', hint }],
    [least, { kind: 'aggregate', name: 'MIN', hint }],
  ]),
  ['>|over|above|exceeding|exceeds|exceed|exceeded|beyond|in excess of', { kind: 'compare', operator: '>' }],
  ['<|under|below|beneath', { kind: 'compare', operator: '<' }],
  ['>=|≥|at least|at or above|a minimum of|greater or equal to', { kind: 'compare', operator: '>=' }],
  ['<=|≤|at most|within|up to|at or below|a maximum of|less or equal to', { kind: 'compare', operator: '<=' }],
  ['after', { kind: 'compare', operator: '>', hint: 'date' }],
  ['before', { kind: 'compare', operator: '<', hint: 'date' }],
  ['since', { kind: 'compare', operator: '>=', hint: 'date' }],
  ['=|==|equal to|equals|equal|exactly', { kind: 'compare', operator: '=' }],
  ['!=|<>|≠', { kind: 'compare', operator: '!=' }],
  ['+|or above|or over|and above|and over|and up|plus', { kind: 'bound', operator: '>=' }],
  ['or below|or under|and below|and under', { kind: 'bound', operator: '<=' }],
  [
    'contains|contain|containing|includes|include|mentions|mention|mentioning|substring|the word|the letter',
    { kind: 'like', before: '%', after: '%' },
  ],
  [around('', 'starts|start|starting|begins|begin|beginning', 'with'), { kind: 'like', before: '', after: '%' }],
  [`${around('', 'ends|end|ending', 'with')}|ends in|ending in`, { kind: 'like', before: '%', after: '' }],
  ...DATE_PARTS.flatMap((name): [string, Cue][] => {
    const noun = name.toLowerCase();
    const adverbs = { YEAR: 'yearly|annual|annually', QUARTER: 'quarterly', MONTH: 'monthly', DAY: 'daily' };
    return [
      [`${noun}|${noun}s`, { kind: 'part', name, isGroup: false }],
      [adverbs[name], { kind: 'part', name, isGroup: true }],
    ];
  }),
  ['how old', { kind: 'hint', hint: 'age' }],
  ['how tall', { kind: 'hint', hint: 'height' }],
  ['how long', { kind: 'hint', hint: 'length' }],
  ['how heavy', { kind: 'hint', hint: 'weight' }],
  ['when', { kind: 'hint', hint: 'date' }],
  ['distinct|different|unique|various|kinds of|kind of|types of|type of|sorts of', { kind: 'distinct' }],
  ['between|within', { kind: 'between' }],
  ['and|&|but|along with|as well as|together with', { kind: 'and' }],
  ['or|nor', { kind: 'or' }],
  ['not|non|never|neither|outside|other than|different from', { kind: 'not' }],
  ['except|excluding|exclude|apart from|besides|ignoring|leaving out|not counting|not including', { kind: 'except' }],
  ['without|no|lacking|lack', { kind: 'without' }],
  ['null|nulls|blank|blanks|empty|missing', { kind: 'blank' }],
  [
    'by|per|across|vs|versus|against|over|based on|according to|as a function of|with respect to|depending on',
    { kind: 'by' },
  ],
  ['each|every|respectively', { kind: 'each' }],
  ['wise', { kind: 'wise' }],
  ['time', { kind: 'time' }],
  [
    'chart|charts|plot|plots|graph|graphs|bar|bars|barchart|pie|visualize|visualise|visualization|draw|breakdown|compare|comparison|comparing',
    { kind: 'chart' },
  ],
  ['amount|amounts|value|volume', { kind: 'amount' }],
  ['money|cash|funds|worth', { kind: 'money' }],
  ['to or from|from or to|to and from|from and to|involving|involve|involves|involved', { kind: 'either' }],
  ['sent|send|sends|paid|pay|pays|outgoing|outbound', { kind: 'sent' }],
  ['received|receive|receives|incoming|inbound', { kind: 'received' }],
  [
    'most|top|bottom|best|worst|common|frequent|popular|percentage|percent|proportion|share|ratio|fraction|difference|range|' +
      'deviation|variance|mode|percentile|correlation|relationship|growth|increase|decrease|change|rank|sorted|ordered by|order by|' +
      'ascending|descending|both|same|cumulative|running|scatter|scatterplot|histogram|distribution|why|once|twice',
    { kind: 'other' },
  ],
];

export const CUES = new Map<string, Cue[]>();
for (const [phrases, cue] of LISTS)
  for (const phrase of phrases.split('|')) CUES.set(phrase, [...(CUES.get(phrase) ?? []), cue]);

const setOf = (list: string): Set<string> => new Set(list.trim().split(/\s+/));

/** Words that hold a sentence together. They link to nothing, and the grammar looks at few of them. */
export const GLUE = setOf(`
  , a an the this that these those all any some of in on at to for from with into as among during inside about
  is are was were be been being am do does did has have had having can could would will there here it its they them their
  what whats which who whom whose where we us our you your i me my he she his her please than only also just such
  find show give get tell return display list compute calculate report determine provide check know see want need let`);

/** Words that cannot pick out rows. Some are cues too, where the grammar has a use for them. */
export const NEUTRAL = new Set([
  ...setOf(`
    by when either overall ever respective corresponding correspond corresponds
    associated exist exists appear appears appearing listed recorded stored represented found shown included contain
    contains containing include includes named called titled labelled labeled classified categorized considered located
    belong belongs belonging come comes came coming happen happens happened occur occurs occurred made make makes got
    table dataset database data file sheet spreadsheet whole entire across aggregated separately measured
    represent represents representing showing shows using trend trends axes stacked`),
  ...'in total|all together|to date|so far|at all|up to now|took place|take place|data set'.split('|'),
  ...'given to|create a|x axis|y axis'.split('|'),
]);

/** Words that change nothing before `by`, and those that change nothing before the name of a chart. */
export const BEFORE_BY = setOf(
  'grouped group split down broken break separated segregated segmented organized colored coloured color colour',
);
export const BEFORE_CHART = setOf('line column multiple separate');

/** Nouns that change nothing beside a column or a value, as in `snatch score`. Alone, they name a column that is not there. */
export const TAGS = setOf(
  'amount value score figure level size state status type kind category number column field attribute',
);

/** Verbs that usually say only what a row is, and words for the present. Since one might pick out rows after all, passing over it is a doubt. */
export const LIGHT_VERBS = setOf(`
  offer offers offered provide provides provided produce produced producing held hold holds used uses supplied handle handled handles buy buys bought reported given generate
  generated work works working worked live lives living lived play plays playing played done conducted performed take takes
  taken took taking assigned involved achieved obtained reached earn earns earned earning spend spends spent cost costs costing
  sell sells sold selling placed available managed operated run runs go goes went originate originating based written
  published released built owned own owns attend attended visited studying study studies teach teaches teaching taught
  covered collected currently now still`);

/** Names for the rows of any table. */
export const ROW_NOUNS = setOf(
  'row record entry item element observation instance case occurrence one person individual someone',
);

/** Tables whose rows are amounts, so that "the largest" of them is a figure. */
export const EVENTS = setOf(
  'sale order transfer payment transaction txn invoice purchase expense donation refund deposit claim',
);

/** What is added up when a question names it with no aggregate. */
export const FLOWS = setOf('revenue sale profit turnover spend spending expense unit quantity qty amount');

/** Each group has one meaning. */
export const ABBREVIATIONS = `number num no nbr nr cnt count|quantity qty|amount amt|department dept|average avg mean|percent pct percentage|
  year yr|description desc|minute min|hour hr|maximum max|minimum min|transaction txn|customer cust|organization organisation org|
  color colour|identifier id|kilogram kg|dollar usd $|euro eur €|pound gbp £|temperature temp`;

/** Each group may have one meaning. A link through one is a doubt. */
export const SYNONYMS = `gender sex|country nation nationality|country origin|region origin|city town|price cost|price fare fee|
  salary pay wage income earning earn|revenue sale turnover|quantity unit|type kind category class|status state|rating score|
  weight weigh|length duration runtime|length long|height tall elevation|age old|size area|customer client|employee staff worker|
  company firm business|job role occupation profession|film movie|sale sold sell|purchase bought buy|payment paid pay|
  expense spent spend|author writer|manufacturer maker brand|location place|date day|birth born|create open|product item`;

/** Words of a column's name that people leave out when they speak of it. */
export const UNSPOKEN = setOf(`
  id code name no num number nbr type date at on year time total amount value is has flag count of in the a for per and
  usd eur gbp dollar euro thousand million billion k m mn bn kg km cm min minute sec second hour day pct percent % # $ € £`);
