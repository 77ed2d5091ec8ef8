// From the top module to the one flat netlist that every format becomes.

import type { Run, Steps } from '../base/run.js';
import { listSome, quote } from '../base/text.js';
import { type Range, splitBitName } from '../netlist/bits.js';
import { AND, BYTES_PER_NODE } from '../netlist/draft.js';
import { FALSE, type Graph, type Literal, TRUE, uses } from '../netlist/graph.js';
import { blackBoxOutputs, flatten } from '../netlist/hierarchy/flatten.js';
import { keptWordCells } from '../netlist/hierarchy/kept-cells.js';
import { type Linked, link } from '../netlist/hierarchy/link.js';
import { errorAtNode, labelOfNode, rangeOfNode } from '../netlist/hierarchy/locate.js';
import type { Latch, Module } from '../netlist/hierarchy/module.js';
import { Outliner, type Resolver } from '../netlist/hierarchy/outline.js';
import { portBits, vectorsOf } from '../netlist/hierarchy/port-bits.js';
import { usedLatches } from '../netlist/hierarchy/used-latches.js';
import { MAX_NODES } from '../netlist/limits.js';
import { type Clock, type Edge, type Hazard, Netlist } from '../netlist/netlist.js';
import { wordOfName } from '../netlist/port-names.js';
import { type Ordered, orderFrom, WiringFault } from '../netlist/term-order.js';
import { cutBlackBoxes } from './hazards/black-boxes.js';
import { hasGatesInClocks, ungateClocks } from './hazards/clock-gates.js';
import { cutLoops } from './hazards/loops.js';
import { findObservableUnknowns } from './hazards/observable.js';
import { keepMainClock } from './hazards/other-clocks.js';
import { Rewiring } from './hazards/rewiring.js';
import { resolveShorts } from './hazards/shorts.js';
import { buildCell } from './library/cell.js';

/** What the caller is ready for. */
export interface Purpose {
  /** Whether the outputs of black boxes are read as 0, for a repair to fill in. */
  opensBlackBoxes?: boolean;
  /** Whether hazards that reach outputs become inputs, for a proof to judge, instead of errors. */
  keepsHazards?: boolean;
  /** Whether the pins of black boxes become ports, for a comparison. */
  cutsBlackBoxes?: boolean;
}

interface Elaboration extends Purpose {
  file: string;
  module: Module;
  resolve: Resolver;
  isFromRtl: boolean;
}

