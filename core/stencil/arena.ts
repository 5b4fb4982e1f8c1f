import type { Backend, Region } from './backend';

const CHUNK_BYTES = 64 * 2 ** 20;
const ALIGNMENT = 64;
/** Vector loads may reach this far past either end of an array. */
const GUARD_BYTES = 256;

/** A position in an arena, to which it can be unwound. */
export interface ArenaMark {
  chunk: number;
  offset: number;
  used: number;
}

/** A stack of allocations. Unwinding keeps the pages, since touching a page for the first time is dear. */
export class Arena {
  private readonly chunks: Region[] = [];
  mark: ArenaMark = { chunk: 0, offset: GUARD_BYTES, used: 0 };

  constructor(private readonly backend: Backend) {}

  allocate(byteLength: number): Region {
    const padded = Math.ceil(byteLength / ALIGNMENT) * ALIGNMENT;
    let { chunk, offset } = this.mark;
    for (;;) {
      this.chunks[chunk] ??= this.backend.reserve(Math.max(CHUNK_BYTES, padded + 2 * GUARD_BYTES));
      if (offset + padded + GUARD_BYTES <= this.chunks[chunk].byteLength) break;
      chunk++;
      offset = GUARD_BYTES;
    }
    this.mark = { chunk, offset: offset + padded, used: this.mark.used + padded };
    const { buffer, byteOffset, address } = this.chunks[chunk];
    return { buffer, byteOffset: byteOffset + offset, byteLength, address: address + offset };
  }
}
