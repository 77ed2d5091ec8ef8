// A counterexample as a Verilog testbench. It prints FAIL while the design has the bug.

import type { Steps } from '../../base/run.js';
import { fromHex } from '../../base/text.js';
import { formatOfName } from '../../formats/format.js';
import { plainName } from '../../formats/gate-text.js';
import { Naming } from '../../formats/naming.js';
import { escaped, portsOf, VERILOG } from '../../formats/verilog/writer.js';
import { widthOf, widthOfRange } from '../../netlist/bits.js';
import type { Netlist } from '../../netlist/netlist.js';
import { valueOfPorts, type Word } from '../../netlist/words.js';
import type { Mismatch } from '../../prove/counterexample.js';
import type { Problem } from '../../prove/problem.js';
import { judge, simulateSides } from '../../prove/replay.js';

/** Inside a format string. */
const asText = (name: string): string =>
  name
    .replace(/[^ -~]/g, '?')
    .replace(/["\\]/g, '\\$&')
    .replaceAll('%', '%%');

interface Interface {
  module: string;
  ports: { name: string; width: number; isOutput: boolean }[];
  /** A port that stands for a clock which the format leaves implicit. */
  clock?: string;
}

/** Those of its own Verilog file, or else of the one that `convert` writes. */
export function* interfaceOf(netlist: Netlist): Steps<Interface> {
  const top = netlist.hierarchy?.top.module;
  if (top && formatOfName(netlist.name) === 'verilog')
    return {
      module: escaped(top.name),
      ports: top.ports.map(({ name, bits, isOutput }) => ({
        name,
        isOutput,
        width: widthOf(bits),
      })),
    };
  const naming = yield* Naming.of(netlist, { ...VERILOG, namesGates: false });
  const ports = [
    ...portsOf(naming.inputs, 'input', netlist, naming),
    ...portsOf(naming.outputs, 'output', netlist, naming),
  ];
  return {
    module: VERILOG.legalise(plainName(netlist.moduleName)),
    ports: ports.map(({ name, range, direction }) => ({
      name,
      isOutput: direction === 'output',
      width: range ? widthOfRange(range) : 1,
    })),
    ...(!netlist.clock && netlist.latches.length > 0 && { clock: naming.fresh('clock') }),
  };
}

export const literal = (width: number, value: bigint): string =>
  `${width}'h${BigInt.asUintN(width, value).toString(16)}`;

/** To the vectors `inputs` and `outputs`. */
export function connectionsOf(ports: Interface['ports']): string[] {
  const ends = [0, 0];
  return ports.map(({ name, width, isOutput }) => {
    const end = ends[Number(isOutput)] + width;
    ends[Number(isOutput)] = end;
    return `    .${escaped(name)}(${isOutput ? 'outputs' : 'inputs'}[${end - 1}:${end - width}])`;
  });
}

/** @param outputs The port of the first, and the ports that show the failure. Others may be x. */
export function checksOf(
  mismatches: readonly Mismatch[],
  words: readonly Pick<Word, 'name' | 'ports'>[],
  values: number[],
  { firstResult, shown }: { firstResult: number; shown: number[] },
): string[] {
  const bitsOf = (ports: number[]): string =>
    `{${ports
      .map((port) => `outputs[${port - firstResult}]`)
      .reverse()
      .join(', ')}}`;
  return mismatches.map(({ name, expected, relation }) => {
    const word = relation ? undefined : words.find((candidate) => candidate.name === name);
    const wanted = fromHex(expected);
    const width = word?.ports.length ?? 0;
    // Where the formula gives no word its right value, the wrong outputs are recognised instead.
    if (!word || BigInt.asUintN(width, wanted) === valueOfPorts(word.ports, values))
      return `    if (${bitsOf(shown)} === ${literal(shown.length, valueOfPorts(shown, values))}) begin\n      $display("FAIL: the outputs are those on which ${asText(name)} is wrong");`;
    return `    if (${bitsOf(word.ports)} !== ${literal(width, wanted)}) begin\n      $display("FAIL: ${asText(name)} is 0x%h, and should be ${expected}", ${bitsOf(word.ports)});`;
  });
}

export const verdictOf = (checks: string[]): string =>
  `${checks.map((check) => `${check}\n      failed = 1;\n    end\n`).join('')}    if (!failed) $display("PASS");\n    $finish;\n`;

export function* testbenchOf(problem: Problem, witness: Uint8Array): Steps<string> {
  const [{ netlist, schedule }] = problem.sides;
  const { values } = yield* simulateSides(problem, { operands: witness });
  const { mismatches = [], ports: failing } = (yield* judge(problem, values)) ?? {};
  const read = new Set(failing);
  // Driven pins are no operands.
  const [interval] = schedule?.intervals() ?? [];
  const pins = interval
    ? Array.from(interval.feeds, (feed) =>
        feed < 2 ? Number(feed === 1) : witness[(feed >> 1) - 1],
      )
    : [...witness];
  const { module, ports } = yield* interfaceOf(netlist);
  const checks = checksOf(mismatches, problem.words.outputs, values, {
    firstResult: witness.length,
    shown: netlist.outputs
      .map((_, output) => witness.length + output)
      .filter((port) => netlist.hazards.length === 0 || read.has(port)),
  });
  const inputCount = Math.max(pins.length, 1);
  return `module unate_counterexample;
  reg [${inputCount - 1}:0] inputs = ${literal(inputCount, pins.length > 0 ? valueOfPorts([...pins.keys()], pins) : 0n)};
  wire [${netlist.outputs.length - 1}:0] outputs;
  reg failed = 0;
  ${module} tested(
${connectionsOf(ports).join(',\n')});
  initial begin
    #1000;
${verdictOf(checks)}  end
endmodule
`;
}