export async function elaborate(
  {
    file,
    module,
    resolve,
    isFromRtl,
    opensBlackBoxes,
    cutsBlackBoxes,
    keepsHazards = false,
  }: Elaboration,
  run: Run,
): Promise<Netlist> {
  const top = await run.stage('read', linkDesign(module, resolve, run));
  const flat = await run.stage('read', flatten(top));
  const boxes = opensBlackBoxes ? await run.stage('read', blackBoxOutputs(top)) : [];
  for (const { node } of boxes) flat.wiring.kinds[node] = AND;
  const [inputs, outputs] = [false, true].map((isOutput) => portBits(module, isOutput));
  const circuit = new Rewiring(top, flat, run);
  await run.stage('read', resolveShorts(circuit));
  const drivenInputs = drivenInputsOf(circuit);
  for (const hazard of drivenInputs.values()) if (!keepsHazards) throw hazard();
  for (const hazard of [...drivenInputs.values()].slice(0, 1))
    run.note(hazard().message.split('\n')[0]);
  const cut = cutsBlackBoxes
    ? await run.stage('read', cutBlackBoxes(circuit, outputs.literals))
    : undefined;
  for (const [ports, pins] of cut
    ? ([
        [inputs, cut.sources],
        [outputs, cut.sinks],
      ] as const)
    : []) {
    for (const { name, literal } of pins) {
      ports.names.push(name);
      ports.literals.push(literal);
    }
  }
  const inputNodes = module.draft.inputNodes.concat(
    cut?.sources.map(({ literal }) => literal >> 1) ?? [],
  );
  const sourceOf = (node: number): number => circuit.sourceOf(node);
  let latches =
    isFromRtl && outputs.names.length > 0
      ? await run.stage(
          'read',
          usedLatches(
            circuit.wiring,
            flat.latches,
            outputs.literals,
            (latch) => wordOfName(nameOfLatch(top, latch)),
            sourceOf,
          ),
        )
      : flat.latches;
  if (outputs.names.length + latches.length === 0)
    throw module.origin.error(module.place, 'the circuit has no outputs');
  if (await run.stage('read', hasGatesInClocks(circuit, latches)))
    latches = await run.stage('read', ungateClocks(circuit, latches, outputs.literals));
  if (keepsHazards && latches.length > 0)
    latches = await run.stage('read', keepMainClock(circuit, latches, outputs.literals));

  const sinks = [...outputs.literals, ...latches.map(({ next }) => next)];
  const clocks = latches.flatMap(({ clock }) => clock ?? []);
  const nets = latches.map(({ node, shown = 2 * node }) => shown);
  const { hazards, ...ordered } = await order(
    circuit,
    { inputs: inputNodes.map(sourceOf), states: latches.map(({ node }) => sourceOf(node)) },
    [...sinks, ...nets, ...clocks],
    keepsHazards,
    run,
  );
  const graph = { ...ordered.graph, outputs: ordered.graph.outputs.subarray(0, sinks.length) };
  const clockImages = ordered.graph.outputs.subarray(sinks.length + nets.length);
  for (const image of clockImages) {
    const hazard = hazards[(image >> 1) - 1 - inputNodes.length];
    if (hazard) throw hazard(', and it is the clock of a flip-flop');
  }
  if (isFromRtl) refuseAsynchronousLoads(top, latches, ordered);
  return new Netlist(file, graph, {
    inputs: [...inputs.names, ...hazards.map((_, at) => `unknown value[${at}]`)],
    outputs: outputs.names,
    latches: latches.map((latch) => nameOfLatch(top, latch)),
    latchNets: ordered.graph.outputs.subarray(sinks.length, sinks.length + nets.length),
    registers: await run.stage('read', registersOf(top, latches)),
    resets: latches.map(({ reset }) => reset),
    ...(await run.stage('read', commonClock(top, latches, clockImages, graph))),
    vectors: vectorsOf(module),
    hierarchy: { top, literalOf: ordered.literalOf, isRewired: circuit.isChanged },
    wordCells: circuit.keepsFunctions
      ? await run.stage('read', keptWordCells({ ...flat, wiring: circuit.wiring }, ordered))
      : undefined,
    notes: [...run.notes],
    hazards,
    drivenInputs,
    blackBoxes: cut?.boxes,
    boxPins: cut?.sinks.flatMap(({ name }) => [name, wordOfName(name)]),
  });
}

function drivenInputsOf({ top, drivenInputs }: Rewiring): Map<number, Hazard> {
  const byInput = new Map<number, Hazard>();
  for (const [input, node] of top.module.draft.inputNodes.entries()) {
    const hazard = drivenInputs.get(node);
    if (hazard) byInput.set(input, hazard);
  }
  return byInput;
}

const nameOfLatch = (top: Linked, { name, node, namesake = node }: Latch): string =>
  name ?? labelOfNode(top, namesake);

function* registersOf(top: Linked, latches: Latch[]): Steps<Map<string, Range>> {
  const vectors = new Map<string, Range>();
  for (const latch of latches) {
    const range = rangeOfNode(top, latch.namesake ?? latch.node);
    const vector = range && splitBitName(nameOfLatch(top, latch))?.vector;
    if (range && vector !== undefined) vectors.set(vector, range);
    yield;
  }
  return vectors;
}

