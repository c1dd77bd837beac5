// The reason for a verdict, in words. No verdict depends on it.
import type { Failure } from '../checker/jobs.js';
import type { Entry } from '../ledger/entries.js';
import { SORRY } from '../ledger/verdicts.js';
import { describeFailure } from './wording.js';

/** A longer chain is shortened to its start and its last theorem. */
const MAX_CHAIN = 250;
const NOT_REACHED = 'the run ended before its check';

export interface Explanation {
  readonly reason: string;
  /** For a tainted entry, the theorems from the one that it cites to the one at fault. */
  readonly chain?: string[];
  readonly failure?: Failure;
  /** Present if an oracle in its own proof asserts what the sender's rewriting shows to be false. */
  readonly refuted?: true;
}

function oracleFault(oracle: string, { reproof }: Entry): Explanation {
  const use = `it uses the oracle ${oracle}${oracle === SORRY ? ' (sorry)' : ''}`;
  const remark = reproof?.reason ? ` (${reproof.reason})` : '';
  if (reproof?.outcome === 'refuted')
    return {
      reason: `${use}, and rewriting shows its statement to be FALSE, so a code setup is at fault${remark}`,
      refuted: true,
    };
  return { reason: reproof?.outcome === 'abandoned' ? use + remark : use };
}

/** What is wrong with the entry's own proof, whatever it cites. */
export function ownFault(entry: Entry): Explanation {
  const outcome = entry.result?.outcome;
  if (outcome?.status === 'rejected')
    return { reason: describeFailure(outcome.failure), failure: outcome.failure };
  if (entry.oracle !== undefined) return oracleFault(entry.oracle, entry);
  if (outcome?.status === 'unchecked') return { reason: outcome.reason };
  return { reason: entry.missing ?? NOT_REACHED };
}

const nameOf = ({ name, theory }: Entry): string => name || `an anonymous lemma of ${theory.name}`;

function chainOf(entry: Entry, origin: Entry): string[] {
  const chain: string[] = [];
  let link = entry.link;
  while (link && chain.length < MAX_CHAIN) {
    chain.push(nameOf(link));
    link = link.link;
  }
  return link ? [...chain, '…', nameOf(origin)] : chain;
}

export function explain(entry: Entry): Explanation {
  if (entry.verdict === undefined) return { reason: NOT_REACHED };
  if (entry.verdict === 'verified')
    return {
      reason: entry.assumed.length > 0 ? `assuming session ${entry.assumed.join(', ')}` : '',
    };
  const origin = entry.origin ?? entry;
  if (entry.verdict !== 'tainted') return ownFault(origin);
  const chain = chainOf(entry, origin);
  const shown = chain.length > 8 ? [...chain.slice(0, 4), '…', ...chain.slice(-3)] : chain;
  return {
    reason: `it rests on ${shown.join(' → ')}, which is ${origin.verdict}: ${ownFault(origin).reason}`,
    chain,
  };
}
