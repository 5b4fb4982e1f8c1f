/** Gathers and images before and after the transform, on common scales. */
import type { Grid, Range } from '../../data/grid';
import type { GridOutput } from '../../data/outputs';
import { AMPLITUDE } from '../../data/outputs';
import { largestMagnitude } from '../../data/statistics';
import type { Gather } from '../../data/survey';
import { gatherGrid } from '../../data/survey';
import type { RunContext } from '../method';

export const VERSIONS = { raw: 'Recorded echoes', primaries: 'Data-to-Born', born: 'True Born data' };

export type Versions<Value> = { raw: Value; primaries: Value; born?: Value };

/** The share of the largest amplitude at which colours saturate, so that multiples show. */
const CLIP = 0.4;

export function versionsOf<Value>(versions: Versions<Value>): [keyof typeof VERSIONS, Value][] {
  return Object.entries(versions).filter(([, value]) => value) as [keyof typeof VERSIONS, Value][];
}

/** Radar's times are in nanoseconds. */
export function gatherPanel(gather: Gather): Grid {
  const grid = gatherGrid(gather);
  const { z } = grid;
  if (z.step >= 1e-6) return grid;
  const [origin, step] = [z.origin, z.step].map((seconds) => Number((1e9 * seconds).toPrecision(12)));
  return { ...grid, z: { ...z, unit: 'ns', origin, step } };
}

export function sideBySide(role: 'gather' | 'image', grids: Versions<Grid>, what: string): GridOutput[] {
  const clip = CLIP * largestMagnitude(grids.primaries.values) || 1;
  const limits: Range = [-clip, clip];
  return versionsOf(grids).map(([version, grid]) => ({
    kind: 'grid',
    name: `${role}-${version}`,
    title: `${VERSIONS[version]}, ${what}`,
    role,
    quantity: AMPLITUDE,
    grid,
    limits,
  }));
}

export async function writeGathers(
  context: RunContext,
  name: string,
  title: string,
  gathers: Gather[],
): Promise<void> {
  const writer = context.gathers(name, title, gathers[0].time);
  let traces = 0;
  for (const gather of gathers) {
    writer.write(gather, traces);
    traces += gather.receivers.length;
  }
  await writer.finish();
}
