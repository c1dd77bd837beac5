// Which theorems rest on axioms that are neither standard nor definitions. No verdict depends on it.
import { Classifier } from '../axioms/index.js';
import { digest } from '../base/digest.js';
import { programVersion } from '../cache/keys.js';
import type { ProofCache } from '../cache/proof-cache.js';
import { LimitReached } from '../kernel/index.js';
import type { Entry, Fact, TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';

type Source = Pick<Ledger, 'entries' | 'facts'>;

/** The names of the axioms that are plain in each theory, its ancestors' included. */
class PlainByTheory {
  private readonly names = new Map<TheoryEntry, readonly string[]>();
  /** The classifier looks ahead among these, so they must be well-formed. */
  private readonly asked = { theories: [] as TheoryEntry[] };
  private classifier?: Classifier;

  /** Classifying all of HOL takes a second, so the answers are kept under the theories' keys. */
  learn(theories: readonly TheoryEntry[], cache?: ProofCache): void {
    const keyOf = ({ key }: TheoryEntry): string => digest('plain axioms', programVersion(), key);
    for (const theory of theories) {
      const kept = this.names.get(theory) ?? cache?.get(keyOf(theory));
      if (kept) this.names.set(theory, kept);
    }
    this.asked.theories = theories.filter(theory => !this.names.has(theory));
    for (const theory of this.asked.theories) {
      const names = this.of(theory);
      cache?.put(keyOf(theory), names);
    }
  }

  of(theory: TheoryEntry): readonly string[] {
    const names = this.names.get(theory) ?? this.classify(theory);
    this.names.set(theory, names);
    return names;
  }

  private classify(theory: TheoryEntry): string[] {
    const classifier = (this.classifier ??= new Classifier(this.asked));
    try {
      const conflicts = classifier.conflictsIn(theory);
      return classifier.declarations
        .axiomsOf(theory)
        .filter(axiom => classifier.classify(axiom, conflicts).kind === 'plain')
        .map(({ name }) => name);
    } catch (error) {
      if (!(error instanceof RangeError || error instanceof LimitReached)) throw error;
      // What is too large to classify is not known to be a definition.
      const own = theory.message.axioms.map(([name]) => name);
      return [...new Set([...theory.parents.flatMap(parent => this.of(parent)), ...own])];
    }
  }
}

const tables = new WeakMap<Source, PlainByTheory>();

/** A theory is known to be well-formed once one of its facts has a verdict. */
function settledTheories(facts: readonly Fact[]): TheoryEntry[] {
  const theories = new Set<TheoryEntry>();
  for (const { entry } of facts) if (entry.verdict !== undefined) theories.add(entry.theory);
  return [...theories];
}

function tableOf(ledger: Source): PlainByTheory {
  const table = tables.get(ledger) ?? new PlainByTheory();
  tables.set(ledger, table);
  return table;
}

/** Does the costly part of `plainAxiomFinder` while a cache is open. */
export function classifyAxioms(ledger: Source, cache: ProofCache | undefined): void {
  tableOf(ledger).learn(settledTheories(ledger.facts), cache);
}

/** For each entry, the bits of the axioms that its proof or anything below it uses. */
function masksOf(entries: readonly Entry[], bits: ReadonlyMap<string, bigint>): bigint[] {
  const masks = new Array<bigint>(entries.length).fill(0n);
  let isAnyUsed = false;
  for (const entry of entries) {
    const outcome = entry.result?.outcome;
    let mask = 0n;
    if (outcome?.status === 'proved')
      for (const name of outcome.axioms) if (bits.has(name)) mask |= bits.get(name) as bigint;
    if (isAnyUsed) for (const { place } of entry.cites) mask |= masks[place];
    isAnyUsed ||= mask !== 0n;
    masks[entry.place] = mask;
  }
  return masks;
}

/**
 * Gives the plain axioms of any of these facts, in the order of their declaration. An axiom is judged
 * in the fact's theory, as by the audit: a merge can make two definitions overlap.
 */
export function plainAxiomFinder(ledger: Source, facts: readonly Fact[]): (fact: Fact) => string[] {
  const table = tableOf(ledger);
  const theories = settledTheories(facts);
  table.learn(theories);
  // Within the ancestors of one theory, no two axioms have one name.
  const suspects = new Set(theories.flatMap(theory => table.of(theory)));
  if (suspects.size === 0) return () => [];
  const bits = new Map([...suspects].map((name, index) => [name, 1n << BigInt(index)]));
  const masks = masksOf(ledger.entries, bits);
  return ({ entry: { place, theory, verdict } }) =>
    verdict === undefined || masks[place] === 0n
      ? []
      : table.of(theory).filter(name => (masks[place] & (bits.get(name) ?? 0n)) !== 0n);
}
