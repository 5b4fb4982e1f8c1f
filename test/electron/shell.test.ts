/** The main process, against a stand-in for Electron's modules. The end-to-end suite runs the real ones. */
import { EventEmitter } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { CHANNELS, COMMANDS } from '../../core/api/desktop';
import { filesIn } from '../../electron/arguments';
import { menuTemplate } from '../../electron/menu';
import { scratchFolder } from '../support/scratch';

const ADDRESS = 'http://127.0.0.1:5000/token/';
const emitter = <Members extends object>(members: Members) => Object.assign(new EventEmitter(), members);

async function startShell({ first = true, userData = scratchFolder() } = {}) {
  const engine = emitter({ pid: 1, kill: vi.fn(), postMessage: vi.fn() });
  const window = emitter({
    webContents: emitter({ send: vi.fn(), setWindowOpenHandler: vi.fn() }),
    loadURL: vi.fn(),
    setProgressBar: vi.fn(),
    focus: vi.fn(),
    isMinimized: () => false,
    isMaximized: () => false,
    getNormalBounds: () => ({ x: 10, y: 20, width: 1300, height: 800 }),
  });
  const electron = {
    app: emitter({
      isPackaged: true,
      requestSingleInstanceLock: () => first,
      whenReady: async () => undefined,
      getPath: () => userData,
      exit: vi.fn(),
      quit: vi.fn(),
    }),
    BrowserWindow: vi.fn(function (options: { webPreferences: object }) {
      return Object.assign(window, { options });
    }),
    ipcMain: emitter({ handle: vi.fn() }),
    dialog: {
      showMessageBoxSync: vi.fn(() => 0),
      showOpenDialog: vi.fn(async () => ({ filePaths: ['a.sgy'] })),
    },
    Menu: { setApplicationMenu: vi.fn(), buildFromTemplate: vi.fn() },
    nativeTheme: {},
    screen: { getAllDisplays: () => [{ workArea: { x: 0, y: 0, width: 1920, height: 1080 } }] },
    session: {
      defaultSession: {
        setPermissionRequestHandler: vi.fn(),
        setPermissionCheckHandler: vi.fn(),
        setSpellCheckerEnabled: vi.fn(),
      },
    },
    utilityProcess: { fork: vi.fn(() => (setImmediate(() => engine.emit('message', ADDRESS)), engine)) },
  };
  vi.resetModules();
  vi.doMock('electron', () => electron);
  await import('../../electron/main');
  if (first) await vi.waitUntil(() => electron.Menu.setApplicationMenu.mock.calls.length);
  return { ...electron, engine, window, userData };
}

const fromWindow = { senderFrame: { url: ADDRESS } };
function prevented(target: EventEmitter, name: string, details = {}) {
  const preventDefault = vi.fn();
  target.emit(name, { preventDefault, ...details });
  return preventDefault.mock.calls.length > 0;
}

test('the window is sandboxed, and goes nowhere but to the engine', async () => {
  const { BrowserWindow, window, utilityProcess } = await startShell();
  expect(BrowserWindow.mock.calls[0][0].webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(window.loadURL).toHaveBeenCalledWith(ADDRESS);
  expect(JSON.stringify(utilityProcess.fork.mock.calls)).not.toContain('token');
  expect(
    [ADDRESS, 'http://127.0.0.1:5001/token/', 'file:///a'].map((url) =>
      prevented(window.webContents, 'will-navigate', { url }),
    ),
  ).toEqual([false, true, true]);
  expect(window.webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' });
});

test('only our own page may open dialogs', async () => {
  const [, choose] = (await startShell()).ipcMain.handle.mock.calls[0];
  expect(await choose(fromWindow, { mode: 'open' })).toEqual(['a.sgy']);
  expect(await choose({ senderFrame: { url: 'http://example.invalid/' } }, { mode: 'open' })).toEqual([]);
});

test('running jobs show on the taskbar, and closing then asks first', async () => {
  const { ipcMain, window, dialog } = await startShell();
  expect(prevented(window, 'close')).toBe(false);
  ipcMain.emit(CHANNELS.activity, fromWindow, { jobs: 2, fraction: 0.4 });
  expect(window.setProgressBar).toHaveBeenCalledWith(0.4);
  expect(prevented(window, 'close')).toBe(true);
  dialog.showMessageBoxSync.mockReturnValue(1);
  expect(prevented(window, 'close')).toBe(false);
});

test('quitting waits for the engine to stop', async () => {
  const { app, engine } = await startShell();
  expect(prevented(app, 'will-quit')).toBe(true);
  expect([engine.postMessage.mock.calls, app.exit.mock.calls]).toEqual([[['stop']], []]);
  engine.emit('exit', 0);
  await vi.waitUntil(() => app.exit.mock.calls.length);
});

test('a second instance quits, and its files reach the first once that is listening', async () => {
  const second = await startShell({ first: false });
  expect([second.app.quit.mock.calls.length, second.utilityProcess.fork.mock.calls.length]).toEqual([1, 0]);
  const { app, ipcMain, window } = await startShell();
  app.emit('second-instance', {}, [], '', { files: [resolve('line.sgy')] });
  expect(window.webContents.send).not.toHaveBeenCalled();
  ipcMain.emit(CHANNELS.ready, fromWindow);
  expect(window.webContents.send).toHaveBeenCalledWith(
    CHANNELS.files,
    expect.arrayContaining([resolve('line.sgy')]),
  );
});

test('the window returns to its place, unless that is off the screens', async () => {
  const { window, userData } = await startShell();
  prevented(window, 'close');
  expect((await startShell({ userData })).BrowserWindow.mock.calls[0][0]).toMatchObject({
    x: 10,
    width: 1300,
  });
  const file = join(userData, 'window.json');
  writeFileSync(file, readFileSync(file, 'utf8').replace('"x":10', '"x":5000'));
  expect((await startShell({ userData })).BrowserWindow.mock.calls[0][0]).not.toHaveProperty('x');
});

test.each(['darwin', 'win32'] as const)('the menus of %s reach every command', (platform) => {
  const reached: string[] = [];
  const items = menuTemplate(platform, (id) => reached.push(id)).flatMap(
    ({ submenu }) => (submenu ?? []) as { click?(): void }[],
  );
  for (const item of items) item.click?.();
  expect(reached.sort()).toEqual(Object.keys(COMMANDS).sort());
});

test('files are told from switches and from the application’s folder', () => {
  expect(filesIn(['electron', '--inspect', '.', 'a.sgy'], false)).toEqual(['a.sgy']);
  expect(filesIn(['echolith', 'a.sgy', '--no-sandbox'], true)).toEqual(['a.sgy']);
  expect(filesIn(['echolith', pathToFileURL('line 1.sgy').href], true)).toEqual([resolve('line 1.sgy')]);
});
