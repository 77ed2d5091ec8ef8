// A module's instances, packed into integers: a mapped netlist has millions. They are kept by
// name, since a module may be defined after its use, or in another file.
import type { Bits } from '../bits.js';
import { IntList } from '../int-list.js';
import type { ResetValue } from '../netlist.js';

export interface InstanceType {
  name: string;
  index: number;
  count: number;
  firstPlace: number;
}

// An instance's record is these fields, then its connections.
export const TYPE = 0;
export const PLACE = 1;
export const NAME_START = 2;
export const NAME_END = 3;
export const FIRST_CONNECTION = 4;

// A connection is a tag, then its literals. The tag is its pin's index, shifted, plus its kind.
export const BY_POSITION = -1;
export const PIN_SHIFT = 2;
export const KIND_MASK = 3;
const ONE_BIT = 0;
/** One literal, a constant, that is extended with zeros to fit any pin. */
export const UNSIZED = 1;
/** Its width comes before its literals. A width of 0 leaves the pin open. */
export const VECTOR = 2;

export class Instances {
  readonly types: InstanceType[] = [];
  readonly pins: string[] = [];
  readonly records = new IntList();
  readonly starts = new IntList();
  /** By instance, for flip-flops. */
  readonly resets = new Map<number, ResetValue>();
  readonly #typesByName = new Map<string, InstanceType>();
  readonly #pinsByName = new Map<string, number>();

  readonly #expectedBytes: number;

  constructor(expectedBytes: number) {
    this.#expectedBytes = expectedBytes;
  }

  get count(): number {
    return this.starts.length;
  }

  hasType(name: string): boolean {
    return this.#typesByName.has(name);
  }

  /** The name is a range of the file, and may be empty. */
  add(typeName: string, place: number, nameStart = 0, nameEnd = 0): void {
    let type = this.#typesByName.get(typeName);
    if (!type) {
      // A record takes about as many bytes as its text.
      this.records.reserve(this.#expectedBytes >> 1);
      type = { name: typeName, index: this.types.length, count: 0, firstPlace: place };
      this.#typesByName.set(typeName, type);
      this.types.push(type);
    }
    type.count++;
    const { records } = this;
    this.starts.push(records.length);
    records.push(type.index);
    records.push(place);
    records.push(nameStart);
    records.push(nameEnd);
  }

  /** For the last instance, if it is a flip-flop. */
  setReset(value: ResetValue): void {
    if (value !== undefined) this.resets.set(this.count - 1, value);
  }

  /** Connects a pin of the last instance: the named one, or else the next. No bits leave it open. */
  connect(pin: string | undefined, bits: Bits, isUnsized = false): void {
    const { records } = this;
    const tag = (pin === undefined ? BY_POSITION : this.#indexOfPin(pin)) << PIN_SHIFT;
    if (typeof bits === 'number') {
      records.push(tag + (isUnsized ? UNSIZED : ONE_BIT));
      records.push(bits);
      return;
    }
    records.push(tag + VECTOR);
    records.push(bits.length);
    for (const bit of bits) records.push(bit);
  }

  field(instance: number, field: number): number {
    return this.records.items[this.starts.items[instance] + field];
  }

  endOf(instance: number): number {
    return instance + 1 < this.count ? this.starts.items[instance + 1] : this.records.length;
  }

  #indexOfPin(pin: string): number {
    let index = this.#pinsByName.get(pin);
    if (index === undefined) {
      index = this.pins.push(pin) - 1;
      this.#pinsByName.set(pin, index);
    }
    return index;
  }
}
