/** A benchmark gives its figures as ratios within one run, so that they carry from machine to machine. */
import type { BackendName } from '../stencil/backend';

export interface Figure {
  title: string;
  value: number;
  /** What the value counts, such as "baselines" or "times segyio". */
  unit: string;
  /** The time behind a ratio, for information. */
  seconds?: number;
  target?: { atMost: number } | { atLeast: number };
}

export interface BenchContext {
  /** The best back end that the machine has. */
  backend: BackendName;
  /** An empty folder that is removed afterwards. */
  scratch: string;
  /** A C loop to measure against, built with -DNX, -DNZ and -DNT, that prints its seconds. */
  baseline?: string;
  report(figure: Figure): void;
  /** Says why a figure is missing, such as a peer that is not installed. */
  note(message: string): void;
}

export interface Benchmark {
  id: string;
  title: string;
  run(context: BenchContext): Promise<void>;
}

/** The shortest of a few runs, in seconds: the one least disturbed by other work. */
export async function bestOf(runs: number, work: () => unknown): Promise<number> {
  let best = Infinity;
  for (let run = 0; run < runs; run++) {
    const started = performance.now();
    await work();
    best = Math.min(best, (performance.now() - started) / 1000);
  }
  return best;
}

/** The processor time of some work. */
export function processorSeconds(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** The least that each of several measurements gives. They take turns, so that all meet the same load. */
export function leastOf(rounds: number, measurements: (() => number)[]): number[] {
  const least = measurements.map(() => Infinity);
  for (let round = 0; round < rounds; round++)
    measurements.forEach((measure, i) => (least[i] = Math.min(least[i], measure())));
  return least;
}

/** The least processor time of each piece of work. */
export function leastSeconds(works: (() => unknown)[], rounds = 5): number[] {
  return leastOf(
    rounds,
    works.map((work) => () => processorSeconds(work)),
  );
}

/** The time that passes during some work. */
export function elapsedSeconds(work: () => unknown): number {
  const started = performance.now();
  work();
  return (performance.now() - started) / 1000;
}
