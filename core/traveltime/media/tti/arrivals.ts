/**
 * First P arrivals in tilted transversely isotropic rock (Desquilbet, Métivier and Mirebeau, 2022), with the three
 * refinements of their appendix C.
 *
 * The paper drops neighbours outside the grid, which slows a wave that runs along an edge, as one from a source
 * at the surface does. We continue the rock for a few cells beyond every edge but the ground,
 * along which waves may take straight steps instead.
 */
import type { Axis } from '../../../data/grid';
import { axisEnd, clamp, indexAt, nearestIndex, sliceAxis } from '../../../data/grid';
import type { Ray } from '../../rays';
import { traceRay } from '../../rays';
import type { Position, Space } from '../../space';
import { nodeCount, nodePosition, spaceOf } from '../../space';
import type { TimeTable } from '../../table';
import { axesOf, cropped, mapAxes, nodeNear, refined, widened } from '../lattice';
import { apply, applyTransposed, IDENTITY, inverseTransposed, plus, tripleOf } from '../vectors';
import { Envelope } from './rock';
import type { Rock, Scheme, TtiMedium } from './scheme';
import { cellOf, schemeOf } from './scheme';
import { iterate, march } from './solvers';
import type { Factor } from './update';
import { Update } from './update';

export interface TtiOptions {
  /** By default marching. */
  solver?: 'marching' | 'iterative';
  /** How many ellipses to sample; 1 is the elliptic approximation. By default α is found by golden section. */
  ellipses?: number;
  /** The refinements, each on by default. Second order needs all three. */
  factored?: boolean;
  multiscale?: boolean;
  secondOrder?: boolean;
}

export type Progress = (fraction: number) => void;

export const MARGIN = 2;
const REFINEMENT = 4;
/** Nodes within this many cells of the source start from straight rays. */
export const SEED_RADIUS = 1.8;

/** The time from the source through uniform rock, and its gradient per cell. */
function straightRays(
  rock: Rock,
  source: Position,
  { space, elliptic }: Scheme,
): (point: Position) => number[] {
  const envelope = new Envelope().set(rock, elliptic);
  const { axis, jacobian = IDENTITY } = rock;
  const cell = cellOf(space);
  const own: Rock['travel'] = (offset) => {
    const { time, slowness } = envelope.travel(apply(jacobian, offset), axis);
    return { time, slowness: applyTransposed(jacobian, slowness) };
  };
  const { travel = own } = rock;
  return (point) => {
    const { time, slowness: gradient } = travel(plus(tripleOf(point), tripleOf(source), -1));
    return [time, gradient[0] * cell[0], gradient[1] * cell[1], gradient[2] * cell[2]];
  };
}

function solve(
  scheme: Scheme,
  rock: Rock,
  source: Position,
  seeds: Map<number, number>,
  options: TtiOptions,
  progress: Progress,
): Float64Array {
  const { solver = 'marching', ellipses = 0, factored = true, secondOrder = true } = options;
  const count = nodeCount(scheme.space);
  const factor: Factor = new Float64Array(4 * count);
  const uniform = straightRays(rock, source, scheme);
  for (let node = 0; factored && node < count; node++)
    factor.set(uniform(nodePosition(scheme.space, node)), 4 * node);
  const lags = new Float64Array(count).fill(Infinity);
  for (const [node, time] of seeds) lags[node] = time - factor[4 * node];
  (solver === 'marching' ? march : iterate)(
    new Update(scheme, factor, ellipses),
    lags,
    secondOrder,
    progress,
  );
  return lags.map((lag, node) => lag + factor[4 * node]);
}

/** The nodes of a grid within some cells of a point, along each axis. */
function boxAround(space: Space, point: Position, cells: (axis: Axis) => number): Space {
  return mapAxes(space, (axis, name) => {
    const middle = nearestIndex(axis, point[name] ?? 0);
    const first = Math.max(0, middle - cells(axis));
    return sliceAxis(axis, first, Math.min(axis.count, middle + cells(axis) + 1) - first);
  });
}

