/** The files through which a run and its array tasks meet, in a folder that all nodes share. */
import { join } from 'node:path';
import type { BackendName } from '../../stencil/backend';

export interface Brief {
  task: string;
  setup: unknown;
  backend: BackendName;
}

export function exchangeIn(
  folder: string,
): { brief: string } & Record<'item' | 'result' | 'failure', (index: number) => string> {
  return {
    brief: join(folder, 'brief'),
    item: (index) => join(folder, `item-${index}`),
    result: (index) => join(folder, `result-${index}`),
    failure: (index) => join(folder, `failure-${index}`),
  };
}
