import { thousands } from '../wording.ts';

/** The value that a share of some ascending values lie below. NaN if there are none. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  return sorted[Math.round((sorted.length - 1) * share)] ?? Number.NaN;
}

export function median(values: readonly number[]): number {
  return quantile(Float64Array.from(values).sort(), 0.5);
}

const UNITS = [1e6, 1e5, 1e4, 1000, 100, 10, 5, 1, 0.1, 0.01, 0.001, 1e-4, 1e-5];
const FINEST = 1e-6;

/** The step to which values seem to be rounded. */
export function roundingOf(values: Float64Array): number {
  const fits = (unit: number): boolean =>
    values.every((value) => !(Math.abs(value - unit * Math.round(value / unit)) > Math.abs(value) * 1e-12));
  return UNITS.find(fits) ?? FINEST;
}

/** A computed figure, without the noise of binary fractions. */
export function shown(value: number): string {
  return thousands(Number(value.toPrecision(12)));
}
