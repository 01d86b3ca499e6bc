function anyOf(patterns: string): string {
  return patterns.trim().split(/\s+/).join('|');
}

const UNITS = anyOf(String.raw`
  [kcdmnuµμ]?m [kmnuµμ]?g [mnuµμ]?s [cdhmuµμ]?l [kmg]?(?:w|wh|hz|j|v|a|n|pa|b) hpa [mnuµμ]?mol m?bar k?cal t ha h hrs? d yrs?
  k c f secs? seconds? mins? minutes? hours days weeks months years lbs? oz ft in mi mph kph kn knots psi psu rpm db dbm ppm ppb
  ppt ntu mmhg bpm deg(?:rees?)?[\s_]?(?:[cfknesw]|north|east)? celsius percent pct count pcs no\.? number units? index ratio
  tonnes tons met(?:er|re)s volts? amps? thousands? millions? billions? usd eur gbp chf jpy cad aud utc gmt
  y{2,4}[-/.]?mm[-/.]?dd (?:dd|mm)[-/.](?:dd|mm)[-/.]y{2,4} hh:mm(?::ss)?
  [%‰] [°º]\s?[cfknesw]? \p{Sc}\s?(?:['’,]?000s?|k|m|bn)? ['’]?000s`);
const TYPES = anyOf('text string str char varchar int integer long float double real numeric bool boolean datetime');
const UNIT = new RegExp(String.raw`^(?:${UNITS}|${TYPES})(?:\^?-?[123]|[²³])?$`, 'iu');

/** Such as `kg`, `m/s`, `£000`, the name of a type, or anything short in brackets. */
export function isUnit(cell: string): boolean {
  const text = cell.trim();
  if (text.length > 30) return false;
  if (/^(?:\(.*\)|\[.*\])$/.test(text)) return !/^.[\d.,]+.$/.test(text);
  return UNIT.test(text) || text.split(/ per |[/*· ]/).every((part) => UNIT.test(part));
}

const HEADING_WORDS = new Set(
  `
  id key code name surname title label type kind class category group status description note notes comment comments text word term value
  number date time year month day age sex gender country state region area city town address email mail url role item product
  source target question answer language author user sample
  nom prénom libellé pays ville nombre código descripción tipo país ciudad nome codice descrizione
  vorname bezeichnung beschreibung typ ort naam omschrijving nazwa namn navn имя название код 名称 姓名 名前 이름`
    .trim()
    .split(/\s+/),
);

/** Whether a short text ends with a word that columns are often called by. It only ever tips a balance. */
export function isHeadingWord(text: string): boolean {
  const last = text.length > 40 ? '' : text.split(/[\s_.-]|(?<=[a-z])(?=[A-Z])/).at(-1);
  return HEADING_WORDS.has(last?.toLowerCase() ?? '');
}
