// A block is a combinational module whose ports are all words of the field's width. This finds them
// in a netlist's hierarchy, so that the `words` engine can prove each one once.
import type * as native from '../../binding.js';
import type { Steps } from '../base/run.js';
import type { Field } from '../formula/field.js';
import { formatPolynomial } from '../formula/word-polynomial.js';
import { FALSE, inputLiteral, type Literal } from '../netlist/graph.js';
import { flatten } from '../netlist/hierarchy/flatten.js';
import { TYPE } from '../netlist/hierarchy/instances.js';
import type { Linked } from '../netlist/hierarchy/link.js';
import { portBits, vectorsOf } from '../netlist/hierarchy/port-bits.js';
import type { Netlist } from '../netlist/netlist.js';
import { orderFrom, WiringFault } from '../netlist/term-order.js';
import { Words } from '../netlist/words.js';

export interface BlockReport {
  module: string;
  /** What it was proved to compute. Absent if no short polynomial was. */
  formulas?: string[];
}

/** A module's ports as words, by the module's own nodes. */
interface Shape {
  linked: Linked;
  inputs: { name: string; nodes: number[] }[];
  outputs: { name: string; nodes: number[] }[];
}

/** @internal */
export class Blocks {
  /** Each after those that it uses. */
  readonly #found: { shape: Shape; module: native.Module }[] = [];
  /** The place in that list, or nothing for a module that is no block. */
  readonly #indices = new Map<Linked, number | undefined>();
  /** The modules with a block somewhere inside. */
  readonly #holders = new Set<Linked>();

  #hasHazards = false;

  constructor(private readonly degree: number) {}

  get modules(): native.Module[] {
    return this.#found.map(({ module }) => ({ ...module }));
  }

  *cutsOf(netlist: Netlist): Steps<Pick<native.Design, 'instances' | 'registers'>> {
    const { hierarchy, name, inputs, latches, registers } = netlist;
    const state = new Words({ name, inputs: latches, outputs: [], vectors: registers }).all;
    const instances: native.Instance[] = [];
    this.#hasHazards = netlist.hazards.length > 0;
    if (hierarchy && !hierarchy.isRewired) {
      yield* this.#findBelow(hierarchy.top);
      yield* this.#addInstances(hierarchy.top, 0, hierarchy.literalOf, instances);
    }
    return {
      instances,
      registers: state
        .filter(({ ports }) => ports.length === this.degree)
        .map(({ ports }) =>
          Uint32Array.from(ports, (latch) => inputLiteral(inputs.length + latch)),
        ),
    };
  }

  describe(reports: readonly native.ModuleReport[]): { blocks: BlockReport[]; suspects: string[] } {
    const blocks = reports.map(({ module: index, polynomials }): BlockReport => {
      const { linked, inputs, outputs } = this.#found[index].shape;
      const names = inputs.map(({ name }) => name);
      const formulas = polynomials?.map(
        (polynomial, at) => `${outputs[at].name} = ${formatPolynomial(polynomial, names)}`,
      );
      return { module: displayName(linked), ...(formulas && { formulas }) };
    });
    return {
      blocks,
      suspects: blocks.filter((_, at) => reports[at].isSuspect).map(({ module }) => module),
    };
  }

  *#findBelow(parent: Linked): Steps<void> {
    for (const linked of parent.children) {
      if (!this.#indices.has(linked)) {
        yield* this.#findBelow(linked);
        const shape = shapeOf(linked, this.degree);
        const module = shape && (yield* this.#isolate(shape));
        this.#indices.set(linked, shape && module && this.#found.push({ shape, module }) - 1);
      }
      if (this.#holders.has(linked) || this.#indices.get(linked) !== undefined)
        this.#holders.add(parent);
    }
  }

  *#addInstances(
    parent: Linked,
    base: number,
    literalOf: (node: number) => Literal | undefined,
    instances: native.Instance[],
  ): Steps<void> {
    for (const [at, offset] of this.#holders.has(parent) ? parent.offsets.entries() : []) {
      const linked = parent.children[parent.module.instances.field(at, TYPE)];
      const instance = this.#instanceOf(linked, base + offset, literalOf);
      if (instance) instances.push(instance);
      if (instance || at % 4096 === 0) yield;
      if (this.#holders.has(linked))
        yield* this.#addInstances(linked, base + offset, literalOf, instances);
    }
  }

  /** An input pin that was dropped has no path to an output word that is whole. */
  #instanceOf(
    linked: Linked,
    base: number,
    literalOf: (node: number) => Literal | undefined,
  ): native.Instance | undefined {
    const module = this.#indices.get(linked);
    if (module === undefined) return undefined;
    const { inputs, outputs } = this.#found[module].shape;
    const wordOf = (nodes: number[]): Uint32Array =>
      Uint32Array.from(nodes, (node) => literalOf(base + node) ?? FALSE);
    const isWhole = (nodes: number[]): boolean =>
      nodes.every((node) => literalOf(base + node) !== undefined);
    return {
      module,
      inputs: inputs.map(({ nodes }) => wordOf(nodes)),
      outputs: outputs.map(({ nodes }) => wordOf(isWhole(nodes) ? nodes : [])),
    };
  }

