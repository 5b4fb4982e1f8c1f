/**
 * What a mapped grid and anisotropy add to A, as the divergence of a flux. Both derive from an energy, so A stays
 * symmetric and has no growing mode, however the slope or the tilt varies.
 *
 * Under ground of slope s, ∂x = ∂₁ − s ∂₂ and ∂z = ∂₂. The thesis of Arias (2017) expands ∇² in these, which is
 * unstable at any time step; we keep its divergence form (1.3), of energy (∂₁p − s ∂₂p)² + (∂₂p)².
 *
 * A tilted transversely isotropic medium has the energy (∂ₐp)² + (√(1 + 2δ) ∂ₙp + √(2ε − 2δ) ∂ₙq)², with a along
 * its axis and n across it. This is the system of Duveneck and Bakker (2011) in unknowns that make its mass
 * diagonal: p is the stress along the axis, and q is at rest where the medium is elliptic.
 *
 * A PML is unstable in either, so both fade out before it, while the mass changes so that little is reflected.
 */
import { firstDerivative } from '../stencil/derivatives';
import type { Bindings } from '../stencil/device';
import type { Expression } from '../stencil/expression';
import { assign, field, kernel, profile, scalar, shifted } from '../stencil/expression';
import { formula } from '../stencil/formula';
import type { Box, View } from '../stencil/view';
import { VECTOR_ROWS, wholeVectors } from '../stencil/view';
import type { Layout } from './layout';
import { computedField, fadingOf, nearestNode } from './layout';
import { groundSlopes } from './mapping';
import type { Anisotropy } from './medium';
import { mappedGround } from './medium';
import type { Setting, Term } from './term';
import { AXES, builtOnce, formOf, p } from './term';

type Vector = [x: Expression, z: Expression];

export interface SkewTerm extends Term {
  /** What multiplies v² at a node of the solver's grid. It is 1 in the model. */
  stiffening(x: number, z: number): number;
}

type Property = Pick<SkewTerm, 'coefficients' | 'stiffening'>;

const q = field('q');
/** Rows that the ground drops from one column to the next. */
const shear = formula`${profile('shear')} * ${field('fading')}`;
const ratio = scalar('ratio');

/** The fluxes on the grid's axes, less those of ∇²p. */
function fluxes(order: number, mapped: boolean, anisotropic: boolean): Record<string, Vector> {
  const differences = (u: Expression): Expression[] => AXES.map((axis) => firstDerivative(u, axis, order));
  const alongX = ([first, second]: Expression[]): Expression =>
    mapped ? formula`${first} - ${shear} * ${second}` : first;
  const dp = differences(p);
  const ofSlope: Vector = [formula`-${shear} * ${dp[1]}`, formula`-${shear} * ${alongX(dp)}`];
  if (!anisotropic) return { p: ofSlope };

  const [cos, sin, nmo, anelliptic] = ['cos', 'sin', 'nmo', 'anelliptic'].map(field);
  const normal: Vector = [
    cos,
    mapped ? formula`-(${ratio} * ${sin} + ${shear} * ${cos})` : formula`-${ratio} * ${sin}`,
  ];
  const across = ([first, second]: Expression[]): Expression =>
    formula`${normal[0]} * ${first} + ${normal[1]} * ${second}`;
  const strain = formula`${nmo} * ${across(dp)} + ${anelliptic} * ${across(differences(q))}`;
  const flux = (size: Expression): Vector => [
    formula`${normal[0]} * ${size}`,
    formula`${normal[1]} * ${size}`,
  ];
  const ofTilt = flux(formula`${nmo} * ${strain} - ${across(dp)}`);
  return {
    p: mapped ? [formula`${ofTilt[0]} + ${ofSlope[0]}`, formula`${ofTilt[1]} + ${ofSlope[1]}`] : ofTilt,
    q: flux(formula`${anelliptic} * ${strain}`),
  };
}

function slopeProperty({ device, layout, scheme }: Setting, ground: Float64Array): Property {
  const { x, z } = layout.model;
  const slopes = groundSlopes(ground, x.step, scheme.order, layout.left);
  const fades = fadingOf(layout, 'z');
  const [shears, fading] = [device.zeros(slopes.length, 1), device.zeros(fades.length, 0)];
  shears.values.set(slopes.map((slope) => (slope * x.step) / z.step));
  fading.values.set(fades);
  return {
    coefficients: { shear: shears, fading },
    // Under a plane this is a change of coordinates, whose lines turn to cross the layer at right angles.
    stiffening: (ix, iz) => (1 + (fades[iz] * slopes[ix]) ** 2) / (1 + slopes[ix] ** 2),
  };
}

