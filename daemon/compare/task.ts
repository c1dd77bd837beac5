// Decides which of a task's theorems are goals, and which oracles the task itself uses.
import type { Entry, Fact, TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { printStatement } from '../print/statements.js';
import type { Criteria } from '../status/criteria.js';
import { type Readings, faultyParts, OracleInputs, Development } from '../reliance/index.js';
import { GeneratedEquations } from '../generated/index.js';
import type { Meanings } from './meaning.js';
import { SORRY } from '../ledger/verdicts.js';
import { TrustedLemmas } from './trusted-lemmas.js';

/** The side of a comparison that is trusted. What it works out serves every answer. */
export class Task extends Development {
  /** The facts that lack a proof of their own, but for generated equations. */
  readonly gaps: readonly Fact[];
  readonly oracleInputs: OracleInputs;
  private readonly faulty: readonly Fact[];
  private readonly libraries: ReadonlySet<string>;
  private lemmas?: TrustedLemmas;

  constructor(
    readonly meanings: Meanings,
    ledger: Ledger,
    streams?: readonly string[],
    readonly readings?: Readings,
  ) {
    super(meanings.classifier.bench, ledger, streams);
    this.oracleInputs = new OracleInputs(ledger, this.bench);
    const libraries = this.theories.filter(theory => !this.ownsTheory(theory));
    this.libraries = new Set(libraries.map(({ key }) => key));
    // A step only sketches a proof, and an answer is free to go another way.
    this.faulty = this.facts.filter(({ entry, step }) => entry.verdict !== 'verified' && !step);
    const generated = new GeneratedEquations(ledger);
    const explained = faultyParts(this.faulty.filter(({ entry }) => entry.verdict !== 'tainted'));
    // If no fact shows the gap behind a tainted one, the tainted one has to stand for it.
    const isGap = ({ entry }: Fact): boolean =>
      entry.verdict !== 'tainted' || !explained.has(entry.origin ?? entry);
    this.gaps = this.faulty.filter(fact => isGap(fact) && !generated.has(fact));
  }

  /**
   * Every gap, but for those of a library that the answer builds on too, which no answer could
   * close. A `sorry` there is left out only on request: part of a task may be in a parent session.
   */
  goalsFor(answer: Development, { scope }: Criteria = {}): Fact[] {
    const shared = new Set(answer.theories.map(({ key }) => key));
    const isSorry = ({ entry }: Fact): boolean => (entry.origin ?? entry).oracle === SORRY;
    return this.gaps.filter(
      gap =>
        this.ownsFact(gap) ||
        !shared.has(gap.entry.theory.key) ||
        (scope !== 'selected' && isSorry(gap)),
    );
  }

  /** Whether a session that was not selected has a theory that declares the same, on the same ancestors. */
  hasLibrary({ key }: TheoryEntry): boolean {
    return this.libraries.has(key);
  }

  get trustedLemmas(): TrustedLemmas {
    this.lemmas ??= new TrustedLemmas(this);
    return this.lemmas;
  }

  /** The uses of oracles in the task, each with whether it is a fact. */
  assertions(): [entry: Entry, isFact: boolean][] {
    const facts = new Set(this.faulty.map(({ entry }) => entry));
    const entries = new Set(facts);
    for (const { cites } of entries)
      for (const cited of cites) if (cited.verdict !== 'verified') entries.add(cited);
    return [...entries]
      .filter(({ oracle }) => oracle !== undefined)
      .map(entry => [entry, facts.has(entry)]);
  }

  /** The goal's statement in both spellings. */
  spell(goal: Fact): { statement: string; reading?: string } {
    return {
      statement: this.print(goal),
      ...(this.readings && { reading: this.readings.goal(goal) }),
    };
  }

  print({ entry }: Fact): string {
    const block = this.ledger.statementOf(entry);
    const vocabulary = this.meanings.classifier.vocabularyOf(entry.theory);
    return block ? printStatement(block, { types: true, ...vocabulary }) : '';
  }
}
