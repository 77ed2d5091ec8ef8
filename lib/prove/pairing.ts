// Pairs the ports of two circuits.
import { InputError } from '../base/errors.js';
import type { Run } from '../base/run.js';
import { listSome, quote } from '../base/text.js';
import { type Range, splitBitName } from '../netlist/bits.js';
import { CLOCK_EDGE, isMsbFirst, type Netlist, type Ports } from '../netlist/netlist.js';
import { splitPortNames, wordsOfNames } from '../netlist/port-names.js';

export const MATCHES = ['name', 'position'] as const;
export type Match = (typeof MATCHES)[number];

/** For each port of `netlist`, the index of its partner in `other`. */
export function pairPorts(
  netlist: Ports,
  other: Ports,
  kind: 'inputs' | 'outputs',
  match: Match,
): number[] {
  const [ours, theirs] = [netlist[kind], other[kind]];
  if (match === 'position') {
    if (ours.length === theirs.length) return ours.map((_, index) => index);
    throw new InputError(
      `${netlist.name} has ${ours.length} ${kind} and ${other.name} has ${theirs.length}`,
    );
  }
  refuseOppositeRanges(netlist, other);
  // Tools respell indices, so `a[3]` pairs with `a_3_`, unless that would confuse two ports.
  const respelt = [respell(ours, netlist.vectors), respell(theirs, other.vectors)];
  const isUnambiguous = respelt.every((keys) => new Set(keys).size === keys.length);
  const [ourKeys, theirKeys] = isUnambiguous ? respelt : [ours, theirs];
  const indices = new Map(theirKeys.map((key, index) => [key, index]));
  const partners = ourKeys.map((key) => indices.get(key) ?? -1);
  if (partners.includes(-1)) pairLeftOvers(ours, theirs, partners);
  const paired = new Set(partners);
  const unpaired = [
    { owner: netlist, names: ours.filter((_, index) => partners[index] < 0) },
    { owner: other, names: theirs.filter((_, index) => !paired.has(index)) },
  ].filter(({ names }) => names.length > 0);
  if (unpaired.length === 0) return partners;
  const lists = unpaired.map(({ owner, names }) => `only ${owner.name} has ${listSome(names, 4)}`);
  const hasEqualCounts =
    netlist.inputs.length === other.inputs.length &&
    netlist.outputs.length === other.outputs.length;
  throw new InputError(
    `the ${kind} do not pair by name: ${lists.join('; ')}${hasEqualCounts ? '. Try --match position' : ''}`,
  );
}

/** Those of `candidates` that would pair with none of `names`. */
export function namesMissingFrom(
  names: readonly string[],
  candidates: readonly string[],
): string[] {
  if (candidates.length === 0) return [];
  const keys = new Set([...names, ...respell(names)]);
  return respell(candidates).flatMap((key, at) =>
    keys.has(key) || keys.has(candidates[at]) ? [] : candidates[at],
  );
}

/** The outputs of `netlist` that are in no word of `other`'s outputs. */
export function outputsBeside(netlist: Ports, other: Ports): string[] {
  const [ours, theirs] = [netlist, other].map(({ outputs, vectors }) =>
    wordsOfNames(outputs.map(unescaped), vectors),
  );
  const known = new Set([...theirs, ...other.outputs]);
  return netlist.outputs.filter((name, at) => !known.has(ours[at]) && !known.has(name));
}

/** Cycles are compared by number, which means the same on both sides only under one clock. */
export function pairClocks(first: Netlist, second: Netlist, run: Run): void {
  if (first.latches.length === 0 || second.latches.length === 0) return;
  if (first.edge && second.edge && first.edge !== second.edge)
    throw new InputError(
      `${first.name} loads on the ${first.edge} edge of its clock, and ${second.name} on the ${second.edge} edge`,
    );
  for (const [own, other] of [
    [first, second],
    [second, first],
  ]) {
    if (own.edge === 'falling' && !other.edge)
      run.note(`${other.name} gives no clock edge, so it is taken to fall, as in ${own.name}`);
    if (!own.clock || !other.clock) continue;
    const [ours, theirs] = [own.inputs[own.clock.input], other.inputs[other.clock.input]];
    if (ours !== theirs && other.inputs.includes(ours))
      throw new InputError(
        `the clock is ${quote(ours)} in ${own.name}, and ${quote(theirs)} in ${other.name}`,
      );
  }
}

