// Splits text into lines and words, dropping comments and joining continued lines.
import { mix } from './name-table.js';
import { Scanner } from './scanner.js';
import { code, NEWLINE, SPACE } from './source.js';

const HASH_SIGN = code('#');
const BACKSLASH = code('\\');
export const EQUALS = code('=');

const isPlain = (byte: number): boolean =>
  byte > HASH_SIGN && byte !== EQUALS && byte !== BACKSLASH;

export class LineScanner extends Scanner {
  /** Moves to the first word of the next line that has one. The current line must be used up. */
  nextLine(): boolean {
    for (; this.position < this.bytes.length; this.position++) {
      if (this.nextWord()) return true;
    }
    this.start = this.end = this.bytes.length;
    return false;
  }

  /** Returns false at the end of the line, and stays there. */
  nextWord(): boolean {
    const bytes = this.bytes;
    let at = this.position;
    let byte = bytes[at];
    for (;;) {
      while (byte <= SPACE && byte !== NEWLINE) byte = bytes[++at];
      if (byte !== BACKSLASH || !this.#continuesLine(at)) break;
      at = Math.min(this.source.endOfLine(at) + 1, bytes.length - 1);
      byte = bytes[at];
    }
    if (byte === NEWLINE || byte === HASH_SIGN) {
      this.position = byte === NEWLINE ? at : this.source.endOfLine(at);
      return false;
    }
    this.start = at;
    let hash = 0;
    do {
      hash = mix(hash, byte);
      byte = bytes[++at];
    } while (
      byte > HASH_SIGN
        ? byte !== BACKSLASH || !this.#continuesLine(at)
        : byte > SPACE && byte !== HASH_SIGN
    );
    this.hash = hash;
    this.position = this.end = at;
    return true;
  }

  /** Moves to the `pin` of a plain `pin=net`, if that is next. The next word is then the net. */
  nextPin(): boolean {
    const bytes = this.bytes;
    let at = this.position;
    if (bytes[at++] !== SPACE) return false;
    const start = at;
    let hash = 0;
    for (; isPlain(bytes[at]); at++) hash = mix(hash, bytes[at]);
    if (at === start || bytes[at] !== EQUALS || !isPlain(bytes[at + 1])) return false;
    this.start = start;
    this.end = at;
    this.hash = hash;
    this.position = at + 1;
    return true;
  }

  /** Moves to a word that must follow on this line. */
  expectWord(wanted: string): void {
    if (!this.nextWord()) throw this.error(`expected ${wanted} before the end of the line`);
  }

  expectEndOfLine(): void {
    if (this.nextWord()) throw this.unexpected('the end of the line');
  }

  /** The rest of the line. */
  words(): string[] {
    const words: string[] = [];
    while (this.nextWord()) words.push(this.text());
    return words;
  }

  skipLine(): void {
    while (this.nextWord());
  }

  #continuesLine(backslash: number): boolean {
    let at = backslash + 1;
    while (this.bytes[at] <= SPACE && this.bytes[at] !== NEWLINE) at++;
    return this.bytes[at] === NEWLINE;
  }
}
