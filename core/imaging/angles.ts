/**
 * Reflection angles from Poynting vectors (Yoon and Marfurt, 2006). Their −p_t ∇p vanishes at a wavelet's peak,
 * where the image is strongest, so we take p ∇p_t − p_t ∇p, which has its direction and follows the envelope.
 */
import { firstDerivative } from '../stencil/derivatives';
import type { Bindings } from '../stencil/device';
import type { Expression, Kernel } from '../stencil/expression';
import { assign, field, kernel, profile, scalar } from '../stencil/expression';
import { formula } from '../stencil/formula';
import type { View } from '../stencil/view';
import { onModel } from '../wave/layout';
import { groundSlopes } from '../wave/mapping';
import type { Medium } from '../wave/medium';
import { mappedGround } from '../wave/medium';
import type { Propagator, Stage, Wavefield } from '../wave/propagator';
import type { HistoryPlan } from '../wave/source-history';
import { everyInterval } from '../wave/source-history';

const ORDER = 4;

/** From the downward vertical towards +x, in degrees, to within a tenth. */
function bearing(x: Expression, z: Expression): Expression {
  const ratio = formula`min(abs(${x}), abs(${z})) / (max(abs(${x}), abs(${z})) + 1e-35)`;
  const octant = formula`${ratio} * (45 + (1 - ${ratio}) * (14.02 + 3.8 * ${ratio}))`;
  const quadrant = formula`abs(${z}) < abs(${x}) ? 90 - ${octant} : ${octant}`;
  const half = formula`${z} < 0 ? 180 - ${quadrant} : ${quadrant}`;
  return formula`${x} < 0 ? -${half} : ${half}`;
}

/** Where a field is heading, as its own time runs. */
const HEADING = (() => {
  const [now, before] = [field('now'), field('before')];
  const [first, second] = (['x', 'z'] as const).map(
    (axis) =>
      formula`flush(${before} * ${firstDerivative(now, axis, ORDER)} - ${now} * ${firstDerivative(before, axis, ORDER)})`,
  );
  const down = formula`${scalar('ratio')} * ${second}`;
  return bearing(formula`${first} - ${profile('slope')} * ${down}`, down);
})();

const KEEP_HEADING = kernel('keepHeading', assign(field('heading'), HEADING));
const MEASURE_ANGLE = (() => {
  const turn = formula`abs(${HEADING} - ${field('heading')})`;
  return kernel('reflectionAngle', assign(field('angle'), formula`0.5 * min(${turn}, 360 - ${turn})`));
})();

export interface AngleMeter {
  /** Half the angle between the two fields' rays, from 0 to 90 degrees, at the backward pass's present sample. */
  angle: View;
  /** Keeps the source field's headings beside its snapshots. */
  keep(source: Wavefield): Stage;
  /** Runs before the observers that read `angle`. */
  measure(receivers: Wavefield): Stage;
}

export function angleMeter({ device, layout }: Propagator, medium: Medium, plan: HistoryPlan): AngleMeter {
  const { x, z } = layout.model;
  const { x1: columns, z1: rows } = layout.modelBox;
  const headings = Array.from({ length: plan.snapshotsPerSegment }, () =>
    device.uninitialised(columns * rows, rows),
  );
  const slope = device.zeros(columns, 1);
  const ground = mappedGround(medium);
  if (ground) slope.values.set(groundSlopes(ground, x.step, ORDER));
  const angle = device.field(columns, rows);
  const fixed: Bindings = { slope, angle, ratio: x.step / z.step };
  const stage =
    (work: Kernel) =>
    (wavefield: Wavefield): Stage => ({
      ...everyInterval(layout, wavefield, plan.interval, (sample, now, region) => {
        const before = onModel(layout, wavefield.pressure(sample * plan.interval + 1));
        device.run(work, region, { ...fixed, now, before, heading: headings[sample % headings.length] });
      }),
      reach: ORDER / 2,
    });
  return { angle, keep: stage(KEEP_HEADING), measure: stage(MEASURE_ANGLE) };
}
