/**
 * From a survey to an array of colocated sensors (Borcea et al., 2023). A sensor stands at a shot. A trace that was not
 * recorded comes from its reciprocal, or else by Lagrange interpolation along the line, as zero offset does for a streamer.
 */
import { InputError } from '../../data/errors';
import type { Point } from '../../data/grid';
import { distance } from '../../data/grid';
import { counted, formatNumber } from '../../data/quantities';
import type { Spread } from '../../data/survey';
import type { Term } from './line';
import { Line, SAME_DEPTH } from './line';

export interface SensorArray {
  sensors: Point[];
  /** [s][r]: the sum of traces that gives the response at sensor r to sensor s. */
  responses: Term[][][];
  /** [s][r]: a sum in which the signal cancels, and leaves noise as strong as that of the reciprocal response. */
  noise: Term[][][];
  /** Each sensor's trace of least offset other than zero. */
  nearest: Term[];
  /** How many responses are interpolated, and how many more sensors there would be with longer offsets. */
  interpolated: number;
  leftOut: number;
}

export interface ArrayOptions {
  /** The shortest that the data's sampling holds. */
  wavelength: number;
  /** The least distance between sensors. */
  spacing: number;
  from?: number;
  to?: number;
  /** The sentence that ends the refusal of a survey whose receivers are too far from its shots. */
  remedy: string;
}

function weighted(terms: Term[], factor: number): Term[] {
  return terms.map((term) => ({ ...term, weight: factor * term.weight }));
}

interface Candidate {
  spread: Spread;
  line: Line;
}

function response(from: Candidate, to: Candidate): Term[] | undefined {
  const { source } = to.spread;
  const recorded = from.line.recorded(source, true) ?? from.line.recorded(source, false);
  return recorded ? [recorded] : (from.line.interpolated(source) ?? to.line.interpolated(from.spread.source));
}

/** Noise breaks reciprocity (eq. F-1). A trace with no reciprocal is set against its neighbours instead. */
function noiseBetween(a: Candidate, b: Candidate): Term[] {
  const [there, back] = [true, false].map((own) => a.line.recorded(b.spread.source, own));
  if (there && back) return [...weighted([there], 0.5), ...weighted([back], -0.5)];
  const recorded = there ?? back;
  const predicted = there ? a.line.predicted(b.spread.source) : b.line.predicted(a.spread.source);
  if (!recorded || !predicted) return [];
  const difference = [recorded, ...weighted(predicted, -1)];
  return weighted(difference, 1 / Math.hypot(...difference.map(({ weight }) => weight)));
}

function candidatesOf(
  spreads: Spread[],
  { wavelength, spacing, from = -Infinity, to = Infinity }: ArrayOptions,
): Candidate[] {
  const order = [...spreads.keys()]
    .filter((i) => spreads[i].source.x >= from && spreads[i].source.x <= to)
    .sort((i, j) => spreads[i].source.x - spreads[j].source.x || spreads[i].source.z - spreads[j].source.z);
  const kept: number[] = [];
  for (const i of order) {
    if (kept.every((j) => distance(spreads[i].source, spreads[j].source) >= 0.99 * spacing)) kept.push(i);
  }
  if (kept.length < 2) {
    const within =
      order.length < spreads.length ? ` between array.from and array.to, of ${spreads.length} in all` : '';
    throw new InputError(
      `An array needs two shots at least ${formatNumber(spacing)} m apart, and the survey has ${counted(order.length, 'shot')}${within}` +
        `${order.length > 1 ? ', all closer than that. Lower array.spacing' : '. Give more shots'}.`,
      ['array'],
    );
  }
  return kept.map((shot) => ({ spread: spreads[shot], line: new Line(spreads, shot, wavelength) }));
}

function unsuitable([first, second]: Candidate[], { wavelength, remedy }: ArrayOptions): InputError {
  const missing = response(first, first)
    ? response(second, second)
      ? [first, second]
      : [second, second]
    : [first, first];
  const [from, to] = missing.map(({ spread }) => spread);
  const gap = distance(missing[0].line.around(to.source)[0]?.at ?? from.source, to.source);
  const place = from === to ? 'its own position' : `shot ${to.id}, at x = ${formatNumber(to.source.x, 7)} m`;
  return new InputError(
    `The ROM needs each shot recorded at every shot's position. Shot ${from.id} (x = ${formatNumber(from.source.x, 7)} m) has no receiver ` +
      `at ${place}: the nearest is ${formatNumber(gap, 3)} m away. At the shortest wavelength, ${formatNumber(wavelength, 3)} m, traces can be ` +
      `interpolated across ${formatNumber(wavelength / 2, 3)} m, or extrapolated by ${formatNumber(wavelength / 8, 3)} m from three neighbours. ` +
      remedy,
    ['shots'],
  );
}

/** The longest run of sensors between all of which the survey gives a response. */
export function sensorArray(spreads: Spread[], options: ArrayOptions): SensorArray {
  const candidates = candidatesOf(spreads, options);
  let best: Candidate[] = [];
  for (let last = 0, first = 0; last < candidates.length; last++) {
    let reach = last;
    while (reach >= first && response(candidates[reach], candidates[last])) reach--;
    first = reach + 1;
    if (last + 1 - first > best.length) best = candidates.slice(first, last + 1);
  }
  if (best.length < 2) throw unsuitable(candidates, options);
  const responses = best.map((from) => best.map((to) => response(from, to) ?? []));
  const noise = best.map((_, s) =>
    best.map((_, r) => {
      if (r !== s) return noiseBetween(best[Math.min(s, r)], best[Math.max(s, r)]);
      return weighted(noiseBetween(best[s], best[s ? s - 1 : 1]), Math.SQRT2);
    }),
  );
  const nearest = best.flatMap(({ spread, line }) => line.around(spread.source).slice(0, 1));
  return {
    sensors: best.map(({ spread: { source, receivers } }) => {
      // Under a free surface the response grows with both depths, so a sensor stands for a gun and a cable between them.
      const closest = receivers.reduce((a, b) => (distance(b, source) < distance(a, source) ? b : a));
      const level = Math.abs(closest.z - source.z) <= SAME_DEPTH * options.wavelength;
      return { x: source.x, z: level ? (source.z + closest.z) / 2 : source.z };
    }),
    responses,
    noise,
    nearest: nearest.map(({ shot, receiver }) => ({ shot, receiver, weight: 1 })),
    interpolated: responses.flat().filter((terms) => terms.length > 1).length,
    leftOut: candidates.length - best.length,
  };
}

export interface UsedShot {
  shot: number;
  /** The indices of the receivers that are used, and the shot with those alone. */
  receivers: number[];
  spread: Spread;
}

/** The traces that an array is made from. */
export function spreadsUsed(
  { spreads }: { spreads: Spread[] },
  { responses, noise, nearest }: SensorArray,
): UsedShot[] {
  const used = new Map<number, Set<number>>();
  for (const { shot, receiver } of [...responses.flat(2), ...noise.flat(2), ...nearest]) {
    used.set(shot, (used.get(shot) ?? new Set<number>()).add(receiver));
  }
  return [...used].map(([shot, indices]) => {
    const receivers = [...indices];
    return {
      shot,
      receivers,
      spread: { ...spreads[shot], receivers: receivers.map((r) => spreads[shot].receivers[r]) },
    };
  });
}
