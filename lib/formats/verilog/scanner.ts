// Splits Verilog into tokens, dropping comments, attributes and harmless directives.
import { mix } from '../name-table.js';
import { NeedsYosys } from '../parsed.js';
import { Scanner } from '../scanner.js';
import { code, isDigit, SPACE } from '../source.js';

// A one-character symbol's token is its byte; the others are negative.
export const END = -1;
export const NAME = -2;
/** Never a keyword. The token's range leaves out the backslash. */
const ESCAPED_NAME = -3;
export const NUMBER = -4;
export const XNOR = -5;
export const LOGICAL_AND = -6;
export const LOGICAL_OR = -7;
const STRING = -8;
/** One that changes the text, such as a macro. */
export const DIRECTIVE = -9;

const [
  SLASH,
  STAR,
  OPEN,
  CLOSE,
  BACKSLASH,
  BACKTICK,
  APOSTROPHE,
  AMPERSAND,
  BAR,
  CARET,
  TILDE,
  QUOTE,
] = [...'/*()\\`\'&|^~"'].map(code);

const DOT = code('.');
const LETTER_I = code('i');

const IN_NAME = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[\w$]/.test(String.fromCharCode(byte))),
);
const PUNCTUATION = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number('(),.;'.includes(String.fromCharCode(byte))),
);
const NUMBER_PATTERN = /^(?:\d[\d_]*\s*)?'[sS]?[bodhBODH]\s*[\w?]+|^\d\w*|^'/;
const HARMLESS_DIRECTIVE =
  /^`(?:timescale\s+\d+\s*\w+\s*\/\s*\d+\s*[a-z]+|default_nettype\s+(?:none|wire)\b|(?:resetall|(?:end)?celldefine|(?:no)?suppress_faults|(?:en|dis)able_portfaults|delay_mode_\w+)\b)/;
const TRANSLATE_OFF = /^\/[/*][ \t]*(synopsys|synthesis)[ \t]*translate_off[ \t]*(\*\/|\r|\n)/;
const TRANSLATE_ON = /^\/[/*][ \t]*(synopsys|synthesis)[ \t]*translate_on\b/;
const MAX_PRAGMA_BYTES = 80;
const MAX_TOKEN_BYTES = 1 << 20;

export class VerilogScanner extends Scanner {
  token = END;
  /** Where an attribute gave a net its initial value, if one did. */
  initAttribute: number | undefined;
  hasSkippedRegion = false;

  get atName(): boolean {
    return this.token === NAME || this.token === ESCAPED_NAME;
  }

  advance(): void {
    // Most tokens of a netlist are these, and this much is small enough to be inlined.
    const at = this.position;
    const byte = this.bytes[at];
    if (PUNCTUATION[byte] && this.bytes[at + 1] !== STAR) {
      this.token = byte;
      this.start = at;
      this.position = this.end = at + 1;
    } else this.#scanToken();
  }

  #scanToken(): void {
    const { bytes } = this;
    let at = this.#skipBlanks(this.position);
    this.start = at;
    const byte = at < bytes.length ? bytes[at] : END;
    let hash = 0;
    if (byte === END) {
      this.token = END;
    } else if (isDigit(byte) || byte === APOSTROPHE) {
      this.token = NUMBER;
      at = this.#endOfNumber(at);
    } else if (IN_NAME[byte]) {
      this.token = NAME;
      for (let next = byte; IN_NAME[next]; next = bytes[++at]) hash = mix(hash, next);
    } else if (byte === BACKSLASH && bytes[at + 1] > SPACE) {
      this.token = ESCAPED_NAME;
      this.start = ++at;
      while (bytes[at] > SPACE) hash = mix(hash, bytes[at++]);
    } else if (byte === QUOTE) {
      this.token = STRING;
      at = this.source.endOfString(at);
    } else if (byte === BACKTICK) {
      this.token = DIRECTIVE;
      do at++;
      while (IN_NAME[bytes[at]]);
    } else {
      this.token = symbolAt(byte, bytes[at + 1]);
      at += this.token < 0 ? 2 : 1;
    }
    this.hash = hash;
    this.position = this.end = at;
  }

  /** At `.pin(` with no blank, makes `pin` the token's range, and skips the rest. */
  acceptPlainPin(): boolean {
    const { bytes } = this;
    let at = this.position;
    if (this.token !== DOT || !IN_NAME[bytes[at]] || isDigit(bytes[at])) return false;
    let hash = 0;
    for (let next = bytes[at]; IN_NAME[next]; next = bytes[++at]) hash = mix(hash, next);
    if (bytes[at] !== OPEN || bytes[at + 1] === STAR) return false;
    this.start = this.position;
    this.end = at;
    this.hash = hash;
    this.position = at + 1;
    return true;
  }

  accept(token: number): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  expect(symbol: number): void {
    if (!this.accept(symbol)) throw this.unexpected(`'${String.fromCharCode(symbol)}'`);
  }

  isKeyword(word: string): boolean {
    return this.token === NAME && this.is(word);
  }

  acceptKeyword(word: string): boolean {
    if (!this.isKeyword(word)) return false;
    this.advance();
    return true;
  }

  /** The current token starts something that may be valid, but that this reader leaves to Yosys. */
  unsupported(construct: string): NeedsYosys {
    return new NeedsYosys(this.source, this.start, construct);
  }

  /** A plain decimal, as in a range or a bit select. */
  readIndex(): number {
    let value = this.token === NUMBER && this.end - this.start < 10 ? 0 : Number.NaN;
    for (let at = this.start; at < this.end; at++) {
      value = isDigit(this.bytes[at]) ? 10 * value + this.bytes[at] - 48 : Number.NaN;
    }
    if (Number.isNaN(value)) {
      if (this.token === NUMBER && /^\d+$/.test(this.text()))
        throw this.error(`the index ${this.source.quote(this.start, this.end)} is too large`);
      const isExpression = this.atName || this.token === NUMBER || this.token === OPEN;
      throw isExpression ? this.unsupported('a computed index') : this.unexpected('an index');
    }
    this.advance();
    return value;
  }

  /** Timing checks and path delays do not change the function. */
  skipSpecifyBlock(): void {
    while (!this.acceptKeyword('endspecify')) {
      if (this.token === END) throw this.unexpected("'endspecify'");
      this.advance();
    }
  }

  #endOfNumber(start: number): number {
    const { bytes } = this;
    let at = start;
    while (isDigit(bytes[at])) at++;
    let next = at;
    while (next < bytes.length && bytes[next] <= SPACE) next++;
    if (bytes[next] !== APOSTROPHE && !IN_NAME[bytes[at]]) return at;
    // Far enough to hold the size, the base and the digits, each with blanks before it.
    let end = at;
    for (let part = 0; part < 3; part++) {
      while (end < bytes.length && (bytes[end] <= SPACE || bytes[end] === APOSTROPHE)) end++;
      while (IN_NAME[bytes[end]]) end++;
    }
    if (end - start > MAX_TOKEN_BYTES) throw this.error('this number is too long');
    return start + (NUMBER_PATTERN.exec(bytes.toString('latin1', start, end + 1))?.[0].length ?? 1);
  }

  #skipBlanks(from: number): number {
    const { bytes } = this;
    let at = from;
    while (at < bytes.length) {
      const byte = bytes[at];
      if (byte <= SPACE) at++;
      else if (IN_NAME[byte]) break;
      else if (byte === SLASH && (bytes[at + 1] === SLASH || bytes[at + 1] === STAR))
        at = this.#skipComment(at);
      else if (byte === OPEN && bytes[at + 1] === STAR && !this.#isWildcard(at))
        at = this.#skipAttribute(at);
      else if (byte === BACKTICK && this.#harmlessDirective(at)) at += this.#harmlessDirective(at);
      else break;
    }
    return at;
  }

  /** As in synthesis, what lies between translate_off and translate_on is a comment too. */
  #skipComment(start: number): number {
    const { bytes, source } = this;
    const endOf = (at: number): number =>
      bytes[at + 1] === SLASH ? source.endOfLine(at) : source.endOfComment(at);
    const textAt = (at: number): string => bytes.toString('latin1', at, at + MAX_PRAGMA_BYTES);
    const end = endOf(start);
    if (end - start > MAX_PRAGMA_BYTES || !TRANSLATE_OFF.test(textAt(start))) return end;
    this.hasSkippedRegion = true;
    for (let at = bytes.indexOf(SLASH, end); at >= 0; at = bytes.indexOf(SLASH, at + 1)) {
      if (TRANSLATE_ON.test(textAt(at))) return endOf(at);
    }
    throw source.error(start, 'this translate_off has no translate_on');
  }

  /** As in `always @(*)`, which is no attribute. */
  #isWildcard(start: number): boolean {
    let at = start + 2;
    while (this.bytes[at] <= SPACE) at++;
    return this.bytes[at] === CLOSE;
  }

  #skipAttribute(start: number): number {
    const { bytes } = this;
    for (let at = start + 2; at < bytes.length; at++) {
      if (bytes[at] === QUOTE) at = this.source.endOfString(at) - 1;
      else if (bytes[at] === STAR && bytes[at + 1] === CLOSE) return at + 2;
      else if (!IN_NAME[bytes[at - 1]] && this.#isInit(at)) this.initAttribute = start;
    }
    throw this.source.error(start, 'this attribute never ends; was the file truncated?');
  }

  #isInit(at: number): boolean {
    return (
      this.bytes[at] === LETTER_I && /^init\s*=/.test(this.bytes.toString('latin1', at, at + 20))
    );
  }

  /** Its length, or 0. */
  #harmlessDirective(start: number): number {
    return (
      HARMLESS_DIRECTIVE.exec(this.bytes.toString('latin1', start, start + 200))?.[0].length ?? 0
    );
  }
}

function symbolAt(byte: number, next: number): number {
  if ((byte === TILDE && next === CARET) || (byte === CARET && next === TILDE)) return XNOR;
  if (byte === AMPERSAND && next === AMPERSAND) return LOGICAL_AND;
  return byte === BAR && next === BAR ? LOGICAL_OR : byte;
}
