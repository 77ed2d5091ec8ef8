// Allowed inputs on which every row of a divider has something to do.
import { lanesOf } from '../netlist/simulate.js';
import { Random } from '../random.js';
import type { Steps } from '../run/run.js';
import type { Obligation } from '../spec/integer/bind.js';
import { tester } from '../spec/integer/evaluate.js';
import { bitLength, powerOfTwo, squareRoot } from '../spec/integer/value.js';
import { valueOfPorts } from '../spec/words.js';
import { type Operation, widthOfOperand } from './operation.js';

export interface Sample {
  /** The value of every input. */
  inputs: Uint8Array;
  x: bigint;
  d: bigint;
}

const TRIES_PER_SAMPLE = 40;

export function setPorts(inputs: Uint8Array, ports: readonly number[], value: bigint): void {
  const digits = value.toString(2);
  for (const [bit, port] of ports.entries())
    inputs[port] = digits.charCodeAt(digits.length - 1 - bit) & 1;
}

/** Fewer than `count` if the assumptions are hard to meet. They must be about inputs alone. */
export function* samplesFor(
  operation: Operation,
  assumptions: Obligation[],
  inputCount: number,
  count: number,
): Steps<Sample[]> {
  const { operand, shift, divisor } = operation;
  const width = widthOfOperand(operation);
  const random = new Random(11);
  const oneIn = (odds: number): boolean => random.next() % odds === 0;
  const ofLength = (length: number): bigint =>
    length < 1 ? 0n : powerOfTwo(length - 1) | random.bits(length - 1);
  const anyLength = (most: number): bigint => ofLength(1 + (random.next() % most));
  const tests = assumptions.map(tester);

  const samples: Sample[] = [];
  for (
    let tries = 0;
    samples.length < count && tries < TRIES_PER_SAMPLE * (samples.length + 8);
    tries++
  ) {
    let x = oneIn(8) ? anyLength(width) : random.bits(width);
    let d = divisor?.low ?? 0n;
    if (divisor?.kind === 'word')
      d = oneIn(3) ? ofLength(divisor.ports.length) : anyLength(divisor.ports.length);
    // Mostly short enough for an array whose quotient is as wide as the divisor leaves room for.
    if (divisor?.kind === 'word' && oneIn(2) && width > divisor.ports.length)
      x %= d << BigInt(width - divisor.ports.length + (random.next() % 2));
    // Results that are exact, or just miss it, make the longest borrows.
    if (oneIn(8))
      x = BigInt.asUintN(
        width,
        (divisor ? x - (x % d) : squareRoot(x) ** 2n) - BigInt(random.next() % 2),
      );
    x = (x >> BigInt(shift)) << BigInt(shift);

    const inputs = new Uint8Array(inputCount);
    if (inputCount > operand.ports.length + bitLength(divisor?.kind === 'word' ? divisor.high : 0n))
      setPorts(inputs, [...inputs.keys()], random.bits(inputCount));
    setPorts(inputs, operand.ports, x >> BigInt(shift));
    if (divisor?.kind === 'word') setPorts(inputs, divisor.ports, d);
    const read = (ports: number[]): bigint => {
      if (ports === operand.ports) return x >> BigInt(shift);
      return divisor?.kind === 'word' && ports === divisor.ports ? d : valueOfPorts(ports, inputs);
    };
    if (tests.every((test) => test(read))) samples.push({ inputs, x, d });
    if (tries % 16 === 0) yield;
  }
  return samples;
}

export function* packed(samples: readonly Sample[]): Steps<Uint32Array> {
  const inputCount = samples[0].inputs.length;
  const points = samples.map(({ inputs }) => inputs);
  const halves = new Uint32Array(2 * inputCount * Math.ceil(samples.length / 64));
  for (let half = 0; half < halves.length / inputCount; half++) {
    for (const [input, lanes] of lanesOf(points, 32 * half).entries())
      halves[2 * ((half >> 1) * inputCount + input) + (half & 1)] = lanes;
    yield;
  }
  return halves;
}
