/** The job keys, checks and task that make a wave-equation method elastic. */
import { InputError, inField } from '../../data/errors';
import { field } from '../../data/fields';
import type { Axis, Grid } from '../../data/grid';
import { gridFrom, sameShape } from '../../data/grid';
import { formatDuration, formatNumber } from '../../data/quantities';
import type { Spread } from '../../data/survey';
import type { Wavelet } from '../../data/wavelet';
import type { VelocitySource } from '../../formats/grid-source';
import { readVelocityGrid, velocitySource } from '../../formats/grid-source';
import type { ReadContext } from '../../formats/trace-file';
import type { AxisName } from '../../stencil/expression';
import type { ElasticMedium } from '../../wave/elastic/medium';
import { checkShearVelocity, elasticTimeStep } from '../../wave/elastic/medium';
import { ELASTIC_FIELDS, elasticTiming, modelElasticShot } from '../../wave/elastic/shot';
import { fieldLength, layoutOf } from '../../wave/layout';
import type { Scheme } from '../../wave/medium';
import { modellingClock } from '../../wave/shot';
import type { Resources, Task } from '../method';
import { passSeconds, stepCounter } from './budget';
import type { Propagation } from './propagation';

/** Where a job gives none, in kg/m³. */
const DEFAULT_DENSITY = 2000;
/** An elastic step in acoustic ones. */
const STEP_COST = 4;

export const shearVelocityField = field(velocitySource, {
  title: 'Shear velocity',
  unit: 'm/s',
  description: 'On the nodes of the velocity model. 0 marks a fluid.',
});

export interface ElasticPropagation {
  medium: ElasticMedium;
  scheme: Scheme;
  wavelet: Wavelet;
}

/** Turns an acoustic plan into an elastic one. `key` leads to the job's shear velocity. */
export function planElastic(
  { medium: acoustic, scheme, wavelet }: Propagation,
  { source, key }: { source: VelocitySource; key: string[] },
  context: ReadContext,
): ElasticPropagation & { facts: Record<string, string> } {
  const { velocity, top } = acoustic;
  if (acoustic.topography) {
    throw new InputError('Elastic waves need a flat top. Remove the surface, or model acoustic waves.', [
      'surface',
    ]);
  }
  if (top !== 'free' && top !== 'absorbing') {
    throw new InputError(`Elastic waves have no ${top} top. Set top to free or absorbing.`, ['top']);
  }
  const shearVelocity = inField(key, () =>
    readVelocityGrid(source, context, { like: velocity, shear: true }),
  );
  if (!sameShape(shearVelocity, velocity)) {
    const nodes = ({ x, z }: Grid): string => `${x.count} by ${z.count} nodes of ${x.step} by ${z.step} m`;
    throw new InputError(
      `It has ${nodes(shearVelocity)}, and the model has ${nodes(velocity)}. Resample it to the model.`,
      key,
    );
  }
  const density = acoustic.density ?? gridFrom(velocity, () => DEFAULT_DENSITY);
  const medium = { velocity, shearVelocity, density, top };
  const points = inField(key, () => checkShearVelocity(medium, wavelet, context.warn));
  const timeStep = Math.min(scheme.timeStep, elasticTimeStep(medium));
  return {
    medium,
    wavelet,
    scheme: { ...scheme, timeStep },
    facts: { 'Time step': formatDuration(timeStep), 'Points per wavelength': formatNumber(points, 2) },
  };
}

/** One shot's memory, and its time on one core. */
export function elasticShotCost(
  { medium, scheme, wavelet }: ElasticPropagation,
  { time, receivers }: { time: Axis; receivers: number },
  resources: Resources,
): { bytes: number; seconds: number } {
  const layout = layoutOf(medium, scheme);
  const steps = modellingClock(wavelet, time, scheme.timeStep).count;
  return {
    bytes:
      4 * (ELASTIC_FIELDS * fieldLength(layout) + 4 * steps * (receivers + 16)) +
      40 * medium.velocity.values.length,
    seconds: STEP_COST * passSeconds(layout, steps, resources),
  };
}

export const elasticShots: Task<
  ElasticPropagation & { time: Axis },
  { spread: Spread; force: AxisName },
  Record<AxisName, Float32Array>
> = {
  id: 'elastic-shot',
  async start({ medium, scheme, wavelet, time }, tools) {
    const device = await tools.device();
    const timing = elasticTiming(wavelet, time, scheme.timeStep);
    return (shot) => {
      const advance = stepCounter(timing.clock.count, tools.progress);
      return modelElasticShot(device, { medium, scheme, ...shot, advance }, timing) as Record<
        AxisName,
        Float32Array
      >;
    };
  },
};
