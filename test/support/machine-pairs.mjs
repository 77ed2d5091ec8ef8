// Small machines as truth tables, ways to transform them, and an explicit search of two together.
import { range } from './random.mjs';

// The inputs are rst, p and q. A row of a table is the state above those three bits.
const INPUTS = ['rst', 'p', 'q'];
const bit = (value, at) => (value >> at) & 1;
const rowsOf = (latches) => range(8 << latches.length);

/** An `asynchronous` latch shows that value while rst is 1. */
function shown({ latches }, input, state) {
  return latches.reduce(
    (value, { asynchronous }, at) =>
      input & 1 && asynchronous !== undefined ? (value & ~(1 << at)) | (asynchronous << at) : value,
    state,
  );
}

export function step(machine, input, state) {
  const row = (shown(machine, input, state) << 3) | input;
  return { y: machine.y[row], next: shown(machine, input, machine.next[row]) };
}

/** Each function reads a few signals, so that some states are out of reach. */
export function tableMachine(random, { hasInitial, hasReset, isAsynchronous }) {
  const latches = range(random.between(2, 4)).map((at) => {
    const reset = hasReset && random.below(5) > 0 ? random.below(2) : undefined;
    const asynchronous = isAsynchronous ? reset : undefined;
    const initial = hasInitial && asynchronous === undefined ? random.below(2) : undefined;
    return { name: `s_${'abcd'[at]}`, initial, reset, asynchronous };
  });
  const sparse = () => {
    const places = range(3).map(() => 1 + random.below(2 + latches.length));
    const table = random.below(256);
    return (row) =>
      bit(
        table,
        places.reduce((index, place) => 2 * index + bit(row, place), 0),
      );
  };
  const [output, other, ...nexts] = range(2 + latches.length).map(sparse);
  const nextOf = (row, { reset }, at) => (row & 1 && reset !== undefined ? reset : nexts[at](row));
  return {
    latches,
    y: rowsOf(latches).map((row) => output(row) ^ other(row)),
    next: rowsOf(latches).map((row) =>
      latches.reduce((state, latch, at) => state | (nextOf(row, latch, at) << at), 0),
    ),
  };
}

/** The same machine with other latches, of which `decode` gives the state that they stand for. */
function encoded(machine, latches, encode, decode) {
  const own = (row) => (decode(row >> 3) << 3) | (row & 7);
  return {
    latches,
    y: rowsOf(latches).map((row) => machine.y[own(row)]),
    next: rowsOf(latches).map((row) => encode(machine.next[own(row)])),
  };
}

const startOf = ({ latches }) =>
  latches.reduce((state, { initial = 0 }, at) => state | (initial << at), 0);

/** Each gives a machine that is equivalent from a matching start. */
export const TRANSFORMATIONS = {
  none: (machine) => machine,
  renamed: (machine) => ({
    ...machine,
    latches: machine.latches.map((latch) => ({ ...latch, name: `t${latch.name}` })),
  }),
  inverted(machine, random) {
    const mask = 1 + random.below((1 << machine.latches.length) - 1);
    const flipped = (value) => (value === undefined ? undefined : 1 - value);
    const latches = machine.latches.map((latch, at) =>
      bit(mask, at)
        ? {
            name: `not_${latch.name}`,
            initial: flipped(latch.initial),
            asynchronous: flipped(latch.asynchronous),
          }
        : latch,
    );
    return encoded(
      machine,
      latches,
      (state) => state ^ mask,
      (state) => state ^ mask,
    );
  },
  duplicated(machine) {
    const { latches } = machine;
    const withCopy = (state) => state | ((state & 1) << latches.length);
    const copy = { ...latches[0], name: 'copy' };
    const [byCopy, byOwn] = [
      (state) => (state & ~1) | bit(state, latches.length),
      (state) => state,
    ].map((read) =>
      encoded(
        machine,
        [...latches, copy],
        withCopy,
        (state) => read(state) % (1 << latches.length),
      ),
    );
    return { ...byOwn, y: byCopy.y };
  },
  // Its latches are of no use for an asynchronous reset.
  reencoded(machine, random) {
    if (machine.latches.some(({ asynchronous }) => asynchronous !== undefined)) return machine;
    const codes = random.shuffled(range(1 << machine.latches.length));
    const latches = machine.latches.map(({ initial }, at) => ({
      name: `code_${'abcd'[at]}`,
      initial: initial === undefined ? undefined : bit(codes[startOf(machine)], at),
    }));
    return encoded(
      machine,
      latches,
      (state) => codes[state],
      (code) => codes.indexOf(code),
    );
  },
};

