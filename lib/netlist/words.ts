// Groups a netlist's one-bit ports into the words that formulas and counterexamples speak of.
import { InputError } from '../base/errors.js';
import { checkText, checkTexts } from '../base/options.js';
import { listSome, plural, quote } from '../base/text.js';
import { widthOfRange } from './bits.js';
import { isMsbFirst, type Ports } from './netlist.js';
import { hasEnclosedIndex, splitPortNames, type WordBit } from './port-names.js';

export interface WordOptions {
  /** Groups the inputs by position, as in `'a:64,b:64'`. */
  inputs?: string;
  outputs?: string;
  /** Lists a word's ports from index 0 up, as in `'a=x,y,z'`. */
  word?: string | readonly string[];
  /** The words whose lowest index is their most significant bit, as in `'a,b'`. */
  msbFirst?: string | readonly string[];
}

/** Ports are numbered with the inputs first, then the outputs. */
export interface Word {
  name: string;
  isOutput: boolean;
  /** The least significant first. */
  ports: number[];
  lowestIndex: number;
  msbFirst: boolean;
}

export class Words {
  /** Every port is in at least one. */
  readonly all: Word[] = [];
  readonly #netlist: Ports;
  readonly #portNames: readonly string[];
  readonly #given = new Map<string, Word>();
  readonly #found = new Map<string, Word[]>();
  /** Why names that look like a word's do not make one. */
  readonly #faults = new Map<string, string>();
  /** What is left of words that lack some bits. */
  readonly #remnants = new Map<string, Word[]>();

