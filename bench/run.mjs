// npm run bench -- [SUITE…] [--quick | --publish]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { allCycles } from './all-cycles.mjs';
import { batch } from './batch.mjs';
import { composition } from './composition.mjs';
import { datapath } from './datapath.mjs';
import { division } from './division.mjs';
import { embedding } from './embedding.mjs';
import { field } from './field.mjs';
import { growth } from './growth.mjs';
import { integer } from './integer.mjs';
import { mapped } from './mapped.mjs';
import { mappedKinds } from './mapped-kinds.mjs';
import { modular } from './modular.mjs';
import { rare } from './rare.mjs';
import { reading } from './reading.mjs';
import { repairs } from './repair.mjs';
import { publish, targetTable } from './report.mjs';
import { states } from './states.mjs';

const SUITES = {
  field,
  growth,
  datapath,
  integer,
  mapped,
  division,
  'mapped-kinds': mappedKinds,
  modular,
  composition,
  rare,
  repair: repairs,
  'all-cycles': allCycles,
  states,
  reading,
  batch,
  embedding,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: 'boolean' }, publish: { type: 'boolean' } },
});
const chosen = positionals.length > 0 ? positionals : Object.keys(SUITES);
if (chosen.some((name) => !(name in SUITES)) || (values.quick && values.publish)) {
  console.error(`usage: npm run bench -- [${Object.keys(SUITES).join('|')}] [--quick | --publish]`);
  process.exit(2);
}

const machine = `Measured on ${cpus().length} cores of ${cpus()[0].model.trim()}, with Node ${process.versions.node}.`;
for (const name of chosen) {
  const { markdown, svg, targets = [] } = await SUITES[name](values);
  const report = { markdown: `${machine}\n\n${markdown}`, svg };
  console.log(`## ${name}\n\n${report.markdown}\n`);
  if (targets.length > 0) console.log(`${targetTable(targets)}\n`);
  if (values.publish) publish(name, report);
}
