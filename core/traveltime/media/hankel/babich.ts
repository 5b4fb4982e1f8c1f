/**
 * Babich's expansion U = v0 f0 + v1 f1 of the Green's function of ∇·(A ∇U) + ω² U / v² = −δ (Jacobs and Luo, 2019).
 * With T = τ², in d dimensions: 2 ∇T·A∇v_k + (∇·A∇T + (4k − 2d)/v²) v_k = ∇·A∇v_(k−1).
 */
import { InputError } from '../../../data/errors';
import { extent } from '../../../data/statistics';
import type { Complex } from '../../../numerics/complex';
import { abs, add, complex, exp, mul, scale } from '../../../numerics/complex';
import { hankel1 } from '../../../numerics/special';
import type { Position, Space } from '../../space';
import { nodePosition, spaceOf } from '../../space';
import type { Direction } from '../lattice';
import { cropped, derivativeAlong, directionsOf } from '../lattice';
import type { EllipticMedium } from './medium';
import { padded, surroundingsOf } from './medium';
import type { Factoring } from './phase';
import { solvePhase } from './phase';
import { evaluator } from './polynomial';
import { sourceSeries } from './series';
import type { Order, Relaxation } from './weno';
import { sweepToRest, upwindChange } from './weno';

export interface Ingredients extends Space {
  /** τ, v0 and v1, which do not depend on frequency. */
  times: Float64Array;
  amplitudes: Float64Array[];
  /** The earliest node at which rays cross, if any. The expansion is wrong from there on. */
  caustic?: Position;
  /** Whether the sweeps came to rest. */
  converged: boolean;
}

export interface BabichOptions extends Factoring {
  /** Of the phase, as a share of the latest time. By default the rounding of a model in single precision. */
  tolerance?: number;
  progress?(fraction: number): void;
}

const SEED_CELLS = 2;
/** The amplitudes come from second derivatives of the phase, so they are not asked for as many digits. */
const AMPLITUDE_SLACK = 100;
/** Where v0 would grow by more than this share in one cell, rays cross. The amplitudes are carried on unchanged. */
const MOST_GROWTH = 0.1;

/** A∇u along each direction, and its divergence. */
function fluxOf(
  { tensor }: EllipticMedium,
  directions: Direction[],
  u: Float64Array,
): { flux: Float64Array[]; divergence: Float64Array } {
  const gradient = directions.map((direction) => derivativeAlong(u, direction));
  const flux = directions.map((row) =>
    u.map((_, node) =>
      directions.reduce((sum, { axis }, j) => sum + tensor[row.axis][axis][node] * gradient[j][node], 0),
    ),
  );
  const parts = directions.map((direction, i) => derivativeAlong(flux[i], direction));
  return { flux, divergence: u.map((_, node) => parts.reduce((sum, part) => sum + part[node], 0)) };
}

