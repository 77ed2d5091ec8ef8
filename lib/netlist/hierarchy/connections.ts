// Matches one instance's connections to its module's pins, and checks them.
import { listSome, plural, quote } from '../../base/text.js';
import { UNDRIVEN, WIRE } from '../draft.js';
import { FALSE, type Literal, TRUE } from '../graph.js';
import { IntList } from '../int-list.js';
import {
  BY_POSITION,
  FIRST_CONNECTION,
  KIND_MASK,
  PIN_SHIFT,
  PLACE,
  UNSIZED,
  VECTOR,
} from './instances.js';
import type { Module } from './module.js';
import { isSupply, offLevelOf } from './physical.js';
import { type Pin, Pins } from './pins.js';

/** Serves all instances of one child in one parent, and holds those of the last that it read. */
export class Connections {
  /** Pairs of the parent's net and the child's literal that drives it. */
  readonly outputs = new IntList();
  readonly #parent: Module;
  readonly #child: Module;
  readonly #pins: Pins;
  /** By the pin's index in the parent's instances. */
  readonly #namedPins: (Pin | undefined)[] = [];
  /** By the child's input node: the parent's literal, and the instance that gave it. */
  readonly #actuals: Int32Array;
  readonly #givenBy: Int32Array;
  #instance = 0;
  readonly #resized = new Set<Pin>();

  constructor(parent: Module, child: Module) {
    this.#parent = parent;
    this.#child = child;
    this.#pins = Pins.of(child);
    const size = 1 + child.draft.inputNodes.reduce((most, node) => Math.max(most, node), 0);
    this.#actuals = new Int32Array(size);
    this.#givenBy = new Int32Array(size).fill(-1);
  }

  /** Undefined if the input was left open. */
  actualOf(inputNode: number): Literal | undefined {
    return this.#givenBy[inputNode] === this.#instance ? this.#actuals[inputNode] : undefined;
  }

  read(instance: number): void {
    const { instances } = this.#parent;
    const records = instances.records.items;
    this.#instance = instance;
    this.outputs.length = 0;
    const end = instances.endOf(instance);
    let at = instances.starts.items[instance] + FIRST_CONNECTION;
    for (let position = 0; at < end; position++) {
      const index = records[at] >> PIN_SHIFT;
      const kind = records[at++] & KIND_MASK;
      const pin = index === BY_POSITION ? this.#pinAt(position) : this.#namedPin(index);
      const width = kind === VECTOR ? records[at++] : 1;
      const { length } = pin.bits;
      if (length === 0) {
        if (width > 0) this.#checkSupply(pin, offLevelOf(pin.name), records[at]);
      } else if (kind !== UNSIZED && width > 0 && width !== length) this.#resize(pin, width, at);
      for (let bit = 0; width !== 0 && bit < length; bit++) {
        const actual = bit < width ? records[at + bit] : FALSE;
        if (!pin.isOutput) this.#addInput(pin, bit, actual);
        else if (bit < width) this.#addOutput(pin, pin.bits[bit], actual);
      }
      at += width;
    }
  }

  /** As in an assignment, high bits are dropped, or zeros are added. */
  #resize(pin: Pin, width: number, at: number): void {
    const [parent, child] = [this.#parent, this.#child];
    const cause = `has ${plural(pin.bits.length, 'bit')}, and is given ${width}`;
    const error = (): Error => this.#pinError(pin, cause, 'widths do not match: ');
    if (!parent.extendsWithZeros || !(child.extendsWithZeros || child.kind === 'cell'))
      throw error();
    if (!this.#resized.has(pin)) parent.note(error().message.split('\n')[0]);
    this.#resized.add(pin);
    for (let bit = pin.bits.length; pin.isOutput && bit < width; bit++)
      this.#addOutput(pin, FALSE, parent.instances.records.items[at + bit]);
  }

  #addInput(pin: Pin, bit: number, actual: Literal): void {
    const node = pin.bits[bit] >> 1;
    if (this.#givenBy[node] === this.#instance) throw this.#pinError(pin, 'is connected twice');
    this.#givenBy[node] = this.#instance;
    this.#actuals[node] = actual;
    const { supplies } = this.#child;
    if (supplies.size > 0) this.#checkSupply(pin, supplies.get(node), actual);
  }

  #checkSupply(pin: Pin, offLevel: Literal | undefined, actual: Literal): void {
    if (offLevel === this.#sourceOf(actual))
      throw this.#pinError(
        pin,
        `is a supply, and is tied to ${offLevel}, which turns the cell off`,
      );
  }

  #sourceOf(literal: Literal): Literal {
    // Wires may form a loop.
    const MAX_WIRES = 100;
    const { kinds, left } = this.#parent.draft;
    let source = literal;
    for (let wires = 0; wires < MAX_WIRES && source > TRUE && kinds[source >> 1] === WIRE; wires++)
      source = left[source >> 1] ^ (source & 1);
    return source;
  }

  #addOutput(pin: Pin, value: Literal, actual: Literal): void {
    const parent = this.#parent;
    const node = actual >> 1;
    const isTaken =
      parent.draft.kinds[node] !== UNDRIVEN || (parent.faults.size > 0 && parent.faults.has(node));
    if (actual & 1 || node === 0 || (isTaken && parent.labelOf(node) === undefined)) {
      throw this.#pinError(pin, 'is an output, so it needs a net, not a constant or an expression');
    }
    this.outputs.push(node);
    this.outputs.push(value);
  }

  #pinAt(position: number): Pin {
    const { name, kind, hasPortOrder } = this.#child;
    if (!hasPortOrder) {
      const cause =
        kind === 'cell' ? 'a library gives no order to' : 'a stub gives another order to';
      throw this.#error(`${cause} the pins of ${quote(name)}; connect them by name`);
    }
    const { inOrder } = this.#pins;
    if (position < inOrder.length) return inOrder[position];
    throw this.#error(`${quote(name)} has only ${plural(inOrder.length, 'port')}`);
  }

  #namedPin(index: number): Pin {
    const known = this.#namedPins[index];
    if (known) return known;
    const name = this.#parent.instances.pins[index];
    // A library for timing often has no supply pins.
    const pin =
      this.#pins.find(name) ?? (isSupply(name) ? { name, isOutput: false, bits: [] } : undefined);
    if (!pin) {
      const names = listSome(this.#child.ports.map((port) => port.name));
      throw this.#error(`${quote(this.#child.name)} has no pin ${quote(name)}; it has ${names}`);
    }
    this.#namedPins[index] = pin;
    return pin;
  }

  #pinError(pin: Pin, cause: string, lead = ''): Error {
    return this.#error(`${lead}pin ${quote(pin.name)} of ${quote(this.#child.name)} ${cause}`);
  }

  #error(cause: string): Error {
    return this.#parent.origin.error(this.#parent.instances.field(this.#instance, PLACE), cause);
  }
}

export function openInputCause(module: Module, node: number): string {
  return `input ${quote(module.labelOf(node) ?? '?')} of ${quote(module.name)} is not connected`;
}
