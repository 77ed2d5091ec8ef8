// What verify claims of a circuit when its formulas are about integers.
import { ask, type Subject } from '../clocked/subject.js';
import type { EngineSettings } from '../core/solve.js';
import { InputError } from '../errors.js';
import { anyOf } from '../netlist/integer-circuits.js';
import type { Run } from '../run/run.js';
import type { IntegerSpec, Obligation } from '../spec/integer/bind.js';
import { evaluator, holds } from '../spec/integer/evaluate.js';
import { attach, integerMiter } from '../spec/integer/miter.js';
import { constant, partsOf, type Value } from '../spec/integer/value.js';
import { valueOfPorts } from '../spec/words.js';
import { listSome, quote } from '../text.js';
import { integerOperands } from './as-integers.js';
import { describeInputs, type Mismatch, mismatchOf } from './counterexample.js';
import type { Claim } from './decide.js';

export function integerClaim(subject: Subject, spec: IntegerSpec, run: Run): Claim {
  return {
    ...subject,
    mayHaveAdders: true,
    *miterOf(circuit) {
      const { graph, identities } = yield* integerMiter(circuit, subject.operandCount, spec, run);
      return { graph, identities, operands: integerOperands(subject.words), rewritesFirst: true };
    },
    *mismatches(operands, [results]) {
      yield;
      const values = [...operands, ...results];
      if (spec.assumptions.some((assumption) => violationOf(assumption, values).length > 0))
        return [];
      return spec.conditions.flatMap((condition) => violationOf(condition, values));
    },
  };
}

function violationOf(
  { name, actual, relation, expected }: Obligation,
  values: number[],
): Mismatch[] {
  const [left, right] = [actual, expected].map((side) =>
    evaluator(side)((ports) => valueOfPorts(ports, values)),
  );
  if (left === undefined || right === undefined)
    throw new Error('a formula has no value on an allowed input');
  return holds(left, relation, right) ? [] : mismatchOf(name, right, left, relation);
}

/** Throws unless some input meets the assumptions, and every formula has a value on all that do. */
export async function checkDomain(
  subject: Subject,
  { conditions, assumptions }: IntegerSpec,
  settings: EngineSettings,
  run: Run,
): Promise<void> {
  const inputWhere = async (all: Obligation[]): Promise<Uint8Array | undefined> => {
    const { answer } = await ask(
      subject,
      {
        ...settings,
        engine: 'auto',
        goal: 'findOne',
        finish: (circuit) =>
          attach(
            circuit,
            subject.operandCount,
            function* (compiler, draft) {
              return [[anyOf(draft, [yield* compiler.allHold(all)])]];
            },
            run,
          ),
      },
      run,
    );
    return answer.witness?.inputs;
  };
  const seen = new Set<Value>();
  for (const [at, condition] of [...assumptions, ...conditions].entries()) {
    for (const part of partsOf([condition.actual, condition.expected])) {
      const hazard = hazardOf(part);
      if (!hazard || seen.has(hazard.actual)) continue;
      if (part.kind !== 'root') seen.add(hazard.actual);
      const inputs = await inputWhere([...assumptions.slice(0, at), { ...condition, ...hazard }]);
      if (!inputs) continue;
      const example = Object.entries(describeInputs(subject.words, inputs)).map((pair) =>
        pair.join(' = '),
      );
      const [what, advice] =
        part.kind === 'root'
          ? ['takes the root of a negative number', 'x >= 0']
          : ['divides by 0', 'b != 0'];
      throw new InputError(
        `formula ${quote(condition.text)} ${what} at ${listSome(example)}; exclude that with an ${at < assumptions.length ? 'earlier ' : ''}assumption, as in --assume '${advice}'`,
      );
    }
  }
  if (assumptions.length > 0 && !(await inputWhere(assumptions)))
    throw new InputError(
      `no input meets the assumptions, so anything would follow from them: ${listSome(assumptions.map(({ text }) => text))}`,
    );
}

/** Where the value does not exist, unless its bounds rule that out. */
function hazardOf(value: Value): Pick<Obligation, 'actual' | 'relation' | 'expected'> | undefined {
  const expected = constant(0n);
  if (value.kind === 'root' && value.operands[0].low < 0n)
    return { actual: value.operands[0], relation: '<', expected };
  if (value.kind !== 'quotient' && value.kind !== 'remainder') return undefined;
  const [, actual] = value.operands;
  return actual.low <= 0n && actual.high >= 0n ? { actual, relation: '=', expected } : undefined;
}
