/** The entry of the utility process that the engine runs in. */
import { startServer } from '../core/engine/server';

const server = await startServer();
process.parentPort.once('message', () => server.close().then(() => process.exit()));
process.parentPort.postMessage(server.address);
