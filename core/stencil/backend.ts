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

/** Runs compiled functions, in one precision, on memory that it hands out. */
export interface Backend {
  name: BackendName;
  /** The instruction set in use. */
  variant: string;
  reserve(bytes: number): Region;
  /** Returns the number by which commands call the kernel. */
  compile(kernel: LoweredKernel): number;
  /** Returns the numbers of `inject` and `record`. */
  compileTaps(): [number, number];
  /** Runs `length` doubles of commands. Each is its own length, a function's number, then its arguments. */
  execute(commands: Region, length: number, threads: number): void;
}
