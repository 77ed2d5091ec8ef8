import { hex } from '../base/text.js';
import type { TraceCycle } from '../clocked/trace.js';
import { widthOf } from '../formula/bounds.js';
import { exponentsOf } from '../formula/gf2x.js';
import type { Relation } from '../formula/syntax.js';
import { uniquelyNamed, valueOfPorts, type Word, type Words } from '../netlist/words.js';

/** Values are in hex, such as `0x1b`. A side of a formula may be negative, as in `-0x5`. */
export interface Counterexample {
  /** Every input word. */
  inputs: Record<string, string>;
  /** The names in `inputs` that the failure needs. It is the same whatever the others are. */
  needed?: string[];
  mismatches: Mismatch[];
  /** For all cycles: the one that fails. `inputs` are then those that its outputs are held against. */
  cycle?: number;
  /** Of a clocked design. For `equiv` it is the first circuit's. */
  trace?: TraceCycle[];
  secondTrace?: TraceCycle[];
}

export interface Mismatch {
  /** The output word, or the side of the formula that holds the outputs. */
  name: string;
  expected: string;
  actual: string;
  /** The formula that fails. */
  formula?: string;
  /** For a comparison: what `actual` should be to `expected`. No bits are listed then. */
  relation?: Relation;
  /** Where the two differ, ascending, with 0 as the least significant bit. */
  bits: number[];
}

/** @internal */
export function describeInputs(
  words: Pick<Words, 'inputs'>,
  inputs: Uint8Array,
): Record<string, string> {
  return Object.fromEntries(
    [...uniquelyNamed(words.inputs)].map(([name, { ports }]) => [
      name,
      hex(valueOfPorts(ports, inputs)),
    ]),
  );
}

/** @internal As `describeInputs` names them. */
export function namesAmong(words: Words, some: ReadonlySet<Word>): string[] {
  return [...uniquelyNamed(words.inputs)]
    .filter(([, word]) => some.has(word))
    .map(([name]) => name);
}

/** @internal The names and values that a person is shown. */
export function neededInputs({
  inputs,
  needed,
}: Pick<Counterexample, 'inputs' | 'needed'>): [string, string][] {
  const names = needed && new Set(needed);
  return Object.entries(inputs).filter(([name]) => names?.has(name) ?? true);
}

/** @internal Empty if the values are equal, and should be. */
export function mismatchOf(
  name: string,
  expected: bigint,
  actual: bigint,
  relation: Relation = '=',
): Mismatch[] {
  const values = { name, expected: hex(expected), actual: hex(actual) };
  if (relation !== '=') return [{ ...values, relation, bits: [] }];
  if (expected === actual) return [];
  const width = Math.max(
    ...[expected, actual].map((value) => widthOf({ low: value, high: value })),
  );
  return [
    {
      ...values,
      bits: exponentsOf(
        BigInt.asUintN(width + Number(expected < 0n !== actual < 0n), expected ^ actual),
      ).reverse(),
    },
  ];
}
