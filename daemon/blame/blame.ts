// Which other verdict an entry gets that is not verified, and whose fault that is.
import type { Reproof, Verdict } from '../../protocol/messages.js';
import { union } from '../base/lists.js';
import type { Result } from '../checker/jobs.js';

export type Fault = Exclude<Verdict, 'verified'>;

/** The fields of an entry that are written here. */
export interface Blame<Entry> {
  /** The entry at fault, unless the verdict comes from its own result. */
  origin: Entry | undefined;
  /** The first entry on the way to `origin` that is another theorem, and not a part of this one. */
  link: Entry | undefined;
  /** For an anonymous box with a fault: the unnamed theorem that it proves, if that is known. */
  owner?: Entry;
  /** See `reprovedOracles`. */
  reproved: readonly string[];
}

/** A ledger's entry as it is seen from here, where no result or verdict can be set. */
export interface Entry extends Blame<Entry> {
  readonly theory: { readonly name: string };
  readonly name: string;
  readonly place: number;
  readonly cites: readonly Entry[];
  readonly oracle: string | undefined;
  readonly reproof: Reproof | undefined;
  readonly result: Result | undefined;
  readonly verdict: Verdict | undefined;
}

export const SEVERITY: Record<Verdict, number> = {
  verified: 0,
  tainted: 1,
  unchecked: 2,
  oracle: 3,
  rejected: 4,
};

/** An anonymous box, or a fact's own named box, is part of the proof that cites it. Names are the sender's word. */
export function isPartOf(cited: Entry, entry: Entry): boolean {
  if (cited.owner) return cited.owner === (entry.owner ?? entry);
  return (
    cited.theory.name === entry.theory.name && (cited.name === '' || cited.name === entry.name)
  );
}

function ownFault({ result, oracle }: Entry): Fault | undefined {
  if (result?.outcome.status === 'proved') return undefined;
  if (result?.outcome.status === 'rejected') return 'rejected';
  return oracle === undefined ? 'unchecked' : 'oracle';
}

function isRefuted({ oracle, reproof }: Entry): boolean {
  return oracle !== undefined && reproof?.outcome === 'refuted';
}

/** The worst of its own fault and those of what it cites. */
export function assignBlame(entry: Entry, cites: readonly Entry[]): Fault {
  let fault = ownFault(entry);
  entry.origin = entry.link = undefined;
  for (const cited of cites) {
    if (cited.verdict === 'verified') continue;
    const isPart = isPartOf(cited, entry);
    const inherited = isPart ? (cited.verdict ?? 'unchecked') : 'tainted';
    const origin = cited.origin ?? cited;
    const excess = SEVERITY[inherited] - SEVERITY[fault ?? 'verified'];
    // A statement that is known to be false must not hide behind another oracle.
    const isMoreUrgent = isRefuted(origin) && !isRefuted(entry.origin ?? entry);
    if (excess < 0 || (excess === 0 && !isMoreUrgent)) continue;
    fault = inherited;
    entry.origin = origin;
    entry.link = isPart ? cited.link : (cited.owner ?? cited);
  }
  return fault ?? 'unchecked';
}

const NONE: readonly string[] = [];

export function noteReproofs(entry: Entry, cites: readonly Entry[]): void {
  const { result, reproof } = entry;
  const isReproved = reproof?.outcome === 'proved' && result?.outcome.status === 'proved';
  entry.reproved = isReproved ? [reproof.oracle] : NONE;
  for (const cited of cites)
    if (cited.reproved.length > 0 && isPartOf(cited, entry))
      entry.reproved = union(entry.reproved, cited.reproved);
}

/** The oracles in the entry's own proof that the sender replaced by a proof which the kernel took. */
export function reprovedOracles(entry: Entry): string[] {
  return [...entry.reproved];
}