  /** Its own logic. Nothing if it has state, or faults that only its surroundings make harmless. */
  *#isolate({ linked, inputs, outputs }: Shape): Steps<native.Module | undefined> {
    const flat = yield* flatten(linked, (child) => this.#indices.get(child) !== undefined);
    if (flat.latches.length > 0) return undefined;
    const pins = (side: 'inputs' | 'outputs'): number[] =>
      flat.cuts.flatMap(({ linked: child, base }) =>
        this.#found[this.#indices.get(child) ?? 0].shape[side].flatMap(({ nodes }) =>
          nodes.map((node) => base + node),
        ),
      );
    const sources = [...inputs.flatMap(({ nodes }) => nodes), ...pins('outputs')];
    const sinks = [...outputs.flatMap(({ nodes }) => nodes), ...pins('inputs')];
    try {
      // The whole netlist takes x values as 0 too, once they are proved harmless.
      const zeros = this.#hasHazards
        ? []
        : [...flat.unknowns.items.subarray(0, flat.unknowns.length)];
      const { graph, literalOf } = yield* orderFrom(
        flat.wiring,
        { inputs: sources, zeros },
        sinks.map((node) => 2 * node),
      );
      const wordsOf = (words: Shape['inputs']): Uint32Array[] =>
        words.map(({ nodes }) => Uint32Array.from(nodes, (node) => literalOf(node) ?? FALSE));
      const instances = flat.cuts.flatMap(
        ({ linked: child, base }) => this.#instanceOf(child, base, literalOf) ?? [],
      );
      return { circuit: graph, inputs: wordsOf(inputs), outputs: wordsOf(outputs), instances };
    } catch (error) {
      if (error instanceof WiringFault) return undefined;
      throw error;
    }
  }
}

/** @internal Nothing unless the `words` engine may compose them. */
export function blocksFor(field: Field | undefined, engine: string): Blocks | undefined {
  return field?.isIrreducible && ['auto', 'words'].includes(engine)
    ? new Blocks(field.degree)
    : undefined;
}

function shapeOf(linked: Linked, degree: number): Shape | undefined {
  const { module } = linked;
  const { inputNodes } = module.draft;
  if (module.kind !== 'logic' || inputNodes.length % degree !== 0) return undefined;
  const [inputs, outputs] = [false, true].map((isOutput) => portBits(module, isOutput));
  // An instance is cut off at its output nodes, so each must be one that nothing else is.
  const nodes = [...inputNodes, ...outputs.literals.map((literal) => literal / 2)];
  const hasOwnOutputs =
    new Set([0, ...nodes]).size === 1 + nodes.length && nodes.every(Number.isInteger);
  if (!hasOwnOutputs || outputs.names.length === 0) return undefined;
  const words = new Words({
    name: module.name,
    inputs: inputs.names,
    outputs: outputs.names,
    vectors: vectorsOf(module),
  });
  if (words.all.some(({ ports }) => ports.length !== degree)) return undefined;
  const [ins, outs] = [words.inputs, words.outputs].map((some) =>
    some.map(({ name, ports }) => ({ name, nodes: ports.map((port) => nodes[port]) })),
  );
  return { linked, inputs: ins, outputs: outs };
}

/** Yosys spells a module's parameters, or their hash, into its name. */
function displayName({ module: { name } }: Linked): string {
  const [, hash, base, parameters] = /^\$paramod(?:\$(\w+))?\\([^\\]+)(.*)$/s.exec(name) ?? [];
  if (!base) return name;
  const values = parameters
    .slice(1)
    .replaceAll('\\', ', ')
    .replace(/s?\d+'([01]+)\b/g, (_, bits) => `${BigInt(`0b${bits}`)}`);
  return `${base}(${values || hash?.slice(0, 6) || ''})`;
}
