/** What solvers see of a back end: memory, and a queue of kernel calls that runs in order. */
import { InputError } from '../data/errors';
import type { Samples } from '../data/survey';
import { Arena } from './arena';
import type { Backend, BackendName, Region } from './backend';
import { findCompiler, hasPrebuiltKernels, NO_COMPILER } from './compiler';
import type { InstructionSetName } from './emit-c';
import type { Kernel } from './expression';
import type { LoweredKernel, Precision } from './lowering';
import { accessesOf, BYTES, FIRST_ARRAY_ARGUMENT, lower } from './lowering';
import { openNativeBackend, supportedInstructionSets } from './native-backend';
import type { Box, View } from './view';
import { copyIn, copyOut, wholeVectors } from './view';
import { openWasmBackend } from './wasm-backend';

/** In doubles. One thread is served in small portions, which stay in its cache; a pipeline needs whole blocks. */
const QUEUE_LENGTH = 2 ** 21;
const SERIAL_PORTION = 8192;

const ALL_STEPS = 2 ** 30;

/** A kernel's arrays and scalars, by name. */
export type Bindings = Record<string, View | number>;

/** A kernel tied to its arrays, to be queued on any box. */
export interface Call {
  entry: number;
  /** Each array's address, and its bytes per column, row and section. Typed, since calls are queued by the million. */
  arrays: Float64Array;
  scalars: Float64Array;
}

interface Compiled {
  name: string;
  entry: number;
  lowered: LoweredKernel;
  /** Of each array: 0 for a profile. */
  rowBytes: number[];
  /** Serves the calls that are queued as soon as they are bound, so that those allocate nothing. */
  reused: Call;
}

function emptyCall({ entry, lowered }: Pick<Compiled, 'entry' | 'lowered'>): Call {
  const { arrays, scalars, sectioned } = lowered;
  return {
    entry,
    arrays: new Float64Array(4 * arrays.length),
    scalars: new Float64Array(scalars.length + sectioned.length),
  };
}

export interface Integers {
  values: Int32Array;
  address: number;
}

export class Device {
  readonly bytesPerValue: number;
  /** How many cores the tiles of a time loop may share. */
  threads = 1;
  private readonly arena: Arena;
  private readonly queueRegion: Region;
  private readonly queue: Float64Array;
  private queued = 0;
  private firstTile = 0;
  private lastTile = 0;
  private readonly compiled = new WeakMap<Kernel, Compiled>();
  private readonly entries = new Map<string, number>();
  private tapEntries?: [number, number];

  constructor(
    readonly backend: Backend,
    readonly precision: Precision,
  ) {
    this.bytesPerValue = BYTES[precision];
    this.arena = new Arena(backend);
    this.queueRegion = backend.reserve(8 * QUEUE_LENGTH);
    this.queue = new Float64Array(this.queueRegion.buffer, this.queueRegion.byteOffset, QUEUE_LENGTH);
  }

  get allocatedBytes(): number {
    return this.arena.mark.used;
  }

  /** Runs `work`, then takes back the memory that it allocated. */
  scoped<T>(work: () => T): T {
    this.flush();
    const { mark } = this.arena;
    try {
      const result = work();
      this.flush();
      return result;
    } finally {
      this.queued = 0;
      this.arena.mark = mark;
    }
  }

  /** `length` values as they were left, seen with the given stride. For arrays written before they are read. */
  uninitialised(length: number, stride: number): View {
    const { buffer, byteOffset, address } = this.arena.allocate(length * this.bytesPerValue);
    const values: Samples =
      this.precision === 'f32'
        ? new Float32Array(buffer, byteOffset, length)
        : new Float64Array(buffer, byteOffset, length);
    return { values, origin: 0, stride, address };
  }

  /** `length` zeros, seen with the given stride. */
  zeros(length: number, stride: number): View {
    const view = this.uninitialised(length, stride);
    view.values.fill(0);
    return view;
  }

