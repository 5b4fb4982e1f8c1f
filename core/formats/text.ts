import { InputError } from '../data/errors';
import { formatBytes } from '../data/quantities';
import { fileSize, readBytes } from '../system/files';

export function decodeTextBytes(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'fffe' || (bytes[0] && bytes[1] === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if (mark === 'feff' || (bytes[0] === 0 && bytes[1])) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** A text file in UTF-8, UTF-16 or Windows-1252, with its lines ending in \n, and without the fences of pasted Markdown. */
export function readText(path: string, largestBytes: number): string {
  const size = fileSize(path);
  if (size > largestBytes) {
    throw new InputError(
      `${path} has ${formatBytes(size)}, and such a file may have ${formatBytes(largestBytes)}. Check that it is the right file.`,
    );
  }
  return decodeTextBytes(readBytes(path, 0, size))
    .replace(/\r\n?/g, '\n')
    .replace(/^```\w*$/gm, '');
}
