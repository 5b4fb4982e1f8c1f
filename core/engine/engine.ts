/** The engine's state: the settings, and the one project that is open. It outlives any window. */
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { EngineCalls, MethodInfo, SessionCalls, Welcome, WindowCalls } from '../api/engine';
import { InputError } from '../data/errors';
import type { RunOptions } from '../jobs/protocol';
import { formSchemaOf } from '../jobs/reference';
import { METHODS } from '../methods/registry';
import { sameFile } from '../system/files';
import { packageVersion, projectsFolder, settingsFolder } from '../system/paths';
import { dataCalls } from './data-calls';
import { listFolder } from './folders';
import { importCalls } from './import-calls';
import { jobCalls } from './job-calls';
import { createProject, freeName } from './project-file';
import { openSettings } from './settings';
import { Workbench } from './workbench';

const MOST_RECENT = 8;

function methodInfos(): MethodInfo[] {
  return METHODS.map((method) => {
    const { id, title, summary, family } = method;
    const examples = method.examples.map(({ prepare, ...example }) => example);
    return { id, title, summary, family, examples, schema: formSchemaOf(method) };
  });
}

export function createEngine(windows: WindowCalls): { calls: EngineCalls; close(): Promise<void> } {
  const settings = openSettings(settingsFolder());
  const methods = methodInfos();
  let open: Workbench | undefined;

  function bench(): Workbench {
    if (!open) throw new InputError('No project is open. Open one, or make a new one.');
    return open;
  }

  function runOptions(): RunOptions {
    const { workers, backend, memory, slurm } = settings.current;
    return { workers, backend, memory, slurm };
  }

  function welcome(): Welcome {
    const { views = [], activeView, draft } = open?.project.file ?? {};
    const recent = settings.current.recent.filter((folder) => existsSync(folder));
    return {
      version: packageVersion(),
      methods,
      settings: { ...settings.current, recent },
      projectsFolder: projectsFolder(),
      project: open?.state,
      desk: open && { views, activeView, draft },
    };
  }

  async function switchTo(folder?: string): Promise<Welcome> {
    if (folder && open && sameFile(folder, open.project.folder)) return welcome();
    const previous = open;
    open = folder ? new Workbench(folder, runOptions, windows) : undefined;
    await previous?.close();
    if (folder)
      settings.change({ recent: [...new Set([folder, ...settings.current.recent])].slice(0, MOST_RECENT) });
    windows.projectChanged(open?.state);
    return welcome();
  }

  const session: SessionCalls = {
    welcome,
    changeSettings: settings.change,
    listFolder(path) {
      const known = [settings.current.lastFolder, open?.project.folder].find(
        (folder) => folder && existsSync(folder),
      );
      return listFolder(path ?? known ?? homedir());
    },
    createProject(name, parent = projectsFolder()) {
      const stem = name.replace(/[<>:"/\\|?*\p{Cc}]/gu, '-').replace(/^[. ]+|[. ]+$/g, '') || 'Project';
      const folder = resolve(
        parent,
        freeName(stem, (taken) => existsSync(join(parent, taken))),
      );
      createProject(folder);
      return switchTo(folder);
    },
    openProject: (folder) => switchTo(resolve(folder)),
    closeProject: () => switchTo(),
    saveDesk(folder, { views, activeView, draft }) {
      if (open?.project.folder !== folder) return;
      Object.assign(open.project.file, { views, activeView, draft });
      open.project.save();
    },
  };

  return {
    calls: { ...session, ...dataCalls(bench), ...jobCalls(bench), ...importCalls(bench) },
    close: async () => open?.close(),
  };
}
