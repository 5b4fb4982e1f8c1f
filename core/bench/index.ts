import type { Benchmark } from './benchmark';
import { algebraBenchmark } from './algebra';
import { electromagneticBenchmark } from './electromagnetic';
import { equationsBenchmark } from './equations';
import { gradientBenchmark } from './gradient';
import { mediaBenchmark } from './media';
import { modellingBenchmark } from './modelling';
import { reductionBenchmark } from './reduction';
import { rtmBenchmark } from './rtm';
import { scalingBenchmark } from './scaling';
import { segyBenchmark } from './segy';
import { sparseBenchmark } from './sparse';
import { kirchhoffBenchmark, traveltimeBenchmark } from './traveltime';
import { volumeBenchmark } from './volume';

/** The first runs when none is named. */
export const BENCHMARKS: Benchmark[] = [
  rtmBenchmark,
  modellingBenchmark,
  scalingBenchmark,
  algebraBenchmark,
  electromagneticBenchmark,
  equationsBenchmark,
  gradientBenchmark,
  mediaBenchmark,
  reductionBenchmark,
  segyBenchmark,
  sparseBenchmark,
  traveltimeBenchmark,
  kirchhoffBenchmark,
  volumeBenchmark,
];
