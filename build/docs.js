// `npm run docs`: writes the generated pages.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { writeValidationTable } from './validation-table.js';
import { jobReference } from './job-reference.js';

const methods = JSON.parse(
  execFileSync(process.execPath, ['dist/echolith.js', 'methods', '--json', '--keys'], { maxBuffer: 2 ** 26 }),
);
writeFileSync('docs/job-reference.md', jobReference(methods));
writeValidationTable();
