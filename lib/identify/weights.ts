// Where the weights of a refuted circuit's wires disagree: a hint to a miswired adder.
import { runTask } from '../core/job.js';
import { netOf } from '../netlist/nets.js';
import type { Claim } from '../prove/decide.js';
import type { Run } from '../run/run.js';
import { bitLength } from '../spec/integer/value.js';

/** An adder whose carry does not weigh twice its sum. */
export interface WeightConflict {
  /** Nets. */
  sum: string;
  carry: string;
  /** Such as `2^7` or `3*2^7`. Only a carry whose sign alone is wrong has a minus. */
  sumWeight: string;
  carryWeight: string;
}

// Synthesis leaves many harmless ones, and then they say nothing.
const MAX_CONFLICTS = 24;
const SHOWN = 4;

/** @internal */
export async function weightConflicts(claim: Claim, run: Run): Promise<WeightConflict[]> {
  const [{ netlist, schedule }] = claim.sides;
  if (schedule) return [];
  const { graph, identities: [identity] = [] } = await run.stage(
    'hint',
    claim.miterOf(netlist.graph),
  );
  if (!identity) return [];
  const { conflicts } = await runTask('weights', { circuit: graph, identity }, run);
  const own = conflicts.filter(
    ({ sum, carry }) => Math.max(sum, carry) < netlist.graph.left.length,
  );
  if (own.length > MAX_CONFLICTS) return [];
  const size = (weight: bigint): string => {
    const signed = BigInt.asIntN(identity.width, weight);
    const magnitude = signed < 0n ? -signed : signed;
    const exponent = bitLength(magnitude & -magnitude) - 1;
    const odd = magnitude >> BigInt(exponent);
    return `${odd === 1n ? '' : `${odd}*`}2^${exponent}`;
  };
  const shown = own.slice(0, SHOWN);
  const nets = await run.stage(
    'hint',
    netOf(
      netlist,
      shown.flatMap(({ sum, carry }) => [sum, carry]),
    ),
  );
  return shown.map(({ sum, carry, sumWeight, carryWeight }) => ({
    sum: nets(sum).name,
    carry: nets(carry).name,
    sumWeight: size(sumWeight),
    carryWeight: `${size(carryWeight) === size(2n * sumWeight) ? '-' : ''}${size(carryWeight)}`,
  }));
}
