import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { wholeNumber } from './options';
import { print, tell } from './terminal';

/** Other users can read a command line, so the browser is given a private file that leads to the address. */
function openBrowser(address: string): void {
  const folder = mkdtempSync(join(tmpdir(), 'echolith-'));
  const page = join(folder, 'open.html');
  writeFileSync(page, `<meta http-equiv="refresh" content="0;url=${address}">`, { mode: 0o600 });
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const opener =
    process.platform === 'win32' ? 'explorer' : process.platform === 'darwin' ? 'open' : 'xdg-open';
  spawn(opener, [page], { stdio: 'ignore', detached: true })
    .on('error', () => tell('No browser could be started. Open the address in one.'))
    .unref();
}

async function serve({ port, open }: { port?: number; open?: boolean }): Promise<void> {
  const server = await (await import('../engine/server')).startServer(port);
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.once(signal, () => server.close().then(() => process.exit()));
  print(server.address);
  tell('Echolith is serving that address. Press Ctrl+C to stop.');
  if (open) openBrowser(server.address);
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('start the engine for a browser, and print its address')
    .option('--port <n>', 'default: any free one', wholeNumber(0, 65_535))
    .option('--open', 'open it in the default browser')
    .action(serve);
}
