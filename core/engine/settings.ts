import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { Settings, SettingsChanges } from '../api/engine';
import { positive, wholeCount } from '../data/fields';
import { makeFolder, writeAtomically } from '../system/files';

/** A setting that cannot be read falls back alone, and one from a later version is kept. */
const schema = z.looseObject({
  theme: z.enum(['system', 'light', 'dark']).catch('system'),
  recent: z.array(z.string()).catch([]),
  lastFolder: z.string().optional().catch(undefined),
  workers: wholeCount.optional().catch(undefined),
  backend: z.enum(['native', 'wasm']).optional().catch(undefined),
  slurm: z
    .object({ partition: z.string(), account: z.string(), time: z.string() })
    .partial()
    .optional()
    .catch(undefined),
  memory: positive.optional().catch(undefined),
});

export interface SettingsStore {
  readonly current: Settings;
  change(changes: SettingsChanges): Settings;
}

export function openSettings(folder: string): SettingsStore {
  const path = join(folder, 'settings.json');
  let current: Settings;
  try {
    current = schema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    current = schema.parse({});
  }
  return {
    get current() {
      return current;
    },
    change(changes) {
      current = schema.parse({ ...current, ...changes });
      makeFolder(folder);
      writeAtomically(path, `${JSON.stringify(current, null, 2)}\n`);
      return current;
    },
  };
}
