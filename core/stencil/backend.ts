import type { LoweredKernel } from './lowering';

export type BackendName = 'native' | 'wasm';

/** Memory that JavaScript owns and kernels can address. */
export interface Region {
  buffer: ArrayBufferLike;
  byteOffset: number;
  byteLength: number;
  /** What kernels know the first byte by. It lies on a cache line. */
  address: number;
}

/** What stays the same in all the calls of a bound kernel. */
export interface Fixed {
  /** Each array's bytes between columns. */
  strides: number[];
  /** The scalars that are 1. */
  ones: string[];
}

/** Runs compiled functions, in one precision, on memory that it hands out. */
export interface Backend {
  name: BackendName;
  /** The instruction set in use. */
  variant: string;
  reserve(bytes: number): Region;
  /** Returns the number by which commands call the kernel. */
  compile(kernel: LoweredKernel): number;
  /** The same for a version that holds only where `fixed` does. For back ends that compile quickly. */
  specialise?(kernel: LoweredKernel, fixed: Fixed): number;
  /** Returns the numbers of `inject` and `record`. */
  compileTaps(): [number, number];
  /** Runs `length` doubles of commands. Each is its own length, a function's number, then its arguments. */
  execute(commands: Region, length: number, threads: number): void;
}
