// The --never option: conditions on a machine's inputs, outputs and flip-flops.
import { InputError } from '../errors.js';
import { FALSE, type Graph } from '../netlist/graph.js';
import { withOutputs } from '../netlist/miter.js';
import type { Run, Steps } from '../run/run.js';
import { parseFormulas } from '../spec/formula.js';
import { bindIntegers, type Obligation, type SignOptions } from '../spec/integer/bind.js';
import { tester } from '../spec/integer/evaluate.js';
import { hazardOf } from '../spec/integer/hazard.js';
import { attach } from '../spec/integer/miter.js';
import { partsOfSides } from '../spec/integer/value.js';
import { valueOfPorts } from '../spec/words.js';
import { quote } from '../text.js';
import type { Signals } from './signals.js';

export class Forbidden {
  readonly #conditions: { text: string; parts: Obligation[] }[];

  constructor(
    private readonly signals: Signals,
    texts: readonly string[],
    options: SignOptions,
  ) {
    this.#conditions = texts.map((text) => ({ text, parts: bindParts(text, signals, options) }));
  }

  /** The machine, with its next states as outputs and then whether any condition holds. */
  *machine(run: Run): Steps<Graph> {
    const { graph, inputs, outputs } = this.signals.netlist;
    const conditions = this.#conditions;
    const { graph: whole } = yield* attach(
      this.signals.graph,
      inputs.length,
      function* (compiler, draft) {
        let any = FALSE;
        for (const { parts } of conditions) any = draft.or(any, yield* compiler.allHold(parts));
        return [[any]];
      },
      run,
    );
    return withOutputs(whole, graph.outputs.subarray(outputs.length), whole.outputs);
  }

  /** The first condition that holds, by arithmetic and not by the gates. */
  holdingAt(portValues: number[]): string | undefined {
    const isTrue = (part: Obligation): boolean =>
      tester(part)((ports) => valueOfPorts(ports, portValues));
    return this.#conditions.find(({ parts }) => parts.every(isTrue))?.text;
  }
}

/** A lone word means that it is not 0, and `!word` that it is. */
function bindParts(text: string, { words, netlist }: Signals, options: SignOptions): Obligation[] {
  const refuse = (cause: string): never => {
    throw new InputError(`--never ${quote(text)} ${cause}`);
  };
  const pieces = text.split(/&&?/).map((piece) => piece.trim());
  return pieces.flatMap((piece) => {
    if (pieces.length > 1 && piece.split('(').length !== piece.split(')').length)
      refuse('has & inside parentheses; it only joins whole conditions');
    const [, not, word] = /^(!?)\s*([^\s=!<>|~()]+)$/.exec(piece) ?? [];
    const formulas = parseFormulas(word === undefined ? piece : `${word} ${not ? '=' : '!='} 0`);
    const parts = bindIntegers([], formulas, words, options).assumptions;
    const ports = parts.flatMap((part) => part.ports);
    // A mask, as in `count & 4 = 0`, would be misread.
    if (pieces.length > 1 && (ports.length === 0 || (word && !not && ports.length > 1)))
      refuse(
        `joins ${quote(piece)} with &, which is no bit mask; compare words, as in a != 0 & b[2]`,
      );
    if (ports.some((port) => port === netlist.clock?.input))
      refuse('names the clock, which has no value in a cycle');
    if (partsOfSides(parts).some(hazardOf)) refuse('may divide by 0, or take a negative root');
    return parts;
  });
}
