/** All that the window can ask of the shell. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Desktop } from '../core/api/desktop';
import { CHANNELS } from '../core/api/desktop';

const desktop: Desktop = {
  choosePaths: (request) => ipcRenderer.invoke(CHANNELS.choosePaths, request),
  pathOf: (file) => webUtils.getPathForFile(file),
  showActivity: (activity) => ipcRenderer.send(CHANNELS.activity, activity),
  listen(onCommand, onFiles) {
    ipcRenderer.on(CHANNELS.command, (_event, id) => onCommand(id));
    ipcRenderer.on(CHANNELS.files, (_event, paths) => onFiles(paths));
    ipcRenderer.send(CHANNELS.ready);
  },
};

contextBridge.exposeInMainWorld('echolithDesktop', desktop);
