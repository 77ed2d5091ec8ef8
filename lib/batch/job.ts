// What one job of a batch is, and which options each command takes in one.
import { InputError } from '../base/errors.js';
import { checkChoice, checkText, checkTexts, parseMemory, parseTimeout } from '../base/options.js';
import { type Fault, FORMAT_VERSION, type ResultBase } from '../base/result.js';
import type { Run } from '../base/run.js';
import { quote } from '../base/text.js';
import type { EquivOptions, EquivResult } from '../commands/equiv.js';
import type { IdentifyOptions, IdentifyResult } from '../commands/identify.js';
import type { ReduceOptions, ReduceResult } from '../commands/reduce.js';
import type { VerifyOptions, VerifyResult } from '../commands/verify.js';
import { readFileLists } from '../formats/file-list.js';
import type { Input } from '../formats/open.js';

export const COMMANDS = ['verify', 'equiv', 'identify', 'reduce'] as const;
export type CommandName = (typeof COMMANDS)[number];

type Paths = string | readonly string[];
type Unbatched =
  | 'signal'
  | 'onProgress'
  | 'vcd'
  | 'certificate'
  | 'report'
  | 'testbench'
  | 'zdd'
  | 'library'
  | 'specFile'
  | 'top'
  | 'cycles';

/** The options of the four commands. Each job takes those that its own has. */
export interface JobOptions
  extends Omit<VerifyOptions & EquivOptions & IdentifyOptions & ReduceOptions, Unbatched>,
    Pick<EquivOptions, 'top' | 'cycles'> {
  /** The default is `verify` with a formula, and `equiv` with `against`. */
  command?: CommandName;
  spec?: string | readonly string[];
  specFile?: string;
  against?: Paths;
  library?: Paths;
}

type Removable<Options> = { [Key in keyof Options]?: Options[Key] | null };

/** A null takes away an option of the batch. */
export interface BatchJob extends Removable<JobOptions> {
  /** It may be empty if there is a `fileList`. */
  files: Paths;
  /** The default is made of the files' names. */
  name?: string;
}

interface Failed extends ResultBase {
  verdict?: undefined;
  error: Fault;
}

export type JobResult = VerifyResult | EquivResult | IdentifyResult | ReduceResult | Failed;

export const failed = (error: Fault, total = 0): Failed => ({
  formatVersion: FORMAT_VERSION,
  error,
  seconds: { total },
});

export const FILE_ROLES = ['files', 'against', 'library', 'specFile'] as const;
type FileRole = (typeof FILE_ROLES)[number];

/** They name paths, so they are resolved before a task leaves this machine. */
const PATH_OPTIONS = ['includeDir', 'fileList'] as const;

/** No option names a file that is not among the inputs, or included by one. */
export interface Task<File = Input> {
  command: CommandName;
  inputs: Record<FileRole, File[]>;
  options: Record<string, unknown>;
}

const COMMON =
  'library includeDir define param fileList format eqnPlus top engine threads vector timeout maxMemory cycles drive sample stats verbose';
const WORDS = 'field normal allowReducible inputs outputs word msbFirst';
const KEYS: Record<CommandName, string[]> = {
  verify: `${COMMON} ${WORDS} spec specFile assume signed carryless done reset latency hint`.split(
    ' ',
  ),
  equiv:
    `${COMMON} against match assume signed carryless field normal allowReducible done reset`.split(
      ' ',
    ),
  identify: `${COMMON} ${WORDS} maxTerms`.split(' '),
  reduce: `${COMMON} print`.split(' '),
};

type Fields = Record<string, unknown>;

/** An option that no job takes would be dropped, and might have changed a verdict. */
export function refuseUnused(defaults: Fields, commands: Set<CommandName>): void {
  const used = new Set(['command', ...[...commands].flatMap((command) => KEYS[command])]);
  const stray = Object.keys(defaults).find((key) => defaults[key] != null && !used.has(key));
  if (stray === undefined) return;
  const flag = stray.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  throw new InputError(
    `no job takes ${quote(`--${flag}`)}, since they run ${[...commands].join(' and ')}`,
  );
}

export function isRecord(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The options that name no file, in a fixed order. A null is none. */
export function plainOptions(command: CommandName, fields: Fields): Fields {
  const keys = KEYS[command].filter(
    (key) => ![...FILE_ROLES, ...PATH_OPTIONS].some((role) => role === key),
  );
  const options = Object.fromEntries(
    keys.sort().flatMap((key) => (fields[key] == null ? [] : [[key, fields[key]]])),
  );
  parseTimeout(options.timeout);
  parseMemory(options.maxMemory);
  return options;
}

function commandOf({ command, spec, specFile, against }: Fields): unknown {
  if (command != null) return command;
  if ((spec ?? specFile) != null) return 'verify';
  return against == null ? undefined : 'equiv';
}

/** @param locate Says where a path of the job's own leads. */
export function taskOf(
  job: Fields,
  defaults: Fields,
  locate: (path: string) => string,
): Task<string> {
  const wanted = commandOf(job) ?? commandOf({ ...defaults, ...job });
  if (wanted === undefined)
    throw new InputError('say what to run, with --spec, --spec-file, --against or --command');
  const command = checkChoice('--command', wanted, COMMANDS);
  const stray = Object.keys(job).find(
    (key) => job[key] != null && !['name', 'command', 'files', ...KEYS[command]].includes(key),
  );
  if (stray !== undefined) throw new InputError(`a ${command} job has no option ${quote(stray)}`);

  const pathsOf = (role: FileRole | (typeof PATH_OPTIONS)[number]): string[] => {
    if (role !== 'files' && !KEYS[command].includes(role)) return [];
    const own = job[role] !== undefined || role === 'files';
    const paths = checkTexts(role, (own ? job : defaults)[role] ?? undefined);
    if (paths.includes('-')) throw new InputError('a batch cannot read standard input');
    return own ? paths.map(locate) : paths;
  };
  const [files, against, library, specFile] = FILE_ROLES.map(pathsOf);
  const [includeDir, fileList] = PATH_OPTIONS.map(pathsOf);
  if (files.length + fileList.length === 0) throw new InputError("a job needs 'files'");
  if (command === 'equiv' && against.length === 0) throw new InputError('equiv needs --against');
  if (specFile.length > 1) checkText('specFile', specFile);
  const given = Object.entries(job).filter(([, value]) => value !== undefined);
  const options = plainOptions(command, { ...defaults, ...Object.fromEntries(given) });
  if (includeDir.length > 0) options.includeDir = includeDir;
  if (fileList.length > 0) options.fileList = fileList;
  return { command, inputs: { files, against, library, specFile }, options };
}

/** Puts what its lists of files hold in their place. */
export async function expandFileLists({ inputs, options }: Task<string>, run: Run): Promise<void> {
  const { files, library, includeDir, define } = await readFileLists(options.fileList, run);
  delete options.fileList;
  inputs.files.push(...files);
  inputs.library.push(...library);
  if (includeDir.length > 0)
    options.includeDir = [...checkTexts('-I', options.includeDir), ...includeDir];
  if (define.length > 0) options.define = [...define, ...checkTexts('-D', options.define)];
}
