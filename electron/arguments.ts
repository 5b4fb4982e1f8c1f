/** The files among a launch's arguments. Unpackaged, the first that is no switch is the application's folder. */
export function filesIn(argv: string[], packaged: boolean): string[] {
  return argv
    .slice(1)
    .filter((argument) => !argument.startsWith('-'))
    .slice(packaged ? 0 : 1);
}
