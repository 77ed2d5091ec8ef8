// Reads a word and an index out of a port's name.

const INDEXED = [
  /^(.+)\[(\d{1,9})\]$/,
  /^(.+)<(\d{1,9})>$/,
  /^(.+)\((\d{1,9})\)$/,
  /^(.+)_(\d{1,9})_?$/,
  // After @ a number is a cycle.
  /^(.*[^\d@])(\d{1,9})$/,
];

/** `a[3]`, `a<3>`, `a(3)`, `a_3_`, `a_3`, `a3` and `a03` are all bit 3 of `a`. */
export function splitPortName(name: string): { word: string; index: number } | undefined {
  for (const pattern of INDEXED) {
    const match = pattern.exec(name);
    if (match) return { word: match[1], index: Number(match[2]) };
  }
  return undefined;
}

export const wordOfName = (name: string): string => splitPortName(name)?.word ?? name;
