/**
 * Each bed's virgin Σ and depth of invasion from a log's counts (Zimmerling, 2018, appendix B): dog-leg steps with
 * Poisson weights, in overlapping windows of beds that are then stitched.
 */
import type { Matrix } from '../../numerics/dense';
import { identity, matrixOf, zeros } from '../../numerics/dense';
import type { Fit } from '../../numerics/optimise/least-squares';
import { costOf, dogleg, quadraticOf, solveDamped } from '../../numerics/optimise/least-squares';
import type { Bed, View } from './forward';
import { countsOf } from './forward';

/** Changes of like effect, in capture units and metres, which scale the trust region. */
const SCALES = { virginSigma: 3, invasion: 0.025 };
const LEAST_SIGMA = 0.5;
/** A window takes the records that have no more than this share of their sensitivity outside its beds. */
const OUTSIDE = 1e-3;

/** One detector's decay at one station. */
export interface Decay {
  view: View;
  bins: number[];
  counts: number[];
}

export interface Unknown {
  bed: number;
  key: keyof typeof SCALES;
}

/** Beds from the first to the last: those whose results are kept, and those that are solved for. */
export interface Window {
  kept: [first: number, last: number];
  solved: [first: number, last: number];
}

export function windowsOf(beds: number, size: number, overlap: number): Window[] {
  return Array.from({ length: Math.ceil(beds / size) }, (_, i) => {
    const [first, last] = [i * size, Math.min(beds, (i + 1) * size) - 1];
    return {
      kept: [first, last],
      solved: [Math.max(0, first - overlap), Math.min(beds - 1, last + overlap)],
    };
  });
}

/** The share of a decay's sensitivity that lies in some beds. */
export function shareIn({ view }: Decay, [first, last]: Window['solved']): number {
  let [inside, all] = [0, 0];
  for (const { bed, sensitivities } of view.shares) {
    all += Math.abs(sensitivities[0]);
    if (bed >= first && bed <= last) inside += Math.abs(sensitivities[0]);
  }
  return inside / all;
}

/** The decays that a window explains by itself, and those that mostly sense its kept beds. */
export function decaysOf(decays: Decay[], { kept, solved }: Window): Decay[] {
  return decays.filter((decay) => shareIn(decay, solved) >= 1 - OUTSIDE || shareIn(decay, kept) > 0.5);
}

function unknownsOf(beds: Bed[], [first, last]: Window['solved']): Unknown[] {
  return beds.flatMap(({ invadedSigma }, bed): Unknown[] => {
    const keys =
      invadedSigma === undefined ? (['virginSigma'] as const) : (['virginSigma', 'invasion'] as const);
    return bed < first || bed > last ? [] : keys.map((key) => ({ bed, key }));
  });
}

/** In the bins that were logged. */
export function modelledCounts({ view, bins }: Decay, beds: Bed[]): number[] {
  const all = countsOf(view, beds);
  return bins.map((bin) => all[bin]);
}

/** From the borehole wall. */
export function deepestSensed(decays: Decay[]): number {
  return decays.reduce((most, { view }) => Math.max(most, ...view.shares.map(({ outer }) => outer)), 0);
}

/** Twice the root of a Poisson count has unit variance, and weighing so does not favour counts that came out low. */
function residualsOf(decay: Decay, beds: Bed[]): number[] {
  return modelledCounts(decay, beds).map(
    (count, i) => 2 * (Math.sqrt(Math.max(0, count)) - Math.sqrt(decay.counts[i])),
  );
}

function changed(beds: Bed[], unknowns: Unknown[], x: ArrayLike<number>): Bed[] {
  const result = beds.map((bed) => ({ ...bed }));
  unknowns.forEach(({ bed, key }, j) => (result[bed][key] = x[j] * SCALES[key]));
  return result;
}

