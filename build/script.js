// Runs one of test/scripts, which drive the window as the end-to-end tests do.
import './ensure.js';
import { pathToFileURL } from 'node:url';
import * as esbuild from 'esbuild';

const outfile = `dist/scripts/${process.argv[2]}.js`;
await esbuild.build({
  entryPoints: [`test/scripts/${process.argv[2]}.ts`],
  outfile,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
});
await import(pathToFileURL(outfile).href);
