// Pairs the flip-flops of two designs by name, through the ways in which synthesis respells them.
import { splitPortNames } from '../../netlist/port-names.js';

// A tool's own numbering says nothing about which is which.
const NUMBERED = /^\\?(?:\$.*|_+\d+_*|(?:n|l|lo|new_n|latch)_?\d+_?)(?:\[\d+\])?(?:@0)?$/s;

/** `core/acc_reg_3_/Q` and `core.acc[3]` give the same. */
function keysOf(names: readonly string[]): string[] {
  const plain = names.map((name) =>
    name
      .replace(/^\\/, '')
      .replace('@0', '')
      .replace(/[./]Q$/, '')
      .replace(/\$_\w+_$/, ''),
  );
  return splitPortNames(plain).map((bit, at) => {
    const word = (bit?.word ?? plain[at]).replace(/_reg(?=$|\[)/, '').replace(/[./]/g, '_');
    return bit ? `${word}[${bit.index}]` : word;
  });
}

/** For each of `second`, the index of its namesake in `first`, or -1. */
export function namesakesOf(first: readonly string[], second: readonly string[]): number[] {
  const partners = second.map(() => -1);
  const taken = new Set<number>();
  for (const [ours, theirs] of [
    [first, second],
    [keysOf(first), keysOf(second)],
  ]) {
    const [known, wanted] = [uniqueIndices(ours), uniqueIndices(theirs)];
    for (const [key, at] of wanted) {
      const partner = known.get(key);
      if (at === undefined || partner === undefined || partners[at] >= 0 || taken.has(partner))
        continue;
      if (NUMBERED.test(second[at])) continue;
      partners[at] = partner;
      taken.add(partner);
    }
  }
  return partners;
}

/** Nothing for a key that is there twice. */
function uniqueIndices(keys: readonly string[]): Map<string, number | undefined> {
  const indices = new Map<string, number | undefined>();
  for (const [at, key] of keys.entries()) indices.set(key, indices.has(key) ? undefined : at);
  return indices;
}
