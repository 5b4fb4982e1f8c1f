// Bundles the command, the solver process and its threads.
import { chmodSync, rmSync } from 'node:fs';
import * as esbuild from 'esbuild';

export async function build() {
  rmSync('dist/chunks', { recursive: true, force: true });
  await esbuild.build({
    entryPoints: {
      echolith: 'core/cli/main.ts',
      'solver-process': 'core/jobs/solver-process.ts',
      'task-thread': 'core/jobs/task-thread.ts',
    },
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    format: 'esm',
    logLevel: 'warning',
  });
  chmodSync('dist/echolith.js', 0o755);
}
