import { dot } from '../data/statistics';
import type { Gather } from '../data/survey';
import { seededRandom } from '../numerics/random';

export interface Noise {
  /** Signal-to-noise ratio in decibels, of power, over each gather. */
  snr: number;
  seed: number;
}

/** Adds white Gaussian noise. `shot` picks the seed's stream, so each gather's noise is its own. */
export function addNoise({ samples }: Gather, { snr, seed }: Noise, shot: number): void {
  const random = seededRandom(seed, shot);
  const deviation = Math.sqrt(dot(samples, samples) / samples.length) * 10 ** (-snr / 20);
  for (let i = 0; i < samples.length; i++) samples[i] += deviation * random.normal();
}
