/** Acoustics, m p_tt − A p = f with m = 1 / (ρ v²), by leapfrog in time. The medium decides the terms of A. */
import type { Grid } from '../data/grid';
import { indexAt } from '../data/grid';
import { SCALE } from '../stencil/common-kernels';
import type { Bindings, Device } from '../stencil/device';
import type { Kernel } from '../stencil/expression';
import { assign, field, kernel, sum } from '../stencil/expression';
import { formula } from '../stencil/formula';
import type { Box, View } from '../stencil/view';
import type { Zone } from './absorbing-layer';
import { LAYER_ROWS, layerZones } from './absorbing-layer';
import type { Damping } from './attenuation';
import { dampingOf } from './attenuation';
import { densityTerm } from './density';
import { mirrorParts } from './free-surface';
import { laplacianTerm } from './laplacian';
import { layerReach } from './layered-laplacian';
import { extendedField, layoutOf, nearestNode, solverField } from './layout';
import type { Medium, Scheme } from './medium';
import { isSkewed, onGrid } from './medium';
import type { Propagator, Stage, Wavefield } from './propagator';
import type { SkewTerm } from './skew';
import { skewTerm } from './skew';
import { stationsAt } from './stations';
import type { Part, Setting, Term } from './term';
import { builtOnce, formOf } from './term';
import { volumePropagator } from './volume/propagator';

/** Each unknown's `Other` holds its previous level, and receives the next. */
function stepKernel(unknowns: string[], terms: Term[], zone: Zone, damping?: Damping): Kernel {
  const actions = terms.map((term) => term.action(zone));
  const steps = unknowns.flatMap((name) => {
    const [now, other] = [field(name), field(`${name}Other`)];
    const force = sum(actions.flatMap(({ forces }) => forces[name] ?? []));
    const next = formula`2 * ${now} - ${other} + ${field('courant')} * ${force}`;
    if (!damping) return [assign(other, formula`flush(${next})`)];
    const drag = damping.drag(name, formula`${now} - ${other}`);
    return [assign(other, formula`flush(${next} - ${drag.value})`), ...drag.updates];
  });
  const step = kernel('acousticStep', ...steps, ...actions.flatMap(({ updates }) => updates ?? []));
  return { ...step, usualRows: zone.z && !zone.x && terms.length === 1 ? LAYER_ROWS : undefined };
}

/** dt² / (m dx²). It is zero where the pressure must stay so: on a free surface, and in a staircase's vacuum. */
function courantField({ device, layout, medium, scheme }: Setting, skew?: SkewTerm, damping?: Damping): View {
  const { velocity, density, attenuation, topography, top } = medium;
  const courant = extendedField(
    device,
    layout,
    velocity.values,
    (v) => ((v * scheme.timeStep) / velocity.x.step) ** 2,
  );
  const { values, origin, stride } = courant;
  const { x1, z1 } = layout.box;
  function multiply(factor: (x: number, z: number) => number): void {
    for (let x = 0; x < x1; x++) for (let z = 0; z < z1; z++) values[origin + x * stride + z] *= factor(x, z);
  }
  const at = (grid: Grid, x: number, z: number): number => grid.values[nearestNode(layout, x, z)];
  if (density) multiply((x, z) => at(density, x, z));
  if (attenuation && damping) multiply((x, z) => 1 / damping.inertia(at(attenuation.quality, x, z)));
  if (skew) multiply(skew.stiffening);
  const ground = topography?.grid === 'staircase' ? topography.ground : undefined;
  for (let x = 0; top === 'free' && x < x1; x++) {
    const column = nearestNode(layout, x, 0) / velocity.z.count;
    const surfaceRow = ground ? Math.max(0, Math.round(indexAt(velocity.z, ground[column]))) : 0;
    values.fill(0, origin + x * stride, origin + x * stride + surfaceRow + 1);
  }
  return courant;
}

/** A point source is a delta function, 1 / (dx dz). A node on a rigid top has half a cell to fill. */
function sourceGainOf({ device, layout, medium }: Setting, courant: View): View {
  const gain = solverField(device, layout);
  const { x, z } = layout.model;
  device.run(SCALE, layout.box, { to: gain, from: courant, factor: x.step / z.step });
  device.flush();
  for (let ix = 0; medium.top === 'rigid' && ix < layout.box.x1; ix++)
    gain.values[gain.origin + ix * gain.stride] *= 2;
  return gain;
}

