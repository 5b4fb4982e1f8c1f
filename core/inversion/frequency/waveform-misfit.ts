/**
 * The misfit of one frequency, ½ Σ |w (c P u − d)|² over Σ |w d|², with its derivatives by ln(slowness) (Treister and
 * Haber, 2017, equations 2.4 and 2.14). The matrix is symmetric, so one solver serves the adjoint too.
 *
 * The factor c is fitted, since records come in any unit. The gradient is exact; the Hessian holds c fixed.
 */
import type { Complex } from '../../numerics/complex';
import { add, complex, mul, scale } from '../../numerics/complex';
import type { Vector } from '../../numerics/optimise/vectors';
import type { SparseMatrix, Values } from '../../numerics/sparse/matrix';
import { multiplySparse } from '../../numerics/sparse/matrix';
import type { Shot } from '../../traveltime/space';
import type { Domain } from '../../wave/frequency/domain';
import { modelNodes } from '../../wave/frequency/domain';
import { pointSources, samplingMatrix } from '../../wave/frequency/stations';
import type { Expansion } from '../tomography/gauss-newton';
import type { HelmholtzSolver } from './helmholtz-solvers';

export interface WaveformSetup {
  domain: Domain;
  solver: HelmholtzSolver;
  shots: Shot[];
  /** w, for each shot's receivers. */
  weights: number[][];
  /** γ at the model's nodes, in 1/s. */
  attenuation?: ArrayLike<number>;
  layerVelocity: number;
  /** One real factor for all shots, or a complex one for each. */
  source: 'scale' | 'estimate';
  /** Of each part of a stored wavefield. */
  bits: 16 | 64;
  /** Shots that are solved together. */
  block: number;
}

type Field = Required<Values>;

/** Keeps the upper halves of single-precision numbers, which have their whole range. */
function halved(values: Float64Array): () => Float64Array {
  const bits = new Uint32Array(new Float32Array(values).buffer);
  const upper = new Uint16Array(bits.length);
  for (let i = 0; i < upper.length; i++) upper[i] = (bits[i] + 0x8000) >>> 16;
  return widened.bind(undefined, upper);
}

function widened(upper: Uint16Array): Float64Array {
  const bits = new Uint32Array(upper.length);
  for (let i = 0; i < bits.length; i++) bits[i] = upper[i] << 16;
  return new Float64Array(new Float32Array(bits.buffer));
}

function conjugate({ re, im }: Complex): Complex {
  return complex(re, -im);
}

/** Σ conj(a) b. */
function inner(a: Complex[], b: Complex[]): Complex {
  return a.reduce((sum, value, i) => add(sum, mul(conjugate(value), b[i])), complex(0));
}

function fittedFactors(
  modelled: Complex[][],
  observed: Complex[][],
  source: WaveformSetup['source'],
): Complex[] {
  const fitted = (u: Complex[], d: Complex[]): Complex => scale(inner(u, d), 1 / (inner(u, u).re || 1));
  if (source === 'estimate') return modelled.map((u, k) => fitted(u, observed[k]));
  return Array(modelled.length).fill(complex(fitted(modelled.flat(), observed.flat()).re));
}

