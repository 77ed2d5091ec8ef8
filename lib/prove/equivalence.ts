// The problem that two circuits compute the same function: a goal of equality for each output word.
import type { Steps } from '../base/run.js';
import { listSome } from '../base/text.js';
import type { Schedule } from '../clocked/schedule.js';
import { bindStatements } from '../formula/statements.js';
import type { Netlist, Ports } from '../netlist/netlist.js';
import { type Word, Words } from '../netlist/words.js';
import { namesakesOf } from './all-cycles/register-names.js';
import { type Match, namesMissingFrom, pairBlackBoxes, pairPorts } from './pairing.js';
import type { Designs, Problem, WordPair } from './problem.js';
import { environmentOf, type Specification } from './specification.js';

// Narrower words share one goal, since they may be the bits of a number that has no name.
const MIN_WIDTH = 4;

interface Pairing {
  /** The first circuit's ports, with any operands that only the second has. */
  ports: Ports;
  /** For each input of the second, its partner in those. */
  inputs: number[];
  /** For each output of the first, its partner in the second. */
  outputs: number[];
}

/**
 * Its domain is yet to be checked. The first circuit's values are the expected ones, unless
 * `isSecondRight`. Each goal's `ports` are the first circuit's.
 */
export function* equivalenceProblem(
  [first, second]: [Netlist, Netlist],
  schedules: (Schedule | undefined)[],
  { match, isSecondRight = false }: { match: Match; isSecondRight?: boolean },
  specification: Specification,
): Steps<Problem> {
  pairBlackBoxes(first, second, match);
  const [ofFirst, ofSecond] = schedules;
  const { ports, inputs, outputs } =
    ofFirst?.timing.latency !== undefined && ofSecond
      ? pairForAllCycles(ofFirst, ofSecond, match)
      : pair(ofFirst ?? first, ofSecond ?? second, schedules, match);
  const operandCount = ports.inputs.length;
  const designs: Designs = {
    sides: [
      {
        netlist: first,
        schedule: schedules[0],
        operands: [...(schedules[0] ?? first).inputs.keys()],
      },
      { netlist: second, schedule: schedules[1], operands: inputs },
    ],
    operandCount,
    words: new Words(ports),
  };
  const environment = environmentOf(designs, specification);
  const { terms } = environment;
  const partnersOf = (own: readonly number[]): number[] =>
    own.map((port) => operandCount + outputs.length + outputs[port - operandCount]);
  const words = designs.words.outputs;
  const isWide = ({ name, ports: { length } }: Word): boolean =>
    first.boxPins.has(name) ||
    length >= Math.min(MIN_WIDTH, specification.field?.degree ?? MIN_WIDTH);
  const narrow = words.filter((word) => !isWide(word));
  const rest = {
    name: listSome(narrow.map(({ name }) => name)),
    ports: narrow.flatMap((word) => word.ports).sort((a, b) => a - b),
  };
  const goals = [...words.filter(isWide), ...(narrow.length > 0 ? [rest] : [])].map(
    ({ name, ports: own }) => ({
      text: name,
      term: terms.apply('equal', terms.word(own), terms.word(partnersOf(own))),
      ports: own,
      comparisons: new Map(),
    }),
  );
  const pairs = words.map(
    ({ name, ports: own }): WordPair =>
      isSecondRight
        ? { name, expected: partnersOf(own), actual: own }
        : { name, expected: own, actual: partnersOf(own) },
  );
  const { assumptions } = yield* bindStatements([], specification.assumed, environment);
  return { ...designs, terms, assumptions, goals, pairs };
}

/** Flip-flops pair only by name here, however the ports do. The core finds other partners. */
function pairForAllCycles(first: Schedule, second: Schedule, match: Match): Pairing {
  const [ourPins, theirPins] = [first, second].map(
    ({ name, inputs, outputs, firstState, netlist }): Ports => ({
      name,
      inputs: inputs.slice(0, firstState),
      outputs,
      vectors: netlist.vectors,
    }),
  );
  const inputs = pairPorts(theirPins, ourPins, 'inputs', match);
  const names = [...first.inputs];
  const taken = new Set([...names, ...first.outputs]);
  const states = second.inputs.slice(second.firstState);
  for (const [at, partner] of namesakesOf(names.slice(first.firstState), states).entries()) {
    let name = states[at];
    while (partner < 0 && taken.has(name)) name += "'";
    taken.add(name);
    inputs.push(partner < 0 ? names.push(name) - 1 : first.firstState + partner);
  }
  const { name, outputs, vectors, fragments } = first;
  return {
    ports: { name, inputs: names, outputs, vectors, fragments },
    inputs,
    outputs: pairPorts(ourPins, theirPins, 'outputs', match),
  };
}

/** A flip-flop with no reset value needs no partner: the claim is then for each of its values. */
function pair(
  first: Ports,
  second: Ports,
  [ofFirst, ofSecond]: (Schedule | undefined)[],
  match: Match,
): Pairing {
  const widened = (ports: Ports, other: Schedule | undefined): Ports => {
    const { name, inputs, outputs, vectors, fragments } = ports;
    const states = match === 'name' && other ? other.inputs.slice(other.firstState) : [];
    return {
      name,
      outputs,
      vectors,
      fragments,
      inputs: [...inputs, ...namesMissingFrom(inputs, states)],
    };
  };
  const ports = widened(first, ofSecond);
  const inputs = pairPorts(widened(second, ofFirst), ports, 'inputs', match).slice(
    0,
    second.inputs.length,
  );
  return { ports, inputs, outputs: pairPorts(first, second, 'outputs', match) };
}
