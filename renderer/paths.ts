import type { PathRequest } from '../core/api/desktop';
import FilePicker from './dialogs/FilePicker.vue';
import { desktop } from './engine';
import { ask } from './stores/dialogs';

/** Asks for paths: in a native dialog under Electron, and in our own picker in a browser. */
export async function choosePaths(request: PathRequest): Promise<string[]> {
  return desktop ? desktop.choosePaths(request) : ((await ask<string[]>(FilePicker, { request })) ?? []);
}

export function baseName(path: string): string {
  return path.split(/[\\/]/).pop() ?? path;
}
