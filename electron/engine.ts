/** The engine's process, as the shell sees it. engine-process.ts is the other end. */
import { utilityProcess } from 'electron';
import { builtFile } from '../core/system/paths';

const STOP_MILLISECONDS = 3000;

export interface Engine {
  address: string;
  /** Lets it stop its solvers and unlock its project. Solvers also end by themselves when it is gone. */
  stop(): Promise<void>;
}

export async function startEngine(onExit: () => void): Promise<Engine> {
  const child = utilityProcess.fork(builtFile('engine-process.js'), [], { serviceName: 'Echolith engine' });
  const ended = new Promise<number>((resolve) => child.once('exit', resolve));
  void ended.then(onExit);
  // The address holds the token, so it comes by message.
  const address = await new Promise<string>((resolve, reject) => {
    child.once('message', resolve);
    void ended.then((code) =>
      reject(new Error(`The engine ended with code ${code} before it was ready. Install Echolith again.`)),
    );
  });
  return {
    address,
    async stop() {
      if (child.pid === undefined) return;
      const timer = setTimeout(() => child.kill(), STOP_MILLISECONDS);
      child.postMessage('stop');
      await ended;
      clearTimeout(timer);
    },
  };
}
