// `npm start`: opens Electron, and where that cannot start says why and serves the browser.
import './ensure.js';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { findElectron } from './find-electron.js';

/** Electron that fails sooner than this has not shown a window. */
const STARTING_MILLISECONDS = 5000;

async function run(command, args) {
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const child = spawn(command, args, { stdio: 'inherit', env });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  const [code, signal] = await once(child, 'exit');
  return ['SIGINT', 'SIGTERM'].includes(signal) ? 0 : (code ?? signal);
}

let { path, obstacle } = findElectron({ download: true });
if (path) {
  const started = Date.now();
  const status = await run(path, ['.', ...process.argv.slice(2)]);
  if (status === 0 || Date.now() - started > STARTING_MILLISECONDS) process.exit(status ? 1 : 0);
  obstacle = `it ended at once with ${status}`;
}
console.error(`Electron cannot start (${obstacle}), so Echolith is served to your browser.`);
const opening = obstacle === 'there is no display' ? [] : ['--open'];
process.exit((await run(process.execPath, ['dist/echolith.js', 'serve', ...opening])) ? 1 : 0);
