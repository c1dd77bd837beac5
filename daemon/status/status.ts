// Owns: a run lists every theorem in its scope with the ledger's verdict, and its exit status is 0
// only if it is complete and none of them fails.
import { type Verdict, VERDICTS } from '../../protocol/messages.js';
import { SEVERITY } from '../blame/blame.js';
import type { Fact, TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { type AbsentTheory, type Criteria, failedTheories, skippedTheories } from './criteria.js';
import { Ownership } from './ownership.js';

/** What is claimed of one theorem. */
export interface Ruling {
  readonly name: string;
  readonly theory: string;
  readonly verdict: Verdict;
  /** Present if the verified checker has accepted its proof and all that it rests on. */
  readonly certified?: true;
  /** Present if the statement has hypotheses or sort hypotheses. `audit` shows them. */
  readonly conditional?: true;
  /** Present if it rests on trusted sessions. */
  readonly assumed?: readonly string[];
  /** Present for an equation that one of Isabelle's tools asserts for code generation. */
  readonly generated?: true;
}

/** What a report adds to a ruling, which is none of its fields. */
type Wording = object & Partial<Record<keyof Ruling, never>>;

/** Under `--certify`, `certified` counts those of the verified theorems. */
export type Summary = Record<Verdict, number> & { certified?: number };

export interface Status<Row extends Ruling = Ruling> {
  /** False if the run itself failed. Then `error` says why, and theorems may be missing. */
  readonly complete: boolean;
  readonly error?: string;
  readonly theorems: readonly Row[];
  readonly summary: Summary;
  /** Theorems without a name, which Isabelle does not count as facts. */
  readonly unnamed: readonly Row[];
  readonly unnamedSummary: Summary;
  readonly skipped: readonly AbsentTheory[];
  readonly notBuilt: readonly AbsentTheory[];
  readonly trusted: readonly string[];
  readonly criteria: Required<Criteria>;
}

export type Findings = Pick<Ledger, 'theories' | 'facts' | 'trust'> &
  Partial<Pick<Ledger, 'selected' | 'imported' | 'absent' | 'certifier'>>;

type Test = (fact: Fact) => boolean;

export function rulingOn<Words extends Wording>(
  { entry, conditional }: Fact,
  words: Words,
): Ruling & Words {
  return {
    name: entry.name,
    theory: entry.theory.name,
    verdict: entry.verdict ?? 'unchecked',
    ...words,
    ...(entry.certified && { certified: true }),
    ...(conditional && { conditional }),
    ...(entry.assumed.length > 0 && { assumed: entry.assumed }),
  };
}

export function summarise(theorems: readonly { verdict: Verdict }[]): Summary {
  const summary = Object.fromEntries(VERDICTS.map(verdict => [verdict, 0])) as Summary;
  for (const { verdict } of theorems) summary[verdict]++;
  return summary;
}

/** Two sessions may each load the same theory. Its theorems are listed once, with the worse verdict. */
function distinctFacts(facts: readonly Fact[], isGenerated: Test): Fact[] {
  const firstOfName = new Map<string, TheoryEntry>();
  const repeated = new Set<string>();
  for (const { theory } of facts.map(fact => fact.entry)) {
    if (!firstOfName.has(theory.name)) firstOfName.set(theory.name, theory);
    if (firstOfName.get(theory.name) !== theory) repeated.add(theory.name);
  }
  const counts = new Map<TheoryEntry, Map<string, number>>();
  const keyOf = ({ entry: { theory, name } }: Fact): string => {
    const seen = counts.get(theory) ?? new Map<string, number>();
    const count = (seen.get(name) ?? 0) + 1;
    counts.set(theory, seen.set(name, count));
    return JSON.stringify([theory.name, name, count]);
  };
  // A generated equation must not stand in for anything that fails the run.
  const severity = (fact: Fact): number => {
    if (fact.entry.certified) return SEVERITY.verified - 1;
    return isGenerated(fact) ? SEVERITY.tainted / 2 : SEVERITY[fact.entry.verdict ?? 'unchecked'];
  };
  const distinct = new Map<string | Fact, Fact>();
  for (const fact of facts) {
    const key = repeated.has(fact.entry.theory.name) ? keyOf(fact) : fact;
    const other = distinct.get(key);
    if (!other || severity(fact) > severity(other)) distinct.set(key, fact);
  }
  return [...distinct.values()];
}

/** The theorems that count for a run. */
export class Listing {
  readonly criteria: Required<Criteria>;
  readonly facts: readonly Fact[];
  readonly isSelected: Test;

  constructor(
    private readonly ledger: Findings,
    readonly isGenerated: Test,
    { scope = 'all', strict = false, allowSkipped = false }: Criteria = {},
  ) {
    const { theories, facts, selected, imported } = ledger;
    const ownership = selected && new Ownership({ theories, facts, selected, imported });
    this.criteria = { scope, strict, allowSkipped };
    this.isSelected = fact => ownership?.hasFact(fact) ?? true;
    const inScope = scope === 'selected' ? facts.filter(this.isSelected) : facts;
    this.facts = distinctFacts(inScope, isGenerated);
  }

  status<Words extends Wording>(
    runError: string | undefined,
    wordsFor: (fact: Fact) => Words,
  ): Status<Ruling & Words> {
    const { ledger, facts, criteria } = this;
    const rowOf = (fact: Fact): Ruling & Words =>
      Object.assign(rulingOn(fact, wordsFor(fact)), this.isGenerated(fact) && { generated: true });
    const theorems = facts.filter(fact => !fact.unnamed).map(rowOf);
    const unnamed = facts.filter(fact => fact.unnamed).map(rowOf);
    const notBuilt = failedTheories(ledger);
    const error = runError ?? (notBuilt.length > 0 ? 'not every theory was built' : undefined);
    const summaryOf = (rows: readonly Ruling[]): Summary => ({
      ...summarise(rows),
      ...(ledger.certifier && { certified: rows.filter(row => row.certified).length }),
    });
    return {
      complete: error === undefined,
      ...(error !== undefined && { error }),
      theorems,
      summary: summaryOf(theorems),
      unnamed,
      unnamedSummary: summaryOf(unnamed),
      skipped: skippedTheories(ledger),
      notBuilt,
      trusted: ledger.trust,
      criteria,
    };
  }
}

/** Whether the theorem keeps the run from passing. */
export function fails({ verdict, generated }: Ruling, { strict }: Criteria = {}): boolean {
  return verdict !== 'verified' && (!generated || strict === true);
}

export function exitStatus({ complete, theorems, unnamed, skipped, criteria }: Status): 0 | 1 | 2 {
  if (!complete) return 2;
  if (skipped.length > 0 && !criteria.allowSkipped) return 1;
  return [...theorems, ...unnamed].some(theorem => fails(theorem, criteria)) ? 1 : 0;
}
