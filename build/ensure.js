// Installs and builds what is missing or stale. With --force it builds all; with --core, all but the window.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function install() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(join('node_modules', name, 'package.json')))) return;
  console.error('Installing dependencies');
  const npm = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (npm.status !== 0) process.exit(npm.status ?? 1);
}

function digest(sources) {
  const hash = createHash('sha256');
  for (const source of sources.filter(existsSync)) {
    const files = statSync(source).isFile()
      ? [source]
      : readdirSync(source, { recursive: true }).map((file) => join(source, file));
    for (const file of files.sort())
      if (statSync(file).isFile()) hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}

async function ensure(part, sources) {
  const stamp = join('dist', `.${part}.stamp`);
  const current = digest([...sources, 'package-lock.json', `build/${part}.js`]);
  if (!process.argv.includes('--force') && existsSync(stamp) && readFileSync(stamp, 'utf8') === current)
    return;
  console.error(`Building the ${part}`);
  await (await import(`./${part}.js`)).build();
  mkdirSync('dist', { recursive: true });
  writeFileSync(stamp, current);
}

install();
await ensure('core', ['core', 'electron']);
if (!process.argv.includes('--core'))
  await ensure('window', ['renderer', 'core/api', 'core/data', 'core/figure']);
