/** Progress goes to standard error, and results to standard output. */
import { formatDuration } from '../data/quantities';
import type { Emit } from '../jobs/protocol';

/** Text from a user's file cannot steer the terminal. */
function plain(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

export function print(text: string): void {
  process.stdout.write(`${plain(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function tell(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${plain(text)}\n`);
}

/** Rows in aligned columns. */
export function tabulated(rows: string[][]): string {
  const widths = rows[0]?.map((_, c) => Math.max(...rows.map((row) => row[c].length))) ?? [];
  return rows
    .map((row) =>
      row
        .map((cell, c) => cell.padEnd(widths[c]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** Rewrites one line on a terminal, and adds one every tenth of the way to a log. */
export function progressPrinter(): Emit {
  const started = performance.now();
  let tenths = -1;
  return (event) => {
    if (event.type === 'warning') tell(`Warning: ${event.message}`);
    if (event.type === 'log') tell(event.message);
    if (event.type !== 'progress') return;
    const { fraction, activity } = event;
    const left = (((performance.now() - started) / 1000) * (1 - fraction)) / fraction;
    const line = [
      `${Math.floor(100 * fraction)}%`,
      activity,
      fraction > 0.03 && left >= 1 && `${formatDuration(left)} left`,
    ]
      .filter(Boolean)
      .join(', ');
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${plain(line)}\r`);
    else if (Math.floor(10 * fraction) !== tenths) tell(line);
    tenths = Math.floor(10 * fraction);
  };
}
