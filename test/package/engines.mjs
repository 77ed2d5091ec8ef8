// Takes an installed binary through each engine, and through the C++ runtime that is linked into it.
// It needs no test runner, so it also runs under an emulator.
import assert from 'node:assert/strict';
import { equiv, generate, reduce, verify } from 'unate';

const made = async (...args) => (await generate(...args)).netlist;

for (const [architecture, options, engines] of [
  ['karatsuba', { field: 'aes' }, ['lanes', 'zdd', 'classical']],
  ['montgomery', { field: 'B-163' }, ['lanes', 'zdd']],
  ['point-addition', { field: 'aes' }, ['words']],
  ['wallace', { width: 16, adder: 'kogge-stone' }, ['rewrite', 'trees']],
  ['adder', { width: 32, adder: 'brent-kung' }, ['sat']],
  ['restoring-divider', { width: 16 }, ['rows']],
  ['barrett', { modulus: 'ml-dsa' }, ['integers']],
]) {
  for (const bug of [undefined, 1]) {
    const { netlist, spec, assume } = await generate(architecture, { ...options, bug });
    for (const engine of engines) {
      const { verdict } = await verify(netlist, spec, { field: options.field, assume, engine });
      assert.equal(verdict, bug ? 'refuted' : 'proved', `${architecture} by ${engine}`);
    }
  }
}

// Each vector width of this processor gives the polynomials of the ZDDs.
const faulty = await made('karatsuba', { field: '41,3,0', bug: 2 });
const polynomials = async (options) =>
  (await reduce(faulty, { print: true, ...options })).outputs.map(({ polynomial }) => polynomial);
const expected = await polynomials({ engine: 'zdd' });
for (const vector of ['auto', 'portable', ...(process.arch === 'arm64' ? ['neon'] : [])])
  assert.deepEqual(await polynomials({ engine: 'lanes', vector }), expected, vector);

// A limit unwinds the threads of an engine.
const [array, tree] = [await made('array', { width: 32 }), await made('dadda', { width: 32 })];
assert.equal((await equiv(array, tree, { engine: 'sat', timeout: 1 })).limit, 'time');
assert.equal((await reduce(tree, { engine: 'zdd', maxMemory: 32 })).limit, 'memory');
console.log(`The engines work on Node ${process.versions.node}, ${process.arch}.`);
