// Owns: an entry is verified only if its own proof is, and so is all that it cites. The same
// goes for being certified.
//
// No cache holds a verdict. Each is derived here from results, in every run and on every path.
import { union } from '../base/lists.js';
import { assignBlame, noteReproofs } from '../blame/blame.js';
import type { Certificate } from '../checker/jobs.js';
import type { Entry } from './entries.js';

export const SORRY = 'Pure.skip_proof';

/** Whether `--trust` stands in for the proof. It never excuses an ill-formed statement. */
export function isAssumed({ trusted, result }: Entry): boolean {
  return trusted && result?.outcome.status === 'well-formed';
}

export function certificateOf({ result }: Entry): Certificate | undefined {
  return result?.outcome.status === 'proved' ? result.outcome.certificate : undefined;
}

/**
 * The kernel leaves the statement of a lemma to that lemma's own check, and the verified checker
 * does not. So they disagree only if no cited lemma is rejected.
 */
export function isDisputed(entry: Entry): boolean {
  const outcome = entry.result?.outcome;
  if (outcome?.status !== 'unchecked' || !outcome.disputed) return false;
  return entry.cites.every(cited => cited.result?.outcome.status !== 'rejected');
}

/** Gives an entry its verdict. It has its result, and all that it cites has a verdict. */
export function settle(entry: Entry): void {
  if (isAssumed(entry)) {
    entry.verdict = 'verified';
    entry.assumed = [entry.theory.session];
    return;
  }
  const { cites } = entry;
  const isProved = entry.result?.outcome.status === 'proved';
  const isVerified = isProved && cites.every(cited => cited.verdict === 'verified');
  entry.verdict = isVerified ? 'verified' : assignBlame(entry, cites);
  for (const cited of cites) entry.assumed = union(entry.assumed, cited.assumed);
  entry.certified = certificateOf(entry) === 'accepted' && cites.every(cited => cited.certified);
  noteReproofs(entry, cites);
}
