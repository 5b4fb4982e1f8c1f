/** Serves the window and its calls on the loopback interface, to whoever knows this launch's token. */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import type { BirpcReturn } from 'birpc';
import { createBirpc } from 'birpc';
import type { WebSocket } from 'ws';
import { WebSocketServer } from 'ws';
import { decode, encode } from '../api/codec';
import type { EngineCalls, WindowCalls } from '../api/engine';
import { InputError } from '../data/errors';
import { errorCode } from '../system/files';
import { builtFile } from '../system/paths';
import { createEngine } from './engine';

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

const HEADERS = {
  // The component kit writes its styles at run time.
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' blob: data:; font-src 'self'; " +
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

export interface Server {
  /** With the token. */
  address: string;
  close(): Promise<void>;
}

/** The path after the token, or nothing where the request must be refused. Any port will do, for tunnels. */
function admitted(
  { headers: { host = '', origin }, url = '' }: IncomingMessage,
  token: string,
): string | undefined {
  if (
    !/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host) ||
    (origin !== undefined && origin !== `http://${host}`)
  )
    return undefined;
  const [, given = '', path = ''] = /^\/([^/?]*)\/([^?]*)/.exec(url) ?? [];
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b) ? path : undefined;
}

/** Only these files are served, so no request can name another. */
function windowFiles(): Map<string, Buffer> {
  const root = builtFile('window');
  const names = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter(
    (name) => extname(name) in CONTENT_TYPES,
  );
  return new Map(names.map((name) => [name.replaceAll(sep, '/'), readFileSync(join(root, name))]));
}

export async function startServer(port = 0): Promise<Server> {
  const token = randomBytes(24).toString('hex');
  const files = windowFiles();
  const windows = new Set<BirpcReturn<WindowCalls, EngineCalls>>();
  const engine = createEngine({
    projectChanged: (project) => windows.forEach((window) => window.projectChanged.asEvent(project)),
    jobChanged: (job) => windows.forEach((window) => window.jobChanged.asEvent(job)),
  });

  function connect(socket: WebSocket): void {
    socket.binaryType = 'arraybuffer';
    const window = createBirpc<WindowCalls, EngineCalls>(engine.calls, {
      post: (bytes) => socket.send(bytes),
      on: (receive) =>
        socket.on('message', (bytes) => Promise.resolve(receive(bytes)).catch(() => socket.close())),
      serialize: encode,
      deserialize: decode,
    });
    windows.add(window);
    socket.on('error', () => socket.terminate()).on('close', () => windows.delete(window));
  }

  const sockets = new WebSocketServer({ noServer: true, maxPayload: 2 ** 30 });
  const server = createServer((request, response) => {
    const path = admitted(request, token);
    const name = path || 'index.html';
    const file = files.get(name);
    if (path === undefined)
      response.writeHead(403, HEADERS).end('Open the whole address that Echolith printed.\n');
    else if (!file) response.writeHead(404, HEADERS).end();
    else response.writeHead(200, { ...HEADERS, 'Content-Type': CONTENT_TYPES[extname(name)] }).end(file);
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (admitted(request, token) === 'calls') sockets.handleUpgrade(request, socket, head, connect);
    else socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
  });
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error) => {
    if (!['EADDRINUSE', 'EACCES'].includes(errorCode(error))) throw error;
    throw new InputError(`Port ${port} is in use or not allowed. Choose another, or leave --port out.`);
  });

  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    async close() {
      await engine.close();
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };
}