export function babichIngredients(
  model: EllipticMedium,
  source: Position,
  options: BabichOptions = {},
): Ingredients {
  const { tolerance = 1e-7, progress = () => undefined } = options;
  const medium = padded(model);
  const directions = directionsOf(medium);
  const around = surroundingsOf(medium, source);
  const series = sourceSeries(medium, source);
  const phase = solvePhase(medium, series.squaredTime, source, {
    ...options,
    tolerance,
    progress: (share) => progress(0.7 * share),
  });
  if (!phase) {
    throw new InputError(
      'The model changes too fast within three cells of the source for a power series. Smooth it, or move the source.',
      ['source'],
    );
  }
  const rays = fluxOf(
    medium,
    directions,
    phase.times.map((time) => time * time),
  );
  const fixed = around.within(SEED_CELLS);
  const [strength] = series.amplitudes[0];
  const spreadingAt = (node: number, k: number): number =>
    rays.divergence[node] + (4 * k - 2 * directions.length) / medium.velocity[node] ** 2;
  const crossing = phase.times.map((_, node) => {
    const speed = directions.reduce((sum, { step }, i) => sum + Math.abs(2 * rays.flux[i][node]) / step, 0);
    return Number(!fixed[node] && spreadingAt(node, 0) < -MOST_GROWTH * speed);
  });
  let converged = phase.change <= tolerance;

  /** The viscosity is the least that is monotone, |2 A∇T| along each axis, which leaves pure upwind differences. */
  const transport = (
    k: number,
    right: Float64Array | undefined,
    orders: Order[],
    size: number,
  ): Float64Array => {
    const seriesAt = evaluator(series.amplitudes[k]);
    const v = phase.times.map((_, node) =>
      fixed[node] ? seriesAt(around.offsetOf(node)) : series.amplitudes[k][0],
    );
    const relaxation =
      (order: Order): Relaxation =>
      (node, index) => {
        const spreading = crossing[node] ? 0 : spreadingAt(node, k);
        let residual = (right && !crossing[node] ? right[node] : 0) - spreading * v[node];
        let diagonal = Math.abs(spreading);
        for (let i = 0; i < directions.length; i++) {
          const { axis, count, stride, step } = directions[i];
          const speed = (2 * rays.flux[i][node]) / step;
          diagonal += Math.abs(speed);
          if (index[axis] === (speed > 0 ? 0 : count - 1)) continue;
          const room = Math.min(index[axis], count - 1 - index[axis]);
          residual -=
            Math.abs(speed) * upwindChange(v, node, speed > 0 ? stride : -stride, order, room, 0.1 * size);
        }
        v[node] += residual / diagonal;
        return residual / diagonal;
      };
    const convergence = {
      tolerance: AMPLITUDE_SLACK * tolerance * size,
      progress: (share: number) => progress(0.7 + 0.15 * (k + share)),
    };
    const changes = orders.map((order) => sweepToRest(medium, fixed, relaxation(order), convergence));
    converged &&= changes[orders.length - 1] <= convergence.tolerance;
    return v;
  };
  const v0 = transport(0, undefined, [1, 3], strength);
  const latest = extent(phase.times)[1];
  const v1 = transport(1, fluxOf(medium, directions, v0).divergence, [1], strength / latest ** 2);
  const [times, ...amplitudes] = [phase.times, v0, v1].map((values) => cropped(medium, values, model));
  const crossed = cropped(medium, crossing, model).map((flag, node) => (flag ? times[node] : Infinity));
  const [earliest] = extent(crossed);
  const caustic = earliest < Infinity ? nodePosition(model, crossed.indexOf(earliest)) : undefined;
  return { ...spaceOf(model), times, amplitudes, caustic, converged };
}

export interface Expansion {
  /** In radians a second; waves vary as exp(−iωt). */
  omega: number;
  terms: 1 | 2;
  /** WKB replaces the Hankel functions by their far fields, and so fails near the source. In 3D the two agree. */
  basis?: 'hankel' | 'wkb';
}

/** f0 and f1 of equation 6. */
function basisAt(time: number, inSpace: boolean, { omega, terms, basis }: Expansion): Complex[] {
  const phase = omega * time;
  const wave = exp(complex(0, phase));
  if (inSpace) return [scale(wave, 0.5 / time), mul(wave, complex(0, 1 / omega))];
  const far = scale(mul(wave, complex(1, -1)), 1 / Math.sqrt(Math.PI * phase));
  const [h0, h1] =
    basis === 'wkb'
      ? [mul(far, complex(1, (1 - terms) / (8 * phase))), mul(far, complex(0, -1))]
      : [hankel1(0, complex(phase)), hankel1(1, complex(phase))];
  return [
    mul(h0, complex(0, Math.sqrt(Math.PI) / 2)),
    mul(h1, complex(0, (-Math.sqrt(Math.PI) * time) / omega)),
  ];
}

/** The Green's function where the phase and amplitudes have these values; NaN at the source. */
export function greenAt(time: number, [v0, v1]: number[], inSpace: boolean, expansion: Expansion): Complex {
  if (!(expansion.omega * time > 1e-9)) return complex(NaN, NaN);
  const [f0, f1] = basisAt(time, inSpace, expansion);
  const [first, second] = [scale(f0, v0), scale(f1, v1)];
  // An asymptotic series is cut off where its terms stop falling.
  return expansion.terms === 2 && abs(second) < abs(first) / 2 ? add(first, second) : first;
}
