// Guesses that a circuit divides or takes a square root, and what it needs of its inputs to do so.
import { type Operation, resultsOf, roleOf, type WordValue } from '../division/operation.js';
import { type Sample, samplesFor } from '../division/samples.js';
import type { Netlist } from '../netlist/netlist.js';
import type { Steps } from '../run/run.js';
import type { Obligation } from '../spec/integer/bind.js';
import { constant, powerOfTwo, product, word } from '../spec/integer/value.js';
import { valueOfPorts } from '../spec/words.js';
import { sampleBits } from '../word-level/word-function.js';
import { samplesOf } from './integer-guess.js';
import { logicOf, type Reading } from './readings.js';

interface DivisionGuess {
  /** The right sides of the formulas, by output word. */
  texts: string[];
  assumptions: string[];
}

interface Candidate {
  operation: Operation;
  formulas: Record<'result' | 'remainder', string>;
  assumption?: Pick<Obligation, 'text' | 'actual' | 'relation' | 'expected'>;
}

const SAMPLES = 256;

export function* guessDivision(
  netlist: Netlist,
  reading: Reading,
  names: string[],
): Steps<DivisionGuess | undefined> {
  const { inputs, outputs } = reading;
  if (inputs.length < 1 || inputs.length > 2 || outputs.length > 2) return undefined;
  const candidates =
    inputs.length === 2 ? ofTwoWords(reading, names) : yield* ofOneWord(netlist, reading, names[0]);
  for (const { operation, formulas, assumption } of candidates) {
    const assumed = assumption ? [{ ...assumption, name: '', ports: [] }] : [];
    const samples: Sample[] = yield* samplesFor(operation, assumed, netlist.inputs.length, SAMPLES);
    const points = samples.map((sample) =>
      inputs.map(({ ports }) => valueOfPorts(ports, sample.inputs)),
    );
    const wanted = samples.map(({ x, d }) => resultsOf(operation, x, d));
    const texts: string[] = [];
    for (const output of samples.length === SAMPLES ? outputs : []) {
      const values = yield* sampleBits(logicOf(netlist, reading, output), points);
      const role = roleOf(values, wanted);
      if (role) texts.push(formulas[role]);
    }
    if (texts.length === outputs.length)
      return { texts, assumptions: assumed.map(({ text }) => text) };
  }
  return undefined;
}

const dividing = (x: string, d: string | bigint): Candidate['formulas'] => ({
  result: `${x} / ${d}`,
  remainder: `${x} % ${d}`,
});

/** The weakest assumptions come first: any divisor, no overflow, and a divisor with its top bit set. */
function ofTwoWords({ inputs, outputs }: Reading, names: string[]): Candidate[] {
  return [0, 1].flatMap((first) => {
    const [operand, divisor] = [first, 1 - first].map(
      (at) => word(inputs[at].ports, false) as WordValue,
    );
    const [x, d] = [names[first], names[1 - first]];
    const top = divisor.ports.length - 1;
    const assumptions: Candidate['assumption'][] = [
      { text: `${d} != 0`, actual: divisor, relation: '!=', expected: constant(0n) },
      ...outputs
        .flatMap(({ ports }) => [ports.length, ports.length - 1])
        .sort((a, b) => b - a)
        .map((digits) => ({
          text: `${x} < ${d} << ${digits}`,
          actual: operand,
          relation: '<' as const,
          expected: product([divisor, constant(powerOfTwo(digits))]),
        })),
      {
        text: `${d} >= 2^${top}`,
        actual: divisor,
        relation: '>=',
        expected: constant(powerOfTwo(top)),
      },
    ];
    return assumptions.map((assumption) => ({
      operation: { operand, shift: 0, divisor },
      formulas: dividing(x, d),
      assumption,
    }));
  });
}

/** A constant divisor is the least ratio to a quotient, and divides what a remainder leaves. */
function* ofOneWord(netlist: Netlist, reading: Reading, x: string): Steps<Candidate[]> {
  const operand = word(reading.inputs[0].ports, false) as WordValue;
  const gcd = (a: bigint, b: bigint): bigint => {
    let [larger, smaller] = [a, b];
    while (smaller > 0n) [larger, smaller] = [smaller, larger % smaller];
    return larger;
  };
  const divisors: bigint[] = [];
  for (const output of reading.outputs) {
    const { points, results } = yield* samplesOf(logicOf(netlist, reading, output));
    const ratios = points.flatMap(([value], at) => (results[at] > 0n ? [value / results[at]] : []));
    divisors.push(
      ratios.sort((a, b) => (a < b ? -1 : 1))[0] ?? 0n,
      points.map(([value], at) => value - results[at]).reduce(gcd),
    );
  }
  return [
    {
      operation: { operand, shift: 0 },
      formulas: { result: `isqrt(${x})`, remainder: `${x} - isqrt(${x})^2` },
    },
    ...[...new Set(divisors)]
      .filter((divisor) => divisor > 1n)
      .map((divisor) => ({
        operation: { operand, shift: 0, divisor: constant(divisor) },
        formulas: dividing(x, divisor),
      })),
  ];
}
