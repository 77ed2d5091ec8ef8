// Structural Verilog: declarations, continuous assignments, gate primitives and instances.

import type { Run, Steps } from '../../base/run.js';
import { quote } from '../../base/text.js';
import { type Bits, type Range, toArray, widthOf } from '../../netlist/bits.js';
import { FALSE, type Literal, TRUE } from '../../netlist/graph.js';
import type { Module } from '../../netlist/hierarchy/module.js';
import { PRIMITIVES, type Primitive } from '../../netlist/primitives.js';
import { NeedsYosys, type Parsed } from '../parsed.js';
import { BYTES_PER_STEP, code, type Source } from '../source.js';
import { ExpressionReader } from './expression.js';
import { InstanceReader, skipDelay, skipStrength } from './instances.js';
import { isReserved, SYSTEM_VERILOG_TYPES } from './keywords.js';
import { END, NAME, VerilogScanner } from './scanner.js';
import { Signals } from './signals.js';

const [OPEN, CLOSE, COMMA, SEMICOLON, EQUALS, HASH_SIGN, COLON] = [...'(),;=#:'].map(code);
const DIRECTIONS = ['input', 'output', 'inout'] as const;
const NET_TYPES = ['wire', 'tri', 'uwire', 'supply0', 'supply1'];
const SUPPLIES = new Map<string | undefined, Literal>([
  ['supply0', FALSE],
  ['supply1', TRUE],
]);
const STARTS_DECLARATION = new Set<string>([...DIRECTIONS, ...NET_TYPES]);

interface Shape {
  direction?: (typeof DIRECTIONS)[number];
  range?: Range;
  supply?: Literal;
}

interface HeaderPort extends Shape {
  place: number;
  bits?: Bits;
}

export function* readVerilog(source: Source, run: Run): Steps<Parsed> {
  const scanner = new VerilogScanner(source);
  const modules: Module[] = [];
  scanner.advance();
  do {
    refuseSystemVerilog(scanner);
    if (!scanner.acceptKeyword('module')) throw scanner.unexpected("'module'");
    if (!scanner.atName) throw scanner.unexpected("the module's name");
    modules.push(yield* new ModuleReader(scanner, run).read());
    if (scanner.token === COLON) throw scanner.unsupported('a label');
    while (scanner.accept(SEMICOLON));
  } while (scanner.token !== END);
  if (scanner.initAttribute !== undefined)
    throw new NeedsYosys(source, scanner.initAttribute, 'an init attribute');
  if (scanner.hasSkippedRegion)
    run.note(`the translate_off regions of ${source.file} are skipped, as in synthesis`);
  return { modules };
}

function refuseSystemVerilog(scanner: VerilogScanner): void {
  if (scanner.token === NAME && SYSTEM_VERILOG_TYPES.has(scanner.text()))
    throw scanner.unsupported(quote(scanner.text()));
}

class ModuleReader {
  readonly #scanner: VerilogScanner;
  readonly #signals: Signals;
  readonly #expressions: ExpressionReader;
  readonly #instances: InstanceReader;
  /** Names that are known to be no keyword. */
  readonly #cellTypes = new Set<string>();
  /** In the order of the module's header. */
  readonly #ports = new Map<string, HeaderPort>();
  /** The declaration whose list of names is being read. One list can name every net. */
  #openDeclaration: Shape | undefined;
  #hasBody = false;

  constructor(scanner: VerilogScanner, run: Run) {
    this.#scanner = scanner;
    this.#signals = new Signals(scanner, run);
    this.#expressions = new ExpressionReader(scanner, this.#signals);
    this.#instances = new InstanceReader(scanner, this.#signals, this.#expressions);
  }

  *read(): Steps<Module> {
    const scanner = this.#scanner;
    scanner.advance();
    this.#readHeader();
    do yield scanner.position / scanner.bytes.length;
    while (this.#readSomeItems());
    return this.#finish();
  }

  #readHeader(): void {
    const scanner = this.#scanner;
    if (scanner.token === HASH_SIGN) throw scanner.unsupported('a parameter');
    if (scanner.accept(OPEN) && !scanner.accept(CLOSE)) {
      let shape: Shape | undefined;
      do {
        shape = this.#readShape() ?? shape;
        if (!scanner.atName) throw scanner.unexpected('a port name');
        if (this.#ports.has(scanner.text()))
          throw scanner.error(`port ${quote(scanner.text())} is listed twice`);
        this.#ports.set(scanner.text(), { place: scanner.start });
        if (shape) this.#declare(shape);
        else scanner.advance();
      } while (scanner.accept(COMMA));
      scanner.expect(CLOSE);
    }
    scanner.expect(SEMICOLON);
  }

  /** Returns false after endmodule. A short statement can be much work, so bits count as bytes. */
  #readSomeItems(): boolean {
    const scanner = this.#scanner;
    for (
      let limit = scanner.position + BYTES_PER_STEP;
      scanner.position < limit;
      limit -= this.#signals.spent
    ) {
      this.#signals.spent = 0;
      if (this.#openDeclaration) this.#readDeclaredName(this.#openDeclaration);
      else if (!this.#readItem()) return false;
    }
    return true;
  }

  #readItem(): boolean {
    const scanner = this.#scanner;
    if (scanner.acceptKeyword('assign')) {
      this.#readAssignments();
    } else if (
      scanner.token === NAME &&
      this.#cellTypes.size > 0 &&
      this.#cellTypes.has(scanner.symbol())
    ) {
      this.#readInstancesOf(scanner.symbol(), undefined);
    } else if (!scanner.atName) {
      if (!scanner.accept(SEMICOLON))
        throw scanner.unexpected("a declaration, an instance, 'assign' or 'endmodule'");
    } else if (scanner.acceptKeyword('wire')) {
      this.#openDeclaration = this.#readRestOfShape(undefined, undefined);
    } else if (scanner.acceptKeyword('endmodule')) {
      return false;
    } else if (scanner.token === NAME && STARTS_DECLARATION.has(scanner.symbol())) {
      this.#openDeclaration = this.#readShape();
    } else if (scanner.acceptKeyword('specify')) {
      scanner.skipSpecifyBlock();
    } else {
      this.#readInstances();
    }
    return true;
  }

  #readAssignments(): void {
    const scanner = this.#scanner;
    skipStrength(scanner);
    skipDelay(scanner);
    do {
      const place = scanner.start;
      const target = this.#expressions.readTarget();
      scanner.expect(EQUALS);
      this.#assign(target, place);
    } while (scanner.accept(COMMA));
    scanner.expect(SEMICOLON);
  }

