/**
 * The entry of a solver process. Its main thread only passes messages, so it notices at once when its parent
 * has gone, however busy the job's own thread is.
 */
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { toFailure } from '../data/errors';
import { NO_COMPILER } from '../stencil/compiler';
import type { Emit, Order, SolverMessage } from './protocol';

function supervise(order: Order): void {
  const send = (message: SolverMessage): void => void (process.connected && process.send?.(message));
  const worker = new Worker(new URL(import.meta.url), { workerData: order });
  worker.on('message', send);
  worker.on('error', (error) => send({ type: 'failed', failure: toFailure(error) }));
  worker.on('exit', (code) =>
    send({ type: 'failed', failure: toFailure(`The solver ended with code ${code} before its work did.`) }),
  );
}

async function carryOut(order: Order, emit: Emit): Promise<unknown> {
  if (order.kind === 'run') return (await import('./execute')).executeJob(order.request, emit);
  if (order.kind === 'example') return (await import('./examples')).writeExample(order.request, emit);
  const { summary, plan } = await (await import('./planning')).planJob(order.request, emit);
  return { ...summary, sketch: order.request.previews ? plan.sketch?.() : undefined };
}

/** A job that needs a kernel which was not prebuilt, and cannot be compiled here, goes on in WebAssembly. */
async function withFallback(order: Order, emit: Emit): Promise<unknown> {
  try {
    return await carryOut(order, emit);
  } catch (error) {
    if (toFailure(error).message !== NO_COMPILER || order.request.backend) throw error;
    emit({
      type: 'log',
      message: `Running on WebAssembly, since this job needs a kernel that is not prebuilt and ${NO_COMPILER}.`,
    });
    return carryOut(
      { ...order, request: { ...order.request, backend: 'wasm', resume: true } } as Order,
      emit,
    );
  }
}

if (isMainThread) {
  process.once('message', supervise);
  // process.exit would wait for threads that are inside a kernel.
  process.once('disconnect', () => process.kill(process.pid, 'SIGKILL'));
} else {
  const send = (message: SolverMessage): void => parentPort?.postMessage(message);
  withFallback(workerData, send).then(
    (result) => send({ type: 'done', result }),
    (error) => send({ type: 'failed', failure: toFailure(error) }),
  );
}
