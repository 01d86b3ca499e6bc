import { groupBy } from '../collections.ts';
import { isConfirmed, isRecalled } from '../model/authorship.ts';
import { causeCode, isDrift } from '../model/cause.ts';
import { columnsNamedBy } from '../model/effects.ts';
import { cell, type Notes } from '../model/facets.ts';
import { provenanceOf } from '../model/provenance.ts';
import { describedColumns, type Question, type QuestionEntry, readQuestions } from '../model/question.ts';
import { byColumn } from '../model/rows.ts';
import { currenciesOf, formatParts, stated } from '../model/structure.ts';
import { possibleEffects } from '../questions/options.ts';
import { type Finding, raiseQuestions, withKnownEffects, withoutQuestions } from '../questions/raise.ts';
import { reopenContradicted, withdrawContradicted } from '../questions/standing.ts';
import { valueKind } from '../values/reading.ts';
import { detectCategoryVariants } from './category.ts';
import { detectCeilings, detectCensoredCells } from './censored.ts';
import { detectDaysForYears, detectShortYears } from './century.ts';
import { detectCodedCategories } from './codes.ts';
import { detectCountedDates } from './counted-dates.ts';
import { detectRunningTotals } from './cumulative.ts';
import {
  CONTRARY_CURRENCY,
  detectContraryCurrency,
  detectCurrencyFormats,
  detectCurrencyLabels,
  detectUnstatedCurrency,
  UNSTATED_CURRENCY,
} from './currency.ts';
import { detectDateOrder } from './date-order.ts';
import type { DataDetector, DataEvidence, DescribedColumn, NotesDetector } from './evidence.ts';
import { detectHiddenRows, withoutFormerHiding } from './hidden-rows.ts';
import { detectIdentifiers } from './identifier.ts';
import { detectImpliedScales } from './implied-scale.ts';
import { detectLedgerSides } from './ledger.ts';
import { detectNumberFormat } from './number-format.ts';
import { detectPercentages } from './percent.ts';
import { detectImpossibleZeros, detectPlaceholderDates } from './placeholders.ts';
import { detectRepeatedFigures, detectRepeatedRecords } from './repeats.ts';
import { detectSentinels } from './sentinel.ts';
import { detectSteps } from './step.ts';
import { withoutStoppedTotals } from './stopped-totals.ts';
import { detectStrays } from './strays.ts';
import { detectZonelessTimes } from './time-zone.ts';
import { detectTotalRows } from './totals/total-row.ts';
import { detectUnitColumns } from './unit-column.ts';
import { detectUnitScale, STATED_SCALE } from './unit-scale.ts';
import { detectDoubtfulFlags, detectMixedUnits } from './units.ts';

const DATA_DETECTORS: DataDetector[] = [
  detectDateOrder,
  detectShortYears,
  detectDaysForYears,
  detectCountedDates,
  detectNumberFormat,
  detectLedgerSides,
  detectStrays,
  detectCensoredCells,
  detectSentinels,
  detectImpossibleZeros,
  detectPlaceholderDates,
  detectCeilings,
  detectTotalRows,
  detectHiddenRows,
  detectRepeatedRecords,
  detectRepeatedFigures,
  detectZonelessTimes,
  detectMixedUnits,
  detectDoubtfulFlags,
  detectUnitColumns,
  detectSteps,
  detectCurrencyLabels,
  detectCurrencyFormats,
  detectImpliedScales,
  detectPercentages,
  detectRunningTotals,
  detectCategoryVariants,
  detectIdentifiers,
  detectCodedCategories,
];

const NOTES_DETECTORS: NotesDetector[] = [detectUnitScale, detectUnstatedCurrency, detectContraryCurrency];

function comesFromNotes({ cause }: Question): boolean {
  return [STATED_SCALE, UNSTATED_CURRENCY, CONTRARY_CURRENCY].includes(causeCode(cause));
}

/** `ask`, the memory and a comparison with an earlier table raise questions too, and only they can withdraw them. */
function comesFromData(question: Question): boolean {
  return (
    question.columns.length > 0 &&
    !comesFromNotes(question) &&
    !isDrift(question.cause) &&
    !['scope', 'conflicting_definitions'].includes(question.type)
  );
}

/** Raises what was found. An answer that was only recalled goes once its question is no longer found. */
function raiseFound(notes: Notes, findings: Finding[], scope: (question: Question) => boolean): Notes {
  const isFound = ({ cause, columns }: Question): boolean =>
    columns.every((name) => findings.some((finding) => finding.cause === cause && finding.subject === name));
  const fallen = readQuestions(notes).filter(
    (question) =>
      isRecalled(question.ambiguity) && !isConfirmed(question.intent) && scope(question) && !isFound(question),
  );
  return raiseQuestions(withoutQuestions(notes, fallen), findings, scope);
}

/** An answer cannot be applied once a column that its effect names has left the table. It is asked again, if it still arises. */
function withoutOrphans(notes: Notes, { columns }: DataEvidence): Notes {
  const names = columns.map(({ name }) => name);
  const isOrphan = (question: QuestionEntry): boolean =>
    question.cause !== '' &&
    comesFromData(question) &&
    possibleEffects(question, names).some((effect) => columnsNamedBy(effect).some((name) => !names.includes(name)));
  return withoutQuestions(notes, readQuestions(notes).filter(isOrphan));
}

export function detectInData(notes: Notes, evidence: DataEvidence): Notes {
  const findings = DATA_DETECTORS.flatMap((detect) => detect(evidence));
  const standing = withoutStoppedTotals(
    withKnownEffects(withoutOrphans(notes, evidence), findings),
    evidence,
    findings,
  );
  return raiseFound(withoutFormerHiding(standing, findings), findings, comesFromData);
}

export function detectInNotes(given: Notes): Notes {
  const notes = reopenContradicted(withdrawContradicted(given));
  const meaning = byColumn(notes.meaning);
  const structure = byColumn(notes.structure);
  const known = provenanceOf(notes).columns;
  const about = readQuestions(notes).flatMap(({ columns, cause }) => columns.map((column) => ({ column, cause })));
  const asked = groupBy(about, ({ column }) => column);
  const columns = describedColumns(notes).map((name): DescribedColumn => {
    const dataType = stated(structure.get(name), 'dataType');
    const definition = cell(meaning.get(name), 'definition');
    return {
      name,
      definition,
      remarks: [known.get(name)?.units, known.get(name)?.comment].join(' '),
      asked: asked.get(name)?.map(({ cause }) => cause) ?? [],
      kind: dataType ? valueKind(dataType) : undefined,
      format: formatParts(structure.get(name)),
      currencies: currenciesOf(structure.get(name)),
    };
  });
  const findings = NOTES_DETECTORS.flatMap((detect) => detect(columns));
  return raiseFound(notes, findings, comesFromNotes);
}
