/** The traces of one shot's position, its own and their reciprocals, and Lagrange interpolation between them. */
import type { Point } from '../../data/grid';
import { distance } from '../../data/grid';
import type { Spread } from '../../data/survey';

/** A trace of the survey, by its indices, and its weight in a sum. */
export interface Term {
  shot: number;
  receiver: number;
  weight: number;
}

/** Shares of a wavelength: stations this close are at one place, and at one depth. */
const SAME_PLACE = 0.02;
export const SAME_DEPTH = 0.125;

/** A trace with one end at a sensor, and where its other end lies. */
type Known = Omit<Term, 'weight'> & { at: Point; own: boolean };

function lagrange(known: Known[], x: number): Term[] {
  return known.map(({ shot, receiver, at }, i) => ({
    shot,
    receiver,
    weight: known.reduce(
      (product, other, j) => (i === j ? product : (product * (x - other.at.x)) / (at.x - other.at.x)),
      1,
    ),
  }));
}

/** The traces that one shot's position takes part in. */
export class Line {
  private readonly known: Known[];

  constructor(
    spreads: Spread[],
    shot: number,
    private readonly wavelength: number,
  ) {
    const { source, receivers } = spreads[shot];
    this.known = receivers.map((at, receiver) => ({ shot, receiver, at, own: true }));
    spreads.forEach((other, index) => {
      const receiver = index === shot ? -1 : other.receivers.findIndex((at) => this.coincide(at, source));
      if (receiver >= 0) this.known.push({ shot: index, receiver, at: other.source, own: false });
    });
  }

  private coincide(a: Point, b: Point): boolean {
    return (
      Math.abs(a.x - b.x) <= SAME_PLACE * this.wavelength &&
      Math.abs(a.z - b.z) <= SAME_DEPTH * this.wavelength
    );
  }

  recorded(point: Point, own: boolean): Term | undefined {
    const [found] = this.known
      .filter((trace) => trace.own === own && this.coincide(trace.at, point))
      .sort((a, b) => distance(a.at, point) - distance(b.at, point));
    return found && { shot: found.shot, receiver: found.receiver, weight: 1 };
  }

  /** The shot's own traces away from a point, the nearest first. */
  around(point: Point): Known[] {
    return this.known
      .filter(({ own, at }) => own && !this.coincide(at, point))
      .sort((a, b) => distance(a.at, point) - distance(b.at, point));
  }

  /** Up to `count` traces on each side of a point, the nearest first, within as many quarters of a wavelength. */
  private neighbours(point: Point, count: number): Known[][] {
    const { wavelength } = this;
    return [-1, 1].map((side) => {
      const gap = ({ at }: Known): number => side * (at.x - point.x);
      return this.known
        .filter((trace) => gap(trace) > SAME_PLACE * wavelength && gap(trace) <= (count * wavelength) / 4)
        .filter(({ at }) => Math.abs(at.z - point.z) <= SAME_DEPTH * wavelength)
        .sort((a, b) => gap(a) - gap(b))
        .filter((trace, i, all) => i === 0 || !this.coincide(trace.at, all[i - 1].at))
        .slice(0, count);
    });
  }

  /** From two neighbours a side. Where one side has none, from three close ones on the other. */
  interpolated(point: Point): Term[] | undefined {
    const [left, right] = this.neighbours(point, 2);
    if (left.length && right.length && right[0].at.x - left[0].at.x <= this.wavelength / 2)
      return lagrange([...left, ...right], point.x);
    const close = this.neighbours(point, 3).find(
      (side) => side.length === 3 && Math.abs(side[0].at.x - point.x) <= this.wavelength / 8,
    );
    return close && lagrange(close, point.x);
  }

  /** From four neighbours a side. With fewer, too much signal would pass for noise. */
  predicted(point: Point): Term[] | undefined {
    const around = this.neighbours(point, 4).flat();
    return around.length === 8 ? lagrange(around, point.x) : undefined;
  }
}
