/** Kernels as WebAssembly SIMD, assembled by binaryen. It needs no compiler, and addresses at most 4 GiB. */
import type { Backend, Region } from './backend';
import { emitTapsWasm, emitWasm, WASM_MAX_PAGES } from './emit-wasm';
import type { Precision } from './lowering';

const PAGE = 65536;
export const WASM_MEMORY_LIMIT = WASM_MAX_PAGES * PAGE;

const modules = new Map<string, WebAssembly.Module>();

export async function openWasmBackend(precision: Precision): Promise<Backend> {
  const { default: binaryen } = await import('binaryen');
  // Shared memory stays in place as it grows, so arrays handed out earlier remain valid.
  const memory = new WebAssembly.Memory({ initial: 1, maximum: WASM_MAX_PAGES, shared: true });
  const functions: ((argumentAddress: number) => void)[] = [];
  const specialised = new Map<string, number>();

  function assemble(text: string): WebAssembly.Module {
    const parsed = binaryen.parseText(text);
    try {
      parsed.setFeatures(binaryen.Features.SIMD128 | binaryen.Features.Atomics);
      // Folds each value into its use, which keeps the engine from loading all operands first and spilling them.
      parsed.runPasses(['simplify-locals-notee-nostructure', 'vacuum']);
      return new WebAssembly.Module(new Uint8Array(parsed.emitBinary()));
    } finally {
      parsed.dispose();
    }
  }

  function instantiate(text: string): number {
    const module = modules.get(text) ?? assemble(text);
    modules.set(text, module);
    const first = functions.length;
    const { exports } = new WebAssembly.Instance(module, { host: { memory } });
    functions.push(...(Object.values(exports) as typeof functions));
    return first;
  }

  return {
    name: 'wasm',
    variant: 'simd128',
    reserve(byteLength): Region {
      const pages = Math.ceil(byteLength / PAGE);
      if (memory.buffer.byteLength + pages * PAGE > WASM_MEMORY_LIMIT) {
        throw new Error(
          'This job needs more than the 4 GiB that WebAssembly can address. ' +
            'Install a C compiler, or set a smaller memory budget.',
        );
      }
      const address = memory.grow(pages) * PAGE;
      return { buffer: memory.buffer, byteOffset: address, byteLength, address };
    },
    compile: (kernel) => instantiate(emitWasm(kernel, precision)),
    specialise(kernel, fixed) {
      const key = [kernel.key, fixed.strides, fixed.ones].join();
      const entry = specialised.get(key) ?? instantiate(emitWasm(kernel, precision, fixed));
      specialised.set(key, entry);
      return entry;
    },
    compileTaps() {
      const inject = instantiate(emitTapsWasm(precision));
      return [inject, inject + 1];
    },
    execute({ buffer, byteOffset, address }, length) {
      const commands = new Float64Array(buffer, byteOffset, length);
      for (let i = 0; i < length; i += commands[i]) functions[commands[i + 1]](address + 8 * (i + 2));
    },
  };
}
