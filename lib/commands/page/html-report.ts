// The files that explain a result to someone else: a page, and a testbench.
import { resolve } from 'node:path';
import { InputError, LimitError } from '../../base/errors.js';
import { Run, type RunOptions } from '../../base/run.js';
import { writeChunks } from '../../formats/files.js';
import type { Circuit } from '../../formats/read.js';
import { refuseToReplace } from '../../formats/write.js';
import type { Words } from '../../netlist/words.js';
import type { ReplayedTrace } from '../../prove/all-cycles/replay.js';
import type { Problem } from '../../prove/problem.js';
import { type Findings, Search } from '../repair/search.js';
import { clockedTestbenchOf } from './clocked-testbench.js';
import { commandLine, namesOf } from './command-line.js';
import { drawSuspect } from './drawing.js';
import { pageOf, type Reported } from './page.js';
import { testbenchOf } from './testbench.js';

export interface HtmlReportOptions {
  /** An HTML file to write, which needs no other. */
  report?: string;
  /** A Verilog file to write a counterexample to. */
  testbench?: string;
}

const SECONDS_TO_LOCATE = 20;

/** @internal */
export class HtmlReport {
  #problem: Problem | undefined;
  #witness: Uint8Array | undefined;
  #findings: Findings | undefined;
  #words: Words | undefined;
  #replayed: ReplayedTrace | undefined;

  constructor(
    private readonly command: string,
    private readonly circuits: Circuit[],
    private readonly options: HtmlReportOptions & RunOptions & { spec?: unknown },
  ) {}

  async refuseToReplace(inputs: unknown[], otherOutputs: unknown[] = []): Promise<void> {
    const { report, testbench } = this.options;
    await refuseToReplace('--report', report, inputs);
    await refuseToReplace('--testbench', testbench, inputs);
    const files = [report, testbench, ...otherOutputs].filter((file) => typeof file === 'string');
    const twice = files.find(
      (file, at) => files.findIndex((other) => resolve(other) === resolve(file)) < at,
    );
    if (twice) throw new InputError('it is to be written twice', { file: twice });
  }

  /**
   * @param problem Its first side is the one under suspicion.
   * @param words Those that the result speaks of.
   */
  show(problem: Problem, witness?: Uint8Array, findings?: Findings, words = problem.words): void {
    const [{ netlist, schedule }] = problem.sides;
    if (this.options.testbench !== undefined && schedule?.isClocked && !problem.stream)
      throw new InputError('--testbench does not go with --cycles; there is --vcd');
    if (this.options.testbench !== undefined && netlist.blackBoxes.length > 0)
      throw new InputError('--testbench cannot stand in for a black box');
    [this.#problem, this.#witness, this.#findings] = [problem, witness, findings];
    this.#words = words;
  }

  showTrace(replayed: ReplayedTrace | undefined): void {
    this.#replayed = replayed;
  }

  /** Also after the call's time has run out. */
  async write(result: Reported): Promise<void> {
    const { report, testbench, signal, maxMemory } = this.options;
    const run = new Run({ signal, maxMemory });
    const [problem, witness] = [this.#problem, this.#witness];
    const text = this.#replayed
      ? clockedTestbenchOf(this.#replayed)
      : problem && witness && testbenchOf(problem, witness);
    if (testbench !== undefined && text && result.counterexample)
      await writeChunks(testbench, [await run.stage('write', text)], run);
    if (report === undefined) return;
    const findings = this.#findings ?? (await this.#locate(run.within(SECONDS_TO_LOCATE)));
    const drawing = findings && witness && (await drawSuspect(findings, witness, run));
    const page = pageOf(result, {
      title: this.circuits
        .map((circuit) => namesOf(circuit)[0] ?? 'the listed files')
        .join(' and '),
      command: commandLine(this.command, this.circuits, this.options),
      words: this.#words,
      suspects: findings?.suspects ?? [],
      drawing,
    });
    await writeChunks(report, [page], run);
  }

  async #locate(run: Run): Promise<Findings | undefined> {
    if (!this.#problem || !this.#witness) return undefined;
    const [{ netlist, schedule }] = this.#problem.sides;
    if (schedule || netlist.blackBoxes.length > 0) return undefined;
    const search = new Search(this.#problem, undefined, run);
    search.patterns.push(this.#witness);
    return search.locate().catch((error) => {
      if (error instanceof LimitError) return undefined;
      throw error;
    });
  }
}