export function createPropagator(device: Device, medium: Medium, scheme: Scheme): Propagator {
  const layout = layoutOf(medium, scheme);
  if (layout.planes) return volumePropagator({ device, layout, medium, scheme }, layout.planes);
  const setting = { device, layout, medium, scheme };
  const skew = isSkewed(medium) ? skewTerm(setting) : undefined;
  const terms = [
    medium.density ? densityTerm(setting, medium.density) : laplacianTerm(setting),
    ...(skew ? [skew] : []),
  ];
  const damping = medium.attenuation && dampingOf(setting, medium.attenuation);
  const unknowns = medium.anisotropy ? ['p', 'q'] : ['p'];
  const courant = courantField(setting, skew, damping);
  const sourceGain = sourceGainOf(setting, courant);

  const mirrored = mirrorParts(device, layout);
  const phases: { reach: number; parts: Part[] }[] = [
    { reach: 0, parts: mirrored.parts(unknowns.map((name) => ({ name, parity: layout.parity }))) },
    { reach: layout.radius, parts: terms.flatMap(({ preparation }) => preparation) },
    { reach: 0, parts: mirrored.parts(terms.flatMap(({ mirrors }) => mirrors)) },
    {
      reach: layout.radius,
      parts: layerZones(layout, layerReach(scheme.order)).map((zone) => ({
        box: zone.box,
        kernel: builtOnce(['step', ...formOf(setting), zone.x, zone.z], () =>
          stepKernel(unknowns, terms, zone, damping),
        ),
      })),
    },
  ].filter(({ parts }) => parts.length);
  const shared: Bindings = Object.assign(
    { courant, aspect: (layout.model.x.step / layout.model.z.step) ** 2 },
    ...[mirrored, ...terms, damping].map((owner) => owner?.coefficients),
  );
  const memories = unknowns.flatMap((name) => damping?.drag(name, field(name)).updates ?? []);
  const extents: Record<string, Box[]> = Object.assign(
    Object.fromEntries(memories.map(({ target }) => [target.name, [layout.box]])),
    ...terms.map(({ fields }) => fields),
  );

  function wavefield(): Wavefield {
    const levels = unknowns.map(() => [0, 1].map(() => solverField(device, layout)));
    const own = Object.fromEntries(Object.keys(extents).map((name) => [name, solverField(device, layout)]));
    const bindings = [0, 1].map((n) => {
      const views = unknowns.flatMap((name, i) => [
        [name, levels[i][n]],
        [`${name}Other`, levels[i][1 - n]],
      ]);
      return { ...shared, ...own, ...Object.fromEntries(views) };
    });
    const stages = phases.map(({ reach, parts }): Stage => {
      const calls = bindings.map((level) => parts.map((part) => device.bind(part.kernel, level)));
      const within = { ...layout.box, z0: -Infinity };
      return {
        reach,
        spans: parts.map(({ box }) => ({ from: box.x0, to: box.x1 })),
        enqueue(n, region) {
          within.x0 = region.x0;
          within.x1 = region.x1;
          within.z1 = region.z1;
          for (let i = 0; i < parts.length; i++) device.enqueue(calls[n & 1][i], parts[i].box, within);
        },
      };
    });
    return {
      pressure: (n) => levels[0][n & 1],
      unknowns: (n) => levels.map((pair) => pair[n & 1]),
      stages,
      state: [
        ...levels.flat().map((view) => ({ view, box: layout.box })),
        ...Object.entries(extents).flatMap(([name, boxes]) => boxes.map((box) => ({ view: own[name], box }))),
      ],
    };
  }

  const stations =
    (scale: (node: number) => number): Propagator['sources'] =>
    (points) =>
      stationsAt(
        device,
        layout,
        points.map((point) => onGrid(medium, point)),
        scale,
      );
  return {
    device,
    layout,
    sourceGain,
    wavefield,
    sources: stations((node) => sourceGain.values[sourceGain.origin + node]),
    receivers: stations(() => 1),
  };
}