  constructor(netlist: Ports, options: WordOptions = {}) {
    this.#netlist = netlist;
    this.#portNames = [...netlist.inputs, ...netlist.outputs];
    const inputCount = netlist.inputs.length;
    for (const text of checkTexts('--word', options.word)) this.#addListed(text);
    if (options.inputs !== undefined)
      this.#addByPosition('--inputs', options.inputs, 0, inputCount);
    if (options.outputs !== undefined)
      this.#addByPosition('--outputs', options.outputs, inputCount, netlist.outputs.length);
    const taken = new Set(this.all.flatMap((word) => word.ports));
    const splits = splitPortNames(this.#portNames, netlist.vectors);
    this.#addByName(0, inputCount, splits, taken);
    this.#addByName(inputCount, splits.length, splits, taken);
    for (const list of checkTexts('--msb-first', options.msbFirst)) {
      for (const name of list.split(',')) makeMsbFirst(this.find(name.trim()));
    }
  }

  /** Whether the name means anything here, even something that `find` refuses. */
  has(name: string): boolean {
    return (
      [this.#given, this.#found, this.#faults].some((names) => names.has(name)) ||
      this.#portNames.includes(name)
    );
  }

  /**
   * A port's own name is also a word, of one bit.
   * @param fail Places the error, if the name does not come from an option.
   */
  find(name: string, fail = (cause: string): InputError => this.#error(cause)): Word {
    const given = this.#given.get(name);
    if (given) return given;
    const fault = this.#faults.get(name);
    const found =
      this.#found.get(name) ?? this.#portsNamed(name).map((port) => this.#word(name, [port]));
    if (found.length === 1 && !fault) return found[0];
    const advice = 'group the ports with --word, --inputs or --outputs';
    if (fault) throw this.#error(`${quote(name)} is not a word: ${fault}; ${advice}`);
    if (found.length > 1) throw this.#error(`${quote(name)} names more than one word; ${advice}`);
    const describe = (isOutput: boolean): string =>
      listSome(
        this.all
          .filter((word) => word.isOutput === isOutput)
          .map((word) => `${word.name} (${plural(word.ports.length, 'bit')})`),
      );
    throw fail(
      `there is no word ${quote(name)}. Inputs: ${describe(false)}. Outputs: ${describe(true)}`,
    );
  }

  /** A slice names its bits, so it may be taken of a word that lacks others. */
  findToSlice(name: string, fail?: (cause: string) => InputError): Word {
    const remnants = this.#remnants.get(name) ?? [];
    const isOnly = remnants.length === 1 && !this.#given.has(name) && !this.#found.has(name);
    return isOnly ? remnants[0] : this.find(name, fail);
  }

  /** The vectors of which these ports have only some bits, each with the reason. */
  brokenIn(names: readonly string[]): [string, string][] {
    const kept = new Set(names);
    return this.all.flatMap(({ name, ports }): [string, string][] => {
      const lost = ports.map((port) => this.nameOf(port)).filter((bit) => !kept.has(bit));
      const isBroken = lost.length < ports.length && lost.some(hasEnclosedIndex);
      return isBroken
        ? [[name, `it lacks ${listSome(lost, 3)}, which the schedule uses otherwise`]]
        : [];
    });
  }

  nameOf(port: number): string {
    return this.#portNames[port];
  }

  isOutput(port: number): boolean {
    return port >= this.#netlist.inputs.length;
  }

  get inputs(): Word[] {
    return this.all.filter((word) => !word.isOutput);
  }

  get outputs(): Word[] {
    return this.all.filter((word) => word.isOutput);
  }

  #addListed(text: string): void {
    const match = /^([^=]+)=(.+)$/.exec(text);
    if (!match) throw new InputError(`--word must look like a=PORT,PORT,…, not ${quote(text)}`);
    const ports = match[2].split(',').map((name) => {
      const named = this.#portsNamed(name.trim());
      if (named.length === 0)
        throw this.#error(`--word ${quote(match[1])}: there is no port ${quote(name)}`);
      return named;
    });
    // A name can be both an input and an output. The word's other ports then say which is meant.
    const isInput = (port: number): boolean => port < this.#netlist.inputs.length;
    const chosen = ports.map(
      (named) => named[ports.every(([first]) => isInput(first)) ? 0 : named.length - 1],
    );
    if (chosen.some((port) => isInput(port) !== isInput(chosen[0]))) {
      throw this.#error(`--word ${quote(match[1])} mixes inputs and outputs`);
    }
    if (new Set(chosen).size < chosen.length)
      throw this.#error(`--word ${quote(match[1])} lists a port twice`);
    this.#addGiven(match[1].trim(), chosen);
  }

  #addByPosition(option: string, value: unknown, first: number, count: number): void {
    const text = checkText(option, value);
    const parts = text.split(',').map((part) => /^\s*([^:\s]+)\s*:\s*([1-9]\d*)\s*$/.exec(part));
    if (!parts.every((part) => part !== null)) {
      throw new InputError(`${option} must look like a:64,b:64, not ${quote(text)}`);
    }
    const total = parts.reduce((sum, part) => sum + Number(part[2]), 0);
    if (total !== count)
      throw this.#error(
        `${option} adds up to ${plural(total, 'bit')}, but the circuit has ${count}`,
      );
    let next = first;
    for (const [, name, width] of parts)
      this.#addGiven(
        name,
        Array.from({ length: Number(width) }, () => next++),
      );
  }

  #addGiven(name: string, ports: number[]): void {
    if (this.#given.has(name)) throw new InputError(`the word ${quote(name)} is defined twice`);
    const word = this.#word(name, ports);
    this.#given.set(name, word);
    this.all.push(word);
  }

  #addByName(
    first: number,
    end: number,
    splits: (WordBit | undefined)[],
    taken: Set<number>,
  ): void {
    const families = new Map<string, { index: number; port: number }[]>();
    for (let port = first; port < end; port++) {
      const split = splits[port];
      if (split) append(families, split.word, { index: split.index, port });
      else if (!taken.has(port)) this.#addFound(this.#word(this.#portNames[port], [port]));
    }
    for (const [name, bits] of families) {
      bits.sort((a, b) => a.index - b.index);
      const free = bits.filter(({ port }) => !taken.has(port));
      const gap = bits.findIndex(({ index }, at) => index !== bits[0].index + at);
      if (gap > 0) {
        const [before, after] = [bits[gap - 1], bits[gap]].map(({ port }) =>
          quote(this.#portNames[port]),
        );
        this.#faults.set(name, `its bits do not count up by one from ${before} to ${after}`);
      }
      const lack = this.#netlist.fragments?.get(name) ?? this.#lackOf(name, bits.length, families);
      if (lack) this.#faults.set(name, lack);
      const word = this.#word(
        name,
        bits.map(({ port }) => port),
        bits[0].index,
      );
      if (isMsbFirst(this.#netlist, name)) makeMsbFirst(word);
      // A word that lost ports to a given one must not stand for the rest alone.
      const isIntact = gap < 0 && free.length === bits.length;
      if (isIntact && !lack) {
        this.#addFound(word);
        continue;
      }
      if (isIntact) append(this.#remnants, name, word);
      for (const { port } of free) this.all.push(this.#word(this.#portNames[port], [port]));
    }
  }

  #lackOf(
    name: string,
    width: number,
    families: Map<string, { port: number }[]>,
  ): string | undefined {
    const range = this.#netlist.vectors.get(name);
    if (range)
      return width < widthOfRange(range)
        ? `only some of its bits [${range.msb}:${range.lsb}] are here`
        : undefined;
    const [own, dashed] = [name, `${name}-`].map((word) => families.get(word)?.[0].port);
    if (own === undefined || dashed === undefined || hasEnclosedIndex(this.nameOf(own)))
      return undefined;
    return `${quote(this.nameOf(dashed))} may or may not be one of its bits`;
  }

  #addFound(word: Word): void {
    append(this.#found, word.name, word);
    this.all.push(word);
  }

  #portsNamed(name: string): number[] {
    return [...new Set([this.#portNames.indexOf(name), this.#portNames.lastIndexOf(name)])].filter(
      (port) => port >= 0,
    );
  }

  #word(name: string, ports: number[], lowestIndex = 0): Word {
    return {
      name,
      ports,
      lowestIndex,
      isOutput: this.isOutput(ports[0]),
      msbFirst: false,
    };
  }

  #error(cause: string): InputError {
    return new InputError(cause, { file: this.#netlist.name });
  }
}

function makeMsbFirst(word: Word): void {
  if (!word.msbFirst) word.ports.reverse();
  word.msbFirst = true;
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** A port `a` can sit beside a word `a`, and neither may hide the other. */
export function uniquelyNamed<T extends { name: string }>(words: readonly T[]): Map<string, T> {
  const named = new Map<string, T>();
  for (const word of words) {
    let { name } = word;
    while (named.has(name)) name += "'";
    named.set(name, word);
  }
  return named;
}

/** The number that these ports spell, given the value (0 or 1) of every port. */
export function valueOfPorts(ports: readonly number[], values: ArrayLike<number>): bigint {
  return BigInt(
    `0b${ports
      .map((port) => values[port])
      .reverse()
      .join('')}`,
  );
}
