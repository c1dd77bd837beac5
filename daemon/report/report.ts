// Adds reasons, places and statistics to the status of a run.
import { type Verdict, VERDICTS } from '../../protocol/messages.js';
import { reprovedOracles } from '../blame/blame.js';
import { explain, type Explanation } from '../explain/explain.js';
import { GeneratedEquations } from '../generated/index.js';
import type { Entry, Fact } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { certificateOf } from '../ledger/verdicts.js';
import type { Criteria } from '../status/criteria.js';
import {
  type Findings,
  Listing,
  type Ruling,
  rulingOn,
  type Status,
  type Summary,
} from '../status/status.js';
import { plainAxiomFinder } from './plain-axioms.js';

interface Words extends Explanation {
  readonly file: string;
  readonly line: number;
  /** The oracles that its own proof had, and that a checked proof has replaced. */
  readonly reproved?: readonly string[];
  /** Present if it is not verified and belongs to no selected session. */
  readonly library?: true;
  /** Present if it rests on axioms that are neither standard nor definitions. */
  readonly plainAxioms?: readonly string[];
}

export type TheoremReport = Ruling & Words;

/** What `--json` writes. */
export interface Report extends Status<TheoremReport> {
  readonly statistics: {
    readonly theories: number;
    readonly proofs: number;
    readonly cachedProofs: number;
    /** Those that are unchecked or rejected. A theorem shows only its worst fault. */
    readonly failedProofs: number;
    /** Under `--certify`: the proofs that the kernel accepts, and on which the verified checker gave up. */
    readonly outOfFuel?: number;
    readonly steps: number;
    /** Summed over the workers. */
    readonly checkingSeconds: number;
    readonly kernelSeconds: number;
    readonly peakMegabytes: number;
  };
}

function wordsFor({ entry, file, line }: Fact, locate = (path: string): string => path): Words {
  const reproved = reprovedOracles(entry);
  return { ...explain(entry), file: locate(file), line, ...(reproved.length > 0 && { reproved }) };
}

export function theoremReport(fact: Fact, locate?: (path: string) => string): TheoremReport {
  return rulingOn(fact, wordsFor(fact, locate));
}

/** `generated` counts those of the oracles that are generated equations. */
export function summaryText(summary: Summary, generated = 0): string {
  const share = ` (${generated === summary.oracle ? 'all' : generated} generated)`;
  const remarks: Partial<Record<Verdict, string>> = {
    verified: summary.certified === undefined ? '' : ` (${summary.certified} certified)`,
    oracle: generated > 0 ? share : '',
  };
  const count = (verdict: Verdict): string =>
    `${summary[verdict]} ${verdict}${remarks[verdict] ?? ''}`;
  return VERDICTS.filter(verdict => verdict === 'verified' || summary[verdict] > 0)
    .map(count)
    .join(', ');
}

export function countGenerated(theorems: readonly TheoremReport[]): number {
  return theorems.filter(theorem => theorem.generated).length;
}

type Results = Findings &
  Pick<Ledger, 'entries' | 'cachedCount'> &
  Partial<Pick<Ledger, 'statementOf'>>;

export type Marks = Pick<TheoremReport, 'generated' | 'library' | 'plainAxioms'>;

type Remarks = Omit<Marks, 'generated'>;

export function axiomMarker(ledger: Results, facts: readonly Fact[]): (fact: Fact) => Remarks {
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

function listingOf(
  ledger: Results,
  criteria?: Criteria,
): { listing: Listing; remarksOn: (fact: Fact) => Remarks } {
  const generated = new GeneratedEquations({
    facts: ledger.facts,
    statementOf: entry => ledger.statementOf?.(entry),
  });
  const listing = new Listing(ledger, fact => generated.has(fact), criteria);
  const axiomMarks = axiomMarker(ledger, listing.facts);
  return {
    listing,
    remarksOn: fact => ({
      ...(fact.entry.verdict !== 'verified' && !listing.isSelected(fact) && { library: true }),
      ...axiomMarks(fact),
    }),
  };
}

/** The facts that a run lists, and what sets some of them apart. */
export function listedFacts(
  ledger: Results,
  criteria?: Criteria,
): { facts: readonly Fact[]; marksOf: (fact: Fact) => Marks } {
  const { listing, remarksOn } = listingOf(ledger, criteria);
  return {
    facts: listing.facts,
    marksOf: fact => ({
      ...(listing.isGenerated(fact) && { generated: true }),
      ...remarksOn(fact),
    }),
  };
}

function isFailed({ result }: Entry): boolean {
  return result?.outcome.status === 'unchecked' || result?.outcome.status === 'rejected';
}

function isOutOfFuel(entry: Entry): boolean {
  return certificateOf(entry) === 'out of fuel';
}

export function buildReport(
  ledger: Results,
  runError?: string,
  locate?: (path: string) => string,
  criteria?: Criteria,
): Report {
  const { listing, remarksOn } = listingOf(ledger, criteria);
  const places = new Map<string, string>();
  const locateOnce = (path: string): string => {
    const place = places.get(path) ?? locate?.(path) ?? path;
    places.set(path, place);
    return place;
  };
  const total = (field: 'steps' | 'milliseconds' | 'kernelMilliseconds'): number =>
    ledger.entries.reduce((sum, { result }) => sum + (result?.[field] ?? 0), 0);
  return {
    ...listing.status(runError, fact => Object.assign(wordsFor(fact, locateOnce), remarksOn(fact))),
    statistics: {
      theories: ledger.theories.length,
      proofs: ledger.entries.length,
      cachedProofs: ledger.cachedCount,
      failedProofs: ledger.entries.filter(isFailed).length,
      ...(ledger.certifier && { outOfFuel: ledger.entries.filter(isOutOfFuel).length }),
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
