// `npm run dist`: this system's installers, in release/. Its arguments go to electron-builder.
import './ensure.js';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { createCanvas, loadImage } from '@napi-rs/canvas';

const ICON_PIXELS = 1024;
/** The examples whose kernels an installer brings. */
const PREBUILT = (
  process.env.ECHOLITH_PREBUILT ?? 'salt-rtm salt-shots salt-fwi salt-lsrtm foothills-rtm'
).split(' ');

const node = (args, env) =>
  execFileSync(process.execPath, args, { stdio: 'inherit', env: { ...process.env, ...env } });

async function drawIcon() {
  const svg = readFileSync('renderer/logo.svg', 'utf8').replace(
    '<svg',
    `<svg width="${ICON_PIXELS}" height="${ICON_PIXELS}"`,
  );
  const canvas = createCanvas(ICON_PIXELS, ICON_PIXELS);
  canvas.getContext('2d').drawImage(await loadImage(Buffer.from(svg)), 0, 0);
  writeFileSync('release/resources/icon.png', canvas.toBuffer('image/png'));
}

/** Kernels are compiled as jobs ask for them, so they are collected by running jobs on an empty cache. */
function buildKernels() {
  const cache = mkdtempSync(resolve('release', 'kernels-'));
  const echolith = (...args) =>
    node(['dist/echolith.js', ...args, '--backend', 'native'], {
      ECHOLITH_CACHE: cache,
      ECHOLITH_ALL_VARIANTS: '1',
    });
  for (const name of PREBUILT) {
    echolith('example', name, '--out', join(cache, name));
    echolith('run', join(cache, name, 'job.yaml'), '--out', join(cache, name, 'out'));
  }
  renameSync(join(cache, 'kernels'), 'dist/kernels');
  rmSync(cache, { recursive: true });
}

const removeKernels = () => rmSync('dist/kernels', { recursive: true, force: true });
mkdirSync('release/resources', { recursive: true });
removeKernels();
try {
  await drawIcon();
  buildKernels();
  const builder = createRequire(import.meta.url).resolve('electron-builder/cli.js');
  // A deb must name a home page, which only whoever publishes the installers knows.
  const homepage = `--config.extraMetadata.homepage=${process.env.ECHOLITH_HOMEPAGE ?? 'file:///opt/Echolith'}`;
  node([
    builder,
    '--config',
    'build/electron-builder.yml',
    '--publish',
    'never',
    homepage,
    ...process.argv.slice(2),
  ]);
} finally {
  removeKernels();
}
