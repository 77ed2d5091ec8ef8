// From a node of the flattened circuit back to its instance, its name and its place.
import type { InputError } from '../../base/errors.js';
import { listSome, quote } from '../../base/text.js';
import type { Range } from '../bits.js';
import { SOURCE, WIRE } from '../draft.js';
import { lastAtMost } from '../int-list.js';
import { openInputCause } from './connections.js';
import { NAME_END, NAME_START, PLACE, TYPE } from './instances.js';
import type { Linked } from './link.js';
import { LATCH_HOLDS, type Module, PASSES_Z, type Rival } from './module.js';

interface Location {
  module: Module;
  node: number;
  /** The instances that lead there, each with a dot after it. */
  prefix: string;
  /** Where the last of them is. */
  use?: { module: Module; place: number; base: number };
}

function locate(top: Linked, flatNode: number): Location {
  const location: Location = { module: top.module, node: flatNode, prefix: '' };
  for (let linked = top; location.node >= linked.module.draft.nodeCount; ) {
    const { module, offsets, children } = linked;
    const instance = lastAtMost(offsets.length, (at) => offsets[at], location.node);
    const field = (which: number): number => module.instances.field(instance, which);
    linked = children[field(TYPE)];
    const name = module.origin.text(field(NAME_START), field(NAME_END));
    location.prefix += `${name || `${linked.module.name}_${instance}`}.`;
    location.use = { module, place: field(PLACE), base: flatNode - location.node };
    location.module = linked.module;
    location.node -= offsets[instance];
  }
  return location;
}

/** Such as `adder.low.carry[3]`. Gates inside expressions and cells have none. */
export function nameOfNode(top: Linked, flatNode: number): string | undefined {
  const { module, node, prefix } = locate(top, flatNode);
  const name = module.kind === 'cell' ? undefined : module.namer.nameOf(node);
  return name && prefix + name;
}

export function labelOfNode(top: Linked, flatNode: number): string {
  const { module, node, prefix } = locate(top, flatNode);
  return prefix + (module.labelOf(node) ?? `n${node}`);
}

/** The path of the instance that the node is in. */
export function instanceOfNode(top: Linked, flatNode: number): string {
  return locate(top, flatNode).prefix.slice(0, -1);
}

export function rangeOfNode(top: Linked, flatNode: number): Range | undefined {
  const { module, node } = locate(top, flatNode);
  return module.namer.rangeOf?.(node);
}

/** Inside a cell or a stub, or at an open input, it points at the instance. */
export function errorAtNode(top: Linked, flatNode: number, cause: string): InputError {
  const { module, node, use } = locate(top, flatNode);
  if (use && (module.kind !== 'logic' || module.draft.kinds[node] === SOURCE)) {
    return use.module.origin.error(use.place, cause);
  }
  return module.origin.error(module.placeOf(node), cause);
}

export function placeOfNode(top: Linked, flatNode: number): { file?: string; line?: number } {
  const { module, node, use } = locate(top, flatNode);
  const { file, line } = errorAtNode(top, flatNode, '');
  return line !== undefined && (use || module.placeOf(node) > 0) ? { file, line } : { file };
}

/** Whether a net with no driver is z, rather than something that is not known. */
export function isFloating(top: Linked, flatNode: number): boolean {
  const { module, node } = locate(top, flatNode);
  return module.kind === 'logic' && !module.faults.has(node);
}

export function explainUndriven(top: Linked, flatNode: number, rest = ''): InputError {
  const { module, node } = locate(top, flatNode);
  let cause = `net ${quote(labelOfNode(top, flatNode))} has no driver`;
  if (module.draft.kinds[node] === SOURCE) cause = openInputCause(module, node);
  else if (module.kind === 'stub') cause += `, since ${quote(module.name)} is a black box`;
  cause = module.faults.get(node) ?? cause;
  const net = cause === LATCH_HOLDS && netOfCell(top, flatNode);
  return errorAtNode(top, flatNode, `${net ? `net ${quote(net)}: ` : ''}${cause}${rest}`);
}

/** The first named net that the cell around this node drives. */
function netOfCell(top: Linked, flatNode: number): string | undefined {
  const { module, node, use } = locate(top, flatNode);
  if (module.kind !== 'cell' || !use) return undefined;
  const { kinds, left, nodeCount } = use.module.draft;
  for (let net = 1; net < nodeCount; net++) {
    const driver = (left[net] >> 1) + use.base - (flatNode - node);
    if (kinds[net] !== WIRE || driver < 0 || driver >= module.draft.nodeCount) continue;
    return nameOfNode(top, use.base + net);
  }
  return undefined;
}

export function explainRival(top: Linked, rival: Rival, rest = ''): InputError {
  const { module, node, prefix } = locate(top, rival.node);
  const isHidden = module.origin.hidesConnections && rival.b === PASSES_Z && rival.a > 1;
  const place = isHidden && module.placeOfDriver((rival.a >> 1) - (rival.node - node));
  return module.origin.error(
    place || rival.place,
    module.drivenTwice(node, undefined, prefix) + rest,
  );
}

/** @param nodes Each is read by the one before it. */
export function explainLoop(top: Linked, nodes: number[], rest = ''): InputError {
  const SHOWN = 8;
  const named = nodes.filter((flatNode) => {
    const { module, node } = locate(top, flatNode);
    return module.kind !== 'cell' && module.placeOf(node) > 0;
  });
  const labels = named.map((node, index) => (index < SHOWN ? labelOfNode(top, node) : ''));
  return errorAtNode(
    top,
    named[0] ?? nodes[0] ?? 0,
    `combinational loop through ${listSome(labels, SHOWN)}${rest}`,
  );
}
