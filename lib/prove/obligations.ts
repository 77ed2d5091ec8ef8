// The verdict on each integer formula by itself.
import type { EngineSettings } from '../core/solve.js';
import { briefly } from '../run/briefly.js';
import type { Run } from '../run/run.js';
import type { IntegerSpec } from '../spec/integer/bind.js';
import type { Counterexample } from './counterexample.js';
import { type Claim, decide } from './decide.js';
import { integerClaim } from './integers.js';

export interface ObligationResult {
  formula: string;
  verdict: 'proved' | 'refuted' | 'unknown';
  /** If it fails on another input than the whole result's. */
  counterexample?: Counterexample;
}

/** @internal */
export class Obligations {
  readonly #results = new Map<string, ObligationResult>();

  get all(): { obligations?: ObligationResult[] } {
    return this.#results.size > 0 ? { obligations: [...this.#results.values()] } : {};
  }

  record(verdict: ObligationResult['verdict'], conditions: readonly { text: string }[]): void {
    for (const { text } of conditions) this.#results.set(text, { formula: text, verdict });
  }

  /** The others get a little time, since the answer is already known. */
  async recordRefutation(
    { mismatches }: Counterexample,
    claim: Claim,
    spec: IntegerSpec,
    settings: EngineSettings,
    run: Run,
  ): Promise<void> {
    let open = spec.conditions.filter(({ text }) => this.#results.get(text)?.verdict === 'unknown');
    const refute = (
      failing: Counterexample['mismatches'],
      counterexample?: Counterexample,
    ): void => {
      for (const { formula } of failing)
        if (formula !== undefined)
          this.#results.set(formula, {
            formula,
            verdict: 'refuted',
            ...(counterexample && { counterexample }),
          });
      open = open.filter(({ text }) => this.#results.get(text)?.verdict === 'unknown');
    };
    refute(mismatches);
    if (open.length === 0) return;
    await briefly(run, 'obligations', async (limited) => {
      while (open.length > 0) {
        const rest = integerClaim(claim, { ...spec, conditions: open }, limited, (proved) =>
          this.record('proved', proved),
        );
        const { decision } = await decide(rest, settings, limited);
        if (decision.verdict === 'proved') return this.record('proved', open);
        // What fails is then a done pin, which is no formula's fault.
        if (decision.counterexample.mismatches.every(({ formula }) => formula === undefined))
          return;
        refute(decision.counterexample.mismatches, decision.counterexample);
      }
    });
  }
}