/** Prepares a survey. The result takes a frequency s and its data, and gives that frequency's misfit. */
export function waveformMisfit(
  setup: WaveformSetup,
): (s: Complex, data: Complex[][]) => (logSlowness: Vector) => Expansion {
  const { domain, solver, shots, weights, attenuation, layerVelocity, block } = setup;
  const { size } = domain;
  const inModel = modelNodes(domain);
  const samplers = shots.map(({ receivers }) => samplingMatrix(domain, receivers));
  const blocks = Array.from({ length: Math.ceil(shots.length / block) }, (_, b) =>
    [...shots.keys()].slice(b * block, (b + 1) * block),
  );
  const zeros = (count: number): Field => ({
    re: new Float64Array(count * size),
    im: new Float64Array(count * size),
  });

  /** w P u of a block's `place`th field, which is shot k's. */
  function recorded(fields: Values, place: number, k: number): Complex[] {
    const [from, to] = [place * size, (place + 1) * size];
    const { re, im } = multiplySparse(samplers[k], {
      re: fields.re.subarray(from, to),
      im: fields.im?.subarray(from, to),
    });
    return weights[k].map((weight, r) => complex(weight * re[r], weight * (im?.[r] ?? 0)));
  }

  function inject(
    { starts, indices, re }: SparseMatrix,
    values: Complex[],
    into: Field,
    place: number,
  ): void {
    values.forEach((value, r) => {
      for (let entry = starts[r]; entry < starts[r + 1]; entry++) {
        into.re[place * size + indices[entry]] += re[entry] * value.re;
        into.im[place * size + indices[entry]] += re[entry] * value.im;
      }
    });
  }

  return (s, data) => {
    const observed = data.map((values, k) => values.map((value, r) => scale(value, weights[k][r])));
    const energy = inner(observed.flat(), observed.flat()).re;
    return (logSlowness) => {
      const squaredSlowness = logSlowness.map((value) => Math.exp(2 * value));
      const { solve, massWeights } = solver({ squaredSlowness, attenuation, layerVelocity }, s);
      const modelled: Complex[][] = [];
      // What is kept of each field is −(∂A / ∂ ln s) u, the source of the wave that a change scatters.
      const virtualSources = blocks.map((members) => {
        const fields = solve(
          pointSources(
            domain,
            members.map((k) => shots[k].source),
          ),
        ) as Field;
        members.forEach((k, place) => (modelled[k] = recorded(fields, place, k)));
        for (let first = 0; first < fields.re.length; first += size) {
          for (let node = 0, at = first; node < size; node++, at++) {
            const re = fields.re[at];
            const im = fields.im[at];
            const factor = -2 * squaredSlowness[inModel[node]];
            fields.re[at] = factor * (massWeights.re[node] * re - massWeights.im[node] * im);
            fields.im[at] = factor * (massWeights.re[node] * im + massWeights.im[node] * re);
          }
        }
        return [fields.re, fields.im].map((part) => (setup.bits === 16 ? halved(part) : () => part));
      });
      const factors = fittedFactors(modelled, observed, setup.source);
      const residuals = modelled.map((u, k) =>
        u.map((value, r) => add(mul(factors[k], value), scale(observed[k][r], -1))),
      );

      /** Re Jᴴ of the residuals that `of` gives for a block, which it may find from the block's virtual sources. */
      function backProjected(of: (members: number[], virtual: Field) => Complex[][]): Vector {
        const sum = new Float64Array(logSlowness.length);
        blocks.forEach((members, b) => {
          const [re, im] = virtualSources[b].map((load) => load());
          const sources = zeros(members.length);
          of(members, { re, im }).forEach((values, place) => {
            const k = members[place];
            const weighted = values.map((value, r) =>
              scale(mul(factors[k], conjugate(value)), weights[k][r] / energy),
            );
            inject(samplers[k], weighted, sources, place);
          });
          const adjoint = solve(sources) as Field;
          for (let first = 0; first < re.length; first += size) {
            for (let node = 0, at = first; node < size; node++, at++)
              sum[inModel[node]] += adjoint.re[at] * re[at] - adjoint.im[at] * im[at];
          }
        });
        return sum;
      }

      function scattered(change: Vector, members: number[], { re, im }: Field): Complex[][] {
        const sources = zeros(members.length);
        for (let first = 0; first < re.length; first += size) {
          for (let node = 0, at = first; node < size; node++, at++) {
            sources.re[at] = re[at] * change[inModel[node]];
            sources.im[at] = im[at] * change[inModel[node]];
          }
        }
        const fields = solve(sources);
        return members.map((k, place) => recorded(fields, place, k).map((value) => mul(factors[k], value)));
      }

      let gradient: Vector | undefined;
      return {
        value: inner(residuals.flat(), residuals.flat()).re / (2 * energy),
        gradient: () => (gradient ??= backProjected((members) => members.map((k) => residuals[k]))),
        hessian: (change) => backProjected((members, virtual) => scattered(change, members, virtual)),
      };
    };
  };
}
