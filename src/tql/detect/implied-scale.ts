import { isMeasure } from '../profile/column.ts';
import type { Finding } from '../questions/raise.ts';
import { SCALES, type Scale, scaleInText } from '../questions/scales.ts';
import { quantile } from '../sample/figures.ts';
import { describeRatio, type Ratio } from '../sample/relations.ts';
import type { Field } from '../sample/sample.ts';
import { words } from '../wording.ts';
import { namesCurrency } from './currency.ts';
import type { DataDetector } from './evidence.ts';
import { mayBeShare } from './percent.ts';
import { type Statement, statementsOn } from './statements.ts';
import { IMPLIED_SCALE, scaleFinding, scaleInName } from './unit-scale.ts';

/** What is paid at a till, and so may be kept in cents. Salaries and budgets are round in whole units. */
const SMALL_MONEY = /(^| )(amount|price|fee|fare|payment|charge|tip)s?$/;
/** A rate for each thousand or million explains a factor without any column being scaled. */
const PER_MANY = /\d{2}|(^| )(rate|\d*k|thousand|mille|[mb]illion|ppm|incidence|density)( |$)/;
const FEWEST_AMOUNTS = 20;

type Implied = [scale: Scale | undefined, evidence: string];

function stated(statements: readonly Statement[]): Implied[] {
  return statements.map(({ text, cited, isOwn }) => {
    // A currency makes a short form plain: `£m` is no length, and `$000` no price.
    const [short = ''] = /(?:\p{Sc}|\b(?:USD|EUR|GBP)) ?['’]?(?:k|mn?|mm|bn|000s?)\b/iu.exec(text) ?? [];
    return [scaleInText(text) ?? scaleInName(short) ?? (isOwn ? scaleInName(`in ${text}`, true) : undefined), cited];
  });
}

/** A total that is a thousandth of price times quantity is in thousands, and one that is a hundred times it in cents. */
function related(field: Field, ratios: readonly Ratio[]): Implied[] {
  return ratios
    .filter(
      ({ over, result, under }) => over === field && ![result, under].some(({ name }) => PER_MANY.test(words(name))),
    )
    .filter(({ result, under }) => ![result, under].some(({ name }) => scaleInName(name)))
    .filter(({ factor }) => factor > 100 || field.column.dataType === 'integer')
    .map((ratio) => [SCALES.find(({ factor }) => Number(factor) === ratio.factor), describeRatio(ratio)]);
}

function inCents(field: Field): Implied[] {
  const { name, column } = field;
  const isSmallMoney = SMALL_MONEY.test(words(name)) && !namesCurrency(name) && column.format.length === 0;
  if (!isSmallMoney) return [];
  const { sorted, distinct } = field;
  if (sorted.length < FEWEST_AMOUNTS || distinct < 8 || quantile(sorted, 0.5) > 20_000) return [];
  const areHundreds = sorted.every((value) => value % 100 === 0);
  const thousands = sorted.filter((value) => value % 1000 === 0).length;
  const evidence = `every value of ${name.trim()} ends in 00, as whole amounts do when they are kept in cents`;
  return areHundreds && thousands < sorted.length / 3 ? [[SCALES.find(({ word }) => word === 'cents'), evidence]] : [];
}

/** Scales that the file gives away, though not in the column's name. */
export const detectImpliedScales: DataDetector = (evidence) => {
  const statements = statementsOn(evidence);
  const { grain, sample, ratios } = evidence;
  return sample.fields.flatMap((field): Finding[] => {
    if (!isMeasure(field.column) || grain.key.includes(field) || scaleInName(field.name)) return [];
    const isShare =
      mayBeShare(field.name) || field.column.format.includes('percent') || / per /.test(words(field.name));
    const said = statements(field).filter(({ isOwn }) => isOwn || !isShare);
    const [scale, why = ''] = [...stated(said), ...related(field, ratios), ...inCents(field)].find(([it]) => it) ?? [];
    return scale ? [scaleFinding(IMPLIED_SCALE, field.name, scale, why)] : [];
  });
};
