/** The Electron shell: it starts the engine, shows its address in one window, and adds what only a desktop has. */
import { join, resolve } from 'node:path';
import type { BrowserWindow, IpcMainEvent, IpcMainInvokeEvent } from 'electron';
import { app, dialog, ipcMain, Menu, session } from 'electron';
import type { Activity, PathRequest } from '../core/api/desktop';
import { CHANNELS } from '../core/api/desktop';
import { counted } from '../core/data/quantities';
import { filesIn } from './arguments';
import { choosePaths } from './dialogs';
import { startEngine } from './engine';
import { menuTemplate } from './menu';
import { belongsTo, openWindow } from './window';

let window: BrowserWindow | undefined;
let listening = false;
let activity: Activity = { jobs: 0, fraction: 0 };
/** Files that the system has asked us to open, until the window can take them. */
const waiting: string[] = [];

function openFiles(paths: string[]): void {
  waiting.push(...paths);
  if (listening && waiting.length) window?.webContents.send(CHANNELS.files, waiting.splice(0));
}

function mayStopJobs(parent: BrowserWindow): boolean {
  if (!activity.jobs) return true;
  const choice = dialog.showMessageBoxSync(parent, {
    type: 'warning',
    message: `Quit, and stop ${counted(activity.jobs, 'job')}?`,
    detail: 'Finished shots and iterations are kept. You can resume when you next open the project.',
    buttons: ['Keep running', 'Quit'],
    defaultId: 0,
    cancelId: 0,
  });
  return choice === 1;
}

function serveWindow(shown: BrowserWindow, address: string): void {
  const ours = ({ senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    belongsTo(address, senderFrame?.url);
  ipcMain.handle(CHANNELS.choosePaths, (event, request: PathRequest) =>
    ours(event) ? choosePaths(shown, request) : [],
  );
  ipcMain.on(CHANNELS.activity, (event, now: Activity) => {
    if (!ours(event)) return;
    activity = now;
    shown.setProgressBar(now.jobs ? now.fraction : -1);
  });
  ipcMain.on(CHANNELS.ready, (event) => {
    listening ||= ours(event);
    openFiles([]);
  });
  // Files wait again while the page reloads.
  shown.webContents.on('did-navigate', () => (listening = false));
  shown.on('close', (event) => mayStopJobs(shown) || event.preventDefault());
  shown.on('closed', () => (window = undefined));
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(
      menuTemplate(process.platform, (id) => window?.webContents.send(CHANNELS.command, id)),
    ),
  );
}

async function start(): Promise<void> {
  await app.whenReady();
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  // The spell checker would fetch its dictionaries.
  session.defaultSession.setSpellCheckerEnabled(false);
  const engine = await startEngine(() => (activity = { jobs: 0, fraction: 0 }));
  app.once('will-quit', (event) => {
    event.preventDefault();
    // A second app.quit() is ignored if it comes before this event has returned, as it does once the engine is gone.
    void engine.stop().then(() => app.exit());
  });
  window = openWindow(engine.address, join(app.getPath('userData'), 'window.json'));
  serveWindow(window, engine.address);
}

const launched = filesIn(process.argv, app.isPackaged).map((path) => resolve(path));
// The arguments that a second instance passes on are reordered, so it sends its files itself.
if (app.requestSingleInstanceLock({ files: launched })) {
  openFiles(launched);
  app.on('second-instance', (_event, _argv, _folder, sent) => {
    if (window?.isMinimized()) window.restore();
    window?.focus();
    openFiles((sent as { files: string[] }).files);
  });
  app.on('open-file', (event, path) => {
    event.preventDefault();
    openFiles([path]);
  });
  app.on('window-all-closed', () => app.quit());
  start().catch((error: Error) => {
    dialog.showErrorBox('Echolith cannot start', error.message);
    app.exit(1);
  });
} else {
  app.quit();
}