/** Their pins then pair like any ports. */
export function pairBlackBoxes(first: Netlist, second: Netlist, match: Match): void {
  for (const [own, other] of [
    [first, second],
    [second, first],
  ]) {
    const modules = new Map(other.blackBoxes.map(({ name, module }) => [name, module]));
    const lone = own.blackBoxes.filter(({ name, module }) => modules.get(name) !== module);
    if (lone.length === 0) continue;
    throw new InputError(
      `only this design depends on the black box ${listSome(
        lone.map(({ name }) => quote(name)),
        4,
      )}; give its body, or the same instance in ${other.name}`,
      { file: own.name },
    );
  }
  // By position, a pin's clock edge would be compared with its level, or one pin with another.
  const pinsOf = ({ outputs, boxPins }: Netlist): string[] =>
    outputs.filter((name) => boxPins.has(name));
  for (const [own, other] of [
    [first, second],
    [second, first],
  ]) {
    const lone = namesMissingFrom(pinsOf(other), pinsOf(own));
    const clocked = lone.find((name) => name.endsWith(CLOCK_EDGE));
    if (clocked)
      throw new InputError(
        `the black box's pin ${quote(clocked.slice(0, -CLOCK_EDGE.length))} is on the clock of this design's flip-flops, but not in ${other.name}`,
        { file: own.name },
      );
    if (match === 'position' && lone.length > 0)
      throw new InputError(
        `only this design connects ${listSome(lone, 4)}; the pins of black boxes always pair by name`,
        { file: own.name },
      );
  }
}

/** Yosys puts a backslash before a name that starts with a digit. */
const unescaped = (name: string): string => name.replace(/^\\(?=\d)/, '');

function respell(names: readonly string[], vectors?: ReadonlyMap<string, Range>): string[] {
  const plain = names.map(unescaped);
  return splitPortNames(plain, vectors).map((bit, at) =>
    bit ? `${bit.word}[${bit.index}]` : plain[at],
  );
}

/**
 * What is left over may have one name on both sides, though it is in a word on only one. And some
 * tools drop the index of a one-bit vector, so `a[1]` may pair with `a`.
 */
function pairLeftOvers(
  ours: readonly string[],
  theirs: readonly string[],
  partners: number[],
): void {
  const [ourWords, theirWords] = [ours, theirs].map((names) => {
    const lone = new Map<string, number | undefined>();
    for (const [index, name] of names.entries()) {
      const word = splitBitName(name)?.vector ?? name;
      lone.set(word, lone.has(word) ? undefined : index);
    }
    return lone;
  });
  const paired = new Set(partners);
  const namesakes = new Map(theirs.map((name, index) => [name, index]));
  for (const [index, name] of ours.entries()) {
    const partner = namesakes.get(name);
    if (partners[index] >= 0 || partner === undefined || paired.has(partner)) continue;
    partners[index] = partner;
    paired.add(partner);
  }
  for (const [word, index] of ourWords) {
    const partner = theirWords.get(word);
    if (index === undefined || partner === undefined || partners[index] >= 0 || paired.has(partner))
      continue;
    if (ours[index] === word || theirs[partner] === word) partners[index] = partner;
  }
}

/** Pairing such vectors by index and by significance would give different verdicts. */
function refuseOppositeRanges(netlist: Ports, other: Ports): void {
  for (const [name, ours] of netlist.vectors) {
    const theirs = other.vectors.get(name);
    if (!theirs || isMsbFirst(netlist, name) === isMsbFirst(other, name)) continue;
    throw new InputError(
      `${quote(name)} is [${ours.msb}:${ours.lsb}] in ${netlist.name} and [${theirs.msb}:${theirs.lsb}] in ` +
        `${other.name}; --match position pairs their bits by significance`,
    );
  }
}