/** (v / V)² of a ray whose angle from the axis has the squared sine `across` (Fomel, 2004). */
function raySlowness(epsilon: number, delta: number, across: number): number {
  const anellipticity = (1 + 2 * epsilon) / (1 + 2 * delta);
  const [sideways, axial] = [across / (1 + 2 * epsilon), 1 - across];
  const elliptic = sideways + axial;
  const shift = 0.5 / (1 + anellipticity);
  return (
    (1 - shift) * elliptic +
    shift * Math.sqrt(elliptic ** 2 + (2 * (anellipticity - 1) * sideways * axial) / shift)
  );
}

function tiltProperty({ device, layout }: Setting, { epsilon, delta, tilt }: Anisotropy): Property {
  const [sideways, down] = AXES.map((axis) => fadingOf(layout, axis));
  const derived = (value: (node: number, fade: number) => number): View =>
    computedField(device, layout, (x, z) => value(nearestNode(layout, x, z), sideways[x] * down[z]));
  const radians = Math.PI / 180;
  return {
    coefficients: {
      cos: derived((node) => Math.cos(radians * tilt.values[node])),
      sin: derived((node) => Math.sin(radians * tilt.values[node])),
      nmo: derived((node, fade) => Math.sqrt(1 + 2 * fade * delta.values[node])),
      anelliptic: derived((node, fade) => Math.sqrt(2 * fade * (epsilon.values[node] - delta.values[node]))),
    },
    // Keeps the speed of rays along the boundary, so that grazing waves are not turned back.
    stiffening(x, z) {
      if (sideways[x] * down[z] === 1) return 1;
      const node = nearestNode(layout, x, z);
      const sine = Math.sin(radians * tilt.values[node]) ** 2;
      const slowness = (fade: number, across: number): number =>
        raySlowness(fade * epsilon.values[node], fade * delta.values[node], across);
      const besideSides = slowness(sideways[x], sine) / slowness(1, sine);
      return (besideSides * slowness(sideways[x] * down[z], 1 - sine)) / slowness(sideways[x], 1 - sine);
    },
  };
}

/** The least of the density term's buoyancies round a node, so that this flux cannot outweigh that term's. */
const BUOYANCY = (() => {
  const [across, down] = AXES.map((axis) => field(`${axis}Buoyancy`));
  return formula`min(min(${across}, ${shifted(across, 'x', -1)}), ${down})`;
})();

/** Where the fluxes have not faded out. */
function skewedBox(layout: Layout): Box {
  const [across, down] = AXES.map((axis) => {
    const fades = fadingOf(layout, axis);
    return [fades.findIndex((fade) => fade > 0), fades.findLastIndex((fade) => fade > 0) + 1];
  });
  return { x0: across[0], x1: across[1], z0: down[0] - (down[0] % VECTOR_ROWS), z1: wholeVectors(down[1]) };
}

export function skewTerm(setting: Setting): SkewTerm {
  const { layout, medium, scheme } = setting;
  const ground = mappedGround(medium);
  const slope = ground && slopeProperty(setting, ground);
  const tilt = medium.anisotropy && tiltProperty(setting, medium.anisotropy);
  const unknowns = tilt ? ['p', 'q'] : ['p'];
  const fluxKernel = builtOnce(['skew', ...formOf(setting)], () => {
    const assignments = Object.entries(fluxes(scheme.order, Boolean(slope), Boolean(tilt))).flatMap(
      ([name, flux]) =>
        AXES.map((axis, i) => {
          const weighted = medium.density ? formula`${BUOYANCY} * ${flux[i]}` : flux[i];
          return assign(field(`${name}Skew${axis}`), formula`flush(${weighted})`);
        }),
    );
    return kernel('skewFlux', ...assignments);
  });
  const coefficients: Bindings = {
    ...slope?.coefficients,
    ...tilt?.coefficients,
    ratio: layout.model.x.step / layout.model.z.step,
  };
  const divergence = (name: string): Expression => {
    const [alongX, alongZ] = AXES.map((axis) =>
      firstDerivative(field(`${name}Skew${axis}`), axis, scheme.order),
    );
    return formula`${alongX} + ${alongZ}`;
  };
  const box = skewedBox(layout);
  return {
    coefficients,
    fields: Object.fromEntries(fluxKernel.assignments.map(({ target }) => [target.name, [box]])),
    preparation: [{ kernel: fluxKernel, box }],
    mirrors: unknowns.map((name) => ({ name: `${name}Skewz`, parity: 1 })),
    action: () => ({ forces: Object.fromEntries(unknowns.map((name) => [name, divergence(name)])) }),
    stiffening: (x, z) => (slope?.stiffening(x, z) ?? 1) * (tilt?.stiffening(x, z) ?? 1),
  };
}
