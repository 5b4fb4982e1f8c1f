/** Starts the real application for a test: in Electron where its binary exists, and otherwise in Chromium. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { _electron, chromium } from 'playwright-core';
import { findElectron } from '../../build/find-electron.js';
import { builtFile, packageRoot } from '../../core/system/paths';

export interface App {
  page: Page;
  /** Errors and warnings of the page's console. */
  complaints: string[];
  /** Does what opens a file dialog, and answers it with these paths. */
  choose(mode: 'open' | 'save' | 'folder', paths: string[], trigger: () => Promise<unknown>): Promise<void>;
  close(): Promise<void>;
}

export interface Launch {
  /** Holds the settings and the projects. */
  home: string;
  width?: number;
  height?: number;
  scale?: number;
}

export async function serve(home: string) {
  const child = spawn(process.execPath, [builtFile('echolith.js'), 'serve'], {
    env: { ...process.env, ECHOLITH_HOME: home },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(child, 'exit');
  const [line] = await Promise.race([
    once(child.stdout, 'data'),
    ended.then(() => Promise.reject(new Error('The engine ended.'))),
  ]);
  return {
    address: String(line).trim(),
    pid: child.pid!,
    async stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      await ended;
    },
  };
}

async function chromiumPath() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)));
  return onPath.find(existsSync) ?? (await import('@sparticuz/chromium')).default.executablePath();
}

async function inChromium({
  home,
  width = 1280,
  height = 720,
  scale = 1,
}: Launch): Promise<Omit<App, 'complaints'>> {
  const engine = await serve(home);
  const browser = await chromium.launch({ executablePath: await chromiumPath(), args: ['--disable-gpu'] });
  const page = await browser.newPage({ viewport: { width, height }, deviceScaleFactor: scale });
  await page.goto(engine.address);
  return {
    page,
    async choose(mode, paths, trigger) {
      await trigger();
      const picker = page.getByRole('dialog').filter({ has: page.getByRole('listbox') });
      const folder = mode === 'folder' ? paths[0] : dirname(paths[0]);
      await picker.locator('[role=listbox][aria-label]').waitFor();
      await picker.getByLabel('Folder', { exact: true }).fill(folder);
      await page.keyboard.press('Enter');
      await picker.getByRole('listbox', { name: folder, exact: true }).waitFor();
      if (mode === 'save') await picker.getByLabel('File name').fill(basename(paths[0]));
      for (const path of mode === 'open' ? paths : []) {
        await picker
          .getByRole('option', { name: basename(path), exact: true })
          .click({ modifiers: ['ControlOrMeta'] });
      }
      await picker.getByRole('button', { name: /^(Open|Save|Choose this folder)$/ }).click();
    },
    async close() {
      await browser.close();
      await engine.stop();
    },
  };
}

async function inElectron(
  executablePath: string,
  { home, width = 1280, height = 720 }: Launch,
): Promise<Omit<App, 'complaints'>> {
  const env = { ...process.env, ECHOLITH_HOME: home } as Record<string, string>;
  const electron = await _electron.launch({
    executablePath,
    args: [packageRoot(), `--user-data-dir=${join(home, 'electron')}`],
    env,
  });
  const page = await electron.firstWindow();
  await page.setViewportSize({ width, height });
  await electron.evaluate(({ dialog }) => void (dialog.showMessageBoxSync = () => 1));
  return {
    page,
    async choose(_mode, paths, trigger) {
      // Native dialogs cannot be driven, so they are answered in advance.
      await electron.evaluate(({ dialog }, filePaths) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
        dialog.showSaveDialog = async () => ({ canceled: false, filePath: filePaths[0] });
      }, paths);
      await trigger();
    },
    close: () => electron.close(),
  };
}

export async function launch(options: Launch): Promise<App> {
  const { path } = findElectron();
  const app = await (path ? inElectron(path, options) : inChromium(options));
  const complaints: string[] = [];
  app.page.setDefaultTimeout(60_000);
  app.page.on(
    'console',
    (message) => ['error', 'warning'].includes(message.type()) && complaints.push(message.text()),
  );
  app.page.on('pageerror', (error) => complaints.push(String(error.stack)));
  await app.page.getByRole('banner').waitFor();
  return { ...app, complaints };
}

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole('button', { name, exact: true });

