// Tries integer formulas as statements about a division or a square root, which is then proved row
// by row. Simulation only chooses what to prove.
import type { Subject } from '../clocked/subject.js';
import { runTask } from '../core/job.js';
import type { EngineSettings } from '../core/solve.js';
import type { Graph } from '../netlist/graph.js';
import { lanesOf, simulate } from '../netlist/simulate.js';
import { inputWhere } from '../prove/domain.js';
import type { Run, Steps } from '../run/run.js';
import type { IntegerSpec, Obligation } from '../spec/integer/bind.js';
import {
  bitLength,
  constant,
  partsOfSides,
  powerOfTwo,
  product,
  type Value,
} from '../spec/integer/value.js';
import { valueOfPorts } from '../spec/words.js';
import { follows } from './consequences.js';
import {
  type Operation,
  operationsIn,
  resultsOf,
  roleOf,
  type WordValue,
  widthOfOperand,
} from './operation.js';
import { inputFor, type Plan, recurrenceFor } from './reference.js';
import { packed, type Sample, samplesFor } from './samples.js';

interface RowsOutcome {
  /** They hold wherever the assumptions do, and `except` does not: that the divisor is 0. */
  proved: Obligation[];
  except?: Obligation;
  /** Inputs on which the design may fail. */
  candidates: Uint8Array[];
}

const FIRST_SAMPLES = 128;
// Each takes some fifty gates in the detailed reference.
const MAX_DETAILED_CELLS = 70_000;

export async function proveByRows(
  subject: Subject,
  graph: Graph,
  spec: IntegerSpec,
  settings: EngineSettings,
  run: Run,
): Promise<RowsOutcome | undefined> {
  const { operandCount } = subject;
  const assumptions = spec.assumptions.filter(({ ports }) =>
    ports.every((port) => port < operandCount),
  );
  const outputs = partsOfSides(spec.conditions).filter(
    (part): part is WordValue =>
      part.kind === 'word' && !part.isSigned && part.ports[0] >= operandCount,
  );
  const candidates: Uint8Array[] = [];
  for (const operation of operationsIn(spec, operandCount)) {
    const few = await run.stage(
      'guess',
      samplesFor(operation, assumptions, operandCount, FIRST_SAMPLES),
    );
    if (few.length < FIRST_SAMPLES) continue;
    const roles = await run.stage('guess', rolesOf(graph, outputs, operation, few));
    candidates.push(...few.map(({ inputs }) => inputs));
    const care = assumptions.filter(
      ({ ports }) => !ports.some((port) => operation.operand.ports.includes(port)),
    );
    const plan: Plan = { operation, roles, care, digits: 0 };
    const proved = spec.conditions.filter((condition) => follows(condition, plan));
    if (roles.size === 0 || proved.length === 0) continue;

    const where = (...more: Obligation[]): Promise<Uint8Array | undefined> =>
      inputWhere(subject, [...assumptions, ...more], settings, run);
    const { divisor } = operation;
    if (divisor) plan.digits = await digitsOf(operation, divisor, few, where);
    const isZero =
      divisor?.kind === 'word'
        ? { ...comparison(divisor, '=', constant(0n)), ports: divisor.ports }
        : undefined;
    const except = isZero && (await where(isZero)) ? isZero : undefined;
    const samples = await run.stage(
      'guess',
      samplesFor(operation, assumptions, operandCount, sampleCount(plan)),
    );
    const lanes = await run.stage('guess', packed(samples));
    const cells = divisor
      ? plan.digits * bitLength(divisor.high)
      : widthOfOperand(operation) ** 2 / 8;
    for (const isDetailed of cells <= MAX_DETAILED_CELLS ? [false, true] : [false]) {
      const recurrence = await run.stage('spec', recurrenceFor(graph, plan, isDetailed, run));
      const { isProved, leads } = await runTask(
        'induction',
        { ...recurrence, samples: lanes, threads: settings.threads },
        run,
      );
      if (isProved) return { proved, except, candidates };
      candidates.push(...leads.map((lead) => inputFor(plan, lead)));
    }
    return { proved: [], candidates: [...candidates, ...samples.map(({ inputs }) => inputs)] };
  }
  return candidates.length > 0 ? { proved: [], candidates } : undefined;
}

function comparison(actual: Value, relation: Obligation['relation'], expected: Value): Obligation {
  return { text: '', name: '', ports: [], actual, relation, expected };
}

/** Rows that are shorter than the divisor act only when it is short too, which takes more samples. */
function sampleCount({ operation, digits }: Plan): number {
  const { divisor } = operation;
  const shortRows =
    divisor?.kind === 'word' ? divisor.ports.length - (widthOfOperand(operation) - digits) : 0;
  return Math.min(1024 + 48 * Math.max(shortRows, 0), 16_384);
}

/** The fewest that hold the quotient on every allowed input. This starts the induction. */
async function digitsOf(
  operation: Operation,
  divisor: Value,
  samples: Sample[],
  where: (...more: Obligation[]) => Promise<Uint8Array | undefined>,
): Promise<number> {
  const scaled = (value: Value, shift: number): Value =>
    product([value, constant(powerOfTwo(shift))]);
  let digits = Math.max(1, ...samples.map(({ x, d }) => bitLength(x / d)));
  for (; digits < widthOfOperand(operation); digits++) {
    const overflows = comparison(
      scaled(operation.operand, operation.shift),
      '>=',
      scaled(divisor, digits),
    );
    const inputs = await where(comparison(divisor, '!=', constant(0n)), overflows);
    if (!inputs) break;
    const d = divisor.kind === 'word' ? valueOfPorts(divisor.ports, inputs) : divisor.low;
    digits = Math.max(
      digits,
      bitLength((valueOfPorts(operation.operand.ports, inputs) << BigInt(operation.shift)) / d) - 1,
    );
  }
  return digits;
}

function* rolesOf(
  graph: Graph,
  outputs: WordValue[],
  operation: Operation,
  samples: Sample[],
): Steps<Plan['roles']> {
  const points = samples.map(({ inputs }) => inputs);
  const lanes: Int32Array[] = [];
  for (let first = 0; first < samples.length; first += 32)
    lanes.push(yield* simulate(graph, lanesOf(points, first)));
  const wanted = samples.map(({ x, d }) => resultsOf(operation, x, d));
  const roles: Plan['roles'] = new Map();
  for (const word of outputs) {
    const values = samples.map((_, at) =>
      valueOfPorts(
        [...word.ports.keys()],
        word.ports.map((port) => (lanes[at >> 5][port - graph.inputCount] >> at) & 1),
      ),
    );
    const role = roleOf(values, wanted);
    if (role) roles.set(word, role);
    yield;
  }
  return roles;
}
