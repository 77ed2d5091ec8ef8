// Walks over a ZDD that the native core has written out.
import type { Diagram } from '../../binding.js';

const FIRST_NODE = 2;

export function constantDiagram(value: boolean): Diagram {
  return Uint32Array.of(Number(value));
}

export function variableDiagram(variable: number): Diagram {
  return Uint32Array.of(variable, 1, 0, FIRST_NODE);
}

export function nodeCountOf(diagram: Diagram): number {
  return (diagram.length - 1) / 3;
}

const rootOf = (diagram: Diagram): number => diagram[diagram.length - 1];
const offsetOf = (node: number): number => 3 * (node - FIRST_NODE);

/** Each term as its variables' names, in descending lexicographic order. */
export function* termsOf<Name>(
  diagram: Diagram,
  names: readonly Name[],
): Generator<Name[], void, void> {
  // The nodes whose high edges lead here; their low edges are still to be taken.
  const path: number[] = [];
  for (let node: number | undefined = rootOf(diagram); node !== undefined; ) {
    if (node >= FIRST_NODE) {
      path.push(offsetOf(node));
      node = diagram[offsetOf(node) + 1];
      continue;
    }
    if (node === 1) yield path.map((at) => names[diagram[at]]);
    const at = path.pop();
    node = at === undefined ? undefined : diagram[at + 2];
  }
}

export function formatTerm(term: readonly string[]): string {
  return term.length > 0 ? term.join('*') : '1';
}

export function evaluateDiagram(diagram: Diagram, isSet: (variable: number) => boolean): boolean {
  const values = new Uint8Array(FIRST_NODE + nodeCountOf(diagram));
  values[1] = 1;
  for (let node = FIRST_NODE; node < values.length; node++) {
    const at = offsetOf(node);
    values[node] = (isSet(diagram[at]) ? values[diagram[at + 1]] : 0) ^ values[diagram[at + 2]];
  }
  return values[rootOf(diagram)] === 1;
}

/** Graphviz source. High edges are solid and low edges dashed. */
export function dotOf(diagram: Diagram, names: readonly string[]): string {
  const lines = ['digraph zdd {'];
  const usedConstants = new Set([rootOf(diagram)]);
  for (let node = FIRST_NODE + nodeCountOf(diagram) - 1; node >= FIRST_NODE; node--) {
    const [variable, high, low] = diagram.subarray(offsetOf(node));
    lines.push(
      `  n${node} [label="${dotText(names[variable])}"];`,
      `  n${node} -> n${high};`,
      `  n${node} -> n${low} [style=dashed];`,
    );
    for (const child of [high, low]) if (child < FIRST_NODE) usedConstants.add(child);
  }
  for (const constant of [0, 1]) {
    if (usedConstants.has(constant)) lines.push(`  n${constant} [label="${constant}", shape=box];`);
  }
  return `${lines.join('\n')}\n}\n`;
}

// Graphviz reads backslash escapes and HTML entities in a label.
function dotText(text: string): string {
  return text
    .replace(/[\\"]/g, '\\$&')
    .replace(/&/g, '&amp;')
    .replace(/\p{Cc}/gu, ' ');
}
