import type { Benchmark } from './benchmark';
import { modellingBenchmark } from './modelling';
import { rtmBenchmark } from './rtm';
import { scalingBenchmark } from './scaling';

/** The first runs when none is named. */
export const BENCHMARKS: Benchmark[] = [rtmBenchmark, modellingBenchmark, scalingBenchmark];
