/** The one window: sandboxed, kept to the engine's address, and where the user last left it. */
import { readFileSync } from 'node:fs';
import type { Rectangle } from 'electron';
import { BrowserWindow, nativeTheme, screen } from 'electron';
import { DARK, LIGHT } from '../core/figure/painter';
import { writeAtomically } from '../core/system/files';
import { builtFile } from '../core/system/paths';

interface Placement {
  bounds?: Rectangle;
  maximised?: boolean;
}

/** The address ends in a slash after the token, so nothing on another host or port begins with it. */
export function belongsTo(address: string, url?: string): boolean {
  return url?.startsWith(address) ?? false;
}

/** A place on a screen that has since been unplugged is forgotten. */
function rememberedPlacement(file: string): Placement {
  try {
    const { bounds, maximised } = JSON.parse(readFileSync(file, 'utf8')) as Required<Placement>;
    const [x, y] = [bounds.x + bounds.width / 2, bounds.y + 20];
    const visible = screen
      .getAllDisplays()
      .some(
        ({ workArea: area }) =>
          x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height,
      );
    return { bounds: visible ? bounds : undefined, maximised };
  } catch {
    return {};
  }
}

export function openWindow(address: string, placementFile: string): BrowserWindow {
  const { bounds, maximised } = rememberedPlacement(placementFile);
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    ...bounds,
    minWidth: 1024,
    minHeight: 640,
    show: false,
    backgroundColor: (nativeTheme.shouldUseDarkColors ? DARK : LIGHT).paper,
    webPreferences: {
      preload: builtFile('electron', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => belongsTo(address, event.url) || event.preventDefault());
  webContents.on('will-attach-webview', (event) => event.preventDefault());
  // The engine holds all that matters, so a window that has crashed loses nothing by loading again.
  webContents.on(
    'render-process-gone',
    (_event, { reason }) => ['crashed', 'oom', 'killed'].includes(reason) && webContents.reload(),
  );
  window.once('ready-to-show', () => (maximised ? window.maximize() : window.show()));
  window.on('close', () => {
    try {
      writeAtomically(
        placementFile,
        JSON.stringify({ bounds: window.getNormalBounds(), maximised: window.isMaximized() }),
      );
    } catch {
      // A full disk must not keep the window from closing.
    }
  });
  void window.loadURL(address);
  return window;
}
