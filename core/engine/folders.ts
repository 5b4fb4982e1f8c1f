/** Folder listings, for the file picker that stands in for native dialogs in a browser. */
import { readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import type { FolderListing } from '../api/engine';
import { accessing } from '../system/files';

export function listFolder(given: string): FolderListing {
  const path = resolve(given);
  const names = accessing('read', path, () => readdirSync(path)).filter((name) => !name.startsWith('.'));
  const entries = names.flatMap((name) => {
    try {
      const status = statSync(join(path, name));
      return [{ name, path: join(path, name), folder: status.isDirectory(), bytes: status.size }];
    } catch {
      // A broken link, or an entry that we may not look at.
      return [];
    }
  });
  const { compare } = new Intl.Collator('en', { numeric: true });
  entries.sort((a, b) => Number(b.folder) - Number(a.folder) || compare(a.name, b.name));
  return { path, parent: dirname(path) === path ? undefined : dirname(path), separator: sep, entries };
}
