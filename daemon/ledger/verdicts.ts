// Owns: an entry is verified only if its own proof is, and so is all that it cites.
//
// No cache holds a verdict. Each is derived here from results, in every run and on every path.
import type { Verdict } from '../../protocol/messages.js';
import type { Entry } from './entries.js';

export const SORRY = 'Pure.skip_proof';

export const SEVERITY: Record<Verdict, number> = {
  verified: 0,
  tainted: 1,
  unchecked: 2,
  oracle: 3,
  rejected: 4,
};

/** Whether `--trust` stands in for the proof. It never excuses an ill-formed statement. */
export function isAssumed({ trusted, result }: Entry): boolean {
  return trusted && result?.outcome.status === 'well-formed';
}

function ownVerdict({ result, oracle }: Entry): Verdict {
  if (result?.outcome.status === 'proved') return 'verified';
  if (result?.outcome.status === 'rejected') return 'rejected';
  return oracle === undefined ? 'unchecked' : 'oracle';
}

/**
 * An anonymous box, or a fact's own named box, is part of the proof that cites it. Names are the
 * sender's word, so this only chooses between `tainted` and a worse verdict, and never `verified`.
 */
export function isPartOf(cited: Entry, entry: Entry): boolean {
  if (cited.owner) return cited.owner === (entry.owner ?? entry);
  return (
    cited.theory.name === entry.theory.name && (cited.name === '' || cited.name === entry.name)
  );
}

/** Of two sorted lists. Most entries add nothing, and then share the list of one that they cite. */
function union(first: readonly string[], second: readonly string[]): readonly string[] {
  if (first.length === 0) return second;
  if (second.every(item => first.includes(item))) return first;
  return [...new Set([...first, ...second])].sort();
}

function isRefuted({ oracle, reproof }: Entry): boolean {
  return oracle !== undefined && reproof?.outcome === 'refuted';
}

/** Takes over the fault of a cited entry, if it is worse than all so far. Returns the verdict. */
function inherit(entry: Entry, verdict: Verdict, cited: Entry): Verdict {
  const isPart = isPartOf(cited, entry);
  const inherited = isPart ? (cited.verdict ?? 'unchecked') : 'tainted';
  const origin = cited.origin ?? cited;
  const excess = SEVERITY[inherited] - SEVERITY[verdict];
  // A statement that is known to be false must not hide behind another oracle.
  const isMoreUrgent = isRefuted(origin) && !isRefuted(entry.origin ?? entry);
  if (excess < 0 || (excess === 0 && !isMoreUrgent)) return verdict;
  entry.cause = cited;
  entry.origin = origin;
  entry.link = isPart ? cited.link : (cited.owner ?? cited);
  return inherited;
}

/** Gives an entry its final verdict. It has its result, and all that it cites has a verdict. */
export function settle(entry: Entry): void {
  if (isAssumed(entry)) {
    entry.verdict = 'verified';
    entry.assumed = [entry.theory.session];
    return;
  }
  let verdict = ownVerdict(entry);
  if (verdict === 'verified' && entry.reproof?.outcome === 'proved')
    entry.reproved = [entry.reproof.oracle];
  for (const cited of entry.cites) {
    if (cited.assumed.length > 0) entry.assumed = union(entry.assumed, cited.assumed);
    if (cited.reproved.length > 0 && isPartOf(cited, entry))
      entry.reproved = union(entry.reproved, cited.reproved);
    if (cited.verdict !== 'verified') verdict = inherit(entry, verdict, cited);
  }
  entry.verdict = verdict;
}

/** For an entry that is not verified, once something that it cites has turned out to have an owner. */
export function settleAgain(entry: Entry): void {
  entry.cause = entry.origin = entry.link = undefined;
  entry.reproved = [];
  settle(entry);
}

/** The oracles in the entry's own proof that the sender replaced by a proof which the kernel took. */
export function reprovedOracles(entry: Entry): string[] {
  return [...entry.reproved];
}