  /** A field of zeros with no halo, its columns padded to whole vectors. */
  field(columns: number, rows: number): View {
    return this.zeros(columns * wholeVectors(rows), wholeVectors(rows));
  }

  /** A copy of packed values as a field with no halo. */
  upload(packed: Samples, columns: number, rows: number): View {
    const view = this.field(columns, rows);
    copyIn(view, packed, columns, rows);
    return view;
  }

  /** The first `columns` by `rows` nodes of a view, packed z fastest, in the device's precision. */
  download(view: View, columns: number, rows: number): Samples {
    this.flush();
    const length = columns * rows;
    return copyOut(
      view,
      this.precision === 'f32' ? new Float32Array(length) : new Float64Array(length),
      columns,
      rows,
    );
  }

  integers(length: number): Integers {
    const { buffer, byteOffset, address } = this.arena.allocate(4 * length);
    return { values: new Int32Array(buffer, byteOffset, length), address };
  }

  bind(kernel: Kernel, bindings: Bindings): Call {
    const compiled = this.compile(kernel);
    const { lowered } = compiled;
    const call = this.fill(emptyCall(compiled), compiled, bindings);
    const entry = this.backend.specialise?.(lowered, {
      strides: lowered.arrays.map((_, i) => call.arrays[4 * i + 1]),
      ones: lowered.scalars.filter((name) => bindings[name] === 1),
    });
    return { ...call, entry: entry ?? call.entry };
  }

  /** Queues a call on the part of `box` that lies `within` another, and in a volume on one section. */
  enqueue({ entry, arrays, scalars }: Call, box: Box, within = box, section = 0): void {
    const x0 = Math.max(box.x0, within.x0);
    const z0 = Math.max(box.z0, within.z0);
    const columns = Math.min(box.x1, within.x1) - x0;
    const rows = Math.min(box.z1, within.z1) - z0;
    if (columns <= 0 || rows <= 0) return;
    const { queue } = this;
    let at = this.command(entry, FIRST_ARRAY_ARGUMENT + arrays.length / 2 + scalars.length);
    queue[at++] = columns;
    queue[at++] = rows;
    for (let i = 0; i < arrays.length; i += 4) {
      queue[at++] = arrays[i] + x0 * arrays[i + 1] + z0 * arrays[i + 2] + section * arrays[i + 3];
      queue[at++] = arrays[i + 1];
    }
    for (let i = 0; i < scalars.length; i++) queue[at++] = scalars[i];
  }

  run(kernel: Kernel, box: Box, bindings: Bindings): void {
    const compiled = this.compile(kernel);
    this.enqueue(this.fill(compiled.reused, compiled, bindings), box);
  }

  /** Queues `inject` or `record` on the addresses that TAP_LENGTH describes. */
  enqueueTaps(
    operation: 'inject' | 'record',
    count: number,
    addresses: [field: number, taps: number, weights: number, samples: number],
  ): void {
    if (count <= 0) return;
    this.tapEntries ??= this.backend.compileTaps();
    const at = this.command(this.tapEntries[operation === 'inject' ? 0 : 1], 1 + addresses.length);
    this.queue[at] = count;
    for (let i = 0; i < addresses.length; i++) this.queue[at + 1 + i] = addresses[i];
  }

  get pipelined(): boolean {
    return this.threads > 1 && this.backend.name === 'native';
  }

  /**
   * What is queued from here on is that step of that tile, and may run beside other tiles once the tile before
   * has done the same step. Call `endTiles` after the last, and flush before other work.
   */
  beginStep(tile: number, step: number): void {
    if (!this.pipelined) return;
    this.lastTile = this.firstTile + tile;
    this.mark(step, tile ? step : ALL_STEPS);
  }

  /** The tiles that follow count from 0 again, and start when these have finished. */
  endTiles(): void {
    if (!this.pipelined) return;
    // Each core then meets the same part of the grid again.
    while (++this.lastTile % this.threads) this.mark(0, ALL_STEPS);
    this.firstTile = this.lastTile;
  }

