import { extname } from 'node:path';
import type { BrowserWindow, OpenDialogOptions } from 'electron';
import { dialog } from 'electron';
import type { PathRequest } from '../core/api/desktop';

export async function choosePaths(
  parent: BrowserWindow,
  { mode, title, name, multiple }: PathRequest,
): Promise<string[]> {
  if (mode === 'save') {
    const extension = extname(name ?? '').slice(1);
    const { canceled, filePath } = await dialog.showSaveDialog(parent, {
      title,
      defaultPath: name,
      filters: extension ? [{ name: extension.toUpperCase(), extensions: [extension] }] : [],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? [] : [filePath];
  }
  const properties: OpenDialogOptions['properties'] =
    mode === 'folder' ? ['openDirectory', 'createDirectory'] : ['openFile'];
  if (multiple) properties.push('multiSelections');
  return (await dialog.showOpenDialog(parent, { title, properties })).filePaths;
}
