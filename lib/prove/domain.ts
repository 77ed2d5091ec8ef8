// The inputs that formulas are about: some must be allowed, and on all of those every formula must
// have a value.
import type { EngineSettings } from '../addon/settings.js';
import { InputError } from '../base/errors.js';
import type { Run, Steps } from '../base/run.js';
import { listSome, quote, shellWord } from '../base/text.js';
import { criticalOperand, definednessOf } from '../formula/definedness.js';
import { Evaluator, NoValue } from '../formula/evaluate.js';
import { type Condition, conditionOf } from '../formula/statements.js';
import type { Term } from '../formula/term.js';
import { nativeSchedule } from './all-cycles/schedule.js';
import { describeInputs } from './counterexample.js';
import { encodeProblem } from './encode.js';
import type { Problem } from './problem.js';
import { simulateSides, type Witness } from './replay.js';
import { solve } from './solve.js';

/** Throws unless some input meets the assumptions, and every formula has a value on all that do. */
export async function checkDomain(
  problem: Problem,
  settings: EngineSettings,
  run: Run,
): Promise<void> {
  const { terms, assumptions, goals } = problem;
  const failureOf = async (claim: Term, assumed: Condition[]): Promise<Witness | undefined> => {
    const question = { ...problem, assumptions: assumed, goals: [conditionOf('', claim)] };
    // The designs have no part in a question about the operands.
    const isAboutInputs = [...assumed, ...question.goals].every(({ ports }) =>
      ports.every((port) => port < problem.operandCount),
    );
    const encoded = await run.stage(
      'spec',
      encodeProblem(isAboutInputs ? { ...question, sides: [] } : question, { checksDone: false }),
    );
    const advice = [
      'it was not settled whether every formula has a value and the assumptions can hold; state them on the inputs alone',
    ];
    return (await solve(encoded, { ...settings, engine: 'auto' }, run, () => ({ advice }))).witness;
  };
  // That refuses the conditions on outputs, which would be about one cycle here.
  if (problem.stream) nativeSchedule(problem, problem.stream);
  noteAssumedOutputs(problem, run);
  const checked = new Set<Term>();
  for (const [at, condition] of [...assumptions, ...goals].entries()) {
    const isDefined = definednessOf(condition.term, terms);
    if (!isDefined || checked.has(isDefined)) continue;
    checked.add(isDefined);
    const witness = await failureOf(isDefined, assumptions.slice(0, at));
    if (witness)
      throw await run.stage(
        'replay',
        explainGap(problem, condition, witness, at < assumptions.length),
      );
  }
  if (assumptions.length > 0 && !(await failureOf(terms.truth(false), assumptions)))
    throw new InputError(
      `no input meets the assumptions, so anything would follow from them: ${listSome(assumptions.map(({ text }) => text))}`,
    );
}

/** An output hides the register of its name, whose start the user may have meant. */
function noteAssumedOutputs({ assumptions, words }: Problem, run: Run): void {
  for (const { text, ports } of assumptions) {
    const mentioned = new Set(ports);
    const { name } =
      words.outputs.find((word) => word.ports.some((port) => mentioned.has(port))) ?? {};
    if (name === undefined) continue;
    const start = words.has(`${name}@0`) ? `; the register's start is ${name}@0` : '';
    run.note(
      `the assumption ${quote(text)} is about the output ${name}, so a bug that breaks it goes unseen${start}`,
    );
  }
}

function* explainGap(
  problem: Problem,
  { text, term }: Condition,
  witness: Witness,
  isAssumption: boolean,
): Steps<Error> {
  const { words, terms } = problem;
  const { values } = yield* simulateSides(problem, witness);
  try {
    yield* new Evaluator(values, terms.field).valueOf(term);
    return new Error('an input on which a formula has no value did not replay');
  } catch (error) {
    if (!(error instanceof NoValue)) throw error;
    const { op } = error.term;
    const { operand = error.term, demand } = criticalOperand(error.term) ?? {};
    const [what, role] =
      op === 'root'
        ? ['takes the root of a negative number', 'radicand']
        : demand === '!= 0'
          ? ['divides by 0', 'divisor']
          : ['shifts by a negative number', 'amount'];
    const bare =
      operand.op === 'cast' || operand.op === 'magnitude' ? operand.operands[0] : operand;
    const key = bare.op === 'word' && bare.ports.join();
    const name = words.all.find(({ ports }) => ports.join() === key)?.name;
    const advice = name
      ? `, as in --assume ${shellWord(`${name} ${demand}`)}`
      : ` (--assume) that the ${role} is ${demand}`;
    const example = Object.entries(describeInputs(words, witness.operands)).map((pair) =>
      pair.join(' = '),
    );
    return new InputError(
      `formula ${quote(text)} ${what} at ${listSome(example)}; exclude that with an ${isAssumption ? 'earlier ' : ''}assumption${advice}`,
    );
  }
}
