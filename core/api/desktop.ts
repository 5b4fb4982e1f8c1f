/** What the Electron shell and the window say to each other. In a browser there is no shell. */

/** The commands of the menus, which the window also binds to keys. */
export const COMMANDS = {
  newProject: { menu: 'File', label: 'New project…', keys: 'CmdOrCtrl+Shift+P' },
  openProject: { menu: 'File', label: 'Open project…', keys: 'CmdOrCtrl+O' },
  closeProject: { menu: 'File', label: 'Close project', keys: '' },
  importData: { menu: 'File', label: 'Import data…', keys: 'CmdOrCtrl+I' },
  exportView: { menu: 'File', label: 'Export…', keys: 'CmdOrCtrl+E' },
  settings: { menu: 'File', label: 'Settings…', keys: 'CmdOrCtrl+,' },
  newJob: { menu: 'Job', label: 'New job…', keys: 'CmdOrCtrl+K' },
  runJob: { menu: 'Job', label: 'Run', keys: 'CmdOrCtrl+Enter' },
  loadJob: { menu: 'Job', label: 'Load job file…', keys: '' },
  saveJob: { menu: 'Job', label: 'Save job file…', keys: 'CmdOrCtrl+S' },
  examples: { menu: 'Job', label: 'Examples…', keys: '' },
  compare: { menu: 'View', label: 'Compare the selection', keys: 'CmdOrCtrl+D' },
  closeView: { menu: 'View', label: 'Close tab', keys: 'Alt+W' },
  nextView: { menu: 'View', label: 'Next tab', keys: 'Alt+]' },
  previousView: { menu: 'View', label: 'Previous tab', keys: 'Alt+[' },
  toggleJobs: { menu: 'View', label: 'Show or hide jobs', keys: 'CmdOrCtrl+J' },
  toggleParameters: { menu: 'View', label: 'Show or hide parameters', keys: 'CmdOrCtrl+B' },
  toggleTheme: { menu: 'View', label: 'Light or dark', keys: 'CmdOrCtrl+Shift+L' },
  shortcuts: { menu: 'Help', label: 'Keyboard shortcuts', keys: 'F1' },
} as const;

export type CommandId = keyof typeof COMMANDS;

export interface PathRequest {
  mode: 'open' | 'save' | 'folder';
  title: string;
  /** A suggested file name, when saving. */
  name?: string;
  multiple?: boolean;
}

export interface Activity {
  /** Jobs running or queued. */
  jobs: number;
  fraction: number;
}

/** The shell's channels, by name. */
export const CHANNELS = {
  choosePaths: 'choose-paths',
  activity: 'activity',
  command: 'command',
  files: 'files',
  ready: 'ready',
} as const;

export interface Desktop {
  /** Empty where the user cancelled. */
  choosePaths(request: PathRequest): Promise<string[]>;
  /** The path of a dropped file. */
  pathOf(file: File): string;
  showActivity(activity: Activity): void;
  /** Starts the flow of menu commands, and of files that the system asks us to open. */
  listen(onCommand: (id: CommandId) => void, onFiles: (paths: string[]) => void): void;
}
