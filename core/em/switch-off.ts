/**
 * The equations of the fields after a dipole's steady current is switched off, in ground with the conductivity
 * σ(s) = σ∞ (1 − Σ ηₖ / (1 + (s τₖ)^cₖ)) + s ε. With the steady field e₀, they are (A + s B(s)) e = j + B(s) e₀.
 * Zaslavsky and Druskin (2010) leave out e₀, and print ε with the opposite sign.
 */
import type { Complex } from '../numerics/complex';
import { add, complex, div, exp, log, scale } from '../numerics/complex';
import { add as addMatrices, scale as scaleMatrix } from '../numerics/dense';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { combineSparse, transposeSparse } from '../numerics/sparse/matrix';
import { applied, blockOf, joined } from '../reduction/blocks';
import type { Diffusion, Excitation } from '../reduction/diffusion';
import type { Inverse, Inverter, Term } from '../reduction/pencil';
import { homogenisedMass, massMatrix } from './conductance';
import type { Dipole } from './curl-curl';
import { dipoleRows, gradientMatrix, stiffnessMatrix } from './curl-curl';
import type { Mesh } from './mesh';
import { coreIndex } from './mesh';
import { congruence, keptEntries } from './sparse-products';
import type { Tensor } from './tensor';
import { isotropic } from './tensor';

export interface Polarisation {
  /** η in each core cell. */
  chargeability: ArrayLike<number>;
  timeConstant: number;
  exponent: number;
}

export interface Ground {
  mesh: Mesh;
  /** σ∞ of a core cell. */
  conductivity(cell: number): Tensor;
  polarisations: Polarisation[];
  /** ε of each core cell in F/m, where displacement currents count. */
  permittivity?: ArrayLike<number>;
}

export interface Sounding {
  source: Dipole;
  /** Electric ones read E, and magnetic ones dB/dt. */
  receivers: Dipole[];
}

export function coleCole({
  timeConstant,
  exponent,
}: Omit<Polarisation, 'chargeability'>): (s: Complex) => Complex {
  return (s) => div(complex(1), add(complex(1), exp(scale(log(scale(s, timeConstant)), exponent))));
}

/** The greatest sum of chargeabilities in a cell. */
export function mostChargeable(polarisations: Polarisation[]): number {
  let most = 0;
  for (let cell = 0; cell < (polarisations[0]?.chargeability.length ?? 0); cell++) {
    const total = polarisations.reduce((sum, { chargeability }) => sum + chargeability[cell], 0);
    most = Math.max(most, total);
  }
  return most;
}

export interface SwitchOff {
  diffusion: Diffusion;
  /** One for each sounding. */
  excitations: Excitation[];
}

/** B∞, then what is left of it as each material in turn relaxes. The last is B(0). */
function relaxedMasses({ mesh, conductivity, polarisations }: Ground): SparseMatrix[] {
  return Array.from({ length: polarisations.length + 1 }, (_, count) => {
    const relaxed = polarisations.slice(0, count);
    return homogenisedMass(mesh, (index) => {
      const cell = coreIndex(mesh, index);
      const left = relaxed.reduce((share, { chargeability }) => share - chargeability[cell], 1);
      return conductivity(cell).map((value) => value * left);
    });
  });
}

function relaxationsOf({ mesh, polarisations, permittivity }: Ground, masses: SparseMatrix[]): Term[] {
  const relaxations = polarisations.map((one, k) => {
    const lost = combineSparse([
      { matrix: masses[k], re: 1 },
      { matrix: masses[k + 1], re: -1 },
    ]);
    return { matrix: keptEntries(lost, (_row, _column, value) => value !== 0), weight: coleCole(one) };
  });
  if (!permittivity) return relaxations;
  const matrix = massMatrix(mesh, (index) => isotropic(permittivity[coreIndex(mesh, index)]));
  return [...relaxations, { matrix, weight: (s) => scale(s, -1) }];
}

/** The steady field −G (Gᵀ B(0) G)⁻¹ Gᵀ j of grounded currents. */
function steadyField(mesh: Mesh, steadyMass: SparseMatrix, invert: Inverter): Inverse {
  const gradient = gradientMatrix(mesh);
  const divergence = transposeSparse(gradient);
  const inverse = invert(congruence(steadyMass, gradient));
  return (currents) => scaleMatrix(applied(gradient, inverse(applied(divergence, currents))), -1);
}

/** `invert` solves for the steady potential. */
export function switchOff(ground: Ground, soundings: Sounding[], invert: Inverter): SwitchOff {
  const { mesh } = ground;
  const masses = relaxedMasses(ground);
  const diffusion = {
    stiffness: stiffnessMatrix(mesh),
    mass: masses[0],
    relaxations: relaxationsOf(ground, masses),
  };
  let steady: Inverse | undefined;
  const excitations = soundings.map(({ source, receivers }) => {
    const current = blockOf(dipoleRows(mesh, [source]));
    const field =
      source.type === 'electric'
        ? (steady ??= steadyField(mesh, masses[masses.length - 1], invert))(current)
        : scaleMatrix(current, 0);
    const rows = dipoleRows(mesh, receivers);
    // dB/dt is minus the curl.
    receivers.forEach(({ type }, r) => {
      for (let at = rows.starts[r]; type === 'magnetic' && at < rows.starts[r + 1]; at++) rows.re[at] *= -1;
    });
    const parts = diffusion.relaxations.map(({ matrix }) => applied(matrix, field));
    return {
      loads: joined([addMatrices(current, applied(diffusion.mass, field)), ...parts]),
      receivers: rows,
    };
  });
  return { diffusion, excitations };
}
