import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder of package.json, whether this runs from the sources, from dist/ or from an installer. */
export function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** A file that the build makes. */
export function builtFile(...parts: string[]): string {
  return join(packageRoot(), 'dist', ...parts);
}

/** Where compiled kernels are kept between runs. */
export function cacheFolder(): string {
  const { ECHOLITH_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (ECHOLITH_CACHE) return ECHOLITH_CACHE;
  if (process.platform === 'win32') return join(LOCALAPPDATA || homedir(), 'Echolith', 'Cache');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'Echolith');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'echolith');
}

/** Where the window's settings are kept. */
export function settingsFolder(): string {
  const { ECHOLITH_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (ECHOLITH_HOME) return ECHOLITH_HOME;
  if (process.platform === 'win32') return join(APPDATA || homedir(), 'Echolith');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Echolith');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'echolith');
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8')).version;
}

/** Where new projects go unless the user says otherwise. */
export function projectsFolder(): string {
  const { ECHOLITH_HOME } = process.env;
  return ECHOLITH_HOME ? join(ECHOLITH_HOME, 'projects') : join(homedir(), 'Echolith');
}
