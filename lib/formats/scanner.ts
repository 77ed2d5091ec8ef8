// The state that the text readers' scanners have in common.
import type { InputError } from '../base/errors.js';
import type { Steps } from '../base/run.js';
import type { Module } from '../netlist/hierarchy/module.js';
import { MAX_MODULES, MAX_PORTS } from '../netlist/limits.js';
import { ABSENT, mix, NameTable } from './name-table.js';
import { BYTES_PER_STEP, type Source } from './source.js';

export class Scanner {
  readonly bytes: Buffer;
  /** Those of the current module's nets. */
  names: NameTable;
  /** The next byte to read. */
  position = 0;
  /** The current token, and its hash if it is a name. */
  start = 0;
  end = 0;
  hash = 0;
  readonly #symbolIndices: NameTable;
  readonly #symbols: string[] = [];
  #scopeCount = 0;

  constructor(readonly source: Source) {
    this.bytes = source.bytes;
    this.names = new NameTable(source, 0);
    this.#symbolIndices = new NameTable(source, 0);
  }

  /** Starts a module's names. Most large files are one module, so the first gets room for all. */
  openScope(): NameTable {
    if (this.#scopeCount === MAX_MODULES) throw this.error(`more than ${MAX_MODULES} modules`);
    this.names = new NameTable(this.source, this.#scopeCount++ === 0 ? this.bytes.length : 0);
    return this.names;
  }

  /** Like `text`, but makes each string once. For the names of gate types and pins. */
  symbol(): string {
    // Most pins have one letter.
    if (this.end - this.start === 1 && this.bytes[this.start] < 0x80)
      return String.fromCharCode(this.bytes[this.start]);
    let index = this.#symbolIndices.find(this.start, this.end, this.hash);
    if (index === ABSENT) {
      if (this.#symbols.length === 4 * MAX_PORTS)
        throw this.error('too many different module and pin names');
      index = this.#symbols.push(this.text()) - 1;
      this.#symbolIndices.add(this.start, this.end, this.hash, index);
    }
    return this.#symbols[index];
  }

  /** Makes a range of the file the current token, without moving on. */
  select(start: number, end: number): void {
    this.start = start;
    this.end = end;
    let hash = 0;
    for (let at = start; at < end; at++) hash = mix(hash, this.bytes[at]);
    this.hash = hash;
  }

  text(): string {
    return this.source.text(this.start, this.end);
  }

  is(word: string): boolean {
    return this.source.matches(this.start, this.end, word);
  }

  /** The node of the net that the current token names, made on first mention. */
  net(module: Module): number {
    let node = this.names.find(this.start, this.end, this.hash);
    if (node === ABSENT) {
      node = module.addNet(this.start);
      this.names.add(this.start, this.end, this.hash, node);
    }
    return node;
  }

  error(cause: string): InputError {
    return this.source.error(this.start, cause);
  }

  unexpected(wanted: string): InputError {
    if (this.start < this.bytes.length) {
      return this.error(`expected ${wanted}, found ${this.source.quote(this.start, this.end)}`);
    }
    return this.error(`expected ${wanted}, but the file ends here; was it truncated?`);
  }

  /** Calls `readOne` until it returns false, yielding on the way. */
  *repeat(readOne: () => boolean): Steps<void> {
    while (this.#readSome(readOne)) yield this.position / this.bytes.length;
  }

  #readSome(readOne: () => boolean): boolean {
    const limit = this.position + BYTES_PER_STEP;
    while (this.position < limit) if (!readOne()) return false;
    return true;
  }
}
