/** Synthetic surveys for the ROM's tests, written as a user's files. */
import { join } from 'node:path';
import type { Grid, Point } from '../../core/data/grid';
import { timeAxis } from '../../core/data/grid';
import { VELOCITY } from '../../core/data/outputs';
import type { Gather, Spread, Survey } from '../../core/data/survey';
import { ricker } from '../../core/data/wavelet';
import { openSurvey, shotsSource } from '../../core/formats/shots-source';
import { writeGrid, writeSurvey } from '../../core/formats/write';
import { syntheticSurvey } from '../../core/methods/rom/synthetic';
import { addNoise } from '../../core/processing/noise';

export function surveyIn(folder: string, file: string): Survey {
  return openSurvey(shotsSource.parse(file), {
    folder,
    input: (path) => join(folder, path),
    warn: () => undefined,
  });
}

/** Each shot is recorded at the stations behind it, from `near` to `far` stations away. */
export const towed = (stations: Point[], near = 1, far = Infinity): Spread[] =>
  stations
    .map((source, i) => ({
      id: i + 1,
      source,
      receivers: stations.filter((_, j) => i - j >= near && i - j <= far),
    }))
    .filter(({ receivers }) => receivers.length);

export interface Synthetic {
  truth: Grid;
  start: Grid;
  spreads: Spread[];
  frequency: number;
  duration: number;
  edges?: 'absorbing' | 'reflecting';
  /** As a share of each gather's root mean square. */
  noise?: number;
  alter?(gather: Gather): void;
}

/** Writes the models and shots under a free surface, and returns their job. */
export async function writeSynthetic(folder: string, synthetic: Synthetic) {
  const { truth, start, spreads, frequency, duration, edges = 'absorbing', noise } = synthetic;
  const time = timeAxis(Math.round(duration / 0.004) + 1, 0.004);
  const survey = await syntheticSurvey(truth, {
    spreads,
    wavelet: ricker(frequency, 1.3 / frequency),
    time,
    edges,
  });
  function read(shot: number): Gather {
    const gather = survey.read(shot);
    if (noise) addNoise(gather, { snr: -20 * Math.log10(noise), seed: 1 }, shot);
    synthetic.alter?.(gather);
    return gather;
  }
  writeSurvey(join(folder, 'shots.sgy'), { time, spreads, read }, 'Shots');
  writeGrid(join(folder, 'truth.sgy'), truth, 'Truth', VELOCITY);
  writeGrid(join(folder, 'start.sgy'), start, 'Start', VELOCITY);
  const files = { model: 'start.sgy', reference: 'truth.sgy', shots: 'shots.sgy' };
  return {
    method: 'rom-inversion',
    ...files,
    wavelet: { frequency, delay: 1.3 / frequency },
    top: 'free',
    edges,
  };
}
