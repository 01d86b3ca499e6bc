import { cell, type Notes } from '../model/facets.ts';
import { describedColumns, type Question } from '../model/question.ts';
import { byColumn } from '../model/rows.ts';
import { formatParts, stated } from '../model/structure.ts';
import { raiseQuestions } from '../questions/raise.ts';
import { valueKind } from '../values/reading.ts';
import { detectCategoryVariants } from './category.ts';
import { detectDaysForYears, detectShortYears } from './century.ts';
import { detectCountedDates } from './counted-dates.ts';
import { detectRunningTotals } from './cumulative.ts';
import { detectMixedCurrencies, detectUnstatedCurrency, UNSTATED_CURRENCY } from './currency.ts';
import { detectDateOrder } from './date-order.ts';
import type { DataDetector, DataEvidence, DescribedColumn, NotesDetector } from './evidence.ts';
import { detectIdentifiers } from './identifier.ts';
import { detectLedgerSides } from './ledger.ts';
import { detectNumberFormat } from './number-format.ts';
import { detectPercentages } from './percent.ts';
import { detectSentinels } from './sentinel.ts';
import { detectStrays } from './strays.ts';
import { detectZonelessTimes } from './time-zone.ts';
import { detectTotalRows } from './total-row.ts';
import { detectUnitScale } from './unit-scale.ts';
import { detectDoubtfulFlags, detectMixedUnits } from './units.ts';

const DATA_DETECTORS: DataDetector[] = [
  detectDateOrder,
  detectShortYears,
  detectDaysForYears,
  detectCountedDates,
  detectNumberFormat,
  detectLedgerSides,
  detectStrays,
  detectSentinels,
  detectTotalRows,
  detectZonelessTimes,
  detectMixedUnits,
  detectDoubtfulFlags,
  detectMixedCurrencies,
  detectPercentages,
  detectRunningTotals,
  detectCategoryVariants,
  detectIdentifiers,
];

const NOTES_DETECTORS: NotesDetector[] = [detectUnitScale, detectUnstatedCurrency];

function comesFromNotes({ type, cause }: Question): boolean {
  return type === 'unit_scale' || cause === UNSTATED_CURRENCY;
}

/** `ask` and the memory raise questions too, and only they can withdraw them. */
function comesFromData(question: Question): boolean {
  return (
    question.columns.length > 0 &&
    !comesFromNotes(question) &&
    !['scope', 'conflicting_definitions'].includes(question.type)
  );
}

export function detectInData(notes: Notes, evidence: DataEvidence): Notes {
  const findings = DATA_DETECTORS.flatMap((detect) => detect(evidence));
  return raiseQuestions(notes, findings, comesFromData);
}

export function detectInNotes(notes: Notes): Notes {
  const meaning = byColumn(notes.meaning);
  const structure = byColumn(notes.structure);
  const columns = describedColumns(notes).map((name): DescribedColumn => {
    const dataType = stated(structure.get(name), 'dataType');
    const definition = cell(meaning.get(name), 'definition');
    return {
      name,
      definition,
      kind: dataType ? valueKind(dataType) : undefined,
      format: formatParts(structure.get(name)),
    };
  });
  const findings = NOTES_DETECTORS.flatMap((detect) => detect(columns));
  return raiseQuestions(notes, findings, comesFromNotes);
}
