import { GeneratedEquations } from '../generated/index.js';
import type { Fact, TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { axiomMarker, listedFacts, type Marks } from '../report/report.js';
import type { Criteria } from '../status/criteria.js';

/** The part of a ledger that a page shows. */
export interface Selection {
  readonly ledger: Ledger;
  readonly theories: readonly TheoryEntry[];
  readonly facts: readonly Fact[];
  readonly marksOf: (fact: Fact) => Marks;
}

/** The theorems of the run's report. Here nothing replaces a failure, so the page agrees with the exit status. */
export function wholeRun(ledger: Ledger, criteria?: Criteria): Selection {
  return { ledger, theories: ledger.theories, ...listedFacts(ledger, criteria) };
}

/** An editor sends a fact whenever it is asked for. The name of an unnamed one is only its place, which several may share. */
function lastOfEachName(facts: readonly Fact[]): Fact[] {
  const key = ({ entry }: Fact): string => JSON.stringify([entry.theory.name, entry.name]);
  const last = new Map(facts.map(fact => [key(fact), fact]));
  return facts.filter(fact =>
    fact.unnamed
      ? last.get(key(fact))?.entry.theory === fact.entry.theory
      : last.get(key(fact)) === fact,
  );
}

/**
 * For each name, the theory that was sent last, in the last ledger that has one. An editor sends a
 * theory in stages, each a child of the one before with the same name, and these stages count too.
 */
export function newestTheories(ledgers: readonly Ledger[]): Selection[] {
  const newest = new Map(
    ledgers.flatMap(ledger => ledger.theories).map(theory => [theory.name, theory]),
  );
  const current = new Set(newest.values());
  for (const theory of current) {
    // the loop reaches what it adds
    for (const parent of theory.parents) if (parent.name === theory.name) current.add(parent);
  }
  return ledgers.map(ledger => {
    const generated = new GeneratedEquations(ledger);
    const facts = lastOfEachName(ledger.facts.filter(fact => current.has(fact.entry.theory)));
    const axiomMarks = axiomMarker(ledger, facts);
    return {
      ledger,
      theories: ledger.theories.filter(theory => current.has(theory)),
      facts,
      marksOf: fact => ({ ...(generated.has(fact) && { generated: true }), ...axiomMarks(fact) }),
    };
  });
}
