// Plants bugs that show on very few inputs, in BLIF whose gates stand in topological order. Each is
// simulated on an input that shows it, with none of the product's code. Values are big integers
// with one bit for each assignment.
import { range } from './random.mjs';

const RANDOM_LANES = 4096;
const HIDDEN_LANES = 256;
const MAX_TRIES = 200;

/** By name, with the top module first. A part is a gate with a `net`, or an instance of a `module`. */
function parse(blif) {
  const modules = new Map();
  let module;
  for (const line of blif.replaceAll('\\\n', ' ').split('\n')) {
    const [key, ...words] = line.trim().split(/\s+/);
    if (key === '.model') {
      module = { inputs: [], outputs: [], parts: [] };
      modules.set(words[0], module);
    } else if (key === '.inputs' || key === '.outputs') module[key.slice(1)].push(...words);
    else if (key === '.names') module.parts.push({ net: words.pop(), operands: words, rows: [] });
    else if (key === '.subckt')
      module.parts.push({ module: words.shift(), pins: new Map(words.map((w) => w.split('='))) });
    else if (/^[01-]/.test(key)) module.parts.at(-1).rows.push(words.length > 0 ? key : '');
  }
  return modules;
}

function print(modules) {
  const linesOf = ({ net, operands, rows, module, pins }) =>
    module
      ? [`.subckt ${module} ${[...pins].map((pin) => pin.join('=')).join(' ')}`]
      : [`.names ${[...operands, net].join(' ')}`, ...rows.map((row) => `${row} 1`.trim())];
  const lines = [...modules].flatMap(([name, { inputs, outputs, parts }]) => [
    `.model ${name}\n.inputs ${inputs.join(' ')}\n.outputs ${outputs.join(' ')}`,
    ...parts.flatMap(linesOf),
    '.end\n',
  ]);
  return lines.join('\n');
}

const matches = (row, operands, values) =>
  operands.reduce((all, net, at) => {
    if (row[at] === '-') return all;
    return all & (row[at] === '1' ? values.get(net) : ~values.get(net));
  }, -1n);

/** The outputs. `watch` gets the nets of each instance. */
function simulate(modules, inputs, watch, name = modules.keys().next().value) {
  const module = modules.get(name);
  const values = new Map(module.inputs.map((net, at) => [net, inputs[at]]));
  for (const { net, operands, rows, module: child, pins } of module.parts) {
    if (child) {
      const ports = modules.get(child);
      const given = ports.inputs.map((port) => values.get(pins.get(port)));
      for (const [at, value] of simulate(modules, given, watch, child).entries())
        values.set(pins.get(ports.outputs[at]), value);
    } else {
      const sum = rows.reduce((any, row) => any | matches(row, operands, values), 0n);
      values.set(net, sum);
    }
  }
  watch?.(name, values);
  return module.outputs.map((net) => values.get(net));
}

/** The gate at `at` is made anew from its old value and a trigger: these nets have these values. */
function withTrigger(parts, at, nets, seen, rows) {
  const { net } = parts[at];
  const tests = nets.map((watched, index) => ({
    net: `rare${index}`,
    operands: index > 0 ? [watched, `rare${index - 1}`] : [watched],
    rows: [`${seen(watched)}${index > 0 ? 1 : ''}`],
  }));
  const faulty = { net, operands: ['rare', tests.at(-1).net], rows };
  return parts.toSpliced(at, 1, { ...parts[at], net: 'rare' }, ...tests, faulty);
}

function triggerOn(candidates, { forces }) {
  return ({ inputs, parts }, { hidden }, random) => {
    const at = random.between(parts.length >> 3, parts.length - 1);
    const before = parts.slice(0, at).map(({ net }) => net);
    const pool = candidates(inputs, before);
    const nets = new Set();
    for (const count = Math.min(random.between(20, 40), pool.length); nets.size < count; )
      nets.add(random.pick(pool));
    const seen = (net) => hidden.get(net) & 1n;
    const forced = seen(parts[at].net) ? ['10'] : ['1-', '-1'];
    return withTrigger(parts, at, [...nets], seen, forces ? forced : ['10', '01']);
  };
}

/** As a dropped term of a long look-ahead: a gate is wrong on operands that it seldom gets. */
function wrongRow({ parts }, { hidden, usual }, random) {
  const ROWS = ['00', '01', '10', '11'];
  const occurs = (row, operands, values, lanes) =>
    BigInt.asUintN(lanes, matches(row, operands, values)) !== 0n;
  for (const at of random.shuffled(range(parts.length))) {
    const { net, operands, rows } = parts[at];
    if (operands.length !== 2) continue;
    const rare = ROWS.find(
      (row) =>
        !occurs(row, operands, usual, RANDOM_LANES) && occurs(row, operands, hidden, HIDDEN_LANES),
    );
    const flipped = ROWS.filter((row) => rows.includes(row) !== (row === rare));
    if (rare && flipped.length > 0) return parts.with(at, { net, operands, rows: flipped });
  }
  return parts;
}

export const RARE_BUGS = {
  inputs: triggerOn((inputs) => inputs, { forces: false }),
  nearby: triggerOn((_, before) => before.slice(-300), { forces: true }),
  scattered: triggerOn((inputs, before) => [...inputs, ...before], { forces: false }),
  gate: wrongRow,
};

/** Lane 0 is random, but for `short`, whose top bits are 0. The other lanes have long runs. */
function hiddenInputs(ports, short, random) {
  const wordOf = (port) => port.replace(/\[\d+\]$/, '');
  const cut = random.between(2, ports.filter((port) => wordOf(port) === short).length);
  let [runs, length] = [random.bits(HIDDEN_LANES), 0];
  return ports.map((port) => {
    runs ^= range(4).reduce((all) => all & random.bits(HIDDEN_LANES), -1n);
    const lanes = (runs & ~1n) | random.bits(1);
    if (wordOf(port) !== short) return lanes;
    length++;
    return length === 1 ? -1n : length > cut ? lanes & ~1n : lanes;
  });
}

/**
 * The text with one bug in its largest module, which 4,096 random inputs do not show.
 * @param divisor An input word that must not be 0.
 */
export function withRareBug(blif, kind, random, divisor) {
  const modules = parse(blif);
  const [[, top]] = modules;
  const [name, module] = [...modules].reduce((a, b) =>
    b[1].parts.length > a[1].parts.length ? b : a,
  );
  const run = (inputs, lanes) => {
    const instances = [];
    const right = simulate(modules, inputs, (of, values) => of === name && instances.push(values));
    const shows = (faulty) =>
      simulate(faulty, inputs).some((value, at) => BigInt.asUintN(lanes, value ^ right[at]) !== 0n);
    return { values: random.pick(instances), shows };
  };
  const noise = top.inputs.map(() => random.bits(RANDOM_LANES));
  const usual = run(noise, RANDOM_LANES);
  for (const _ of range(MAX_TRIES)) {
    const hidden = run(hiddenInputs(top.inputs, divisor, random), HIDDEN_LANES);
    const parts = RARE_BUGS[kind](module, { hidden: hidden.values, usual: usual.values }, random);
    const faulty = new Map(modules).set(name, { ...module, parts });
    if (hidden.shows(faulty) && !usual.shows(faulty)) return print(faulty);
  }
  throw new Error(`${name} has no place for a rare bug of the kind "${kind}"`);
}