function fitOf(decays: Decay[], beds: Bed[], unknowns: Unknown[]): Fit {
  const parts = decays.map((decay) => residualsOf(decay, beds));
  const residual = Float64Array.from(parts.flat());
  function jacobian(): Matrix {
    const result = zeros(residual.length, unknowns.length);
    unknowns.forEach((unknown, j) => {
      // Backwards, so that an invasion at the tables' outer edge still has a slope.
      const value = beds[unknown.bed][unknown.key] / SCALES[unknown.key];
      const step = value > 1e-3 ? -1e-6 : 1e-6;
      const nudged = changed(beds, [unknown], [value + step]);
      let row = 0;
      decays.forEach((decay, d) => {
        if (decay.view.shares.some(({ bed }) => bed === unknown.bed)) {
          residualsOf(decay, nudged).forEach(
            (after, i) => (result.re[(row + i) * unknowns.length + j] = (after - parts[d][i]) / step),
          );
        }
        row += decay.bins.length;
      });
    });
    return result;
  }
  return { residual, jacobian };
}

/** Returns all beds with the window's changed, and χ² over the number of counts at each step. */
export function invertWindow(
  decays: Decay[],
  beds: Bed[],
  window: Window,
  iterations: number,
): { beds: Bed[]; misfits: number[] } {
  const unknowns = unknownsOf(beds, window.solved);
  const deepest = deepestSensed(decays);
  const { x, costs } = dogleg(
    (trial) => fitOf(decays, changed(beds, unknowns, trial), unknowns),
    Float64Array.from(
      unknowns,
      ({ bed, key }) => Math.min(beds[bed][key], key === 'invasion' ? deepest : Infinity) / SCALES[key],
    ),
    {
      iterations,
      radius: 3,
      lower: unknowns.map(({ key }) => (key === 'invasion' ? 0 : LEAST_SIGMA / SCALES[key])),
      upper: unknowns.map(({ key }) => (key === 'invasion' ? deepest / SCALES[key] : Infinity)),
    },
  );
  const count = decays.reduce((sum, { bins }) => sum + bins.length, 0);
  return { beds: changed(beds, unknowns, x), misfits: costs.map((cost) => (2 * cost) / count) };
}

export interface Uncertainty {
  /** The standard deviations, and the correlation of the two where the bed is invaded. */
  virginSigma: number;
  invasion: number;
  correlation: number;
}

export interface Appraisal {
  unknowns: Unknown[];
  /** Of those, in capture units and metres. */
  covariance: Matrix;
  /** For each bed. */
  uncertainties: Uncertainty[];
  /** χ² over the number of counts. */
  misfit: number;
}

/** From the inverse of the Fisher information of the whole log. */
export function appraise(decays: Decay[], beds: Bed[]): Appraisal {
  const unknowns = unknownsOf(beds, [0, beds.length - 1]);
  const information = zeros(unknowns.length, unknowns.length);
  let [cost, count] = [0, 0];
  for (const decay of decays) {
    const sensed = [...unknowns.keys()].filter((j) =>
      decay.view.shares.some(({ bed }) => bed === unknowns[j].bed),
    );
    const fit = fitOf(
      [decay],
      beds,
      sensed.map((j) => unknowns[j]),
    );
    quadraticOf(fit).hessian.re.forEach((value, at) => {
      information.re[sensed[Math.floor(at / sensed.length)] * unknowns.length + sensed[at % sensed.length]] +=
        value;
    });
    cost += costOf(fit);
    count += decay.bins.length;
  }
  const { rows, re } = solveDamped(information, identity(unknowns.length));
  const entry = (i: number, j: number): number =>
    re[i * rows + j] * SCALES[unknowns[i].key] * SCALES[unknowns[j].key];
  const uncertainties = beds.map(({ invadedSigma }, bed) => {
    const j = unknowns.findIndex((unknown) => unknown.bed === bed);
    const virginSigma = Math.sqrt(entry(j, j));
    if (invadedSigma === undefined) return { virginSigma, invasion: NaN, correlation: NaN };
    const invasion = Math.sqrt(entry(j + 1, j + 1));
    return { virginSigma, invasion, correlation: entry(j, j + 1) / (virginSigma * invasion) };
  });
  return { unknowns, covariance: matrixOf(rows, rows, entry), uncertainties, misfit: (2 * cost) / count };
}
