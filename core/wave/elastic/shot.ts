/** One elastic shot: a point force, and the particle velocity that geophones record. */
import type { Axis, Point } from '../../data/grid';
import { indexAt } from '../../data/grid';
import type { Samples, Spread } from '../../data/survey';
import type { Wavelet } from '../../data/wavelet';
import { sincTaps } from '../../numerics/sinc';
import type { Bindings, Device } from '../../stencil/device';
import type { AxisName, Kernel } from '../../stencil/expression';
import type { Box, View } from '../../stencil/view';
import { VECTOR_ROWS } from '../../stencil/view';
import { layerCoefficients, layerZones } from '../absorbing-layer';
import type { Layout } from '../layout';
import { extendedField, layoutOf, solverField } from '../layout';
import type { Scheme } from '../medium';
import type { Stage } from '../propagator';
import type { Timing } from '../shot';
import { modellingClock } from '../shot';
import { downloadSignals, resampleSignals } from '../signals';
import type { StationTaps } from '../stations';
import { stationsOnTaps } from '../stations';
import { runPass } from '../stepping';
import { recordingBand, samplingMatrix, solverWavelet } from '../time-transfer';
import { ELASTIC_ORDER, rowShare, surfaceBindings, tapsBelowSurface } from './differences';
import type { Terms } from './kernels';
import { MEMORIES, motionKernel, stressKernel } from './kernels';
import type { ElasticMedium } from './medium';
import { sideFriction } from './medium';

/** The fields that a shot holds. */
export const ELASTIC_FIELDS = 14 + MEMORIES.length;
const AXES = ['x', 'z'] as const;

export interface ElasticShotOptions {
  medium: ElasticMedium;
  /** Its order is not used. */
  scheme: Scheme;
  spread: Spread;
  /** The force is the wavelet in N/m, along +x or +z. */
  force: AxisName;
  /** Told now and then how many more steps have run. */
  advance?(steps: number): void;
}

export function elasticTiming(wavelet: Wavelet, data: Axis, timeStep: number): Timing {
  const clock = modellingClock(wavelet, data, timeStep);
  const sampling = samplingMatrix(clock, data, recordingBand(wavelet, data, timeStep), true);
  return { clock, source: solverWavelet(wavelet, clock), sampling };
}

/** The mean of a field's values at the given offsets from each node. */
function averaged(device: Device, layout: Layout, view: View, offsets: [x: number, z: number][]): View {
  const mean = solverField(device, layout);
  const { x1, z1 } = layout.box;
  for (const [dx, dz] of offsets) {
    for (let x = 0; x < x1; x++) {
      const from = view.origin + Math.min(x + dx, x1 - 1) * view.stride;
      const to = mean.origin + x * mean.stride;
      for (let z = 0; z < z1; z++)
        mean.values[to + z] += view.values[from + Math.min(z + dz, z1 - 1)] / offsets.length;
    }
  }
  return mean;
}

function reciprocal(view: View): View {
  view.values.forEach((value, i) => (view.values[i] = value && 1 / value));
  return view;
}

/** Densities relative to `unit`, and moduli times dt² / (unit dx²), which keeps all values near 1. */
function materialFields(
  device: Device,
  layout: Layout,
  { medium, scheme }: ElasticShotOptions,
  unit: number,
): Record<string, View> {
  const courant = (scheme.timeStep / layout.model.x.step) ** 2;
  const density = Float64Array.from(medium.density.values, (value) => value / unit);
  const rigidity = density.map((rho, i) => rho * courant * medium.shearVelocity.values[i] ** 2);
  const modulus = density.map((rho, i) => rho * courant * medium.velocity.values[i] ** 2);
  const lambda = modulus.map((value, i) => value - 2 * rigidity[i]);
  // With no normal stress on the surface, the strain along it alone sets the stress along it.
  for (let i = 0; layout.freeTop && i < modulus.length; i += layout.model.z.count) {
    modulus[i] -= lambda[i] ** 2 / modulus[i];
    lambda[i] = 0;
  }
  const extended = (values: Float64Array): View => extendedField(device, layout, values, (value) => value);
  const rho = extended(density);
  const compliance = extended(rigidity.map((value) => 1 / value));
  return {
    modulus: extended(modulus),
    lambda: extended(lambda),
    mu: reciprocal(
      averaged(device, layout, compliance, [
        [0, 0],
        [1, 0],
        [0, 1],
        [1, 1],
      ]),
    ),
    xBuoyancy: reciprocal(
      averaged(device, layout, rho, [
        [0, 0],
        [1, 0],
      ]),
    ),
    zBuoyancy: reciprocal(
      averaged(device, layout, rho, [
        [0, 0],
        [0, 1],
      ]),
    ),
  };
}

