import { fileURLToPath } from 'node:url';

/**
 * The files among a launch's arguments. Unpackaged, the first that is no switch is the application's folder.
 * A Linux desktop may pass URLs.
 */
export function filesIn(argv: string[], packaged: boolean): string[] {
  return argv
    .slice(1)
    .filter((argument) => !argument.startsWith('-'))
    .slice(packaged ? 0 : 1)
    .map((argument) => (argument.startsWith('file://') ? fileURLToPath(argument) : argument));
}
