import type { MenuItemConstructorOptions } from 'electron';
import type { CommandId } from '../core/api/desktop';
import { COMMANDS } from '../core/api/desktop';

/** The window handles the keys itself, as it must in a browser, so the menus only show them. */
export function menuTemplate(
  platform: NodeJS.Platform,
  run: (id: CommandId) => void,
): MenuItemConstructorOptions[] {
  const mac = platform === 'darwin';
  const menu = (
    label: string,
    ...roles: MenuItemConstructorOptions['role'][]
  ): MenuItemConstructorOptions => {
    const own = (Object.keys(COMMANDS) as CommandId[])
      .filter((id) => COMMANDS[id].menu === label)
      .map((id) => ({
        label: COMMANDS[id].label,
        accelerator: COMMANDS[id].keys || undefined,
        registerAccelerator: false,
        click: () => run(id),
      }));
    const standard = roles.map((role) => ({ role }));
    return {
      label,
      submenu: [...own, ...(roles.length ? [{ type: 'separator' as const }] : []), ...standard],
    };
  };
  return [
    ...(mac ? [{ role: 'appMenu' as const }] : []),
    menu('File', mac ? 'close' : 'quit'),
    { role: 'editMenu' },
    menu('Job'),
    menu('View', 'zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen', 'reload'),
    ...(mac ? [{ role: 'windowMenu' as const }, menu('Help')] : [menu('Help', 'about')]),
  ];
}
