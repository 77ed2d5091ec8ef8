// Verdicts for all cycles against an explicit search of the states.
import { expect, test } from 'vitest';
import { equiv } from '../../dist/index.js';
import { scratchFile } from '../support/files.mjs';
import * as machines from '../support/machine-pairs.mjs';
import { Random, range } from '../support/random.mjs';

const SEEDS = Number(process.env.UNATE_TEST_SEEDS ?? 40);
const { afterReset, agreeFrom, startPairs } = machines;

test.each(Object.keys(machines.TRANSFORMATIONS))(
  'machines that are %s, and their mutants',
  async (kind) => {
    const counts = { proved: 0, refuted: 0, unknown: 0 };
    for (const seed of range(SEEDS)) {
      const random = new Random(seed + 1000 * kind.length);
      const [hasInitial, hasReset, isAsynchronous] = range(3).map(() => random.below(2) === 1);
      const first = machines.tableMachine(random, { hasInitial, hasReset, isAsynchronous });
      const twin = machines.TRANSFORMATIONS[kind](first, random);
      const second = seed % 2 === 0 ? twin : machines.mutated(twin, random);
      const files = [first, second].map((machine) => scratchFile('blif', machines.blifOf(machine)));
      const result = await equiv(...files, { reset: hasReset ? 'rst=1' : undefined, timeout: 10 });
      const { verdict, scope, counterexample } = result;
      const label = `seed ${seed}`;
      counts[verdict]++;

      const begin = (pairs) => (hasReset ? afterReset(first, second, pairs) : pairs);
      const starts = startPairs(first, second);
      if (agreeFrom(first, second, begin(starts))) expect(verdict, label).toBe('proved');
      if (verdict === 'refuted') {
        const { trace, secondTrace } = counterexample;
        expect(machines.replayed(first, trace), label).not.toBe(
          machines.replayed(second, secondTrace),
        );
        if (hasReset) expect([trace[0].inputs.rst, trace.length > 1], label).toEqual(['0x1', true]);
        if (second === twin && ['none', 'renamed'].includes(kind)) expect.fail(label);
      }
      if (verdict !== 'proved') continue;
      // Ties that simulation found are in the scope. Some start must then do, and otherwise every one.
      const tied = scope.designs.map(({ registers }) =>
        registers
          .flatMap(({ start, names }) =>
            ['initial', 'any'].includes(start) ? [] : start === 'paired' ? names : start,
          )
          .sort(),
      );
      const isByName = tied[0].join() === tied[1].join() && !/merged|constant/.test(tied.join());
      const holdsFrom = (pairs) => agreeFrom(first, second, begin(pairs));
      const holdsFromOne = (pair) => begin([pair]).some((own) => agreeFrom(first, second, [own]));
      expect(isByName ? holdsFrom(starts) : starts.some(holdsFromOne), label).toBe(true);
    }
    if (process.env.UNATE_TEST_SEEDS) console.log(kind, counts);
    expect(counts.proved).toBeGreaterThan(SEEDS / 4);
    expect(counts.refuted).toBeGreaterThan(SEEDS / 10);
  },
);
