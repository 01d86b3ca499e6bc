import Big from 'big.js';
import type { InterpretedColumn } from '../formula/cells.ts';
import { digitsOf, numberCellIn } from '../values/cell.ts';
import { readNumber } from '../values/numbers.ts';
import type { FieldSurvey, Misfit, Typing } from './field-survey.ts';

const DRESSED = /^([^-+\d.,]*)([-+]?[\d.,](?:[\d.,'’\s]*\d)?(?:[eE][-+]?\d+)?)(\D*)$/;

/** Finds the properties under which a Table Schema gives each number the value that it has here. */
export class NumberSurvey implements FieldSurvey {
  private readonly decimalChar: string;
  private groupChar: string | undefined;
  private isBare = true;
  private isWhole: boolean;
  private hasFraction = false;
  private hasMinus = false;

  constructor(
    private readonly column: InterpretedColumn,
    isInteger: boolean,
  ) {
    this.decimalChar = column.mark === 'comma' ? ',' : '.';
    this.isWhole = isInteger;
  }

  see(written: string): Misfit | undefined {
    const number = numberCellIn(written, this.column);
    const digits = number && digitsOf(number, this.column);
    if (!number || digits === undefined) return 'stray';
    if (this.column.isMarkOpen && number.point !== number.comma) return 'open';
    const [, before, core = '', after] = DRESSED.exec(written.trim()) ?? [];
    const groupChar = /[^-+\deE]/.exec(core.replace(this.decimalChar, ''))?.[0];
    if (groupChar && groupChar !== (this.groupChar ?? groupChar)) return 'inexpressible';
    const plain = (groupChar ? core.replaceAll(groupChar, '') : core).replace(this.decimalChar, '.').replace(/^\+/, '');
    // Stripping the text around the digits would take a bracket, a trailing minus or a "million" with it.
    if (!/^-?\d*\.?\d+(e[-+]?\d+)?$/i.test(plain) || !new Big(plain).eq(digits)) return 'inexpressible';
    this.groupChar ??= groupChar;
    this.isBare &&= !before && !after;
    this.hasFraction ||= plain.includes('.');
    this.hasMinus ||= plain.startsWith('-');
    // Version 1 groups no integers, and its readers take nothing but plain digits for one.
    this.isWhole &&= /^-?\d+$/.test(core) && String(Number(core)) === core && written === written.trim();
    return undefined;
  }

  typing(bounds: readonly string[]): Typing {
    const { decimalChar, groupChar, isBare } = this;
    const isWhole = this.isWhole && bounds.every((bound) => Number.isSafeInteger(Number(bound)));
    const properties = {
      type: isWhole ? 'integer' : 'number',
      ...(decimalChar === ',' && !isWhole && { decimalChar }),
      ...(groupChar && { groupChar }),
      ...(!isBare && { bareNumber: false }),
    };
    const misread =
      (groupChar === '.' && this.hasFraction && 'drops the decimal comma of numbers that are grouped by points') ||
      (!isBare && this.hasMinus && 'drops the minus of numbers that carry a unit') ||
      undefined;
    const bound = (text: string): string | number | undefined => {
      const digits = readNumber(text)?.point;
      const isExact = digits && Number.isFinite(Number(digits)) && new Big(digits).eq(Number(digits));
      return isExact ? Number(digits) : digits?.replace('.', decimalChar);
    };
    return { properties, misread, bound };
  }
}
