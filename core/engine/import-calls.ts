import type { ImportCalls } from '../api/engine';
import { holdsShots } from '../formats/dataset';
import { gridSource } from '../formats/grid-source';
import { openTraceFile } from '../formats/open';
import { shotsSource } from '../formats/shots-source';
import { formSchemaOf } from '../jobs/reference';

export const importCalls: ImportCalls = {
  guessSource: (file) => ({ kind: holdsShots(openTraceFile(file)) ? 'shots' : 'grid', spec: { file } }),
  sourceSchemas: () => ({
    grid: formSchemaOf({ parameters: gridSource }),
    shots: formSchemaOf({ parameters: shotsSource }),
  }),
};
