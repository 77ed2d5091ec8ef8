// A file's decoded bytes, and errors that point into them.
import { isUtf8 } from 'node:buffer';
import { addon } from '../addon/addon.js';
import { InputError } from '../base/errors.js';
import { quote } from '../base/text.js';
import type { Origin } from '../netlist/hierarchy/module.js';

export const NEWLINE = 10;
export const RETURN = 13;
export const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;

/** How many bytes a reader takes between two yields. */
export const BYTES_PER_STEP = 1 << 16;

export function code(character: string): number {
  return character.charCodeAt(0);
}

export function isDigit(byte: number): boolean {
  return byte >= 48 && byte <= 57;
}

const MAX_TEXT_BYTES = 1 << 24;

export class Source implements Origin {
  /** Whether `file` is a path, beside which other files can be looked for. */
  readonly isOnDisk: boolean;
  /** Whether the last newline had to be added. */
  readonly endsMidLine: boolean;
  /** For comparing several bytes at once. */
  readonly view: DataView;

  /** @param bytes Text is UTF-8 or a superset of ASCII, and ends in a newline that stops every scan. */
  constructor(
    readonly file: string,
    readonly bytes: Buffer,
    { isOnDisk = false, endsMidLine = false } = {},
  ) {
    this.isOnDisk = isOnDisk;
    this.endsMidLine = endsMidLine;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** What is not UTF-8 is taken as Latin-1, so that different names stay different. */
  text(start: number, end: number): string {
    if (end - start > MAX_TEXT_BYTES)
      throw this.error(start, 'this name or value is longer than 16 MB');
    const text = this.bytes.toString('utf8', start, end);
    const isLatin1 = text.includes('\ufffd') && !isUtf8(this.bytes.subarray(start, end));
    return isLatin1 ? this.bytes.toString('latin1', start, end) : text;
  }

  quote(start: number, end: number): string {
    return quote(this.text(start, Math.min(end, start + 400)));
  }

  matches(start: number, end: number, word: string): boolean {
    if (end - start !== word.length) return false;
    for (let i = 0; i < word.length; i++) {
      if (this.bytes[start + i] !== word.charCodeAt(i)) return false;
    }
    return true;
  }

  endOfLine(offset: number): number {
    const end = this.bytes.indexOf(NEWLINE, offset);
    return end < 0 ? this.bytes.length : end;
  }

  /** Just past the block comment that starts here. */
  endOfComment(start: number): number {
    const end = this.bytes.indexOf('*/', start + 2);
    if (end < 0) throw this.error(start, 'this comment never ends; was the file truncated?');
    return end + 2;
  }

  /** Just past the quoted string that starts here. */
  endOfString(start: number): number {
    const { bytes } = this;
    for (let at = start + 1; at < bytes.length; at++) {
      if (bytes[at] === QUOTE) return at + 1;
      if (bytes[at] === BACKSLASH) at++;
    }
    throw this.error(start, 'this string never ends; was the file truncated?');
  }

  error(place: number, cause: string): InputError {
    const CONTEXT = 100;
    const { bytes } = this;
    const offset = Math.min(place, bytes.length - 1);
    const before = bytes.subarray(0, Math.max(offset, 0));
    const [line, lineStart] = [1 + countNewlines(before), before.lastIndexOf(NEWLINE) + 1];
    const lineEnd = this.endOfLine(offset);
    const [from, to] = [Math.max(lineStart, offset - CONTEXT), Math.min(lineEnd, offset + CONTEXT)];
    const text = this.text(from, to).replaceAll('\t', ' ').trim();
    const excerpt = `${from > lineStart ? '…' : ''}${text}${to < lineEnd ? '…' : ''}`;
    return new InputError(cause, { file: this.file, line, excerpt });
  }

  errorOnLine(line: number, cause: string): InputError {
    let offset = 0;
    for (let at = 1; at < line && offset < this.bytes.length; at++)
      offset = this.endOfLine(offset) + 1;
    return this.error(offset, cause);
  }
}

function countNewlines(bytes: Buffer): number {
  // An error cannot be made in steps, and only the addon counts a large file in a moment.
  if (bytes.length > BYTES_PER_STEP) return addon().countNewlines(bytes);
  return bytes.reduce((count, byte) => count + Number(byte === NEWLINE), 0);
}