export function mutated(machine, random) {
  const row = random.below(machine.y.length);
  return random.below(2) === 0
    ? { ...machine, y: machine.y.with(row, 1 - machine.y[row]) }
    : {
        ...machine,
        next: machine.next.with(
          row,
          machine.next[row] ^ (1 << random.below(machine.latches.length)),
        ),
      };
}

export function blifOf({ latches, y, next }) {
  const names = [...INPUTS, ...latches.map(({ name }) => name)];
  const cover = (net, isOne) => {
    const rows = rowsOf(latches).filter(isOne);
    if (rows.length === 0) return `.names ${net}\n`;
    return `.names ${names.join(' ')} ${net}\n${rows.map((row) => `${names.map((_, at) => bit(row, at)).join('')} 1\n`).join('')}`;
  };
  const flipFlops = latches.map(({ name, initial = 3, asynchronous }, at) => {
    const cell =
      asynchronous === undefined
        ? `.latch d_${name} ${name} re clk ${initial}`
        : `.subckt $_DFF_PP${asynchronous}_ C=clk R=rst D=d_${name} Q=${name}`;
    return `${cover(`d_${name}`, (row) => bit(next[row], at))}${cell}\n`;
  });
  return `.model m\n.inputs clk ${INPUTS.join(' ')}\n.outputs y\n${cover('y', (row) => y[row])}${flipFlops.join('')}.end\n`;
}

const startsOf = ({ latches }) =>
  range(1 << latches.length).filter((state) =>
    latches.every(({ initial }, at) => initial === undefined || initial === bit(state, at)),
  );

/** Those with no initial value, as pairs of places. */
function namesakes(first, second) {
  return first.latches.flatMap(({ name, initial }, at) => {
    const other = second.latches.findIndex((latch) => latch.name === name);
    return other >= 0 && initial === undefined && second.latches[other].initial === undefined
      ? [[at, other]]
      : [];
  });
}

const agreeOn =
  (places) =>
  ([a, b]) =>
    places.every(([i, j]) => bit(a, i) === bit(b, j));

/** Every pair of starts in which namesakes are equal. */
export function startPairs(first, second) {
  return startsOf(first)
    .flatMap((a) => startsOf(second).map((b) => [a, b]))
    .filter(agreeOn(namesakes(first, second)));
}

const RESETS = [1, 3, 5, 7];

export function afterReset(first, second, pairs) {
  return pairs.flatMap(([a, b]) =>
    RESETS.map((input) => [step(first, input, a).next, step(second, input, b).next]),
  );
}

/** Whether the outputs agree for ever, from each of these pairs of states. */
export function agreeFrom(first, second, pairs) {
  const reached = new Set(pairs.map(([a, b]) => 256 * a + b));
  for (const pair of reached) {
    for (const input of range(8)) {
      const [a, b] = [step(first, input, pair >> 8), step(second, input, pair & 255)];
      if (a.y !== b.y) return false;
      reached.add(256 * a.next + b.next);
    }
  }
  return true;
}

/** The last output of a counterexample's trace, by the tables. */
export function replayed(machine, trace) {
  let state = machine.latches.reduce(
    (sum, { name }, at) => sum | (Number(trace[0].state[name]) << at),
    0,
  );
  let y;
  for (const { inputs } of trace) {
    const input = INPUTS.reduce((sum, name, at) => sum | (Number(inputs[name]) << at), 0);
    ({ y, next: state } = step(machine, input, state));
  }
  return y;
}
