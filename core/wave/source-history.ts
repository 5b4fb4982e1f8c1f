/**
 * The source wavefield in reverse order, as imaging and gradients need it. Snapshots are kept where they fit
 * the memory budget; otherwise checkpoints are, and each segment's snapshots are recomputed from one.
 */
import { COPY } from '../stencil/common-kernels';
import type { Box, View } from '../stencil/view';
import { boxOf, viewFrom } from '../stencil/view';
import type { Layout } from './layout';
import { modelRegion, onModel } from './layout';
import type { Propagator, Stage, Wavefield } from './propagator';
import type { DrivenField, Shot } from './shot';

/** How a history is divided. With one segment nothing is recomputed. */
export interface HistoryPlan {
  /** Time levels between snapshots. */
  interval: number;
  snapshotsPerSegment: number;
  segments: number;
  bytes: number;
}

/** The size of a field over the model's nodes. */
export function modelFieldBytes({ modelBox }: Layout, bytesPerValue = 4): number {
  return modelBox.x1 * modelBox.z1 * bytesPerValue;
}

/** The plan with the fewest segments that fits the budget; failing that, the smallest. A snapshot has `fields` fields. */
export function planHistory(
  layout: Layout,
  steps: number,
  interval: number,
  budget: number,
  fields = 1,
): HistoryPlan {
  const snapshots = Math.ceil(steps / interval);
  const snapshotBytes = modelFieldBytes(layout);
  const gridBytes = 4 * layout.box.x1 * layout.box.z1;
  // Two levels and the equation's other fields, and the absorbing layer's memory in and near the border.
  const checkpointBytes = layout.planes
    ? 4 * layout.planes.stateLength
    : (2 + layout.cost.fields) * gridBytes + 4 * (gridBytes - snapshotBytes);
  let smallest: HistoryPlan | undefined;
  for (let wanted = 1; wanted <= snapshots; wanted++) {
    const snapshotsPerSegment = Math.ceil(snapshots / wanted);
    const segments = Math.ceil(snapshots / snapshotsPerSegment);
    const bytes = fields * snapshotsPerSegment * snapshotBytes + (segments - 1) * checkpointBytes;
    if (smallest && bytes > 2 * smallest.bytes) break;
    if (!smallest || bytes < smallest.bytes) smallest = { interval, snapshotsPerSegment, segments, bytes };
    if (bytes <= budget) break;
  }
  return smallest as HistoryPlan;
}

/** A stage that hands over a field on the model's nodes at every `interval`th level, counting them from 0. */
export function everyInterval(
  layout: Layout,
  field: Wavefield,
  interval: number,
  observe: (sample: number, pressure: View, region: Box) => void,
): Stage {
  const levels = [0, 1].map((n) => onModel(layout, field.pressure(n)));
  return {
    reach: 0,
    enqueue(n, region) {
      if (n % interval === 0) observe(n / interval, levels[n & 1], modelRegion(layout, region));
    },
  };
}

/** Saves a field's state, and returns a function that restores it. */
function checkpoint({ device }: Propagator, field: Wavefield): () => void {
  const parts = field.state.map(({ view, box }) => {
    const [columns, rows] = [box.x1 - box.x0, box.z1 - box.z0];
    const saved = device.uninitialised(columns * rows, rows);
    return { live: viewFrom(view, box.x0, box.z0), saved, box: boxOf(columns, rows) };
  });
  for (const { live, saved, box } of parts) device.run(COPY, box, { to: saved, from: live });
  return () => parts.forEach(({ live, saved, box }) => device.run(COPY, box, { to: live, from: saved }));
}

export interface SourceHistory {
  /** Runs the source field to its end. */
  forward(observers: Stage[]): void;
  /** Runs a field back to the start, while `snapshot` serves the source field at the levels that it passes. */
  backward(field: DrivenField, observers: Stage[]): void;
  /** The source field on the model's nodes. It is defined only in the regions that a pass visits. */
  snapshot(sample: number): View;
}

/** `alongside` are stages that keep more of the field, and so run whenever its snapshots are taken. */
export function sourceHistory(
  shot: Shot,
  source: DrivenField,
  plan: HistoryPlan,
  alongside: Stage[] = [],
): SourceHistory {
  const { device, layout } = shot.propagator;
  const { x1: columns, z1: rows } = layout.modelBox;
  const snapshots = Array.from({ length: plan.snapshotsPerSegment }, () =>
    device.uninitialised(columns * rows, rows),
  );
  const snapshot = (sample: number): View => snapshots[sample % snapshots.length];
  const keep = everyInterval(layout, source, plan.interval, (sample, pressure, region) =>
    device.run(COPY, region, { to: snapshot(sample), from: pressure }),
  );
  const length = plan.snapshotsPerSegment * plan.interval;
  const segments = Array.from({ length: plan.segments }, (_, i) => ({
    first: i * length,
    count: Math.min(length, shot.clock.count - i * length),
  }));
  const restorers: (() => void)[] = [];

  return {
    snapshot,
    forward(observers) {
      segments.forEach(({ first, count }, i) => {
        const last = i === segments.length - 1;
        if (!last) restorers.push(checkpoint(shot.propagator, source));
        source.run(last ? [keep, ...alongside, ...observers] : observers, first, count);
      });
    },
    backward(field, observers) {
      for (let i = segments.length - 1; i >= 0; i--) {
        const { first, count } = segments[i];
        if (i < restorers.length) {
          restorers[i]();
          source.run([keep, ...alongside], first, count);
        }
        field.run(observers, first + count - 1, count);
      }
    },
  };
}
