import { once } from 'node:events';
import { get } from 'node:http';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { decode, encode } from '../../core/api/codec';
import { InputError } from '../../core/data/errors';
import { startServer } from '../../core/engine/server';
import { scratchFolder } from '../support/scratch';

process.env.ECHOLITH_HOME = scratchFolder();
const server = await startServer();
afterAll(() => server.close());
const { port, pathname, origin } = new URL(server.address);

async function request(path: string, headers = {}) {
  const [response] = await once(get({ host: '127.0.0.1', port, path, headers }), 'response');
  response.resume();
  return response;
}

function connects(path: string, headers = {}) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, { headers });
  return once(socket, 'open').then(
    () => (socket.close(), true),
    () => false,
  );
}

test('the window is served to whoever has the token, under a strict policy', async () => {
  const { statusCode, headers } = await request(pathname);
  expect([statusCode, headers['content-security-policy']]).toEqual([
    200,
    expect.stringContaining("default-src 'none'; script-src 'self';"),
  ]);
  expect(await connects(`${pathname}calls`, { origin })).toBe(true);
});

test('a tunnel may give it another port', async () => {
  expect(
    (await request(pathname, { host: 'localhost:9999', origin: 'http://localhost:9999' })).statusCode,
  ).toBe(200);
});

test.each([
  ['no token', '/', {}],
  ['a wrong token', `/${'0'.repeat(48)}/`, {}],
  ['a foreign Host', pathname, { host: `example.invalid:${port}` }],
  ['a foreign Origin', pathname, { origin: 'http://example.invalid' }],
  ['the Origin of another local port', pathname, { origin: 'http://127.0.0.1:1' }],
])('%s is refused', async (_, path, headers) => {
  expect((await request(path, headers)).statusCode).toBe(403);
  expect(await connects(`${path}calls`, headers)).toBe(false);
});

test('nothing but the window’s own files is served', async () => {
  expect((await request(`${pathname}../echolith.js`)).statusCode).toBe(404);
});

test('a message that cannot be read closes its socket, and the engine lives on', async () => {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${pathname}calls`);
  await once(socket, 'open');
  socket.send('nonsense');
  await once(socket, 'close');
  expect((await request(pathname)).statusCode).toBe(200);
});

test('a port in use is bad input', async () => {
  await expect(startServer(Number(port))).rejects.toThrow(/is in use/);
});

test('messages keep their arrays, text, errors and non-finite numbers', () => {
  const message = fc.record({
    a: fc.float32Array(),
    b: fc.uint8Array(),
    c: fc.float64Array(),
    text: fc.string({ unit: 'grapheme' }),
  });
  fc.assert(
    fc.property(message, (sent) => void expect(decode(encode(sent).buffer)).toEqual(sent)),
    { seed: 1 },
  );
  const received = decode(encode([NaN, -Infinity, new InputError('No.', ['model'])]).buffer);
  expect(received).toMatchObject([NaN, -Infinity, { name: 'InputError', message: 'No.', field: ['model'] }]);
});
