// Gate primitives, and instances of modules and cells.
import { type Bits, widthOf, widthOfRange } from '../../netlist/bits.js';
import type { Literal } from '../../netlist/graph.js';
import { buildPrimitive, type Primitive } from '../../netlist/primitives.js';
import { code } from '../source.js';
import type { ExpressionReader } from './expression.js';
import { END, NUMBER, type VerilogScanner } from './scanner.js';
import type { Signals } from './signals.js';

const [OPEN, CLOSE, COMMA, DOT, HASH_SIGN] = [...'(),.#'].map(code);
const NO_BITS: Bits = [];
const STRENGTHS = ['supply', 'strong', 'pull', 'weak'].flatMap((name) => [`${name}0`, `${name}1`]);

/** A delay does not change the function. */
export function skipDelay(scanner: VerilogScanner): void {
  if (!scanner.accept(HASH_SIGN)) return;
  if (scanner.accept(OPEN)) {
    for (; !scanner.accept(CLOSE); scanner.advance()) {
      if (scanner.token === END) throw scanner.unexpected("')'");
      if (scanner.token === OPEN) throw scanner.unsupported('a computed delay');
    }
    return;
  }
  do {
    if (!scanner.accept(NUMBER)) throw scanner.unsupported('a computed delay');
  } while (scanner.accept(DOT));
}

/** Strengths only decide between drivers that disagree, and such a net counts as x anyway. */
export function skipStrength(scanner: VerilogScanner): void {
  if (scanner.token !== OPEN) return;
  const { start } = scanner;
  const acceptLevel = (): boolean => {
    if (scanner.isKeyword('highz0') || scanner.isKeyword('highz1'))
      throw scanner.error('a highz strength is not supported');
    return STRENGTHS.some((word) => scanner.acceptKeyword(word));
  };
  // A gate's terminals start in the same way.
  scanner.advance();
  if (!acceptLevel()) {
    scanner.position = start;
    scanner.advance();
    return;
  }
  scanner.expect(COMMA);
  if (!acceptLevel()) throw scanner.unexpected('a strength');
  scanner.expect(CLOSE);
}

export class InstanceReader {
  readonly #scanner: VerilogScanner;
  readonly #signals: Signals;
  readonly #expressions: ExpressionReader;

  constructor(scanner: VerilogScanner, signals: Signals, expressions: ExpressionReader) {
    this.#scanner = scanner;
    this.#signals = signals;
    this.#expressions = expressions;
  }

  /** ABC names cells after primitives, and then only the named pins tell the two apart. */
  read(type: string, primitive: Primitive | undefined, place: number): void {
    const scanner = this.#scanner;
    if (scanner.token === HASH_SIGN) throw scanner.unsupported('a parameter');
    const nameStart = scanner.start;
    const nameEnd = scanner.atName ? scanner.end : nameStart;
    if (scanner.atName) scanner.advance();
    const range = primitive && this.#signals.readOptionalRange();
    this.#signals.refuseArray();
    scanner.expect(OPEN);
    const byName = scanner.token === DOT;
    if (primitive && !byName) {
      this.#readTerminals(primitive, range ? widthOfRange(range) : 1, place);
      return;
    }
    if (range) throw scanner.unsupported('an array');
    this.#signals.module.instances.add(type, place, nameStart, nameEnd);
    if (scanner.accept(CLOSE)) return;
    do {
      if (byName) this.#readNamedConnection();
      else this.#readConnection(undefined);
    } while (scanner.accept(COMMA));
    scanner.expect(CLOSE);
  }

  /** `buf` and `not` have one input, last. The others have one output, first. */
  #readTerminals(primitive: Primitive, count: number, place: number): void {
    const scanner = this.#scanner;
    const { module } = this.#signals;
    const inputs: Bits[] = [];
    const outputs: Bits[] = [];
    do {
      if (primitive.operation && outputs.length === 0) outputs.push(this.#expressions.readTarget());
      else inputs.push(this.#expressions.readTerminal(count));
      this.#signals.spend(count - 1);
    } while (scanner.accept(COMMA));
    if (!primitive.operation) outputs.push(...inputs.splice(0, inputs.length - 1));
    if (inputs.length === 0 || outputs.length === 0)
      throw scanner.error('a gate needs an output and an input');
    const odd = outputs.find((bits) => widthOf(bits) !== 1 && widthOf(bits) !== count);
    if (odd !== undefined)
      throw scanner.error(`widths do not match: ${count} and ${widthOf(odd)} bits`);
    scanner.expect(CLOSE);
    for (let gate = 0; gate < count; gate++) {
      // All gates of an array share a terminal of one bit.
      const bitOf = (bits: Bits): Literal =>
        typeof bits === 'number' ? bits : (bits[gate] ?? bits[0]);
      const value = buildPrimitive(module.draft, primitive, inputs.map(bitOf));
      for (const output of outputs.map(bitOf)) {
        const isNet =
          primitive.operation || (!(output & 1) && module.labelOf(output >> 1) !== undefined);
        if (!isNet)
          throw scanner.source.error(
            place,
            "a gate's output needs a net, not a constant or an expression",
          );
        module.connect(output >> 1, place, value);
      }
    }
  }

  #readNamedConnection(): void {
    const scanner = this.#scanner;
    if (scanner.acceptPlainPin()) {
      const pin = scanner.symbol();
      scanner.advance();
      this.#readConnection(pin);
    } else this.#readConnection(this.#readPin());
    scanner.expect(CLOSE);
  }

  #readPin(): string {
    const scanner = this.#scanner;
    scanner.expect(DOT);
    if (!scanner.atName) throw scanner.unexpected('a pin name');
    const pin = scanner.symbol();
    scanner.advance();
    if (scanner.token === COMMA || scanner.token === CLOSE)
      throw scanner.unsupported('an implicit connection');
    scanner.expect(OPEN);
    return pin;
  }

  #readConnection(pin: string | undefined): void {
    const { instances } = this.#signals.module;
    const { token } = this.#scanner;
    if (token === COMMA || token === CLOSE) {
      instances.connect(pin, NO_BITS);
      return;
    }
    if (this.#scanner.atName && this.#scanner.bytes[this.#scanner.position] === CLOSE) {
      instances.connect(pin, this.#signals.readReference());
      return;
    }
    const { bits, isUnsized } = this.#expressions.readConnection();
    instances.connect(pin, bits, isUnsized);
  }
}
