/**
 * A wavefield that regains what attenuation takes, and has the same dispersion: the decoupled equation of Zhu, Harris
 * and Biondi (2014). Their fractional Laplacians need a Fourier transform of the grid at every step. But on a
 * lossless field a function of v²∇² is a filter in time. So once a period the field is given (T / Q) H(f) of itself,
 *
 *   H = π f + 2 i f ln(f / f₀),
 *
 * filtered over the period just run and over one that a copy of the field runs ahead.
 */
import type { Wavelet } from '../data/wavelet';
import { leastSquares, matrixOf, multiply } from '../numerics/dense';
import { COPY } from '../stencil/common-kernels';
import { assign, constant, field, kernel, scalar } from '../stencil/expression';
import { formula } from '../stencil/formula';
import { extendedField, solverField } from './layout';
import type { Attenuation } from './medium';
import type { Stage, Wavefield } from './propagator';
import type { DrivenField, Shot } from './shot';
import { runPass } from './stepping';

export interface Compensation {
  /** Time levels between corrections. */
  interval: number;
  /** Of T H, for the levels from 1 − interval to interval − 1 around a correction. */
  taps: Float64Array;
  /** The real part of T H at the peak frequency. */
  peakGain: number;
}

/** Between the top of the wavelet's band and this many times that, the filter is free. Above, it is zero. */
const STOP = 1.8;
/** How much a misfit counts outside the band. */
const LOOSE_WEIGHTS = { free: 0.01, stopped: 0.3 };

/** Frequencies above `ceiling` gain no faster than it does. */
export function compensationFor(
  { frequency: reference, band: [low, high] }: Attenuation,
  { peakFrequency }: Wavelet,
  timeStep: number,
  ceiling: number,
): Compensation {
  const interval = Math.max(2, Math.round(1 / (peakFrequency * timeStep)));
  const period = interval * timeStep;
  // The taps are a sum of sines, a quarter of a cycle a period apart, so the fit stays small at any time step.
  const sines = Math.min(2 * interval - 1, Math.ceil(4 * STOP * high * period));
  const basis = matrixOf(2 * interval - 1, sines, (j, k) =>
    Math.sin((Math.PI * (k + 1) * (j + 1)) / (2 * interval)),
  );
  const count = Math.min(8 * interval, 6 * sines);
  const rows = Array.from({ length: count + 1 }, (_, k) => k / (16 * period)).flatMap((f) => {
    const fade = Math.min(1, Math.max(0, (STOP - f / high) / (STOP - 1)));
    const inBand = f >= low && f <= high;
    const weight = inBand
      ? Math.min(1, (peakFrequency / f) ** 2)
      : f && fade
        ? LOOSE_WEIGHTS.free
        : LOOSE_WEIGHTS.stopped;
    const parts = [Math.PI * Math.min(f, ceiling), f && 2 * f * Math.log(f / reference)];
    return parts.map((part, i) => ({ f, weight, lag: (i * Math.PI) / 2, target: period * fade * part }));
  });
  const responses = matrixOf(rows.length, 2 * interval - 1, (i, j) => {
    const { f, weight, lag } = rows[i];
    return weight * Math.cos(2 * Math.PI * f * (j + 1 - interval) * timeStep - lag);
  });
  const targets = matrixOf(rows.length, 1, (i) => rows[i].weight * rows[i].target);
  return {
    interval,
    taps: multiply(basis, leastSquares(multiply(responses, basis), targets)).re,
    peakGain: period * Math.PI * Math.min(peakFrequency, ceiling),
  };
}

const [u, now, before, forNow, forBefore, loss] = ['u', 'now', 'before', 'forNow', 'forBefore', 'loss'].map(
  field,
);
const FILTER = kernel(
  'filterInTime',
  assign(forNow, formula`${forNow} + ${scalar('tap')} * ${u}`),
  assign(forBefore, formula`${forBefore} + ${scalar('nextTap')} * ${u}`),
);
const CORRECT = kernel(
  'compensate',
  assign(now, formula`${now} + ${loss} * ${forNow}`),
  assign(before, formula`${before} + ${loss} * ${forBefore}`),
  assign(forNow, constant(0)),
  assign(forBefore, constant(0)),
);

/** `driven` is a field of `shot`, which is lossless and computed everywhere. */
export function compensated(
  shot: Shot,
  driven: DrivenField,
  { quality }: Attenuation,
  plan: Compensation,
): DrivenField {
  const { propagator, clock } = shot;
  const { device, layout } = propagator;
  const { direction } = driven;
  const { interval, taps, peakGain } = plan;
  const start = direction > 0 ? 0 : clock.count - 1;
  const ahead = propagator.wavefield();
  const sums = driven.unknowns(0).map(() => ({
    forNow: solverField(device, layout),
    forBefore: solverField(device, layout),
  }));
  // About 1 / Q. It makes each correction's gain exact at the peak frequency, and not only to first order.
  const losses = extendedField(device, layout, quality.values, (q) => Math.expm1(peakGain / q) / peakGain);

  const filtering = (watched: Wavefield, centre: number): Stage => ({
    reach: 0,
    enqueue(n, region) {
      const j = direction * (n - centre) + interval - 1;
      const weights = { tap: taps[j] ?? 0, nextTap: taps[j + 1] ?? 0 };
      watched
        .unknowns(n)
        .forEach((view, i) => device.run(FILTER, region, { ...sums[i], ...weights, u: view }));
    },
  });

  function correct(n: number): void {
    driven.state.forEach(({ view, box }, i) =>
      device.run(COPY, box, { to: ahead.state[i].view, from: view }),
    );
    const stages = [filtering(ahead, n), ...ahead.stages];
    runPass(propagator, { stages, first: n, count: interval, direction, watched: ahead.pressure });
    sums.forEach((sum, i) => {
      const levels = { now: driven.unknowns(n)[i], before: driven.unknowns(n + 1)[i] };
      device.run(CORRECT, layout.box, { ...sum, ...levels, loss: losses });
    });
  }

  return {
    ...driven,
    state: [...driven.state, ...sums.flatMap(Object.values).map((view) => ({ view, box: layout.box }))],
    run(observers, first = start, count = clock.count) {
      for (let done = 0; done < count;) {
        const n = first + direction * done;
        const due = interval - (Math.abs(n - start) % interval);
        const steps = Math.min(due, count - done);
        const centre = n + direction * due;
        driven.run([...observers, filtering(driven, centre)], n, steps);
        done += steps;
        if (steps === due && centre >= interval) correct(centre);
      }
    },
  };
}
