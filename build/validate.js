// `npm run validate`: the paper-scale runs, then their table. Its arguments choose test files.
import './ensure.js';
import { spawnSync } from 'node:child_process';
import { writeValidationTable } from './validation-table.js';

const vitest = [
  'node_modules/vitest/vitest.mjs',
  'run',
  '--config',
  'vitest.validate.config.js',
  ...process.argv.slice(2),
];
const { status } = spawnSync(process.execPath, vitest, { stdio: 'inherit' });
writeValidationTable();
process.exit(status ?? 1);
