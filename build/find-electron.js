import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const DOWNLOAD_MILLISECONDS = 300_000;

/** The path of Electron's binary, or why it cannot run here. The package fetches its binary only when asked. */
export function findElectron({ download = false } = {}) {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return { obstacle: 'there is no display' };
  const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  const record = join(folder, 'path.txt');
  if (download && !existsSync(record)) {
    console.error('Downloading Electron');
    spawnSync(process.execPath, [join(folder, 'install.js')], {
      stdio: 'ignore',
      timeout: DOWNLOAD_MILLISECONDS,
    });
  }
  if (!existsSync(record)) return { obstacle: 'its binary could not be downloaded' };
  return { path: join(folder, 'dist', readFileSync(record, 'utf8').trim()) };
}
