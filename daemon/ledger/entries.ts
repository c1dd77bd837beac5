import type { Reproof, TheoryMessage, Verdict } from '../../protocol/messages.js';
import type { Blame } from '../blame/blame.js';
import type { Result } from '../checker/jobs.js';
import type { Address } from '../checker/shared-log.js';
import type { Lineage } from './ancestry.js';

export interface TheoryEntry {
  readonly name: string;
  readonly session: string;
  readonly parents: readonly TheoryEntry[];
  readonly lineage: Lineage;
  /** The stream that brought it. */
  readonly stream: string;
  readonly message: TheoryMessage;
  readonly address: Address;
  /** A hash of its declarations and its ancestors'. */
  readonly key: string;
  /** Whether `--trust` covers what its own stream puts in it. For one entry, ask `isAssumed`. */
  readonly trusted: boolean;
}

/** A lemma or a fact. The ledger fills in the mutable fields. Some are getters, which a spread drops. */
export interface Entry extends Blame<Entry> {
  readonly theory: TheoryEntry;
  /** Empty for an anonymous lemma. */
  readonly name: string;
  /** Its index in the ledger's `entries`. */
  readonly place: number;
  /** Where the statement is in the ledger's log, or -1 for a fact that has none. Asking loads it. */
  readonly address: Address;
  /** Always earlier entries, so there is no cycle. */
  readonly cites: readonly Entry[];
  /** Whether `--trust` covers it, so that only its statement is checked. */
  readonly trusted: boolean;
  /** The oracle that stands in for its proof. */
  readonly oracle: string | undefined;
  /** Why it has no proof. */
  readonly missing: string | undefined;
  /** The sender's word on its attempt to do without an oracle here. */
  readonly reproof: Reproof | undefined;
  /** A hash of the statement, the proof and all that they rest on. Empty without a cache. */
  readonly key: string;
  /** What the check of its own proof gave. */
  result: Result | undefined;
  verdict: Verdict | undefined;
  /** Whether the verified checker has accepted its proof, and all that it cites is certified. */
  certified: boolean;
  /** The trusted sessions that it rests on. */
  assumed: readonly string[];
}

export interface Fact {
  readonly entry: Entry;
  readonly file: string;
  readonly line: number;
  /** A theorem that Isabelle does not store. Its name gives its place. */
  readonly unnamed: boolean;
  /** Whether the sender says that a theory's text states it as a goal. */
  readonly stated: boolean;
  /** The variables that the sender says were schematic in the goal as it was stated, such as `?x1.2`. */
  readonly holes?: readonly string[];
  /** For a goal with holes: each variable's name here, and in the statement that this is a part of. */
  readonly statedNames?: readonly (readonly [stored: string, stated: string])[];
  /** Whether the sender says that it is a step of a proof which does without it. */
  readonly step: boolean;
  /** The stream that brought it, which is the session that Isabelle was building. */
  readonly stream: string;
  /** Whether the statement has hypotheses or sort hypotheses beside its proposition. */
  readonly conditional: boolean;
}
