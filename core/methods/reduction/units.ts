/** Units for plots and tables, since these methods run from hertz to terahertz. */
import { clamp } from '../../data/grid';

const PREFIXES = ['f', 'p', 'n', 'µ', 'm', '', 'k', 'M', 'G', 'T'];
const PLAIN = PREFIXES.indexOf('');

export interface ScaledUnit {
  unit: string;
  /** A value in the plain unit, in this one. */
  of(value: number): number;
}

/** The multiple of a unit in which values up to `greatest` read well. From 0.01 to 9999 that is the unit itself. */
export function unitFor(greatest: number, unit: string): ScaledUnit {
  const plain = greatest >= 0.01 && greatest < 1e4;
  const power = plain ? 0 : clamp(Math.floor(Math.log10(greatest) / 3), -PLAIN, PREFIXES.length - 1 - PLAIN);
  return {
    unit: PREFIXES[PLAIN + power] + unit,
    of: (value) => Number((value / 1000 ** power).toPrecision(15)),
  };
}
