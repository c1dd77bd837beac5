// Owns: what an oracle could have been given. A recording has only what it returned.
//
// That is all of its theory's ancestors, and all of its own theory that is not known to come later.
// Lemmas arrive when they are first cited, so only facts tell the order: those with a name arrive in
// the order of their declaration, and those without have their line.
import type { Entry, Fact, TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { isAssumed } from '../ledger/verdicts.js';
import { isPartOf } from '../blame/blame.js';
import { append } from '../base/lists.js';
import { GeneratedEquations } from '../generated/index.js';
import { isWellFormed } from './sequents.js';
import type { Workbench } from '../terms/index.js';

/** An entry without a good proof of its own, and the first fact that shows it. */
export interface Gap {
  readonly entry: Entry;
  readonly fact?: Fact;
}

/** The entries that are not verified in the own proofs of these facts. */
export function faultyParts(facts: readonly Fact[]): Set<Entry> {
  const parts = new Set(facts.map(({ entry }) => entry));
  for (const part of parts)
    for (const cited of part.cites)
      if (cited.verdict !== 'verified' && isPartOf(cited, part)) parts.add(cited);
  return parts;
}

/** For each entry of their theory that is not verified, the first of the facts that rests on it. */
function firstUsers(facts: readonly Fact[]): Map<Entry, Fact> {
  const users = new Map<Entry, Fact>();
  for (const fact of facts) {
    const reached = new Set([fact.entry]);
    for (const entry of reached) {
      const isOpen = entry.verdict !== 'verified' && entry.theory === fact.entry.theory;
      if (!isOpen || users.has(entry)) continue;
      users.set(entry, fact);
      for (const cited of entry.cites) reached.add(cited);
    }
  }
  return users;
}

/** What the facts of one theory tell about its order. */
class Chronology {
  private readonly byName: ReadonlyMap<string, Fact>;
  private readonly named: ReadonlyMap<Entry, Fact>;
  private readonly unnamed: ReadonlyMap<Entry, Fact>;
  /** An interpretation repeats a fact with the line of the original, so not every line is its own. */
  private readonly atOwnLine = new Set<Fact>();
  private lost?: ReadonlySet<Entry>;

  /** `countParts` tells how many statements a box proves at once. */
  constructor(
    private readonly facts: readonly Fact[],
    private readonly countParts: (box: Entry) => number,
  ) {
    const named = facts.filter(fact => !fact.unnamed);
    const unnamed = facts.filter(fact => fact.unnamed).toSorted((a, b) => a.line - b.line);
    this.byName = new Map(named.map(fact => [fact.entry.name, fact]));
    this.named = firstUsers(named);
    this.unnamed = firstUsers(unnamed);
    const lastLines = new Map<string, number>();
    for (const fact of named) {
      if (fact.line <= (lastLines.get(fact.file) ?? 0)) continue;
      lastLines.set(fact.file, fact.line);
      if (fact.stated) this.atOwnLine.add(fact);
    }
  }

  /** The first with a name, and the first without. */
  usersOf(entry: Entry): Fact[] {
    return [this.named.get(entry), this.unnamed.get(entry)].filter(fact => fact !== undefined);
  }

  /** Those of the gaps that are not known to come after the entry. */
  gapsBefore(entry: Entry, gaps: readonly Gap[]): Gap[] {
    const isAfter = this.after(entry);
    const laterGoals = gaps
      .flatMap(gap => this.usersOf(gap.entry))
      .filter(fact => (fact.unnamed ? !fact.step : this.atOwnLine.has(fact)) && isAfter(fact));
    const firstLine = laterGoals.reduce((least, { line }) => Math.min(least, line), Infinity);
    // A step is below the goal that it serves, so only another goal in between sets it apart.
    const isLater = (fact: Fact): boolean => (fact.step ? fact.line >= firstLine : isAfter(fact));
    return gaps.filter(
      gap => !gap.fact || this.isInLostPart(gap.entry) || !this.usersOf(gap.entry).every(isLater),
    );
  }

  /** An axiom is declared together with the fact of its name. */
  isAxiomAfter(name: string, entry: Entry): boolean {
    const fact = this.byName.get(name);
    return fact !== undefined && !fact.stated && this.after(entry)(fact);
  }

  /** Tells the facts that are declared after the entry's first user, or stand below it. */
  private after(entry: Entry): (fact: Fact) => boolean {
    const user = this.named.get(entry);
    const place = user?.entry.place ?? Infinity;
    const mark =
      this.unnamed.get(entry) ?? [...this.atOwnLine].find(fact => fact.entry.place >= place);
    return fact => {
      const isDeclaredLater = !fact.unnamed && fact.entry.place > place;
      const isBelow = mark?.file === fact.file && mark.line > 0 && fact.line > mark.line;
      return isDeclaredLater || isBelow;
    };
  }

  /**
   * In `lemma a [attribute]: A and b: B`, an oracle may replace `a`. Then only `b` shows the gaps of
   * their one proof, and it is declared later. So a proof with more parts than facts has no place.
   */
  private isInLostPart(entry: Entry): boolean {
    if (!this.lost) {
      const owners = new Map<Entry, Fact[]>();
      for (const fact of this.facts.filter(one => one.entry.verdict !== 'verified'))
        for (const part of faultyParts([fact])) if (part !== fact.entry) append(owners, part, fact);
      const short = [...owners].filter(
        ([box, facts]) =>
          box.name === '' &&
          facts.every(({ stated }) => stated) &&
          this.countParts(box) > facts.length,
      );
      this.lost = faultyParts(short.flatMap(([, facts]) => facts));
    }
    return this.lost.has(entry);
  }
}

/** For a ledger that does not grow in the meantime. It reads nothing before it is asked. */
export class OracleInputs {
  private readonly chronologies = new Map<TheoryEntry, Chronology>();
  private factsByTheory?: Map<TheoryEntry, Fact[]>;
  private found?: readonly Gap[];

  constructor(
    private readonly ledger: Ledger,
    private readonly bench: Workbench,
  ) {}

  /** Whether there may be gaps beside those that are known. */
  get areIncomplete(): boolean {
    return this.ledger.stepsUnseen;
  }

  /** All of the ledger but generated equations, the latest first. */
  get gaps(): readonly Gap[] {
    this.found ??= this.findGaps();
    return this.found;
  }

  /** Those of the gaps that a use of an oracle could have seen. */
  gapsSeenBy(use: Entry, gaps: readonly Gap[]): Gap[] {
    const { theory } = use;
    const visible = gaps.filter(({ entry }) => theory.lineage.includes(entry.theory.lineage));
    const own = visible.filter(({ entry }) => entry.theory === theory && entry !== use);
    const inherited = visible.filter(({ entry }) => entry.theory !== theory);
    return [...this.chronologyOf(theory).gapsBefore(use, own), ...inherited];
  }

  /** For an axiom that the theory of the use sees. */
  isAxiomSeenBy(use: Entry, name: string): boolean {
    const isOwn = use.theory.message.axioms.some(([own]) => own === name);
    return !isOwn || !this.chronologyOf(use.theory).isAxiomAfter(name, use);
  }

  /** The trusted sessions among a theory's ancestors. Their gaps are not known. */
  sessionsSeenBy({ lineage }: TheoryEntry): string[] {
    const trusted = this.ledger.theories.filter(
      one => one.trusted && lineage.includes(one.lineage),
    );
    return [...new Set(trusted.map(({ session }) => session))];
  }

  private findGaps(): Gap[] {
    const { ledger } = this;
    const equations = new GeneratedEquations(ledger);
    const generated = faultyParts(ledger.facts.filter(fact => equations.has(fact)));
    return ledger.entries
      .filter(entry => entry.result?.outcome.status !== 'proved')
      .filter(entry => !isAssumed(entry) && !generated.has(entry))
      .map(entry => ({ entry, fact: this.chronologyOf(entry.theory).usersOf(entry).at(0) }))
      .reverse();
  }

  /** Without `TERM ?x`, which only carries a schematic variable. */
  private countParts(box: Entry): number {
    const { bench } = this;
    const block = isWellFormed(box) ? this.ledger.statementOf(box) : undefined;
    const parts = block ? bench.conjuncts(bench.read(block, 'proposition')) : [];
    return parts.filter(part => !bench.argumentsOf(part, 'Pure.term', 1)).length;
  }

  private chronologyOf(theory: TheoryEntry): Chronology {
    if (!this.factsByTheory) {
      this.factsByTheory = new Map();
      for (const fact of this.ledger.facts) append(this.factsByTheory, fact.entry.theory, fact);
    }
    const chronology =
      this.chronologies.get(theory) ??
      new Chronology(this.factsByTheory.get(theory) ?? [], box => this.countParts(box));
    this.chronologies.set(theory, chronology);
    return chronology;
  }
}
