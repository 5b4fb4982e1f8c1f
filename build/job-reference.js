import { markdownTable } from './markdown.js';

/** The page, from what `echolith methods --json --keys` prints. */
export function jobReference(methods) {
  const link = ({ id }) => `[\`${id}\`](methods/${id}.md)`;
  const overview = methods.map((method) => [method.family, link(method), method.summary]);
  const sections = methods.map(
    ({ id, title, examples, keys }) =>
      `## ${id}\n\n[${title}](methods/${id}.md). Examples: ${examples.map((name) => `\`${name}\``).join(', ')}.\n\n${markdownTable(keys)}\n`,
  );
  return `# Methods and their job keys

\`npm run docs\` writes this page from the methods' schemas, and \`echolith methods ID\` prints a part of it. Units are
metres, seconds and hertz. The keys of a model, shot or table file are the same in every job: see [Formats](formats.md).

${markdownTable([['Family', 'Method', 'Does'], ...overview])}

${sections.join('\n')}`;
}