  /** Runs what is queued. */
  flush(): void {
    if (this.queued) this.backend.execute(this.queueRegion, this.queued, this.threads);
    this.queued = 0;
  }

  private mark(step: number, awaitedStep: number): void {
    const at = this.command(0, 3);
    this.queue[at] = this.lastTile;
    this.queue[at + 1] = step;
    this.queue[at + 2] = awaitedStep;
  }

  /** Starts a command, and returns where its arguments go. */
  private command(entry: number, argumentCount: number): number {
    const length = 2 + argumentCount;
    if (this.queued + length > (this.pipelined ? QUEUE_LENGTH : SERIAL_PORTION)) this.flush();
    const start = this.queued;
    this.queue[start] = length;
    this.queue[start + 1] = entry;
    this.queued += length;
    return start + 2;
  }

  private fill(call: Call, { name, lowered, rowBytes }: Compiled, bindings: Bindings): Call {
    const { arrays, scalars, sectioned } = lowered;
    const size = this.bytesPerValue;
    for (let i = 0; i < arrays.length; i++) {
      const view = bindings[arrays[i]];
      if (typeof view !== 'object') throw new Error(`Kernel ${name} was given no array ${arrays[i]}.`);
      call.arrays[4 * i] = view.address;
      call.arrays[4 * i + 1] = view.stride * size;
      call.arrays[4 * i + 2] = rowBytes[i];
      call.arrays[4 * i + 3] = (view.sectionStride ?? 0) * size;
    }
    for (let i = 0; i < scalars.length; i++) {
      const value = bindings[scalars[i]];
      if (typeof value !== 'number') throw new Error(`Kernel ${name} was given no number ${scalars[i]}.`);
      call.scalars[i] = value;
    }
    for (let i = 0; i < sectioned.length; i++)
      call.scalars[scalars.length + i] = call.arrays[4 * arrays.indexOf(sectioned[i]) + 3];
    return call;
  }

  private compile(kernel: Kernel): Compiled {
    const known = this.compiled.get(kernel);
    if (known) return known;
    const lowered = lower(kernel);
    const entry = this.entries.get(lowered.key) ?? this.backend.compile(lowered);
    const profiles = accessesOf(lowered).flatMap(({ layout, name }) => (layout === 'profile' ? [name] : []));
    const rowBytes = lowered.arrays.map((name) => (profiles.includes(name) ? 0 : this.bytesPerValue));
    const compiled = { name: kernel.name, entry, lowered, rowBytes, reused: emptyCall({ entry, lowered }) };
    this.entries.set(lowered.key, entry);
    this.compiled.set(kernel, compiled);
    return compiled;
  }
}

export interface DeviceOptions {
  backend: BackendName;
  precision?: Precision;
  /** Of the native back end; by default the best that the processor has. */
  instructionSet?: InstructionSetName;
}

export async function openDevice({
  backend,
  precision = 'f32',
  instructionSet,
}: DeviceOptions): Promise<Device> {
  const opened =
    backend === 'wasm'
      ? await openWasmBackend(precision)
      : await openNativeBackend(precision, instructionSet);
  return new Device(opened, precision);
}

/** Settles the back end: native where it works, unless one is asked for. `note` says why it is not native. */
export async function chooseBackend(
  requested?: BackendName,
): Promise<{ backend: BackendName; note?: string }> {
  if (requested === 'wasm') return { backend: 'wasm' };
  try {
    if (!findCompiler() && !hasPrebuiltKernels()) throw new Error(NO_COMPILER);
    await supportedInstructionSets();
    return { backend: 'native' };
  } catch (error) {
    const reason = (error as Error).message;
    if (requested) {
      throw new InputError(
        `The native back end cannot run: ${reason}. Install GCC or Clang, or use --backend wasm.`,
      );
    }
    const note = `Running on WebAssembly, since ${reason}. With GCC or Clang installed it runs several times faster.`;
    return { backend: 'wasm', note };
  }
}
