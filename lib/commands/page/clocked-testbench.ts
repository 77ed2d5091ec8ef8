// A trace as a Verilog testbench. It prints FAIL while the design has the bug.
import type { Steps } from '../../base/run.js';
import { ANYTHING, type Schedule } from '../../clocked/schedule.js';
import { formatOfName } from '../../formats/format.js';
import { escaped } from '../../formats/verilog/writer.js';
import { splitBitName } from '../../netlist/bits.js';
import type { Netlist } from '../../netlist/netlist.js';
import { valueOfPorts } from '../../netlist/words.js';
import type { ReplayedTrace } from '../../prove/all-cycles/replay.js';
import { scheduleOfSide, startOperandsOf } from '../../prove/all-cycles/schedule.js';
import { neededWords } from '../../prove/needed.js';
import { resultCountOf } from '../../prove/problem.js';
import { simulateSides } from '../../prove/replay.js';
import { checksOf, connectionsOf, interfaceOf, literal, verdictOf } from './testbench.js';

/** Of the last design, which in a comparison is the one under suspicion. */
export function* clockedTestbenchOf({ problem, witness, failure }: ReplayedTrace): Steps<string> {
  const index = problem.sides.length - 1;
  const side = problem.sides[index];
  const schedule = scheduleOfSide(side);
  const { netlist } = side;
  const { values } = yield* simulateSides(problem, witness);
  const firstResult = problem.operandCount + (index > 0 ? resultCountOf(problem.sides[0]) : 0);
  const words = problem.pairs?.map(({ name, actual }) => ({ name, ports: [...actual] }));
  const checks = checksOf(failure.mismatches, words ?? problem.words.outputs, values, {
    firstResult,
    shown: failure.symptoms[index].ports
      .filter((port) => port >= problem.operandCount)
      .map((port) => port - problem.operandCount + firstResult),
  });

  const needed = yield* neededWords(problem, witness.operands, failure.symptoms);
  const neededOperands = new Set<number | undefined>(needed.flatMap(({ ports }) => ports));
  const starts = startOperandsOf(side).flatMap((operand, latch) =>
    operand !== undefined && neededOperands.has(operand)
      ? { name: netlist.latches[latch], value: witness.operands[operand] }
      : [],
  );
  const { before, afterEdge } = startOf(netlist, starts);

  const { module, ports, clock } = yield* interfaceOf(netlist);
  const width = Math.max(netlist.inputs.length - netlist.hazards.length, 1);
  const [idle, active] = netlist.edge === 'falling' ? [1, 0] : [0, 1];
  const steps: string[] = [];
  const operands = side.operands.map((operand) => witness.operands[operand]);
  for (const pins of pinsByCycle(schedule, operands, (input, cycle) =>
    witness.freeValue(index, input, cycle),
  )) {
    if (steps.length > 0) steps.push('    tick;\n');
    if (steps.length === 2) steps.push(afterEdge);
    const value = pins.length > 0 ? valueOfPorts([...pins.keys()], pins) : 0n;
    steps.push(`    driven = ${literal(width, value)};\n`);
    yield;
  }
  const clockMask = netlist.clock ? ` | clock << ${netlist.clock.input}` : '';
  const connections = [...(clock ? [`    .${clock}(clock)`] : []), ...connectionsOf(ports)];
  return `module unate_counterexample;
  reg clock = ${idle};
  reg [${width - 1}:0] driven;
  wire [${width - 1}:0] inputs = driven${clockMask};
  wire [${netlist.outputs.length - 1}:0] outputs;
  reg failed = 0;
  ${module} tested(
${connections.join(',\n')});
  task tick;
    begin
      #500 clock = ${active};
      #250 clock = ${idle};
      #250;
    end
  endtask
  initial begin
    #1;
${before}${steps.join('')}    #500;
${verdictOf(checks)}  end
endmodule
`;
}

function* pinsByCycle(
  schedule: Schedule,
  operands: number[],
  freeValue: (input: number, cycle: number) => number,
): Generator<number[]> {
  for (const { from, count, feeds } of schedule.intervals()) {
    for (let cycle = from; cycle < from + count; cycle++) {
      yield Array.from(feeds, (feed, input) => {
        if (feed === ANYTHING) return freeValue(input, cycle);
        return feed < 2 ? feed : operands[(feed >> 1) - 1];
      });
    }
  }
}

const PATH = /^[A-Za-z_]\w*(?:\[\d+\])*(?:\.[A-Za-z_]\w*(?:\[\d+\])*)*$/;

/** A variable keeps what it is given. A cell's net is forced until the cell has taken its first value. */
function startOf(
  { name: file, hierarchy, registers }: Netlist,
  starts: { name: string; value: number }[],
): { before: string; afterEdge: string } {
  const isRtl = hierarchy?.top.module.frontEnd !== undefined;
  const isFlat = hierarchy?.top.children.every(({ module }) => module.kind !== 'logic');
  const [before, afterEdge]: string[][] = [[], []];
  for (const { name, value } of starts) {
    const bit = splitBitName(name);
    const flat =
      bit && registers.has(bit.vector) ? `${escaped(bit.vector)}[${bit.index}]` : escaped(name);
    const net = `tested.${(isRtl || !isFlat) && PATH.test(name) ? name : flat}`;
    if (formatOfName(file) !== 'verilog' || (isRtl && !PATH.test(name)))
      before.push(`    // ${name.replace(/[^ -~]/g, '?')} must start at ${value}\n`);
    else if (isRtl) before.push(`    ${net} = ${value};\n`);
    else {
      before.push(`    force ${net} = ${value};\n`);
      afterEdge.push(`    release ${net};\n`);
    }
  }
  return { before: before.join(''), afterEdge: afterEdge.join('') };
}
