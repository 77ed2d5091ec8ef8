// Maps names to numbers without making strings: a key is a range of the file's bytes.
import { enlarged, lastAtMost } from '../netlist/int-list.js';
import type { Source } from './source.js';

/**
 * Folds one more byte into a name's hash. The hash is weak on purpose: names that are numbered in
 * sequence land in neighbouring buckets, so most look-ups hit the processor's cache.
 */
export function mix(hash: number, byte: number): number {
  // Times 31, in few enough bytecodes to be inlined everywhere.
  return ((hash << 5) - hash + byte) | 0;
}

export const ABSENT = -1;

const NEXT = 0;
const HASH = 1;
const START = 2;
const LENGTH = 3;
const VALUE = 4;
const STRIDE = 5;
// About a name's share of a file.
const BYTES_PER_NAME = 32;
const LARGE = 1 << 16;

const sizeFor = (bytes: number): number => 2 ** Math.ceil(Math.log2(16 + bytes / BYTES_PER_NAME));

export class NameTable {
  readonly #source: Source;
  readonly #bytes: Buffer;
  #buckets: Int32Array;
  #entries: Int32Array;
  // Entry 0 is left empty, to end the chains.
  #end = STRIDE;

  /** It starts with room for the names in this many bytes. */
  constructor(
    source: Source,
    readonly expectedBytes: number,
  ) {
    this.#source = source;
    this.#bytes = source.bytes;
    const size = sizeFor(expectedBytes);
    this.#buckets = new Int32Array(size);
    this.#entries = new Int32Array(size * STRIDE);
  }

  find(start: number, end: number, hash: number): number {
    const bytes = this.#bytes;
    const view = this.#source.view;
    const entries = this.#entries;
    const length = end - start;
    let entry = this.#buckets[hash & (this.#buckets.length - 1)];
    for (; entry !== 0; entry = entries[entry + NEXT]) {
      if (entries[entry + HASH] !== hash || entries[entry + LENGTH] !== length) continue;
      const other = entries[entry + START];
      let same = 0;
      while (
        same + 4 <= length &&
        view.getInt32(start + same, true) === view.getInt32(other + same, true)
      )
        same += 4;
      while (same < length && bytes[start + same] === bytes[other + same]) same++;
      if (same === length) return entries[entry + VALUE];
    }
    return ABSENT;
  }

  /** For a name that the reader knows, and the file may use. */
  findText(text: string): number | undefined {
    const entries = this.#entries;
    const hash = Buffer.from(text).reduce(mix, 0);
    let entry = this.#buckets[hash & (this.#buckets.length - 1)];
    for (; entry !== 0; entry = entries[entry + NEXT]) {
      const start = entries[entry + START];
      if (this.#source.text(start, start + entries[entry + LENGTH]) === text)
        return entries[entry + VALUE];
    }
    return undefined;
  }

  add(start: number, end: number, hash: number, value: number): void {
    if (this.#end === this.#entries.length) this.#grow(this.#bytes.length - start);
    const entries = this.#entries;
    const entry = this.#end;
    const bucket = hash & (this.#buckets.length - 1);
    this.#end += STRIDE;
    entries[entry + NEXT] = this.#buckets[bucket];
    entries[entry + HASH] = hash;
    entries[entry + START] = start;
    entries[entry + LENGTH] = end - start;
    entries[entry + VALUE] = value;
    this.#buckets[bucket] = entry;
  }

  /** The last name whose value is at most this one. Values must have been added in order. */
  atOrBefore(value: number): { name: string; value: number } | undefined {
    const entries = this.#entries;
    const valueAt = (index: number): number => entries[(index + 1) * STRIDE + VALUE];
    const entry = (lastAtMost(this.#end / STRIDE - 1, valueAt, value) + 1) * STRIDE;
    if (entry === 0) return undefined;
    const start = entries[entry + START];
    return {
      name: this.#source.text(start, start + entries[entry + LENGTH]),
      value: entries[entry + VALUE],
    };
  }

  nameOf(value: number): string | undefined {
    const found = this.atOrBefore(value);
    return found?.value === value ? found.name : undefined;
  }

  /** A copy cannot be interrupted, so a table that turns out large gets room for the rest of the file. */
  #grow(bytesLeft: number): void {
    const old = this.#buckets.length;
    const size = Math.max(2 * old, old < LARGE ? 0 : sizeFor(bytesLeft));
    const entries = enlarged(this.#entries, new Int32Array(size * STRIDE));
    const buckets = new Int32Array(size);
    for (let entry = STRIDE; entry < this.#end; entry += STRIDE) {
      const bucket = entries[entry + HASH] & (buckets.length - 1);
      entries[entry + NEXT] = buckets[bucket];
      buckets[bucket] = entry;
    }
    this.#entries = entries;
    this.#buckets = buckets;
  }
}
