// The inputs that integer formulas are about: some must be allowed, and on all of those every
// formula must have a value.
import { ask, type Subject } from '../clocked/subject.js';
import { type EngineSettings, solve } from '../core/solve.js';
import { InputError } from '../errors.js';
import { emptyGraph, type Graph } from '../netlist/graph.js';
import type { Run } from '../run/run.js';
import type { IntegerSpec, Obligation } from '../spec/integer/bind.js';
import { hazardOf } from '../spec/integer/hazard.js';
import { attach } from '../spec/integer/miter.js';
import { partsOfSides, type Value } from '../spec/integer/value.js';
import { listSome, quote } from '../text.js';
import { integerOperands } from './as-integers.js';
import { describeInputs } from './counterexample.js';

/** An input on which all of the conditions hold, or a proof that there is none. */
export async function inputWhere(
  subject: Subject,
  conditions: Obligation[],
  settings: EngineSettings,
  run: Run,
): Promise<Uint8Array | undefined> {
  const { operandCount, words } = subject;
  const finish = (circuit: Graph) =>
    attach(
      circuit,
      operandCount,
      function* (compiler) {
        return [[yield* compiler.allHold(conditions)]];
      },
      run,
    );
  const question = {
    ...settings,
    engine: 'auto',
    goal: 'findOne',
    operands: integerOperands(words),
  } as const;
  if (conditions.some(({ ports }) => ports.some((port) => port >= operandCount)))
    return (await ask(subject, { ...question, finish }, run)).answer.witness?.inputs;
  // The circuit itself has no part in it.
  const { graph } = await run.stage(
    'spec',
    finish(await run.stage('spec', emptyGraph(operandCount, operandCount + 1, 0))),
  );
  return (
    await solve(
      { ...question, engine: 'sat', circuit: graph, groups: new Uint8Array(operandCount) },
      run,
    )
  ).witness?.inputs;
}

/** Throws unless some input meets the assumptions, and every formula has a value on all that do. */
export async function checkDomain(
  subject: Subject,
  { conditions, assumptions }: IntegerSpec,
  settings: EngineSettings,
  run: Run,
): Promise<void> {
  const seen = new Set<Value>();
  for (const [at, condition] of [...assumptions, ...conditions].entries()) {
    for (const part of partsOfSides([condition])) {
      const hazard = hazardOf(part);
      if (!hazard || seen.has(hazard.actual)) continue;
      if (part.kind !== 'root') seen.add(hazard.actual);
      const inputs = await inputWhere(
        subject,
        [...assumptions.slice(0, at), { ...condition, ...hazard }],
        settings,
        run,
      );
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
  if (assumptions.length > 0 && !(await inputWhere(subject, assumptions, settings, run)))
    throw new InputError(
      `no input meets the assumptions, so anything would follow from them: ${listSome(assumptions.map(({ text }) => text))}`,
    );
}
