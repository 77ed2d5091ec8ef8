// BLIF, with the extensions that Yosys and ABC write.

import type { Run, Steps } from '../../base/run.js';
import { UNDRIVEN } from '../../netlist/draft.js';
import { FALSE, TRUE } from '../../netlist/graph.js';
import { Module } from '../../netlist/hierarchy/module.js';
import type { Edge, ResetValue } from '../../netlist/netlist.js';
import { CONTROL_PIN, LEVEL_SENSITIVE } from '../library/cell.js';
import { EQUALS, LineScanner } from '../line-scanner.js';
import { nameAfterFile, type Parsed } from '../parsed.js';
import type { Source } from '../source.js';
import { CoverReader } from './covers.js';

// Timing, annotations and state codes, which do not change the function.
const IGNORED =
  /^\.(area|delay|wire|wire_load_slope|and_gate_delay|(default_)?(input_(arrival|drive)|output_(required|load)|max_input_load)|cname|attr|attrib|cycle|clock_event|latch_order|code)$/;
const EDGES = new Map<string | undefined, Edge>([
  ['re', 'rising'],
  ['fe', 'falling'],
]);
const RESETS = new Map<string, ResetValue>([
  ['0', 0],
  ['1', 1],
  ['2', undefined],
  ['3', undefined],
]);

export function* readBlif(source: Source, run: Run): Steps<Parsed> {
  const scanner = new LineScanner(source);
  const modules: Module[] = [];
  const searches: Parsed['searches'] = [];
  scanner.nextLine();
  do {
    if (scanner.is('.search')) {
      searches.push(readSearch(scanner));
      scanner.nextLine();
      continue;
    }
    if (modules.length > 0 && !scanner.is('.model'))
      throw scanner.unexpected('.model, or nothing, after .end');
    const reader = new ModelReader(scanner, searches, run);
    yield* scanner.repeat(() => reader.readCommand());
    modules.push(reader.finish());
    yield scanner.position / scanner.bytes.length;
  } while (scanner.start < scanner.bytes.length);
  return { modules, searches, tops: modules.slice(0, 1).map(({ name }) => name) };
}

function readSearch(scanner: LineScanner): { file: string; place: number } {
  scanner.expectWord('a file name');
  const search = { file: scanner.text(), place: scanner.start };
  scanner.expectEndOfLine();
  return search;
}

class ModelReader {
  readonly #scanner: LineScanner;
  readonly #searches: NonNullable<Parsed['searches']>;
  readonly #run: Run;
  readonly #module: Module;
  readonly #covers: CoverReader;
  readonly #clocks: { name: string; node: number; place: number }[] = [];

