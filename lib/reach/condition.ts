// The --never option: conditions on a machine's inputs, outputs and flip-flops.
import { stateOperands } from '../clocked/state-operands.js';
import { InputError } from '../errors.js';
import { FALSE, type Graph, inputLiteral } from '../netlist/graph.js';
import { withOutputs } from '../netlist/miter.js';
import type { Netlist } from '../netlist/netlist.js';
import { wordOfName } from '../netlist/port-names.js';
import type { Run, Steps } from '../run/run.js';
import { type Formula, parseFormulas } from '../spec/formula.js';
import { bindIntegers, type Obligation, type SignOptions } from '../spec/integer/bind.js';
import { evaluator, holds } from '../spec/integer/evaluate.js';
import { hazardOf } from '../spec/integer/hazard.js';
import { attach } from '../spec/integer/miter.js';
import { partsOf } from '../spec/integer/value.js';
import { valueOfPorts, type WordOptions, Words } from '../spec/words.js';
import { quote } from '../text.js';

/** Its ports are the inputs, the outputs, and the flip-flops that are not outputs already. */
export class Forbidden {
  readonly #latches: number[];
  readonly #conditions: { text: string; parts: Obligation[] }[];

  constructor(
    private readonly netlist: Netlist,
    texts: readonly string[],
    options: Pick<WordOptions, 'word' | 'msbFirst'> & SignOptions,
  ) {
    const { name, inputs, outputs, latches, graph } = netlist;
    const driverOf = new Map(outputs.map((output, at) => [output, graph.outputs[at]]));
    this.#latches = [...latches.keys()].filter(
      (at) => driverOf.get(latches[at]) !== inputLiteral(inputs.length + at),
    );
    const names = this.#latches.map((at) => latches[at]);
    const inner = new Set(names.map(wordOfName));
    const { fragments } = stateOperands({ latches, registers: netlist.registers, resets: [] }, []);
    const words = new Words(
      {
        name,
        inputs,
        outputs: [...outputs, ...names],
        vectors: new Map([...netlist.registers, ...netlist.vectors]),
        fragments: new Map([...fragments].filter(([word]) => inner.has(word))),
      },
      { word: options.word, msbFirst: options.msbFirst },
    );
    this.#conditions = texts.map((text) => {
      const parts = bindIntegers(
        [],
        text.split(/&&?/).flatMap(parsePart),
        words,
        options,
      ).assumptions;
      if (partsOf(parts.flatMap(({ actual, expected }) => [actual, expected])).some(hazardOf))
        throw new InputError(`--never ${quote(text)} may divide by 0, or take a negative root`);
      return { text, parts };
    });
  }

  /** The machine, with its next states as outputs and then whether any condition holds. */
  *machine(run: Run): Steps<Graph> {
    const { graph, inputs, outputs } = this.netlist;
    const conditions = this.#conditions;
    const ports = withOutputs(
      graph,
      graph.outputs.subarray(0, outputs.length),
      this.#latches.map((at) => inputLiteral(inputs.length + at)),
    );
    const { graph: whole } = yield* attach(
      ports,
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
  holdingAt(inputs: number[], state: number[], outputs: number[]): string | undefined {
    const values = inputs.concat(
      outputs,
      this.#latches.map((at) => state[at]),
    );
    const isTrue = ({ actual, relation, expected }: Obligation): boolean => {
      const [left, right] = [actual, expected].map((side) =>
        evaluator(side)((ports) => valueOfPorts(ports, values)),
      );
      return left !== undefined && right !== undefined && holds(left, relation, right);
    };
    return this.#conditions.find(({ parts }) => parts.every(isTrue))?.text;
  }
}

/** A lone word means that it is not 0, and `!word` that it is. */
function parsePart(text: string): Formula[] {
  const [, not, word] = /^\s*(!?)\s*([^\s=!<>]+)\s*$/.exec(text) ?? [];
  return parseFormulas(word === undefined ? text.trim() : `${word} ${not ? '=' : '!='} 0`);
}
