const cell = (value) => String(value ?? '').replace(/[|<*]/g, '\\$&');

/** The first row is the heading. */
export function markdownTable([heading, ...rows]) {
  return [heading, heading.map(() => '---'), ...rows]
    .map((row) => `| ${row.map(cell).join(' | ')} |`)
    .join('\n');
}
