import { type Verdict, VERDICTS } from '../../protocol/messages.js';
import { GeneratedEquations } from '../generated/index.js';
import type { Entry, Fact, TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { Ownership } from '../ledger/ownership.js';
import { explain, type Explanation } from '../explain/explain.js';
import { reprovedOracles, SEVERITY } from '../ledger/verdicts.js';
import { plainAxiomFinder } from './plain-axioms.js';
import {
  type AbsentTheory,
  type Criteria,
  failedTheories,
  skippedTheories,
} from '../reliance/index.js';

export interface TheoremReport extends Explanation {
  readonly name: string;
  readonly theory: string;
  readonly verdict: Verdict;
  readonly file: string;
  readonly line: number;
  /** Present if the statement has hypotheses or sort hypotheses. `audit` shows them. */
  readonly conditional?: true;
  /** Present if it rests on trusted sessions. */
  readonly assumed?: readonly string[];
  /** The oracles that its own proof had, and that a checked proof has replaced. */
  readonly reproved?: readonly string[];
  /** Present for an equation that one of Isabelle's tools asserts for code generation. */
  readonly generated?: true;
  /** Present if it is not verified and belongs to no selected session. */
  readonly library?: true;
  /** Present if it rests on axioms that are neither standard nor definitions. */
  readonly plainAxioms?: readonly string[];
}

export type Summary = Record<Verdict, number>;

/** What `--json` writes. */
export interface Report {
  /** False if the run itself failed. Then `error` says why, and theorems may be missing. */
  readonly complete: boolean;
  readonly error?: string;
  readonly theorems: readonly TheoremReport[];
  readonly summary: Summary;
  /** Theorems without a name, which Isabelle does not count as facts. */
  readonly unnamed: readonly TheoremReport[];
  readonly unnamedSummary: Summary;
  readonly skipped: readonly AbsentTheory[];
  readonly notBuilt: readonly AbsentTheory[];
  readonly trusted: readonly string[];
  readonly criteria: Required<Criteria>;
  readonly statistics: {
    readonly theories: number;
    readonly proofs: number;
    readonly cachedProofs: number;
    /** Those that are unchecked or rejected. A theorem shows only its worst fault. */
    readonly failedProofs: number;
    readonly steps: number;
    /** Summed over the workers. */
    readonly checkingSeconds: number;
    readonly kernelSeconds: number;
    readonly peakMegabytes: number;
  };
}

export function theoremReport(
  { entry, file, line, conditional }: Fact,
  locate = (path: string): string => path,
): TheoremReport {
  const reproved = reprovedOracles(entry);
  return {
    name: entry.name,
    theory: entry.theory.name,
    verdict: entry.verdict ?? 'unchecked',
    ...explain(entry),
    file: locate(file),
    line,
    ...(conditional && { conditional }),
    ...(entry.assumed.length > 0 && { assumed: entry.assumed }),
    ...(reproved.length > 0 && { reproved }),
  };
}

export function summarise(theorems: readonly { verdict: Verdict }[]): Summary {
  const summary = Object.fromEntries(VERDICTS.map(verdict => [verdict, 0])) as Summary;
  for (const { verdict } of theorems) summary[verdict]++;
  return summary;
}

/** `generated` counts those of the oracles that are generated equations. */
export function summaryText(summary: Summary, generated = 0): string {
  const share = ` (${generated === summary.oracle ? 'all' : generated} generated)`;
  const count = (verdict: Verdict): string =>
    `${summary[verdict]} ${verdict}${verdict === 'oracle' && generated > 0 ? share : ''}`;
  return VERDICTS.filter(verdict => verdict === 'verified' || summary[verdict] > 0)
    .map(count)
    .join(', ');
}

export function countGenerated(theorems: readonly TheoremReport[]): number {
  return theorems.filter(theorem => theorem.generated).length;
}

/** Two sessions may each load the same theory. Its theorems are listed once, with the worse verdict. */
export function distinctFacts(
  facts: readonly Fact[],
  isGenerated: (fact: Fact) => boolean = () => false,
): Fact[] {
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
  const severity = (fact: Fact): number =>
    isGenerated(fact) ? SEVERITY.tainted / 2 : SEVERITY[fact.entry.verdict ?? 'unchecked'];
  const distinct = new Map<string | Fact, Fact>();
  for (const fact of facts) {
    const key = repeated.has(fact.entry.theory.name) ? keyOf(fact) : fact;
    const other = distinct.get(key);
    if (!other || severity(fact) > severity(other)) distinct.set(key, fact);
  }
  return [...distinct.values()];
}

type Results = Pick<Ledger, 'theories' | 'entries' | 'facts' | 'trust' | 'cachedCount'> &
  Partial<Pick<Ledger, 'statementOf' | 'selected' | 'imported' | 'absent'>>;

export type Marks = Pick<TheoremReport, 'generated' | 'library' | 'plainAxioms'>;

export function axiomMarker(ledger: Results, facts: readonly Fact[]): (fact: Fact) => Marks {
  const find = plainAxiomFinder(ledger, facts);
  return fact => {
    const plainAxioms = find(fact);
    return plainAxioms.length > 0 ? { plainAxioms } : {};
  };
}

/** All the plain axioms of these theorems. */
export function plainAxiomsOf(theorems: readonly TheoremReport[]): string[] {
  return [...new Set(theorems.flatMap(({ plainAxioms }) => plainAxioms ?? []))];
}

/** The facts that a run lists, and what sets some of them apart. */
export function listedFacts(
  ledger: Results,
  { scope }: Criteria = {},
): { facts: Fact[]; marksOf: (fact: Fact) => Marks } {
  const { theories, facts, selected, imported } = ledger;
  const ownership = selected && new Ownership({ theories, facts, selected, imported });
  const isSelected = (fact: Fact): boolean => ownership?.hasFact(fact) ?? true;
  const generated = new GeneratedEquations({
    facts,
    statementOf: entry => ledger.statementOf?.(entry),
  });
  const inScope = scope === 'selected' ? facts.filter(isSelected) : facts;
  const axiomMarks = axiomMarker(ledger, inScope);
  return {
    facts: distinctFacts(inScope, fact => generated.has(fact)),
    marksOf: fact => ({
      ...(generated.has(fact) && { generated: true }),
      ...(fact.entry.verdict !== 'verified' && !isSelected(fact) && { library: true }),
      ...axiomMarks(fact),
    }),
  };
}

function isFailed({ result }: Entry): boolean {
  return result?.outcome.status === 'unchecked' || result?.outcome.status === 'rejected';
}

export function buildReport(
  ledger: Results,
  runError?: string,
  locate?: (path: string) => string,
  { scope = 'all', strict = false, allowSkipped = false }: Criteria = {},
): Report {
  const { facts, marksOf } = listedFacts(ledger, { scope });
  const places = new Map<string, string>();
  const locateOnce = (path: string): string => {
    const place = places.get(path) ?? locate?.(path) ?? path;
    places.set(path, place);
    return place;
  };
  const rowOf = (fact: Fact): TheoremReport =>
    Object.assign(theoremReport(fact, locateOnce), marksOf(fact));
  const theorems = facts.filter(fact => !fact.unnamed).map(rowOf);
  const unnamed = facts.filter(fact => fact.unnamed).map(rowOf);
  const notBuilt = failedTheories(ledger);
  const error = runError ?? (notBuilt.length > 0 ? 'not every theory was built' : undefined);
  const total = (field: 'steps' | 'milliseconds' | 'kernelMilliseconds'): number =>
    ledger.entries.reduce((sum, { result }) => sum + (result?.[field] ?? 0), 0);
  return {
    complete: error === undefined,
    ...(error !== undefined && { error }),
    theorems,
    summary: summarise(theorems),
    unnamed,
    unnamedSummary: summarise(unnamed),
    skipped: skippedTheories(ledger),
    notBuilt,
    trusted: ledger.trust,
    criteria: { scope, strict, allowSkipped },
    statistics: {
      theories: ledger.theories.length,
      proofs: ledger.entries.length,
      cachedProofs: ledger.cachedCount,
      failedProofs: ledger.entries.filter(isFailed).length,
      steps: total('steps'),
      checkingSeconds: Math.round(total('milliseconds')) / 1000,
      kernelSeconds: Math.round(total('kernelMilliseconds')) / 1000,
      peakMegabytes: Math.round(process.resourceUsage().maxRSS / 1024),
    },
  };
}

export const UNFINISHED = 'the run did not get as far as its report';

/** The report of a run that has no results yet. */
export function unfinishedReport(): Report {
  return buildReport(
    { theories: [], entries: [], facts: [], trust: [], cachedCount: 0 },
    UNFINISHED,
  );
}

/** Whether the theorem keeps the run from passing. */
export function fails({ verdict, generated }: TheoremReport, { strict }: Criteria = {}): boolean {
  return verdict !== 'verified' && (!generated || strict === true);
}

export function exitStatus(report: Report): 0 | 1 | 2 {
  const { complete, theorems, unnamed, skipped, criteria } = report;
  if (!complete) return 2;
  if (skipped.length > 0 && !criteria.allowSkipped) return 1;
  return [...theorems, ...unnamed].some(theorem => fails(theorem, criteria)) ? 1 : 0;
}
