/** Kernels as C, compiled for this processor and called through koffi. */
import type { Backend, Region } from './backend';
import { sharedLibrary } from './compiler';
import type { InstructionSet, InstructionSetName } from './emit-c';
import { emitC, emitTapsC, INSTRUCTION_SETS } from './emit-c';
import type { Precision } from './lowering';
import { MOST_THREADS, RUNTIME_SOURCE } from './runtime-c';

const CACHE_LINE = 64;
const ARCHITECTURE_SETS: InstructionSetName[] =
  process.arch === 'arm64' ? ['neon'] : ['avx512', 'avx2', 'sse2'];
const RUNTIME_FLAGS = process.platform === 'linux' ? ['-pthread'] : [];

/** Commands hold bare addresses, so no library may ever be unloaded. */
const loaded = new Map<string, import('koffi').LibraryHandle>();

async function libraryLoader(): Promise<(source: string, flags: string[]) => import('koffi').LibraryHandle> {
  const koffi = await import('koffi');
  return (source, flags) => {
    const path = sharedLibrary(source, flags);
    const library = loaded.get(path) ?? koffi.load(path);
    loaded.set(path, library);
    return library;
  };
}

/** The instruction sets that this processor runs, best first. */
export async function supportedInstructionSets(): Promise<InstructionSetName[]> {
  if (process.arch !== 'x64' && process.arch !== 'arm64') throw new Error(`${process.arch} has no C kernels`);
  const load = await libraryLoader();
  const bits: number = load(RUNTIME_SOURCE, RUNTIME_FLAGS).func('int vector_bits()')();
  return ARCHITECTURE_SETS.filter((name) => 8 * INSTRUCTION_SETS[name].vectorBytes <= bits);
}

export async function openNativeBackend(precision: Precision, chosen?: InstructionSetName): Promise<Backend> {
  const variant = chosen ?? (await supportedInstructionSets())[0];
  const set = INSTRUCTION_SETS[variant];
  const load = await libraryLoader();
  const runtime = load(RUNTIME_SOURCE, RUNTIME_FLAGS);
  const locate = runtime.func('double locate(void *, double)');
  const execute = runtime.func('void execute(double, int, int)');
  function entry(emit: (set: InstructionSet) => string, index: number): number {
    // An installer's build asks for every variant, since it cannot know the user's processor.
    for (const other of process.env.ECHOLITH_ALL_VARIANTS ? ARCHITECTURE_SETS : []) {
      sharedLibrary(emit(INSTRUCTION_SETS[other]), INSTRUCTION_SETS[other].flags);
    }
    return load(emit(set), set.flags).func('double entry(int)')(index);
  }
  const taps = (one: InstructionSet): string => emitTapsC(precision, one);

  return {
    name: 'native',
    variant,
    reserve(byteLength): Region {
      const buffer = new ArrayBuffer(byteLength + CACHE_LINE);
      const start: number = locate(new Uint8Array(buffer, 0, CACHE_LINE), byteLength);
      const byteOffset = (CACHE_LINE - (start % CACHE_LINE)) % CACHE_LINE;
      return { buffer, byteOffset, byteLength, address: start + byteOffset };
    },
    compile: (kernel) => entry((one) => emitC(kernel, precision, one), 0),
    compileTaps: () => [entry(taps, 0), entry(taps, 1)],
    execute: (commands, length, threads) =>
      execute(commands.address, length, Math.min(MOST_THREADS, threads)),
  };
}