/** The drawn figure of the open tab. */
export const canvasOf = (page: Page) => page.locator('[role=tabpanel] canvas[data-frames]').first();

/** Waits until the latest job has that status. */
export const jobIs = (page: Page, status: string, timeout = 120_000) =>
  page.locator(`[role=listitem]:first-child[data-status=${status}]`).waitFor({ timeout });

/** Waits until the plan has caught up with the form. */
export const planned = (page: Page) => page.locator('[aria-label=Plan][aria-busy=false]').waitFor();

/** Chooses from the select of that label. */
export async function select(
  page: Page,
  label: string,
  option: string | RegExp,
  within: Page | Locator = page,
) {
  await within.locator(`.n-select[aria-label="${label}"]`).click();
  await page.locator('.n-base-select-option:visible').filter({ hasText: option }).last().click();
  await page.locator('.n-base-select-menu:visible').waitFor({ state: 'detached' });
}

/** A point at shares of the figure's width and height. */
export async function onCanvas(page: Page, across: number, down: number): Promise<[number, number]> {
  const box = (await canvasOf(page).boundingBox())!;
  return [box.x + across * box.width, box.y + down * box.height];
}

export async function drag(page: Page, from: [number, number], to: [number, number]) {
  await page.mouse.move(...(await onCanvas(page, ...from)));
  await page.mouse.down();
  await page.mouse.move(...(await onCanvas(page, ...to)), { steps: 3 });
  await page.mouse.up();
}

/** Keeps a picture of the window, where ECHOLITH_SCREENSHOTS names a folder for it. */
export async function photograph(page: Page, name: string) {
  const pictures = process.env.ECHOLITH_SCREENSHOTS;
  if (!pictures) return;
  await page.waitForTimeout(800);
  await page.screenshot({ path: join(pictures, `${name}.png`) });
}

export const formOf = (page: Page) => page.getByRole('complementary', { name: 'Parameters' });

export const importDialog = (page: Page) => page.getByRole('dialog', { name: /^Import (?!data)/ });

/** Opens files in the import dialog, and waits until it has read them. */
export async function offerFiles({ page, choose }: App, paths: string[]) {
  await choose('open', paths, () => page.keyboard.press('ControlOrMeta+i'));
  await importDialog(page).locator('[aria-busy=false]').waitFor();
}

export async function finishImport(page: Page) {
  await button(importDialog(page), 'Import').click();
  await importDialog(page).waitFor({ state: 'detached' });
}

/** Opens the form of a method. */
export async function newJob(page: Page, method: string) {
  await page.keyboard.press('ControlOrMeta+k');
  await page.locator(`[data-method=${method}]`).click();
}

export async function newProject(page: Page, name: string) {
  await button(page, 'New project').click();
  await page.getByRole('textbox', { name: 'Name' }).fill(name);
  await button(page, 'Create').click();
  await page.getByRole('tree').waitFor();
}

export async function importFile(app: App, path: string) {
  await offerFiles(app, [path]);
  await finishImport(app.page);
}

/** Begins a method's form from a result of the open job. */
export async function handOn(page: Page, what: string, method: string) {
  await button(page, `Use the ${what} in`).click();
  await page.locator('.n-dropdown-option:visible').getByText(method, { exact: true }).click();
  await formOf(page).getByRole('heading', { name: method }).waitFor();
}

/** Exports the open view, after pressing these buttons of the dialog. */
export async function exportAs({ page, choose }: App, path: string, ...choices: string[]) {
  await page.keyboard.press('ControlOrMeta+e');
  const dialog = page.getByRole('dialog', { name: 'Export' }).first();
  for (const choice of choices) await button(dialog, choice).click();
  await photograph(page, `export-${basename(path)}`);
  await choose('save', [path], () => button(dialog, 'Export…').click());
  await page.getByText(`Exported ${path}`).waitFor();
}
