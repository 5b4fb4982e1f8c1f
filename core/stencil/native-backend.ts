/** Kernels as C, compiled for this processor and called through koffi. */
import type { Backend, Region } from './backend';
import { sharedLibrary } from './compiler';
import type { InstructionSetName } from './emit-c';
import { C_EXPORT, emitC, emitTapsC, INSTRUCTION_SETS } from './emit-c';
import type { Precision } from './lowering';

const CACHE_LINE = 64;

/** Denormals are flushed only while commands run: JavaScript shares this thread, and must keep them. */
export const RUNTIME_SOURCE = `${C_EXPORT}
#ifdef __linux__
int madvise(void *, __SIZE_TYPE__, int);
#endif
EXPORT int vector_bits(void) {
#ifdef __x86_64__
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) return 512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return 256;
#endif
  return 128;
}
EXPORT double locate(char *memory, double bytes) {
#ifdef __linux__
  enum { PAGE = 65536, MADV_HUGEPAGE = 14 };
  if (bytes > 2 * PAGE) madvise(memory + (-(address)memory & (PAGE - 1)), bytes - 2 * PAGE, MADV_HUGEPAGE);
#endif
  return (double)(address)memory;
}
EXPORT void execute(double start, int length) {
  const double *commands = (const double *)(address)start;
#ifdef __x86_64__
  const unsigned saved = __builtin_ia32_stmxcsr();
  __builtin_ia32_ldmxcsr(saved | 0x8040);
#else
  address saved;
  __asm__ volatile("mrs %0, fpcr" : "=r"(saved));
  __asm__ volatile("msr fpcr, %0" : : "r"(saved | 1 << 24));
#endif
  for (int i = 0; i < length; i += commands[i])
    ((void (*)(const double *))(address)commands[i + 1])(commands + i + 2);
#ifdef __x86_64__
  __builtin_ia32_ldmxcsr(saved);
#else
  __asm__ volatile("msr fpcr, %0" : : "r"(saved));
#endif
}
`;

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
  const bits: number = load(RUNTIME_SOURCE, []).func('int vector_bits()')();
  const sets: InstructionSetName[] = process.arch === 'arm64' ? ['neon'] : ['avx512', 'avx2', 'sse2'];
  return sets.filter((name) => 8 * INSTRUCTION_SETS[name].vectorBytes <= bits);
}

export async function openNativeBackend(precision: Precision, chosen?: InstructionSetName): Promise<Backend> {
  const variant = chosen ?? (await supportedInstructionSets())[0];
  const set = INSTRUCTION_SETS[variant];
  const load = await libraryLoader();
  const runtime = load(RUNTIME_SOURCE, []);
  const locate = runtime.func('double locate(void *, double)');
  const execute = runtime.func('void execute(double, int)');
  const entry = (source: string, index: number): number =>
    load(source, set.flags).func('double entry(int)')(index);

  return {
    name: 'native',
    variant,
    reserve(byteLength): Region {
      const buffer = new ArrayBuffer(byteLength + CACHE_LINE);
      const start: number = locate(new Uint8Array(buffer, 0, CACHE_LINE), byteLength);
      const byteOffset = (CACHE_LINE - (start % CACHE_LINE)) % CACHE_LINE;
      return { buffer, byteOffset, byteLength, address: start + byteOffset };
    },
    compile: (kernel) => entry(emitC(kernel, precision, set), 0),
    compileTaps: () => [entry(emitTapsC(precision, set), 0), entry(emitTapsC(precision, set), 1)],
    execute: (commands, length) => execute(commands.address, length),
  };
}
