// Checks that each folder of native/ includes only those before it, and that no engine includes
// another.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { globSync } = require('tinyglobby');

const LAYERS = [
  'util',
  'circuit',
  'dd',
  'lanes',
  'search',
  'sat',
  'adders',
  'proof',
  'term',
  'problem',
  'passes',
  'engines',
  'solve',
  'induction',
  'states',
  'repair',
  'addon',
];

const layerOf = (path) => LAYERS.indexOf(path.split('/')[0]);
const engineOf = (path) => /^engines\/([^/]+)\//.exec(path)?.[1];

function faultOf(file, header) {
  if (layerOf(file) < 0) return 'its folder has no place in the order of layers';
  if (layerOf(header) < 0 || header.includes('..')) return 'that is no path from native/';
  if (layerOf(header) > layerOf(file)) return 'that is a higher layer';
  if (file.startsWith('engines/') && engineOf(header) && engineOf(header) !== engineOf(file))
    return 'that belongs to another engine';
  return undefined;
}

const root = join(__dirname, '..', 'native');
for (const file of globSync('**/*.{h,cpp}', { cwd: root })) {
  for (const [at, line] of readFileSync(join(root, file), 'utf8').split('\n').entries()) {
    const header = /^\s*#\s*include\s*"(.*)"/.exec(line)?.[1];
    const fault = header && faultOf(file, header);
    if (!fault) continue;
    console.error(`native/${file}:${at + 1}: it includes ${header}, but ${fault}`);
    process.exitCode = 1;
  }
}
