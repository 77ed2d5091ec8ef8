// What helps equiv if its circuits turn out to do integer arithmetic.
import type { Identity } from '../../binding.js';
import type { Miter } from '../clocked/subject.js';
import type { Graph } from '../netlist/graph.js';
import type { Words } from '../spec/words.js';

const MIN_WIDTH = 4;
const MAX_WIDTH = 4096;
const MAX_WORDS = 8;
const MAX_OPERANDS = 64;

export const integerOperands = ({ inputs }: Words): Uint32Array[] =>
  inputs
    .filter(({ ports }) => ports.length > 1)
    .slice(0, MAX_OPERANDS)
    .map(({ ports }) => Uint32Array.from(ports));

/** @param partners For each output of the first half of `both`, its partner in the second. */
export function asIntegers(
  both: Graph,
  partners: readonly number[],
  words: Words,
): Omit<Miter, 'graph'> {
  const firstOutput = words.outputs.reduce(
    (least, { ports }) => ports.reduce((a, b) => Math.min(a, b), least),
    Infinity,
  );
  const fits = ({ length }: number[]): boolean => length >= MIN_WIDTH && length <= MAX_WIDTH;
  const named = words.outputs
    .map(({ ports }) => ports.map((port) => port - firstOutput))
    .filter(fits);
  const results =
    named.length > 0 ? named.slice(0, MAX_WORDS) : [[...partners.keys()]].filter(fits);
  const identities = results.map((outputs): Identity => {
    const exactWidth = 64 * Math.ceil(outputs.length / 64);
    return {
      width: outputs.length,
      exactWidth,
      words: [outputs, outputs.map((output) => partners.length + partners[output])].map((side) => ({
        bits: Uint32Array.from(side, (output) => both.outputs[output]),
        isSigned: false,
        freeBits: 0,
      })),
      products: [1n, -1n].map((sign, word) => ({
        coefficient: BigInt.asUintN(exactWidth, sign),
        factors: Uint32Array.of(word),
      })),
      settles: Uint32Array.from(outputs),
    };
  });
  return { identities, seeksBlocks: true, operands: integerOperands(words) };
}
