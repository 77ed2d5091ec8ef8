// Inputs on which integer circuits tend to fail, and which random bits almost never hit: extreme
// and short values, long runs, and operands whose result has long runs, so that carries travel far.
import { Random } from '../../random.js';
import type { Steps } from '../../run/run.js';
import { evaluator } from './evaluate.js';
import { bitLength, floorDivide, powerOfTwo, type Value } from './value.js';

/** A value for each word. */
export type Point = bigint[];
type Operands = readonly (readonly number[])[];

export const POINTS_PER_ROUND = 64;

export function cornerValue(width: number, random: Random): bigint {
  const ones = (count: number): bigint => powerOfTwo(count) - 1n;
  const place = (): number => random.next() % (width + 1);
  const top = powerOfTwo(width - 1);
  switch (random.next() % 8) {
    case 0:
      return [0n, 1n, ones(width), top, top - 1n][random.next() % 5];
    case 1:
      return ones(place()) ^ ones(place());
    case 2:
      return ones(place()) ^ ones(place()) ^ ones(place()) ^ ones(width);
    case 3:
      return random.bits(place());
    case 4:
      return random.bits(place()) ^ ones(width);
    case 5:
      return random.bits(width) & ~(ones(place()) ^ ones(place()));
    case 6:
      return random.bits(width) | (ones(place()) ^ ones(place()));
    default:
      return random.bits(width);
  }
}

/** The number that some input ports spell at a point. Other ports are 0. */
export function readerFor(operands: Operands): (point: Point) => (ports: number[]) => bigint {
  const places = new Map(
    operands.flatMap((ports, word) => ports.map((port, bit) => [port, { word, bit }] as const)),
  );
  return (point) => (ports) => {
    const first = places.get(ports[0]);
    if (first && operands[first.word] === ports) return point[first.word];
    return ports.reduceRight((value, port) => {
      const place = places.get(port);
      return 2n * value + (place ? (point[place.word] >> BigInt(place.bit)) & 1n : 0n);
    }, 0n);
  };
}

/** @param result What the circuit should compute, if that is known. */
export function* cornerPoints(
  operands: Operands,
  result: Value | undefined,
  count: number,
): Steps<Point[]> {
  const random = new Random(5);
  const evaluate = result && evaluator(result);
  const read = readerFor(operands);
  const points: Point[] = [];
  while (points.length < count) {
    const aims = evaluate && operands.length > 0 && points.length % 2 === 1;
    const point = operands.map(({ length }) =>
      aims ? random.bits(length) | 1n : cornerValue(length, random),
    );
    if (aims) {
      const word = random.next() % operands.length;
      const [base = 0n, next = 0n] = [0n, 1n].map((value) =>
        evaluate(read(point.with(word, value))),
      );
      const target = cornerValue(bitLength(result.high - result.low) + 1, random) >> 1n;
      const { length } = operands[word];
      if (next !== base)
        point[word] = BigInt.asUintN(length, solve(next - base, target - base, length, random));
    }
    points.push(point);
    if (points.length % 16 === 0) yield;
  }
  return points;
}

/** An x for which slope * x has the high bits of the target, or else its low bits. */
function solve(slope: bigint, target: bigint, width: number, random: Random): bigint {
  if (slope % 2n === 0n || random.next() % 2 === 0)
    return floorDivide(target, slope) + BigInt(random.next() % 2);
  let inverse = 1n;
  for (let bits = 1; bits < width; bits *= 2)
    inverse = BigInt.asUintN(width, inverse * (2n - slope * inverse));
  return target * inverse;
}

/** As the native core takes samples. */
export function* packPoints(
  points: readonly Point[],
  operands: Operands,
  inputCount: number,
): Steps<Uint32Array> {
  const samples = new Uint32Array(2 * inputCount * Math.ceil(points.length / POINTS_PER_ROUND));
  for (const [at, point] of points.entries()) {
    const start = 2 * inputCount * Math.floor(at / POINTS_PER_ROUND) + ((at >> 5) & 1);
    operands.forEach((ports, word) => {
      const digits = point[word].toString(2);
      for (let bit = 0; bit < digits.length; bit++)
        samples[start + 2 * ports[bit]] |= (digits.charCodeAt(digits.length - 1 - bit) & 1) << at;
    });
    if (at % 16 === 0) yield;
  }
  return samples;
}
