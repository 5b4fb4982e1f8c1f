/** Turns C source into a shared library with the system's compiler, once: libraries are cached by content. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, accessSync, constants } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createAtomically } from '../system/files';
import { builtFile, cacheFolder } from '../system/paths';

const WINDOWS = process.platform === 'win32';
export const C_FLAGS = [
  '-O2',
  '-std=gnu11',
  '-ffp-contract=fast',
  '-fno-math-errno',
  ...(WINDOWS ? [] : ['-fPIC']),
];
const LIBRARY_EXTENSION = WINDOWS ? 'dll' : process.platform === 'darwin' ? 'dylib' : 'so';

export const NO_COMPILER = 'no C compiler was found';

let compiler: string | undefined;
let folder: string | undefined;

/** The compiler named by CC, else the first of cc, gcc and clang that answers; '' where there is none. */
export function findCompiler(): string {
  const candidates = process.env.CC ? [process.env.CC] : ['cc', 'gcc', 'clang'];
  compiler ??=
    candidates.find((name) => spawnSync(name, ['--version'], { windowsHide: true }).status === 0) ?? '';
  return compiler;
}

/** Installers bring the kernels of the usual jobs, for machines with no compiler. */
export function hasPrebuiltKernels(): boolean {
  return existsSync(builtFile('kernels'));
}

function writableFolder(): string {
  try {
    const kernels = join(cacheFolder(), 'kernels');
    mkdirSync(kernels, { recursive: true });
    accessSync(kernels, constants.W_OK);
    return kernels;
  } catch {
    // A read-only home folder, as on some cluster nodes, costs a compilation per run.
    return mkdtempSync(join(tmpdir(), 'echolith-kernels-'));
  }
}

/** On Windows GCC aligns the stack to 16 bytes, yet spills wider vectors to it with moves that fault there (GCC bug 54412). */
function workarounds(): string[] {
  if (!WINDOWS) return [];
  const { stdout } = spawnSync(findCompiler(), ['--version'], { encoding: 'utf8', windowsHide: true });
  return stdout.includes('clang') ? [] : ['-Wa,-muse-unaligned-vector-move'];
}

/** Compiles C source to `output`, which is a program unless the flags say otherwise. */
export function compileC(source: string, flags: string[], output: string): void {
  if (!findCompiler()) throw new Error(NO_COMPILER);
  const result = spawnSync(findCompiler(), [...flags, ...workarounds(), '-o', output, '-x', 'c', '-'], {
    input: source,
    encoding: 'utf8',
    windowsHide: true,
  });
  if (result.status !== 0) throw new Error(`${findCompiler()} failed: ${result.stderr.trim().slice(0, 600)}`);
}

/** The path of the library built from `source`. */
export function sharedLibrary(source: string, flags: string[]): string {
  const allFlags = [...C_FLAGS, ...flags, '-shared'];
  const hash = createHash('sha256').update([process.arch, ...allFlags, source].join('\n'));
  const name = `${hash.digest('hex').slice(0, 24)}.${LIBRARY_EXTENSION}`;
  if (existsSync(builtFile('kernels', name))) return builtFile('kernels', name);
  folder ??= writableFolder();
  const path = join(folder, name);
  try {
    if (!existsSync(path)) createAtomically(path, (temporary) => compileC(source, allFlags, temporary));
  } catch (error) {
    // Another worker was first, and Windows will not replace a library that is loaded.
    if (!existsSync(path)) throw error;
  }
  return path;
}