  #readInstances(): void {
    const scanner = this.#scanner;
    const type = scanner.symbol();
    const primitive = scanner.token === NAME ? PRIMITIVES.get(type) : undefined;
    if (scanner.token === NAME && !primitive && isReserved(type)) {
      throw type === 'module'
        ? scanner.unexpected("'endmodule'")
        : scanner.unsupported(quote(type));
    }
    if (scanner.token === NAME && !primitive) this.#cellTypes.add(type);
    this.#readInstancesOf(type, primitive);
  }

  #readInstancesOf(type: string, primitive: Primitive | undefined): void {
    const scanner = this.#scanner;
    const place = scanner.start;
    scanner.advance();
    if (primitive) {
      skipStrength(scanner);
      skipDelay(scanner);
    }
    do this.#instances.read(type, primitive, place);
    while (scanner.accept(COMMA));
    scanner.expect(SEMICOLON);
    this.#hasBody = true;
  }

  #readShape(): Shape | undefined {
    const scanner = this.#scanner;
    const direction = DIRECTIONS.find((word) => scanner.acceptKeyword(word));
    const type = NET_TYPES.find((word) => scanner.acceptKeyword(word));
    if (!direction && !type) return undefined;
    return this.#readRestOfShape(direction, SUPPLIES.get(type));
  }

  #readRestOfShape(direction: Shape['direction'], supply: Literal | undefined): Shape {
    skipStrength(this.#scanner);
    if (this.#scanner.acceptKeyword('signed')) this.#signals.noteSigned();
    const range = this.#signals.readOptionalRange();
    skipDelay(this.#scanner);
    return { direction, range, supply };
  }

  #readDeclaredName(shape: Shape): void {
    const scanner = this.#scanner;
    if (!scanner.atName) throw scanner.unexpected('a net name');
    const place = scanner.start;
    const bits = this.#declare(shape);
    if (!shape.direction && scanner.accept(EQUALS)) this.#assign(bits, place);
    if (scanner.accept(COMMA)) return;
    scanner.expect(SEMICOLON);
    this.#openDeclaration = undefined;
  }

  /** Takes the current name. */
  #declare(shape: Shape): Bits {
    const scanner = this.#scanner;
    const { start, end } = scanner;
    const bits = this.#signals.declare(shape.range);
    scanner.advance();
    if (scanner.atName && isReserved(scanner.source.text(start, end)))
      throw scanner.unsupported('this declaration');
    this.#signals.refuseArray();
    if (shape.supply !== undefined) {
      for (const bit of toArray(bits)) this.#signals.module.connect(bit >> 1, start, shape.supply);
      this.#hasBody = true;
    }
    if (!shape.direction) return bits;
    const name = scanner.source.text(start, end);
    const port = this.#ports.get(name);
    if (!port)
      throw scanner.source.error(start, `${quote(name)} is not in the module's list of ports`);
    if (port.direction) throw scanner.source.error(start, `port ${quote(name)} is declared twice`);
    Object.assign(port, shape, { bits, place: start });
    return bits;
  }

  #assign(target: Bits, place: number): void {
    const { module } = this.#signals;
    const value = this.#expressions.readValue(widthOf(target));
    const connect = this.#expressions.isPlain ? module.join : module.connect;
    this.#hasBody = true;
    if (typeof target === 'number' && typeof value === 'number') {
      connect.call(module, target >> 1, place, value);
      return;
    }
    const values = toArray(value);
    for (const [index, bit] of toArray(target).entries())
      connect.call(module, bit >> 1, place, values[index]);
  }

  /** An inout port, as power pins are, is an input. Driving one gives it two drivers. */
  #finish(): Module {
    const { module } = this.#signals;
    if (!this.#hasBody) module.kind = 'stub';
    for (const [name, { direction, range, bits, place }] of this.#ports) {
      if (bits === undefined)
        throw module.origin.error(
          place,
          `port ${quote(name)} is declared neither input nor output`,
        );
      module.addPort({ name, isOutput: direction === 'output', bits, range, place });
    }
    return module;
  }
}
