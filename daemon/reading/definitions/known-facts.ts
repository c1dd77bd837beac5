// The facts that may stand for a definition. A name only says where to look: statements decide.
import type { Classifier } from '../../axioms/index.js';
import { append } from '../../base/lists.js';
import { Objections, Policy } from '../../reliance/index.js';
import type { TermId } from '../../kernel/index.js';
import type { Fact, TheoryEntry } from '../../ledger/entries.js';
import type { Ledger } from '../../ledger/ledger.js';

/** A longer statement would not help a reader. */
const MAX_BYTES = 100_000;

const listName = ({ entry }: Fact): string => entry.name.replace(/\(\d+\)$/, '');

export class KnownFacts {
  private readonly byTheory = new Map<string, Fact[]>();
  private readonly propositions = new Map<Fact, TermId | undefined>();
  private readonly objections: Objections;
  private indexed = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly classifier: Classifier,
  ) {
    const allow = ledger.trust.map(session => `session:${session}`);
    this.objections = new Objections(classifier, new Policy({ allow }), () => ({}));
  }

  /** The lists of facts in `home` that `user` sees and whose names fit, such as `f.simps`. */
  lists(user: TheoryEntry, home: TheoryEntry, name: RegExp): Fact[][] {
    const { facts } = this.ledger;
    for (; this.indexed < facts.length; this.indexed++)
      append(this.byTheory, facts[this.indexed].entry.theory.name, facts[this.indexed]);
    const lists = new Map<string, Fact[]>();
    const names = new Set<string>();
    for (const fact of this.byTheory.get(home.name) ?? []) {
      const { entry } = fact;
      if (!name.test(listName(fact)) || names.has(entry.name) || !this.propositionOf(fact))
        continue;
      if (!this.classifier.declarations.sees(user, entry.theory)) continue;
      names.add(entry.name);
      append(lists, listName(fact), fact);
    }
    return [...lists.values()];
  }

  /** In normal form. Only a verified fact without hypotheses has one. */
  propositionOf(fact: Fact): TermId | undefined {
    if (fact.entry.verdict !== 'verified' || fact.conditional) return undefined;
    if (!this.propositions.has(fact)) this.propositions.set(fact, this.read(fact));
    return this.propositions.get(fact);
  }

  /** Whether it follows from standard axioms and sound definitions, whatever the audit's policy allows. */
  isSound(user: TheoryEntry, { entry }: Fact): boolean {
    return this.objections.to(entry, this.classifier.conflictsIn(user)).length === 0;
  }

  private read({ entry }: Fact): TermId | undefined {
    const { bench } = this.classifier;
    const block = this.ledger.statementOf(entry);
    if (!block || block.length > MAX_BYTES) return undefined;
    return bench.terms.normalise(bench.store.left(bench.read(block, 'sequent')));
  }
}
