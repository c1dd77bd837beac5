// Owns: each entry gets the result that the kernel gives it in its own theory, and gets no verdict
// before that theory is known to be well-formed.
//
// A cached proof stands in for the kernel only if all that the kernel would see is in its key. That
// is the checker's code, the declarations of the theory and its ancestors, the statement, the proof
// and the cited statements. What is not in the key is ancestry, which is asked first.
import { decodeBlock } from '../../protocol/block.js';
import { ProtocolError } from '../../protocol/errors.js';
import { MAX_THEORIES } from '../../protocol/limits.js';
import {
  type Absence,
  decodeMessage,
  encodeMessage,
  type FactMessage,
  type LemmaMessage,
  type TheoryMessage,
} from '../../protocol/messages.js';
import { checkerVersion } from '../cache/keys.js';
import { digest, digestBytes } from '../base/digest.js';
import type { ProofCache } from '../cache/proof-cache.js';
import {
  type Failure,
  type Job,
  NO_WORK,
  type Outcome,
  type ProofLimits,
  type Rejected,
  type Result,
} from '../checker/jobs.js';
import { theoryPayload } from '../checker/library.js';
import type { Pool } from '../pool/pool.js';
import { Queue } from '../pool/queue.js';
import { SharedLog } from '../checker/shared-log.js';
import { citesOnlyAncestors, Lineage } from './ancestry.js';
import type { Entry, Fact, TheoryEntry } from './entries.js';
import { EntryTable, type Row } from './entry-table.js';
import { guardHeap } from '../machine/heap-guard.js';
import { coversEntry, coversTheory } from './trust.js';
import { UnnamedBoxes } from '../blame/unnamed-boxes.js';
import { settle } from './verdicts.js';

export interface LedgerOptions {
  readonly cache?: ProofCache;
  /** Whether snapshots of sessions are read and written. By default, if there is a cache. */
  readonly snapshots?: boolean;
  /** Whether other machines may replace snapshots while this run uses them. */
  readonly sharedCache?: boolean;
  /** Sessions whose theorems are assumed. */
  readonly trust?: readonly string[];
  /** Says a rejection in the theory's notation. */
  readonly notate?: (rejection: Rejected, ledger: Ledger, theory: TheoryEntry) => Failure;
}

/** Where a theory comes from. */
export interface Provenance {
  readonly stream: string;
  readonly ancestorStreams: readonly string[];
  /** Whether a snapshot says that the kernel has found it well-formed. */
  readonly isChecked: boolean;
}

const NO_STREAM: Provenance = { stream: '', ancestorStreams: [], isChecked: false };
/** What an entry with its result takes of the heap, roughly. */
const ENTRY_BYTES = 300;
/** Nearly every fact's statement is decoded into the same array. */
const SCRATCH = new Int32Array(2 ** 16);
const OUT_OF_SCOPE: Outcome = {
  status: 'rejected',
  failure: { rule: 'lemma', condition: 'a cited lemma belongs to the theory or an ancestor' },
};

/**
 * An editor sends a theory in stages, most of which declare nothing. To the kernel those are one
 * theory, so a worker keeps the statements that it has read.
 */
function isSameStage(
  { name, types, classes, subclasses, arities, constants, axioms }: TheoryMessage,
  parents: readonly TheoryEntry[],
): boolean {
  return (
    parents.length === 1 &&
    parents[0].name === name &&
    [types, classes, subclasses, arities, constants, axioms].every(list => list.length === 0)
  );
}

/** One client's axiom base: its theories, lemmas and facts, and the verdict of each. */
export class Ledger {
  private readonly rows: Row[] = [];
  readonly theories: TheoryEntry[] = [];
  readonly entries: Entry[] = this.rows;
  readonly facts: Fact[] = [];
  readonly log = new SharedLog();
  readonly trust: readonly string[];
  readonly limits: ProofLimits;
  readonly snapshots: boolean;
  readonly sharedCache: boolean;
  /** The version of the verified checker, if each proof goes through it too. */
  readonly certifier?: string;
  /** Entries get their verdicts in order, so those before this place have one. */
  settledCount = 0;
  cachedCount = 0;
  /** The sessions that the user asked for, by the names of their streams. */
  selected: readonly string[] = [];
  /** See `Arrivals`. */
  imported?: ReadonlySet<string>;
  absent: readonly Absence[] = [];
  /** Whether a step with a gap may be missing, because the Pure did not show finished goals. */
  stepsUnseen = false;
  /** No proof is kept. If the ledger was filled from a recording, this reads all messages again. */
  reread?: () => AsyncIterable<Uint8Array>;
  private readonly queue: Queue;
  private readonly cache?: ProofCache;
  /** Theories that no worker has found well-formed yet. */
  private readonly doubtful = new Set<TheoryEntry>();
  /** Entries that used the same axioms share one outcome. */
  private readonly outcomes = new Map<string, Outcome>();
  private readonly unnamedBoxes = new UnnamedBoxes(entry => this.statementOf(entry));
  private settledFacts = 0;
  private readonly streamless = this.newTable(NO_STREAM.stream);

