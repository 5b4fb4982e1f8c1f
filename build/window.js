// Bundles the window.
import { resolve } from 'node:path';
import vue from '@vitejs/plugin-vue';
import * as vite from 'vite';

export async function build() {
  // A test runner's NODE_ENV would otherwise bring in Vue's development build.
  process.env.NODE_ENV = 'production';
  await vite.build({
    configFile: false,
    root: resolve('renderer'),
    base: './',
    plugins: [vue()],
    logLevel: 'warn',
    build: {
      outDir: resolve('dist/window'),
      emptyOutDir: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 3000,
      reportCompressedSize: false,
    },
  });
}
