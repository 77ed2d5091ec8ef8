// Cuts a design at its black boxes, for a comparison with another that has the same ones. A box's
// outputs become inputs of the design, and its inputs become outputs.
import type { Steps } from '../../base/run.js';
import { SOURCE, WIRE } from '../../netlist/draft.js';
import { type Literal, NODES_PER_STEP } from '../../netlist/graph.js';
import { flatten } from '../../netlist/hierarchy/flatten.js';
import type { Linked } from '../../netlist/hierarchy/link.js';
import { instanceOfNode } from '../../netlist/hierarchy/locate.js';
import type { Latch } from '../../netlist/hierarchy/module.js';
import { portBits } from '../../netlist/hierarchy/port-bits.js';
import { type BlackBox, CLOCK_EDGE } from '../../netlist/netlist.js';
import type { Rewiring } from './rewiring.js';

interface Pin {
  name: string;
  literal: Literal;
}

export interface CutBoxes {
  boxes: BlackBox[];
  /** What the boxes give the design, and what it gives them. */
  sources: Pin[];
  sinks: Pin[];
}

interface Found extends BlackBox {
  inputs: Pin[];
  outputs: Pin[];
}

const byName = (a: { name: string }, b: { name: string }): number =>
  Number(a.name > b.name) - Number(a.name < b.name);

function hasStubs(linked: Linked, seen = new Set<Linked>()): boolean {
  if (seen.has(linked)) return false;
  seen.add(linked);
  return linked.children.some((child) => child.module.kind === 'stub' || hasStubs(child, seen));
}

/** Only those that an output depends on in some cycle. Equal sets of boxes give equal ports. */
export function* cutBlackBoxes(circuit: Rewiring, outputs: readonly Literal[]): Steps<CutBoxes> {
  const { top, flat } = circuit;
  const found = hasStubs(top) ? yield* usedBoxes(circuit, yield* boxesOf(circuit), outputs) : [];
  if (found.length === 0) return { boxes: [], sources: [], sinks: [] };
  // The only instance of a module needs no name of its own, which synthesis may have changed.
  const counts = new Map<string, number>();
  for (const { module } of found) counts.set(module, (counts.get(module) ?? 0) + 1);
  for (const box of found) if (counts.get(box.module) === 1) box.name = box.module;
  found.sort(byName);

  const inputs = new Set(top.module.draft.inputNodes);
  const clocks = new Set(flat.latches.map(({ clock = 0 }) => copied(circuit, clock) >> 1));
  const named = (box: Found, pins: Pin[]): Pin[] =>
    pins.toSorted(byName).map(({ name, literal }) => ({ name: `${box.name}.${name}`, literal }));
  const sources = found.flatMap((box) => named(box, box.outputs));
  for (const { literal } of sources) circuit.draft.kinds[literal >> 1] = SOURCE;
  // Of a pin on the design's clock, only the edge is compared.
  const sinks = found
    .flatMap((box) => named(box, box.inputs))
    .map(({ name, literal }) => {
      const source = copied(circuit, literal);
      const isClock = inputs.has(source >> 1) && clocks.has(source >> 1);
      return isClock ? { name: name + CLOCK_EDGE, literal: source & 1 } : { name, literal };
    });
  return { boxes: found.map(({ name, module }) => ({ name, module })), sources, sinks };
}

/** What is behind a net's wires, which may still form a loop here. */
function copied({ wiring: { kinds, left } }: Rewiring, literal: Literal): Literal {
  const MAX_WIRES = 1000;
  let source = literal;
  for (let wires = 0; wires < MAX_WIRES && kinds[source >> 1] === WIRE; wires++)
    source = left[source >> 1] ^ (source & 1);
  return source;
}

function* boxesOf({ top, wiring }: Rewiring): Steps<Found[]> {
  const { cuts } = yield* flatten(top, ({ module }) => module.kind === 'stub');
  return cuts.flatMap(({ linked: { module }, base }) => {
    const [inputs, outputs] = [false, true].map((isOutput) => {
      const { names, literals } = portBits(module, isOutput);
      return names.map((name, at) => ({ name, literal: literals[at] + 2 * base }));
    });
    if (outputs.length === 0) return [];
    return {
      name: instanceOfNode(top, outputs[0].literal >> 1)
        .replace(/^\\/, '')
        .replaceAll('/', '.'),
      module: module.name,
      inputs: inputs.filter(({ literal }) => wiring.kinds[literal >> 1] === WIRE),
      outputs,
    };
  });
}

function* usedBoxes(
  circuit: Rewiring,
  boxes: Found[],
  outputs: readonly Literal[],
): Steps<Found[]> {
  const { left, right, nodeCount } = circuit.wiring;
  const latches = new Map<number, Latch>(
    circuit.flat.latches.map((latch) => [circuit.sourceOf(latch.node), latch]),
  );
  const owners = new Map(
    boxes.flatMap((box) => box.outputs.map(({ literal }) => [literal >> 1, box] as const)),
  );
  const used = new Set<Found>();
  const isSeen = new Uint8Array(nodeCount);
  const pending = [...outputs];
  for (let visits = 1; pending.length > 0; visits++) {
    if (visits % NODES_PER_STEP === 0) yield;
    const node = (pending.pop() as Literal) >> 1;
    if (isSeen[node]) continue;
    isSeen[node] = 1;
    const [latch, box] = [latches.get(node), owners.get(node)];
    pending.push(latch?.next ?? left[node], latch?.clock ?? right[node]);
    if (!box || used.has(box)) continue;
    used.add(box);
    for (const { literal } of box.inputs) pending.push(literal);
  }
  return [...used];
}