function* linkDesign(top: Module, resolve: Resolver, run: Run): Steps<Linked> {
  const outliner = new Outliner(resolve);
  const { size } = outliner.outline(top);
  const [first] = outliner.missing.values();
  if (first) {
    const names = listSome([...outliner.missing.keys()].sort(), 100);
    throw first.user.origin.error(
      first.type.firstPlace,
      `missing modules or cells: ${names}. Give their files too, or their library with --library`,
    );
  }
  for (const { refusal } of outliner.outlines.keys()) if (refusal) throw refusal;
  if (size > MAX_NODES) {
    throw top.origin.error(
      top.place,
      `${quote(top.name)} flattens to ${size.toPrecision(3)} nets and gates; the limit is ${MAX_NODES}`,
    );
  }
  run.requireMemory(size * BYTES_PER_NODE);
  if (outliner.physical.size > 0)
    run.note(
      `left out the cells that no library has and that drive no signal: ${listSome([...outliner.physical].sort())}`,
    );
  const empty = buildCell({ name: '', nets: [] }, top.origin, top.place, run);
  return yield* link(outliner.outlines.values(), empty);
}

/** Hazards that no sink depends on become 0. The others come between the inputs and the states. */
async function order(
  circuit: Rewiring,
  { inputs, states }: { inputs: number[]; states: number[] },
  sinks: Literal[],
  keepsHazards: boolean,
  run: Run,
): Promise<Ordered & { hazards: Hazard[] }> {
  const orderWith = (sources: number[], zeros: number[]): Promise<Ordered> =>
    run.stage('read', orderFrom(circuit.wiring, { inputs: sources, zeros }, sinks));
  const withHazards = (): Promise<Ordered> =>
    orderWith([...inputs, ...states, ...circuit.hazards.keys()], []);
  const whole = await withHazards().catch(async (error) => {
    if (!(error instanceof WiringFault)) throw error;
    await run.stage('read', cutLoops(circuit, sinks));
    return withHazards();
  });
  if (circuit.hazards.size === 0) return { ...whole, hazards: [] };
  const [nodes, hazards] = [[...circuit.hazards.keys()], [...circuit.hazards.values()]];
  const observable = await findObservableUnknowns(whole.graph, inputs.length + states.length, run);
  if (observable && !keepsHazards) throw hazards[observable.shown]();
  const kept = observable?.all ?? [];
  return {
    ...(await orderWith([...inputs, ...kept.map((at) => nodes[at]), ...states], nodes)),
    hazards: kept.map((at) => hazards[at]),
  };
}

function errorAtLatch(top: Linked, { node, namesake = node }: Latch, cause: string): Error {
  return errorAtNode(top, node, `flip-flop ${quote(labelOfNode(top, namesake))} ${cause}`);
}

/** RTL takes the value at the reset's edge, while the cell that Yosys makes of it follows the value. */
function refuseAsynchronousLoads(top: Linked, latches: Latch[], { literalOf }: Ordered): void {
  const odd = latches.find(({ loaded }) => loaded && (literalOf(loaded >> 1) ?? FALSE) > TRUE);
  if (!odd) return;
  throw errorAtLatch(
    top,
    odd,
    'has an asynchronous reset to a value that is not constant, so its circuit differs from a simulation',
  );
}

/** One step of the netlist is one clock cycle, which is exact only with one plain clock. */
function* commonClock(
  top: Linked,
  latches: Latch[],
  clocks: Uint32Array,
  graph: Graph,
): Steps<{ clock?: Clock; edge?: Edge }> {
  const falls = ({ edge }: Latch): boolean => edge === 'falling';
  const odd = latches.find((latch, at) =>
    clocks.length === 0
      ? falls(latch) !== falls(latches[0])
      : latch.clock === undefined || clocks[at] !== clocks[0],
  );
  if (odd)
    throw errorAtLatch(top, odd, 'differs from others in its clock or edge; only one is supported');
  if (clocks.length === 0) return { edge: latches.find(({ edge }) => edge)?.edge };
  const input = (clocks[0] >> 1) - 1;
  const refuse = (cause: string): Error => errorAtLatch(top, latches[0], cause);
  if (input < 0 || input >= top.module.draft.inputNodes.length)
    throw refuse(
      'has a clock that is not an input; gated clocks need an AND, and a latch that is open while the clock is low',
    );
  if (yield* uses(graph, input + 1, input + 2))
    throw refuse('has a clock that is also used as data');
  return { clock: { input }, edge: clocks[0] & 1 ? 'falling' : 'rising' };
}
