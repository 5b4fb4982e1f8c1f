// Writes docs/validation.md from the findings that the validation runs last recorded.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { markdownTable } from './markdown.js';

const RESULTS = 'test/validation/results';

const short = (value) =>
  typeof value !== 'number'
    ? value
    : value && Math.abs(value) < 1e-3
      ? value.toExponential().replace(/(\.\d{3})\d+/, '$1')
      : Number(value.toPrecision(4));

function limitOf({ atLeast, atMost }) {
  if (atLeast !== undefined && atMost !== undefined) return `${short(atLeast)} to ${short(atMost)}`;
  return atLeast !== undefined ? `≥ ${short(atLeast)}` : atMost !== undefined ? `≤ ${short(atMost)}` : '';
}

export function writeValidationTable() {
  const findings = readdirSync(RESULTS)
    .sort()
    .flatMap((file) => JSON.parse(readFileSync(`${RESULTS}/${file}`, 'utf8')));
  const limited = findings.filter(limitOf);
  const verdict = (finding) =>
    !limitOf(finding) ? '' : finding.met ? 'met' : `MISSED. ${finding.missed ?? ''}`;
  const rows = findings.map((one) => [
    one.source,
    one.quantity,
    short(one.published),
    short(one.ours),
    limitOf(one),
    verdict(one),
  ]);
  writeFileSync(
    'docs/validation.md',
    `# Validation

\`npm run validate\` makes these paper-scale runs and writes this page. \`npm run validate -- NAME\` repeats those of one
file in \`test/validation\`. Runs on the reference data need \`ECHOLITH_DATA\` to name its folder. Times are from the
machine described in [Performance](performance.md). Closed forms, adjoints and other quick checks are in \`npm test\`.

Of ${limited.length} figures with a limit, ${limited.filter(({ met }) => !met).length} miss it. A run that has not been made has no row.

${markdownTable([['Source', 'Quantity', 'Published', 'Ours', 'Limit', 'Verdict'], ...rows])}
`,
  );
}
