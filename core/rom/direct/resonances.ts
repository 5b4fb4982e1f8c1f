/** The poles and residues of a sampled impedance, with as many as it takes. */
import { InputError } from '../../data/errors';
import { formatNumber } from '../../data/quantities';
import { median } from '../../data/statistics';
import { abs, complex } from '../../numerics/complex';
import type { Mode } from './ladder';
import { losslessMode } from './ladder';
import type { RationalFit, ResponseSample } from './vector-fit';
import { vectorFit } from './vector-fit';

const MOST_PAIRS = 200;
/** Pairs beyond the band, which stand for all the higher modes. */
const OUTER_PAIRS = 4;
const ENOUGH_FIT = 1e-7;
/** Poles are modes up to this share of the band. */
const TRUSTED_BAND = 0.95;

export const topOf = (samples: ResponseSample[]): number =>
  samples.reduce((top, { s }) => Math.max(top, s.im), 0);

/** The peaks of the real part that stand out from the troughs on both sides. */
export function countResonances(samples: ResponseSample[]): number {
  const least = 0.1 * median(samples.map(({ value }) => abs(value)));
  let extreme = samples[0].value.re;
  let rising = true;
  let count = 0;
  for (const { value } of samples) {
    const change = rising ? value.re - extreme : extreme - value.re;
    if (change > 0) extreme = value.re;
    if (change >= -least) continue;
    if (rising) count++;
    rising = !rising;
    extreme = value.re;
  }
  return count;
}

export function mostPairs(samples: ResponseSample[]): number {
  return Math.min(MOST_PAIRS, Math.floor(samples.length / 3));
}

/** From evenly spaced poles, as Zimmerling et al. (2024) do. */
export function fitPairs(samples: ResponseSample[], pairs: number): RationalFit {
  const top = topOf(samples);
  return vectorFit(
    samples,
    Array.from({ length: pairs }, (_, j) => complex(-0.01 * top, (top * (j + 0.5)) / pairs)),
    8,
  );
}

/** Adds poles while they pay: until the fit is exact, or meets the noise. */
export function fitResponse(samples: ResponseSample[], observe: (fit: RationalFit) => void): RationalFit {
  const most = mostPairs(samples);
  let pairs = Math.min(most, countResonances(samples) + OUTER_PAIRS);
  let best = fitPairs(samples, pairs);
  for (let stalls = 0; best.misfit > ENOUGH_FIT && pairs < most && stalls < 2;) {
    observe(best);
    pairs = Math.min(most, Math.ceil(1.15 * pairs) + 2);
    const fit = fitPairs(samples, pairs);
    stalls = fit.misfit < 0.5 * best.misfit ? 0 : stalls + 1;
    if (!stalls) best = fit;
  }
  return best;
}

/** The fitted poles below `top` that carry weight. An overfit adds others that carry none. */
export function polesInBand(modes: Mode[], top: number): Mode[] {
  const inBand = modes.filter(({ pole }) => pole.im > 0 && abs(pole) < top);
  const typical = median(inBand.map(({ residue }) => abs(residue)));
  return inBand.filter(({ residue }) => abs(residue) > 0.02 * typical);
}

/** The modes of a closed, lossless medium among the fitted poles. */
export function standingModes({ modes }: RationalFit, samples: ResponseSample[]): Mode[] {
  const strong = polesInBand(modes, TRUSTED_BAND * topOf(samples));
  const spacing = topOf(samples) / strong.length;
  const decay = median(strong.map(({ pole }) => -pole.re));
  if (decay > 0.02 * spacing) {
    throw new InputError(
      `The resonances die away at ${formatNumber(decay, 2)} /s, so the medium loses energy. Set bottom to open, or check damping.`,
      ['bottom'],
    );
  }
  return strong
    .filter(({ pole, residue }) => -pole.re < 0.1 * spacing && residue.re > 0)
    .map(({ pole, residue }) => losslessMode(pole.im, residue.re));
}

/** Mode j of any medium lies near (j − ½) times the mean spacing. Returns the first frequency after a likely gap. */
export function missingMode(modes: Mode[]): number | undefined {
  const omegas = modes.map(({ pole }) => pole.im);
  const gaps = omegas.map((omega, j) => (j ? omega - omegas[j - 1] : 2 * omega));
  const spacing = median(gaps);
  return omegas.find((_, j) => gaps[j] > (j ? 1.75 : 2.2) * spacing);
}

/** The one-way time to a closed bottom, from the upper half of the modes. */
export function traveltimeOfModes(modes: Mode[]): number {
  return median(modes.map(({ pole }, j) => ((j + 0.5) * Math.PI) / pole.im).slice(modes.length >> 1));
}
