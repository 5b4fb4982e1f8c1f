/** A command's keys as this system writes them. */
export function keysText(keys: string): string {
  return keys.replace('CmdOrCtrl', /Mac/.test(navigator.platform) ? '⌘' : 'Ctrl');
}
