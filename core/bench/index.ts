import type { Benchmark } from './benchmark';
import { algebraBenchmark } from './algebra';
import { equationsBenchmark } from './equations';
import { gradientBenchmark } from './gradient';
import { mediaBenchmark } from './media';
import { modellingBenchmark } from './modelling';
import { rtmBenchmark } from './rtm';
import { scalingBenchmark } from './scaling';
import { segyBenchmark } from './segy';
import { sparseBenchmark } from './sparse';

/** The first runs when none is named. */
export const BENCHMARKS: Benchmark[] = [
  rtmBenchmark,
  modellingBenchmark,
  scalingBenchmark,
  algebraBenchmark,
  equationsBenchmark,
  gradientBenchmark,
  mediaBenchmark,
  segyBenchmark,
  sparseBenchmark,
];
