import type { SolverId } from '../../core/traveltime/solvers';
import { SOLVERS } from '../../core/traveltime/solvers';
import { join } from 'node:path';
import type { Axis } from '../../core/data/grid';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import { writeSurvey } from '../../core/formats/write';
import type { Position, Shot, SlownessModel, Space } from '../../core/traveltime/space';
import { nodeCount, nodePosition, separation, slownessModel } from '../../core/traveltime/space';
import type { TimeTable } from '../../core/traveltime/table';

export const square = (count: number, step: number) => ({
  x: distanceAxis(count, step),
  z: depthAxis(count, step),
});

export function mediumOf(space: Space, velocity: (point: Position) => number) {
  const values = Array.from({ length: nodeCount(space) }, (_, node) => velocity(nodePosition(space, node)));
  return slownessModel({ ...space, values });
}

/** The exact time in v = 1500 + z. */
export const gradientTime = (source: Position) => (point: Position) =>
  Math.acosh(1 + separation(point, source) ** 2 / (2 * (1500 + source.z) * (1500 + point.z)));

export function worstError(table: TimeTable, exact: (point: Position) => number, relative = false) {
  let worst = 0;
  for (let node = 0; node < table.times.length; node++) {
    const truth = exact(nodePosition(table, node));
    worst = Math.max(worst, Math.abs(table.times[node] - truth) / ((relative && truth) || 1));
  }
  return worst;
}

/** Writes shots whose traces are given by a function, and returns the file's name. */
export function writeShots(
  folder: string,
  time: Axis,
  spreads: Shot[],
  traceAt: (source: Position, receiver: Position) => ArrayLike<number>,
) {
  const read = (index: number) => {
    const { source, receivers } = spreads[index];
    return {
      ...spreads[index],
      time,
      samples: Float32Array.from(receivers.flatMap((receiver) => Array.from(traceAt(source, receiver)))),
    };
  };
  writeSurvey(join(folder, 'shots.sgy'), { time, spreads, read }, 'Test');
  return 'shots.sgy';
}

export function firstArrivals(model: SlownessModel, source: Position, solver: SolverId) {
  const { x, y, z } = model;
  return { x, y, z, source, times: SOLVERS[solver].times(model, source) };
}
