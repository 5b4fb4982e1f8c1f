import { setDenseKernel } from '../numerics/dense/kernel';
import type { BackendName } from './backend';
import { nativeDenseKernel } from './dense-c';
import { wasmDenseKernel } from './dense-wasm';
import type { InstructionSetName } from './emit-c';
import { supportedInstructionSets } from './native-backend';

/** Runs this thread's dense algebra on a vector back end. Nothing is compiled until a large product needs it. */
export async function installDenseKernel(
  backend: BackendName,
  instructionSet?: InstructionSetName,
): Promise<void> {
  if (backend === 'wasm') {
    const { default: binaryen } = await import('binaryen');
    setDenseKernel(() => wasmDenseKernel(binaryen));
    return;
  }
  const koffi = await import('koffi');
  const set = instructionSet ?? (await supportedInstructionSets())[0];
  setDenseKernel(() => nativeDenseKernel(koffi, set));
}
