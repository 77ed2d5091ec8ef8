// Gives each file of a design to its reader, or to Yosys.
import { resolve } from 'node:path';
import { InputError } from '../errors.js';
import type { Run, Steps } from '../run/run.js';
import { quote } from '../text.js';
import { readAiger } from './aiger/reader.js';
import { readBench } from './bench/reader.js';
import { readBlif } from './blif/reader.js';
import { readBristol } from './bristol/reader.js';
import { type PlusMeaning, readEqn } from './eqn/reader.js';
import { type AnyFormat, FORMATS, type Format, formatOfContent, formatOfName } from './format.js';
import { readGenlib } from './library/genlib.js';
import { readLiberty } from './library/liberty.js';
import { openBeside } from './open.js';
import { NeedsYosys, type Parsed } from './parsed.js';
import { readSlp } from './slp/reader.js';
import type { Source } from './source.js';
import { readVerilog } from './verilog/reader.js';
import { findRtl } from './verilog/survey.js';
import { readYosysJson } from './yosys/json.js';

interface ParseOptions {
  format?: Format;
  eqnPlus?: PlusMeaning;
  top?: string;
}

const READERS: Record<
  AnyFormat,
  (source: Source, run: Run, options: ParseOptions) => Steps<Parsed>
> = {
  blif: readBlif,
  aig: readAiger,
  aag: readAiger,
  eqn: readEqn,
  verilog: readVerilog,
  bench: readBench,
  bristol: readBristol,
  slp: readSlp,
  json: (source, run) => readYosysJson(source, run),
  liberty: readLiberty,
  genlib: readGenlib,
};

function formatOf(source: Source, { format }: ParseOptions): AnyFormat {
  const found = format ?? formatOfName(source.file) ?? formatOfContent(source);
  if (found) return found;
  throw new InputError(`cannot tell its format; give --format with one of ${FORMATS.join(', ')}`, {
    file: source.file,
  });
}

interface ParsedDesign {
  files: Parsed[];
  libraries: Parsed[];
}

export async function parseDesign(
  sources: Source[],
  libraries: Source[],
  options: ParseOptions,
  run: Run,
): Promise<ParsedDesign> {
  // Only Yosys can give an instance's parameters to a module, so it must see both.
  const generic = libraries.filter(
    (source) => formatOf(source, {}) === 'verilog' && source.bytes.includes('parameter'),
  );
  const files = await parseAll(sources, generic, options, run);
  const rest = files.every(({ isFromRtl }) => isFromRtl)
    ? libraries.filter((source) => !generic.includes(source))
    : libraries;
  const { eqnPlus } = options;
  return { files, libraries: await parseAll(rest, [], { eqnPlus, isLibrary: true }, run) };
}

/** If any file needs Yosys, all that it can read go there, since they may share macros and parameters. */
async function parseAll(
  sources: Source[],
  libraries: Source[],
  options: ParseOptions & { isLibrary?: boolean },
  run: Run,
): Promise<Parsed[]> {
  const withFormat = (format: AnyFormat): Source[] =>
    sources.filter((source) => formatOf(source, options) === format);
  const [verilog, json] = [withFormat('verilog'), withFormat('json')];
  let reason: NeedsYosys;
  try {
    return await parseOurselves(sources, options, run);
  } catch (error) {
    reason = await reasonForYosys(error, verilog, run);
  }

  const others = sources.filter((source) => !verilog.includes(source) && !json.includes(source));
  const rest = await parseOurselves(others, options, run);
  const isPartial = options.isLibrary || rest.some(({ modules }) => modules.length > 0);
  // Loaded only now: starting processes takes modules that cost milliseconds.
  const { synthesise }: typeof import('./yosys/synthesise.js') = require('./yosys/synthesise.js');
  const { top } = options;
  const all = [
    await synthesise({ verilog, json, libraries, isPartial, top, reason }, run),
    ...rest,
  ];
  return others[0] === sources[0] ? all.reverse() : all;
}

async function reasonForYosys(error: unknown, verilog: Source[], run: Run): Promise<NeedsYosys> {
  if (error instanceof NeedsYosys) return error;
  const source = error instanceof InputError && verilog.find(({ file }) => file === error.file);
  const reason = source && (await run.stage('read', findRtl(source)));
  if (reason) return reason;
  throw error;
}

async function parseOurselves(
  sources: Source[],
  options: ParseOptions,
  run: Run,
): Promise<Parsed[]> {
  const queue = sources.map((source) => ({ source, format: formatOf(source, options) }));
  const seen = new Set(sources.map(({ file }) => resolve(file)));
  const all: Parsed[] = [];
  for (const { source, format } of queue) {
    const parsed = await run.stage('read', READERS[format](source, run, options));
    all.push(parsed);
    for (const { file, place } of parsed.searches ?? []) {
      const found = await openBeside(source, file, run);
      if (!found) throw source.error(place, `cannot find ${quote(file)}`);
      if (!seen.has(resolve(found.file))) queue.push({ source: found, format });
      seen.add(resolve(found.file));
    }
  }
  return all;
}
