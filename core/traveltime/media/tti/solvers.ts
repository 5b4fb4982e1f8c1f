/** Two ways to the fixed point of the TTI scheme. Each completes `lags`, which are finite only at the seeds. */
import { NodeHeap } from '../../heap';
import type { Update } from './update';

export type Solver = (
  update: Update,
  lags: Float64Array,
  secondOrder: boolean,
  progress: (fraction: number) => void,
) => void;

const REPORT_EVERY = 4096;
/** A node of the iterative solver has settled when it gains less than this share of its time. */
const SETTLED = 1e-11;

/** Fixes a node's lag, corrected to second order from the lags that are already fixed. */
function accept(update: Update, lags: Float64Array, node: number, lag: number, secondOrder: boolean): void {
  lags[node] = lag;
  const corrected = secondOrder ? update.lag(node, lags, true) : lag;
  if (corrected < Infinity) lags[node] = corrected;
}

/** Fast marching (algorithm 1 of Desquilbet, Métivier and Mirebeau, 2022). */
export const march: Solver = (update, lags, secondOrder, progress) => {
  const { scheme, factor } = update;
  const { firstDependant, dependants } = scheme;
  const band = new NodeHeap(lags.length);
  const seeded = new Uint8Array(lags.length);
  lags.forEach((lag, node) => {
    if (lag === Infinity) return;
    seeded[node] = 1;
    band.set(node, lag + factor[4 * node]);
  });
  for (let count = 0; band.size > 0; count++) {
    const time = band.earliest;
    const node = band.pop();
    if (!seeded[node]) accept(update, lags, node, time - factor[4 * node], secondOrder);
    for (let link = firstDependant[node]; link < firstDependant[node + 1]; link++) {
      const other = dependants[link];
      const lag = lags[other] === Infinity ? update.lag(other, lags, false) : Infinity;
      if (lag < Infinity) band.set(other, lag + factor[4 * other]);
    }
    if (count % REPORT_EVERY === 0) progress(count / lags.length);
  }
};

/**
 * The fast iterative method: a node stays on the list until it settles, and then
 * wakes those that depend on it. The paper takes second-order values as they come, if lower, which locks in any
 * that undershoot. We apply them in one pass after convergence, from the earliest node to the latest.
 */
export const iterate: Solver = (update, lags, secondOrder, progress) => {
  const { scheme, factor } = update;
  const { firstDependant, dependants } = scheme;
  const seeds = lags.slice();
  const listed = new Uint8Array(lags.length);
  let list = Array.from(lags.keys()).filter((node) => lags[node] < Infinity);
  let reached = 0;
  const improves = (node: number): boolean => {
    if (seeds[node] < Infinity) return false;
    const lag = update.lag(node, lags, false);
    if (!(lags[node] - lag > SETTLED * (lag + factor[4 * node]))) return false;
    if (lags[node] === Infinity) reached++;
    lags[node] = lag;
    return true;
  };
  while (list.length) {
    const next: number[] = [];
    for (const node of list) {
      if (improves(node)) {
        next.push(node);
        continue;
      }
      listed[node] = 0;
      for (let link = firstDependant[node]; link < firstDependant[node + 1]; link++) {
        const other = dependants[link];
        if (listed[other] || !improves(other)) continue;
        listed[other] = 1;
        next.push(other);
      }
    }
    list = next;
    progress(reached / lags.length);
  }
  if (!secondOrder) return;

  const order = new NodeHeap(lags.length);
  lags.forEach((lag, node) => seeds[node] === Infinity && order.set(node, lag + factor[4 * node]));
  const rough = lags.slice();
  lags.set(seeds);
  while (order.size > 0) {
    const node = order.pop();
    const lag = update.lag(node, lags, false);
    accept(update, lags, node, lag < Infinity ? lag : rough[node], true);
  }
};