/** Times next to the source: the mean of those through its rock and through the node's. */
function straightSeeds(scheme: Scheme, rockAt: TtiMedium['rockAt'], source: Position): Map<number, number> {
  const box = boxAround(scheme.space, source, () => Math.ceil(SEED_RADIUS));
  const seeds = new Map<number, number>();
  for (let node = 0; node < nodeCount(box); node++) {
    const point = nodePosition(box, node);
    const cells = axesOf(box).map(
      ([name, axis]) => indexAt(axis, point[name] ?? 0) - indexAt(axis, source[name] ?? 0),
    );
    if (Math.hypot(...cells) > SEED_RADIUS) continue;
    const [there, back] = [source, point].map((end) => straightRays(rockAt(end), source, scheme)(point)[0]);
    seeds.set(nodeNear(scheme.space, point), (there + back) / 2);
  }
  return seeds;
}

/** Times from a finer grid round the source, up to the moment that the wave first leaves it. */
function refinedSeeds(
  scheme: Scheme,
  rockAt: TtiMedium['rockAt'],
  source: Position,
  options: TtiOptions,
): Map<number, number> {
  const { space } = scheme;
  const box = boxAround(space, source, ({ count }) => clamp(Math.round(count / 10), 4, space.y ? 8 : 24));
  const fine = refined(box, REFINEMENT);
  const fineScheme = schemeOf(fine, rockAt, scheme.elliptic);
  const times = solve(
    fineScheme,
    rockAt(source),
    source,
    straightSeeds(fineScheme, rockAt, source),
    options,
    () => undefined,
  );
  const points = Array.from({ length: nodeCount(box) }, (_, node) => nodePosition(box, node));
  const onOpenSide = (point: Position): boolean =>
    axesOf(space).some(([name, whole]) => {
      const side = box[name] ?? whole;
      const inBox = nearestIndex(side, point[name] ?? 0);
      const inGrid = nearestIndex(whole, point[name] ?? 0);
      return (inBox === 0 && inGrid > 0) || (inBox === side.count - 1 && inGrid < whole.count - 1);
    });
  const timeOf = (point: Position): number => times[nodeNear(fine, point)];
  const leaves = Math.min(Number.MAX_VALUE, ...points.filter(onOpenSide).map(timeOf));
  const closest = straightSeeds(scheme, rockAt, source);
  const kept = points.filter((point) => timeOf(point) <= leaves || closest.has(nodeNear(space, point)));
  return new Map(kept.map((point) => [nodeNear(space, point), timeOf(point)]));
}

/** Prepares a medium once, and returns the solver for any source in it. */
export function ttiSolver(
  medium: TtiMedium,
  options: TtiOptions = {},
): (source: Position, progress?: Progress) => TimeTable {
  const space = spaceOf(medium);
  const padded = widened(space, MARGIN);
  if (medium.closedTop) padded.z = sliceAxis(space.z, 0, space.z.count + MARGIN);
  const within = (axis: Axis, value = 0): number => clamp(value, axis.origin, axisEnd(axis));
  const rockAt = ({ x, y, z }: Position): Rock =>
    medium.rockAt({ x: within(space.x, x), y: space.y && within(space.y, y), z: within(space.z, z) });
  const scheme = schemeOf(padded, rockAt, options.ellipses === 1);
  return (source, progress = () => undefined) => {
    const seeds = (options.multiscale === false ? straightSeeds : refinedSeeds)(
      scheme,
      rockAt,
      source,
      options,
    );
    const all = solve(scheme, rockAt(source), source, seeds, options, progress);
    return { ...space, source, times: cropped(padded, all, space) };
  };
}

/** The ray from a receiver back to the source, along the group velocity (equation 13). */
export function ttiRay(
  medium: TtiMedium,
  table: TimeTable,
  receiver: Position,
  { ellipses }: TtiOptions = {},
): Ray {
  const envelope = new Envelope();
  return traceRay(table, receiver, {
    direction(point, gradient) {
      const rock = medium.rockAt(point);
      const inverse = inverseTransposed(rock.jacobian ?? IDENTITY);
      const velocity = envelope
        .set(rock, ellipses === 1)
        .groupVelocity(apply(inverse, tripleOf(gradient)), rock.axis);
      const [x, y, z] = applyTransposed(inverse, velocity);
      return { x, y, z };
    },
  });
}