  private readonly notate: LedgerOptions['notate'];

  constructor(pool: Pool, options: LedgerOptions = {}) {
    this.queue = new Queue(pool, this.log);
    this.limits = pool.limits;
    this.cache = options.cache;
    this.certifier = pool.certifier?.version;
    // A snapshot holds no certificates.
    this.snapshots = !this.certifier && (options.snapshots ?? this.cache !== undefined);
    this.sharedCache = options.sharedCache ?? false;
    this.trust = options.trust ?? [];
    this.notate = options.notate;
  }

  newTable(stream: string): EntryTable {
    return new EntryTable(stream, this.rows, this.log);
  }

  statementOf({ place }: Pick<Entry, 'place'>): Uint8Array | undefined {
    const row = this.rows[place];
    return row.table.statementOf(row);
  }

  addTheory(
    message: TheoryMessage,
    parents: readonly TheoryEntry[],
    { stream, ancestorStreams, isChecked }: Provenance = NO_STREAM,
  ): TheoryEntry {
    if (this.theories.length >= MAX_THEORIES)
      throw new ProtocolError(`there are more than ${MAX_THEORIES} theories`);
    // The numbers of the parents depend on the order of the build, so they stay out of the key.
    const bytes = encodeMessage({ ...message, parents: [] });
    guardHeap(ENTRY_BYTES + 8 * parents.length + bytes.length);
    const { name, session } = message;
    const { address, lineage } = isSameStage(message, parents)
      ? parents[0]
      : this.placeTheory(theoryPayload(bytes, isChecked), parents);
    const theory: TheoryEntry = {
      name,
      session,
      parents,
      stream,
      address,
      lineage,
      // The blocks of a message are views, which would keep all that was read with them.
      message: isChecked
        ? message
        : { ...(decodeMessage(Buffer.from(bytes)) as TheoryMessage), parents: message.parents },
      key: digest(this.isKeyed ? checkerVersion() : '', bytes, ...parents.map(({ key }) => key)),
      trusted: coversTheory(this.trust, session, ancestorStreams),
    };
    this.theories.push(theory);
    if (!isChecked) this.checkTheory(theory);
    return theory;
  }

  private get isKeyed(): boolean {
    return this.cache !== undefined || this.snapshots;
  }

  private placeTheory(
    payload: Uint8Array,
    parents: readonly TheoryEntry[],
  ): Pick<TheoryEntry, 'address' | 'lineage'> {
    const addresses = parents.map(parent => parent.address);
    const lineages = parents.map(parent => parent.lineage);
    return {
      address: this.log.append(addresses, payload),
      lineage: new Lineage(this.theories.length, lineages),
    };
  }

  private checkTheory(theory: TheoryEntry): void {
    this.doubtful.add(theory);
    this.queue.add({ kind: 'theory', address: theory.address, cites: [] }, ({ outcome }) => {
      if (outcome.status !== 'well-formed')
        throw new ProtocolError(
          'reason' in outcome ? outcome.reason : `theory ${theory.name} is not well-formed`,
        );
      this.doubtful.delete(theory);
      this.advance();
    });
  }

  addFact(
    message: FactMessage,
    theory: TheoryEntry,
    cites: readonly Entry[],
    table = this.streamless,
  ): void {
    const { file, line, unnamed, statement } = message;
    if (coversEntry(theory, table.stream)) return;
    guardHeap(file.length);
    const conditional =
      statement !== undefined && decodeBlock(statement, 'sequent', SCRATCH).records.at(-1) !== 0;
    const fact: Fact = {
      entry: this.addEntry(message, theory, cites, table),
      file,
      line,
      unnamed,
      stated: unnamed || message.stated === true,
      holes: message.holes,
      statedNames: message.statedNames,
      step: unnamed && message.step === true,
      stream: table.stream,
      conditional,
    };
    table.facts.push(fact);
    this.facts.push(fact);
    this.advance();
  }

