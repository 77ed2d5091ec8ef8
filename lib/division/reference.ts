// Puts long division, or the long-hand root, beside a design, with the invariant of each row.
//
// Dividing: the remainder so far is less than the divisor. A root: it is at most twice the root so
// far. Each row's subtraction then loses no bit, so the last row has the exact result.
import type { Induction, Recurrence } from '../../binding.js';
import type { Draft } from '../netlist/draft.js';
import { FALSE, type Graph, type Literal, TRUE } from '../netlist/graph.js';
import { isAtLeast, resized, unsigned } from '../netlist/integer-circuits.js';
import type { Bus } from '../netlist/polynomial-circuits.js';
import { longDivision, longRoot, type Row } from '../netlist/recurrences.js';
import type { Run, Steps } from '../run/run.js';
import type { Obligation } from '../spec/integer/bind.js';
import { attach } from '../spec/integer/miter.js';
import { valueOfPorts } from '../spec/words.js';
import { type Operation, type Role, type WordValue, widthOfOperand } from './operation.js';
import { setPorts } from './samples.js';

export interface Plan {
  operation: Operation;
  /** Of the result. The dividend above them must be less than the divisor. */
  digits: number;
  /** Output words, and what they are taken to be. */
  roles: Map<WordValue, Role>;
  /** The assumptions that hold in every row alike. */
  care: Obligation[];
}

/** Both of one length, bit beside bit from the top. */
function interleaved(a: Bus, b: Bus): Bus {
  const width = Math.max(a.length, b.length);
  return resized(unsigned(a), width)
    .flatMap((bit, at) => [bit, b[at] ?? FALSE])
    .reverse();
}

/** Synthesis may keep these in place of the remainder's own bits. */
function innerSignals(
  draft: Draft,
  { inputs, subtrahend, difference, digit }: Row,
  before: Row,
): Bus {
  const products = (a: Literal, b: Literal): Bus =>
    [0, 1, 2, 3].map((inversions) => draft.and(a ^ (inversions & 1), b ^ (inversions >> 1)));
  const ofAdder = (x: Literal, y: Literal, at: number): Bus => {
    const parity = draft.xor(x, y);
    const carry = draft.xor(parity, difference[at]);
    return [parity, carry, ...products(x, y), ...products(carry, y), ...products(carry, x)];
  };
  const unrestored = [...inputs, ...before.difference];
  return [...inputs, ...before.remainder].flatMap((x, at) => {
    const y = subtrahend[at] ?? FALSE;
    const legs = [0, 1].flatMap((inversion) => [
      draft.and(digit ^ 1, x ^ inversion),
      draft.and(digit, difference[at] ^ inversion),
    ]);
    const raw = unrestored[at] ?? x;
    return [
      ...ofAdder(x, y, at),
      ...legs,
      ...ofAdder(raw, draft.xor(y, before.digit), at),
      draft.xor(raw, y),
      draft.xor(raw, before.digit),
    ];
  });
}

export function* recurrenceFor(
  design: Graph,
  { operation, digits, roles, care }: Plan,
  isDetailed: boolean,
  run: Run,
): Steps<Omit<Recurrence, 'samples' | 'threads'>> {
  const { graph, buses } = yield* attach(
    design,
    design.inputCount,
    function* (compiler, draft) {
      const x = [
        ...new Array(operation.shift).fill(FALSE),
        ...(yield* compiler.integerOf(operation.operand)).bits,
      ];
      const d = operation.divisor && (yield* compiler.integerOf(operation.divisor)).bits;
      const whole = d ? yield* longDivision(draft, x, d, digits) : yield* longRoot(draft, x);
      const above = d ? x.slice(digits, digits + d.length) : [];
      const start = {
        inputs: above,
        remainder: above,
        subtrahend: [],
        difference: [],
        digit: TRUE,
      };
      const all: Bus[] = [[yield* compiler.allHold(care)], []];
      for (const [word, role] of roles) {
        const sides = [yield* compiler.integerOf(word), unsigned(whole[role])];
        all[1].push(...interleaved(sides[1].bits, sides[0].bits));
      }
      const rows = [start, ...whole.rows];
      for (const [at, row] of rows.entries()) {
        const { inputs, remainder, difference, digit } = row;
        const root = whole.result.slice(whole.result.length - at);
        const invariant = d
          ? isAtLeast(draft, remainder, d) ^ 1
          : isAtLeast(draft, [FALSE, ...root], remainder);
        const details = isDetailed && at > 0 ? innerSignals(draft, row, rows[at - 1]) : [];
        all.push(interleaved(remainder, d ?? root), [invariant, digit], inputs, [
          digit,
          ...remainder,
          ...difference,
          ...details,
        ]);
        yield;
      }
      return all;
    },
    run,
  );
  const rows = Array.from({ length: (buses.length - 2) / 4 }, (_, row) => {
    const [state, [invariant, digit], inputs, signals] = buses.slice(2 + 4 * row);
    return { state, invariant, digit, inputs, signals };
  });
  return {
    circuit: { ...graph, outputs: new Uint32Array() },
    designNodes: design.left.length,
    care: buses[0][0],
    goals: buses[1],
    rows,
  };
}

/** An input that brings the reference to a row's state. */
export function inputFor(
  { operation, digits }: Plan,
  { row, state, inputs }: Induction['leads'][0],
): Uint8Array {
  const { operand, shift, divisor } = operation;
  const [remainder, other] = [0, 1].map((side) => {
    const bits = state.toReversed().filter((_, at) => at % 2 === side);
    return bits.length > 0 ? valueOfPorts([...bits.keys()], bits) : 0n;
  });
  const bitsLeft = divisor ? digits - row : 2 * (Math.ceil(widthOfOperand(operation) / 2) - row);
  const low = BigInt.asUintN(bitsLeft, valueOfPorts(operand.ports, inputs) << BigInt(shift));
  const x = ((divisor ? remainder : other * other + remainder) << BigInt(bitsLeft)) | low;
  const point = inputs.slice();
  setPorts(point, operand.ports, x >> BigInt(shift));
  return point;
}
