/**
 * The Krein-Nudelman embedding of a medium with an open bottom (Zimmerling et al., 2024, section 6). Its ladder
 * cannot tell escape from loss, and where it spreads losses through the medium its velocities are off. So we check
 * it against the lossless medium that has the same response in time, which the paper does not.
 */
import { timeAxis } from '../../data/grid';
import { median } from '../../data/statistics';
import { abs, complex } from '../../numerics/complex';
import { columnOf, matrixOf, multiply } from '../../numerics/dense';
import { dataToBorn } from '../born/transform';
import type { Profile } from './embedding';
import { interleaved, kreinVelocity, valueAlong } from './embedding';
import type { LossyLadder, Mode } from './ladder';
import { ladderOf, modalResponse, nodesOf } from './ladder';
import { polesInBand } from './resonances';
import { scalarData, traceImpedance } from './trace';

/** The string is trusted down to where its velocity parts from the lossless medium's by this share. */
const AGREEMENT = 0.1;
const FREQUENCIES = 8000;

/** From a Gaussian pulse inside the band, down to a one-way time. */
function losslessVelocity(modes: Mode[], top: number, traveltime: number): Profile {
  const width = Math.sqrt(2 * Math.log(1000)) / top;
  const even = timeAxis(2 * Math.ceil((1.5 * traveltime) / width), width / 1.5);
  const omegas = Array.from({ length: FREQUENCIES }, (_, l) => (2 * top * (l + 0.5)) / FREQUENCIES);
  const pulse = Float64Array.from(omegas, (omega) => Math.exp(-0.5 * (omega * width) ** 2));
  const response = omegas
    .filter((omega) => omega < top)
    .map((omega) => modalResponse(modes, complex(0, omega)).re);
  const weighted = (value: (l: number) => number): number =>
    response.reduce((sum, _, l) => sum + pulse[l] * value(l), 0);
  const surface = weighted((l) => response[l]) / weighted(() => 1);
  const cosines = matrixOf(even.count, FREQUENCIES, (k, l) => Math.cos(k * even.step * omegas[l]));
  const [observed, reference] = [
    pulse.map((value, l) => (value * (response[l] ?? surface)) / surface),
    pulse,
  ].map((spectrum) => scalarData(multiply(cosines, columnOf(spectrum)).re));
  const { position, value } = interleaved(
    traceImpedance(dataToBorn(observed, reference, { regularisation: 'loading' }), even),
  );
  const steps = position.map(
    (time, j) => (surface * (time - (position[j - 1] ?? 0)) * (value[j] + (value[j - 1] ?? 1))) / 2,
  );
  return { position: nodesOf(steps).slice(1), value: value.map((ratio) => surface * ratio) };
}

export interface OpenEmbedding {
  whole: LossyLadder;
  /** The part of it that agrees with the lossless medium. */
  trusted: LossyLadder;
  lossless: Profile;
}

function agreeingPart(ladder: LossyLadder, lossless: Profile): LossyLadder {
  const { position, value } = kreinVelocity(ladder);
  const first = value.findIndex(
    (velocity, j) => !(Math.abs(velocity / valueAlong(lossless, position[j]) - 1) < AGREEMENT),
  );
  const above = (values: number[]): number[] => values.slice(0, first < 0 ? undefined : first + 3);
  return {
    primary: above(ladder.primary),
    dual: above(ladder.dual),
    primaryLoss: above(ladder.primaryLoss),
    dualLoss: above(ladder.dualLoss),
  };
}

/** `top` is the greatest angular frequency that was fitted. Poles beyond it are kept if the string then reaches deeper. */
export function embedOpen(modes: Mode[], top: number): OpenEmbedding {
  const inBand = polesInBand(modes, top);
  const spacing = median(inBand.map(({ pole }, j) => abs(pole) / (j + 0.5))) || top;
  const lossless = losslessVelocity(modes, top, Math.PI / spacing + 20 / top);
  const depthOf = ({ trusted }: OpenEmbedding): number => nodesOf(trusted.primary)[trusted.primary.length];
  return [modes, inBand]
    .map(ladderOf)
    .map((whole) => ({ whole, trusted: agreeingPart(whole, lossless), lossless }))
    .reduce((best, other) => (depthOf(other) > depthOf(best) ? other : best));
}
