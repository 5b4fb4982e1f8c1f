/** The window's line to the engine, and to the Electron shell where there is one. */
import { createBirpc } from 'birpc';
import { ref } from 'vue';
import { decode, encode } from '../core/api/codec';
import type { Desktop } from '../core/api/desktop';
import type { EngineCalls, WindowCalls } from '../core/api/engine';

export const desktop = (window as { echolithDesktop?: Desktop }).echolithDesktop;
export const disconnected = ref(false);

const socket = new WebSocket(new URL('calls', location.href).href.replace(/^http/, 'ws'));
socket.binaryType = 'arraybuffer';
socket.addEventListener('close', () => (disconnected.value = true));
const opened = new Promise((resolve) => socket.addEventListener('open', resolve));

/** The session's store fills these in. */
export const listeners: WindowCalls = { projectChanged: () => undefined, jobChanged: () => undefined };

export const engine = createBirpc<EngineCalls, WindowCalls>(listeners, {
  post: (bytes) => opened.then(() => socket.send(bytes)),
  on: (receive) => socket.addEventListener('message', ({ data }) => receive(data)),
  serialize: encode,
  deserialize: decode,
  timeout: -1,
});
