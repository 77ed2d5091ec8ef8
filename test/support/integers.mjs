// Random integer formulas with their own evaluator, and circuits made from tables of values.
import { AND, bitsOf, Circuit, OR, XOR } from './circuit.mjs';
import { range } from './random.mjs';

const floor = (a, b) => (a - (((a % b) + b) % b)) / b;
const root = (a) => BigInt(Math.floor(Math.sqrt(Number(a))));

/** `{ text, at(values) }`. It never divides by 0. */
export function randomFormula(random, depth, isPolynomial = false) {
  if (depth === 0) {
    const name = random.pick(['a', 'b']);
    const number = BigInt(random.below(9));
    return random.pick([
      { text: name, at: (values) => values[name] },
      { text: name, at: (values) => values[name] },
      { text: `${name}[1:0]`, at: (values) => BigInt.asUintN(2, values[name]) },
      { text: `${number}`, at: () => number },
    ]);
  }
  const [x, y] = range(2).map(() => randomFormula(random, random.below(depth), isPolynomial));
  const k = BigInt(random.below(5));
  const choices = [
    [`${x.text} + ${y.text}`, (p, q) => p + q],
    [`${x.text} - ${y.text}`, (p, q) => p - q],
    [`${x.text} * ${y.text}`, (p, q) => p * q],
    [`${x.text}^2`, (p) => p * p],
    [`${x.text} << ${k}`, (p) => p << k],
    [`${x.text} >> ${k}`, (p) => p >> k],
    [`${x.text} % 2^${k}`, (p) => BigInt.asUintN(Number(k), p)],
    [`${x.text} / (2*${y.text} + 1)`, (p, q) => floor(p, 2n * q + 1n)],
    [`${x.text} % (2*${y.text} - 3)`, (p, q) => p - (2n * q - 3n) * floor(p, 2n * q - 3n)],
    [`isqrt(${x.text}^2 + ${k})`, (p) => root(p * p + k)],
  ];
  const [text, operation] = random.pick(choices.slice(0, isPolynomial ? 5 : undefined));
  return { text: `(${text})`, at: (values) => operation(x.at(values), y.at(values)) };
}

/** Every pair of three-bit operands, in the order of `tableCircuit`. */
export const allOperands = (isSigned) =>
  range(64).map((row) => {
    const [a, b] = [row & 7, row >> 3].map((bits) =>
      (isSigned ? BigInt.asIntN : BigInt.asUintN)(3, BigInt(bits)),
    );
    return { a, b };
  });

export function tableCircuit(values, width) {
  const circuit = new Circuit([...bitsOf('a', 3), ...bitsOf('b', 3)]);
  const MUX = 0b11001010;
  const select = (bits, inputs) => {
    if (bits.length === 2) return circuit.gate(bits[0] + 2 * bits[1], inputs[0]);
    const halves = [bits.slice(0, bits.length / 2), bits.slice(bits.length / 2)];
    return circuit.gate(
      MUX,
      ...halves.map((half) => select(half, inputs.slice(0, -1))),
      inputs.at(-1),
    );
  };
  for (const [bit, port] of bitsOf('z', width).entries())
    circuit.outputs.set(
      port,
      select(
        values.map((value) => Number((value >> BigInt(bit)) & 1n)),
        circuit.inputs,
      ),
    );
  return circuit;
}

/** The product's netlist as a model circuit. */
export function modelOf({ inputs, outputs, graph }) {
  const circuit = new Circuit([...inputs]);
  const nets = [circuit.gate(0, inputs[0]), ...inputs];
  for (let node = nets.length; node < graph.left.length; node++) {
    const [a, b] = [graph.left[node], graph.right[node]];
    const rows = range(4).map((row) => [(row ^ a) & 1, ((row >> 1) ^ b) & 1]);
    const table = rows.reduce(
      (sum, [x, y], row) => sum | ((graph.isXor[node] ? x ^ y : x & y) << row),
      0,
    );
    nets.push(circuit.gate(table, nets[a >> 1], nets[b >> 1]));
  }
  for (const [at, port] of outputs.entries())
    circuit.outputs.set(
      port,
      circuit.gate(graph.outputs[at] & 1 ? 0b01 : 0b10, nets[graph.outputs[at] >> 1]),
    );
  return circuit;
}

/** The number that a model circuit's outputs spell, all together. */
export function resultOf(circuit, words) {
  const inputs = Object.fromEntries(
    Object.entries(words).map(([name, value]) => [name, BigInt(value)]),
  );
  return BigInt(`0b${circuit.replay({ inputs }).reverse().join('')}`);
}

export const SEEDS = Number(process.env.UNATE_TEST_SEEDS ?? 120);

/**
 * Without the lowest `omitted` columns and `hidden` outputs, and with a constant. One adder's carry
 * may be `misplaced` a column too high, or `replaced` by another's.
 */
export function multiplier(
  width,
  { omitted = 0, constant = 0, hidden = 0, misplaced = -1, replaced = [] } = {},
) {
  const [a, b] = ['a', 'b'].map((word) => bitsOf(word, width));
  const circuit = new Circuit([...a, ...b]);
  const columns = range(2 * width + 2).map((column) =>
    (constant >> column) & 1 ? [circuit.gate(0b11, a[0])] : [],
  );
  for (const i of range(width))
    for (const j of range(width))
      if (i + j >= omitted) columns[i + j].push(circuit.gate(AND, a[i], b[j]));
  const carries = [];
  for (const [column, bits] of columns.slice(0, 2 * width).entries()) {
    while (bits.length > 1) {
      const [x, y, z = circuit.gate(0, x)] = bits.splice(0, 3);
      const half = circuit.gate(XOR, x, y);
      bits.push(circuit.gate(XOR, half, z));
      carries.push(circuit.gate(OR, circuit.gate(AND, x, y), circuit.gate(AND, half, z)));
      const adder = carries.length - 1;
      columns[column + (adder === misplaced ? 2 : 1)].push(
        carries[adder === replaced[0] ? replaced[1] : adder],
      );
    }
    if (column >= hidden)
      circuit.outputs.set(`z[${column - hidden}]`, bits[0] ?? circuit.gate(0, a[0]));
  }
  return circuit;
}