function layerBindings(device: Device, layout: Layout, { medium, scheme }: ElasticShotOptions): Bindings {
  const bindings: Bindings = {};
  const layouts = { node: layout, half: { ...layout, left: layout.left - 0.5, top: layout.top - 0.5 } };
  for (const [place, seen] of Object.entries(layouts)) {
    for (const axis of AXES) {
      const { decay, gain } = layerCoefficients(device, seen, scheme, axis);
      bindings[`${place}${axis}Decay`] = decay;
      bindings[`${place}${axis}Gain`] = gain;
    }
  }
  const inertia = layerCoefficients(device, layout, scheme, 'x').gain;
  const friction = sideFriction(medium);
  inertia.values.forEach((gain, i) => (inertia.values[i] = 1 + friction * gain));
  return { ...bindings, inertia };
}

/** The absorbing layer's zones, with the rows below a free surface split off. */
function zonesOf(layout: Layout): (Terms & { box: Box })[] {
  return layerZones(layout, 1).flatMap((zone) =>
    layout.freeTop && zone.box.z0 === 0
      ? [
          { ...zone, surface: true, box: { ...zone.box, z1: VECTOR_ROWS } },
          { ...zone, surface: false, box: { ...zone.box, z0: VECTOR_ROWS } },
        ]
      : [{ ...zone, surface: false }],
  );
}

function componentTaps(layout: Layout, component: AxisName, point: Point): StationTaps {
  const row = layout.top + indexAt(layout.model.z, point.z) - (component === 'z' ? 0.5 : 0);
  return {
    across: sincTaps(layout.left + indexAt(layout.model.x, point.x) - (component === 'x' ? 0.5 : 0)),
    down: layout.freeTop ? tapsBelowSurface(row) : sincTaps(row),
  };
}

/** The particle velocity in m/s along +x and +z at each receiver. `timing` comes from `elasticTiming`. */
export function modelElasticShot(
  device: Device,
  options: ElasticShotOptions,
  timing: Timing,
): Record<AxisName, Samples> {
  const { medium, scheme, spread, force, advance } = options;
  const layout = layoutOf(medium, { ...scheme, order: ELASTIC_ORDER });
  const { x, z } = layout.model;
  const unit = medium.density.values[0];
  return device.scoped(() => {
    const fresh = (): View => solverField(device, layout);
    const levels = { x: [fresh(), fresh()], z: [fresh(), fresh()] };
    const material = materialFields(device, layout, options, unit);
    const bindings = {
      ...material,
      ...layerBindings(device, layout, options),
      ...surfaceBindings(device),
      ...Object.fromEntries(['sxx', 'szz', 'sxz', ...MEMORIES].map((name) => [name, fresh()])),
      aspect: x.step / z.step,
    };
    const zones = zonesOf(layout);
    const stage = (kernelFor: (terms: Terms) => Kernel): Stage => {
      const kernels = zones.map(kernelFor);
      const calls = [0, 1].map((n) => {
        const fields = {
          ux: levels.x[n],
          uz: levels.z[n],
          uxOther: levels.x[1 - n],
          uzOther: levels.z[1 - n],
        };
        return kernels.map((kernel) => device.bind(kernel, { ...bindings, ...fields }));
      });
      return {
        reach: layout.radius,
        enqueue: (n, region) => zones.forEach(({ box }, i) => device.enqueue(calls[n & 1][i], box, region)),
      };
    };

    const buoyancy = material[`${force}Buoyancy`];
    const share = (node: number): number =>
      layout.freeTop ? rowShare(force === 'x' ? 'node' : 'half', node % buoyancy.stride) : 1;
    const signal = device.zeros(timing.clock.count, 1);
    signal.values.set(timing.source);
    const inject = stationsOnTaps(
      device,
      layout,
      [componentTaps(layout, force, spread.source)],
      (node) => buoyancy.values[buoyancy.origin + node] / share(node),
    ).inject(signal, (n) => levels[force][(n + 1) & 1]);
    const records = AXES.map((component) => {
      const signals = device.field(timing.clock.count, spread.receivers.length);
      const taps = spread.receivers.map((point) => componentTaps(layout, component, point));
      const stage = stationsOnTaps(device, layout, taps, () => 1).record(
        signals,
        (n) => levels[component][n & 1],
      );
      return { signals, stage };
    });
    runPass(
      { device, layout },
      {
        stages: [...records.map((record) => record.stage), stage(stressKernel), stage(motionKernel), inject],
        first: 0,
        count: timing.clock.count,
        direction: 1,
        watched: (n) => levels.z[n & 1],
        advance,
      },
    );
    const gain = scheme.timeStep ** 2 / (unit * x.step * z.step);
    const [alongX, alongZ] = records.map(({ signals }) =>
      downloadSignals(device, resampleSignals(device, timing.sampling, signals), spread.receivers.length).map(
        (value) => gain * value,
      ),
    );
    return { x: alongX, z: alongZ };
  });
}
