// Bundles the command, the library, the solver process and its threads, and the Electron shell.
import { chmodSync, copyFileSync, rmSync } from 'node:fs';
import * as esbuild from 'esbuild';

const COMMON = {
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
};

export async function build() {
  rmSync('dist/chunks', { recursive: true, force: true });
  await esbuild.build({
    ...COMMON,
    entryPoints: {
      echolith: 'core/cli/main.ts',
      library: 'core/library/index.ts',
      'solver-process': 'core/jobs/solver-process.ts',
      'task-thread': 'core/jobs/task-thread.ts',
      'slurm-task': 'core/jobs/slurm/task.ts',
      'engine-process': 'electron/engine-process.ts',
      'electron/main': 'electron/main.ts',
    },
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    splitting: true,
    format: 'esm',
  });
  // A sandboxed preload script must be one CommonJS file.
  await esbuild.build({
    ...COMMON,
    entryPoints: ['electron/preload.ts'],
    outfile: 'dist/electron/preload.cjs',
    format: 'cjs',
  });
  copyFileSync('core/library/api.d.ts', 'dist/library.d.ts');
  chmodSync('dist/echolith.js', 0o755);
}