  constructor(scanner: LineScanner, searches: NonNullable<Parsed['searches']>, run: Run) {
    this.#scanner = scanner;
    this.#searches = searches;
    this.#run = run;
    this.#module = new Module(
      nameAfterFile(scanner.source),
      scanner.source,
      scanner.start,
      scanner.openScope(),
      run,
    );
    this.#module.rivals = [];
    this.#covers = new CoverReader(scanner, this.#module);
    if (!scanner.is('.model')) return;
    this.#module.name = scanner.words().join(' ') || this.#module.name;
    scanner.nextLine();
  }

  /** Returns false after the model, with the scanner on the next command. */
  readCommand(): boolean {
    const scanner = this.#scanner;
    if (scanner.is('.names')) {
      this.#covers.read();
      return true;
    }
    if (scanner.is('.gate') || scanner.is('.subckt')) {
      this.#readInstance(scanner.start, false);
      scanner.nextLine();
      return true;
    }
    // The format lets .end be left out, but a cover that lost its last rows would then go unseen.
    if (scanner.start === scanner.bytes.length) throw scanner.unexpected('.end');
    const command = scanner.symbol();
    if (command === '.model') return false;
    if (command === '.exdc') {
      this.#run.note(
        `the don't-care network (.exdc) of ${scanner.source.file} is ignored, so every input counts`,
      );
      this.#skipTo('.end');
      return true;
    }
    this.#readArguments(command);
    scanner.nextLine();
    return command !== '.end';
  }

  finish(): Module {
    const module = this.#module;
    for (const { name, node, place } of this.#clocks) {
      if (module.draft.kinds[node] === UNDRIVEN) module.addInput(name, node, place);
    }
    // Yosys may leave its constants undefined. All of its x values are one net, so they cannot be
    // shown harmless.
    for (const name of ['$false', '$true', '$undef']) {
      const node = this.#scanner.names.findText(name);
      if (node === undefined || module.draft.kinds[node] !== UNDRIVEN) continue;
      if (name === '$undef') module.faults.set(node, 'an output depends on $undef, an x value');
      else module.connect(node, module.placeOf(node), name === '$true' ? TRUE : FALSE);
    }
    return module;
  }

  #readArguments(command: string): void {
    const scanner = this.#scanner;
    const module = this.#module;
    const place = scanner.start;
    switch (command) {
      case '.mlatch':
        this.#readInstance(place, true);
        break;
      case '.input':
      case '.inputs':
        while (scanner.nextWord())
          module.addInput(scanner.text(), scanner.net(module), scanner.start);
        break;
      case '.output':
      case '.outputs':
        while (scanner.nextWord())
          module.addOutput(scanner.text(), 2 * scanner.net(module), scanner.start);
        break;
      case '.clock':
        while (scanner.nextWord())
          this.#clocks.push({ name: scanner.text(), node: scanner.net(module), place });
        break;
      case '.latch':
        this.#readLatch(place);
        break;
      case '.conn':
      case '.barbuf': {
        const from = this.#nextNet();
        module.connect(this.#nextNet(), place, 2 * from);
        scanner.expectEndOfLine();
        break;
      }
      case '.param':
        throw scanner.error(
          'BLIF cannot give a parameter to a module; give the design as Verilog or Yosys JSON',
        );
      case '.search':
        this.#searches.push(readSearch(scanner));
        break;
      case '.blackbox':
        module.kind = 'stub';
        scanner.expectEndOfLine();
        break;
      case '.start_kiss':
        this.#run.note(
          `the state table of ${scanner.source.file} is ignored; only its logic counts`,
        );
        this.#skipTo('.end_kiss');
        scanner.skipLine();
        break;
      default:
        if (command !== '.end' && !IGNORED.test(command)) {
          throw scanner.unexpected('a command such as .inputs, .outputs, .names or .end');
        }
        scanner.skipLine();
    }
  }

  #nextNet(): number {
    this.#scanner.expectWord('a net');
    return this.#scanner.net(this.#module);
  }

  #readInstance(place: number, isLatch: boolean): void {
    const scanner = this.#scanner;
    const { instances } = this.#module;
    scanner.expectWord('the name of a model or a gate');
    instances.add(scanner.symbol(), place);
    for (;;) {
      while (scanner.nextPin()) {
        const pin = scanner.symbol();
        scanner.nextWord();
        instances.connect(pin, 2 * scanner.net(this.#module));
      }
      if (!scanner.nextWord()) return;
      const { start, end, bytes } = scanner;
      let equals = start;
      while (equals < end && bytes[equals] !== EQUALS) equals++;
      if (equals === end && isLatch) {
        instances.connect(CONTROL_PIN, scanner.is('NIL') ? [] : 2 * scanner.net(this.#module));
        instances.setReset(this.#readReset(scanner.nextWord()));
        return;
      }
      if (equals === start || equals >= end - 1)
        throw scanner.unexpected('a connection such as pin=net');
      scanner.select(start, equals);
      const pin = scanner.symbol();
      scanner.select(equals + 1, end);
      instances.connect(pin, 2 * scanner.net(this.#module));
    }
  }

  /** .latch input output [type control] [reset] */
  #readLatch(place: number): void {
    const scanner = this.#scanner;
    const module = this.#module;
    const next = 2 * this.#nextNet();
    const node = this.#nextNet();
    let hasWord = scanner.nextWord();
    const type =
      hasWord && /^(re|fe|ah|al|as)$/.test(scanner.symbol()) ? scanner.symbol() : undefined;
    let clock: number | undefined;
    if (type) {
      scanner.expectWord('a clock');
      if (!scanner.is('NIL')) clock = 2 * scanner.net(module) + Number(type === 'fe');
      hasWord = scanner.nextWord();
    }
    const reset = this.#readReset(hasWord);
    if (type === 'as' || (type?.startsWith('a') && clock === undefined))
      module.connect(node, place, module.addFault(place, LEVEL_SENSITIVE));
    else if (clock !== undefined && type?.startsWith('a'))
      module.connect(node, place, module.addLevelLatch(place, clock ^ Number(type === 'al'), next));
    else module.addLatch({ node, next, clock, edge: EDGES.get(type), reset }, place);
  }

  #readReset(isGiven: boolean): ResetValue {
    const scanner = this.#scanner;
    if (!isGiven) return undefined;
    const text = scanner.symbol();
    if (!RESETS.has(text)) throw scanner.unexpected('a reset value of 0, 1, 2 or 3');
    scanner.expectEndOfLine();
    return RESETS.get(text);
  }

  #skipTo(command: string): void {
    const scanner = this.#scanner;
    while (!scanner.is(command)) {
      scanner.skipLine();
      if (!scanner.nextLine()) throw scanner.unexpected(command);
    }
  }
}
