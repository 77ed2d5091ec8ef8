// Seeded random state machines, as .bench text and as functions. The benchmark uses them too.
import { Random, range } from './random.mjs';

const GATES = {
  AND: (a, b) => a & b,
  NAND: (a, b) => 1 ^ (a & b),
  OR: (a, b) => a | b,
  NOR: (a, b) => 1 ^ (a | b),
  XOR: (a, b) => a ^ b,
};
const KINDS = [...Object.keys(GATES), 'XOR', 'XOR'];

/** Its inputs are `i`, its flip-flops `s`, and its output `y`. */
export function randomMachine(seed, { inputs, latches, gates }) {
  const random = new Random(seed);
  const names = [...range(inputs).map((at) => `i${at}`), ...range(latches).map((at) => `s${at}`)];
  const logic = range(gates).map((at) => {
    const gate = [random.pick(KINDS), random.below(names.length), random.below(inputs + latches)];
    names.push(at === gates - 1 ? 'y' : `g${at}`);
    return gate;
  });
  const nexts = range(latches).map(() => inputs + latches + random.below(gates));
  const lines = [
    ...names.slice(0, inputs).map((name) => `INPUT(${name})`),
    'OUTPUT(y)',
    ...nexts.map((next, at) => `s${at} = DFF(${names[next]})`),
    ...logic.map(
      ([kind, a, b], at) => `${names[inputs + latches + at]} = ${kind}(${names[a]}, ${names[b]})`,
    ),
  ];
  const step = (input, state) => {
    const values = [
      ...range(inputs).map((at) => (input >> at) & 1),
      ...range(latches).map((at) => (state >> at) & 1),
    ];
    for (const [kind, a, b] of logic) values.push(GATES[kind](values[a], values[b]));
    return {
      y: values.at(-1),
      next: nexts.reduce((sum, next, at) => sum | (values[next] << at), 0),
    };
  };
  return { text: `${lines.join('\n')}\n`, step };
}
