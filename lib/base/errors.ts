import { printable } from './text.js';

/** The base of the errors that this package throws on purpose. */
export class UnateError extends Error {
  override readonly name: string = 'UnateError';
}

/** A file, formula, option or handle that cannot be used. */
export class InputError extends UnateError {
  override readonly name = 'InputError';
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
  /** The offending line, or the part of it around the fault. */
  readonly excerpt?: string;

  constructor(cause: string, place: { file?: string; line?: number; excerpt?: string } = {}) {
    const where = [place.file, place.line].filter((part) => part !== undefined).join(':');
    const lines = [where ? `${where}: ${cause}` : cause];
    if (place.excerpt) lines.push(`  ${place.line} | ${place.excerpt}`);
    super(lines.map(printable).join('\n'));
    this.file = place.file;
    this.line = place.line;
    this.excerpt = place.excerpt;
  }
}

export type Limit = 'time' | 'memory' | 'size' | 'method';

/** How far an engine came, or why it did not apply. */
export interface EngineReport {
  engine: string;
  applies: boolean;
  status: string;
}

/** What a proof that was given up has to say. */
export interface Unsettled {
  /** The formulas, or for `equiv` the outputs, that are not proved. */
  open?: string[];
  /** For all cycles: the registers of each design that equal none of the other's. */
  unpaired?: { first: string[]; second: string[] };
  engines?: EngineReport[];
  /** What to try, the likeliest first. */
  advice?: string[];
}

/** Work that was given up. Functions with a verdict answer `unknown` instead of throwing this. */
export class LimitError extends UnateError {
  override readonly name = 'LimitError';

  constructor(
    readonly limit: Limit,
    message: string,
    /** @internal */
    readonly unsettled: Unsettled = {},
  ) {
    super(message);
  }
}