  addEntry(
    message: LemmaMessage | FactMessage,
    theory: TheoryEntry,
    cites: readonly Entry[],
    table = this.streamless,
  ): Entry {
    const { type: kind, name, statement, oracle, missing } = message;
    guardHeap(ENTRY_BYTES + name.length + (oracle ?? missing ?? '').length);
    const proof = coversEntry(theory, table.stream) ? undefined : message.proof;
    const key = this.isKeyed
      ? digestBytes(kind + theory.key, statement ?? '', proof ?? '', table.keysOf(cites))
      : undefined;
    table.append(theory, statement, cites, key);
    const entry = table.nextRow(theory, name, message);

    const isInScope = citesOnlyAncestors(theory, cites);
    const cached = isInScope && proof ? this.cachedOutcome(entry) : undefined;
    if (cached) {
      this.cachedCount++;
      this.record(entry, { outcome: cached, ...NO_WORK });
    } else if (statement) {
      const addresses = proof ? cites.map(cited => cited.address) : [];
      this.check(entry, { kind, address: entry.address, cites: addresses, proof }, isInScope);
    } else {
      this.record(entry, { outcome: { status: 'unchecked', reason: missing ?? '' }, ...NO_WORK });
    }
    return entry;
  }

  /** A certified proof has a key of its own, which names the verified checker too. */
  private certifiedKey({ key }: Entry): string {
    return key + this.certifier;
  }

  private cachedOutcome(entry: Entry): Outcome | undefined {
    const axioms = this.cache?.get(this.certifier ? this.certifiedKey(entry) : entry.key);
    return (
      axioms && { status: 'proved', axioms, ...(this.certifier && { certificate: 'accepted' }) }
    );
  }

  private keep(entry: Entry, outcome: Outcome): void {
    if (outcome.status !== 'proved') return;
    this.cache?.put(entry.key, outcome.axioms);
    if (outcome.certificate === 'accepted')
      this.cache?.put(this.certifiedKey(entry), outcome.axioms);
  }

  /** An entry that is out of scope goes to a worker too, because a malformed block breaks the stream. */
  private check(entry: Entry, job: Job, isInScope: boolean): void {
    this.queue.add(job, result => {
      if (result.outcome.status === 'broken') throw new ProtocolError(result.outcome.reason);
      const outcome = isInScope ? this.notated(result.outcome, entry.theory) : OUT_OF_SCOPE;
      this.keep(entry, outcome);
      this.record(entry, { ...result, outcome });
    });
  }

  private notated(outcome: Outcome, theory: TheoryEntry): Outcome {
    if (outcome.status !== 'rejected') return outcome;
    return { status: 'rejected', failure: this.notate?.(outcome, this, theory) ?? outcome.failure };
  }

  /** Takes a table whose rows came from a snapshot, with their results. */
  addRestored({ rows, facts }: EntryTable): void {
    guardHeap(ENTRY_BYTES * rows.length);
    for (const { result } of rows) if (result?.outcome.status === 'proved') this.cachedCount++;
    for (const fact of facts) this.facts.push(fact);
    this.advance();
  }

  private record(entry: Entry, { outcome, milliseconds, kernelMilliseconds, steps }: Result): void {
    entry.result = { outcome: this.shared(outcome), milliseconds, kernelMilliseconds, steps };
    this.advance();
  }

  private shared(outcome: Outcome): Outcome {
    if (outcome.status !== 'proved' && outcome.status !== 'well-formed') return outcome;
    const text = JSON.stringify(outcome);
    const known = this.outcomes.get(text);
    if (known) return known;
    this.outcomes.set(text, outcome);
    return outcome;
  }

  private advance(): void {
    while (this.settledCount < this.rows.length) {
      const entry = this.rows[this.settledCount];
      if (!entry.result || this.doubtful.has(entry.theory)) break;
      settle(entry);
      if (entry.verdict !== 'verified') this.unnamedBoxes.addFault(entry);
      this.settledCount++;
    }
    while (this.facts.at(this.settledFacts)?.entry.verdict) {
      const affected = this.unnamedBoxes.claimFor(this.facts[this.settledFacts]);
      for (const { place } of affected) settle(this.rows[place]);
      this.settledFacts++;
    }
  }

  /** Resolves when more may be added. It throws, like `settled`, once a check has found the stream broken. */
  ready(): Promise<void> {
    return this.queue.ready();
  }

  /** Resolves when every entry so far has been checked. */
  settled(): Promise<void> {
    return this.queue.drained();
  }

  abandon(reason: Error): void {
    this.queue.abandon(reason);
  }
}
