// What the daemon hands to the page. All text in it is already free of control characters,
// but for the line ends in the error of a run.
import type { Verdict } from '../../protocol/messages.js';

/** Only a live page has theorems that are `pending`. A `generated` equation is an oracle that fails no run. */
export type State = Verdict | 'pending' | 'generated';

export interface TheoryData {
  readonly name: string;
  readonly session: string;
  /** Places in `Snapshot.theories`. */
  readonly parents: readonly number[];
  readonly trusted: boolean;
}

export interface TheoremData {
  readonly name: string;
  readonly theory: number;
  readonly state: State;
  /** A place in `Snapshot.labels`. */
  readonly file: number;
  readonly line: number;
  /** Its place in the lemma graph. */
  readonly node: number;
  /** For its own proof, with the anonymous lemmas that it was the first to use. */
  readonly milliseconds: number;
  readonly steps: number;
  readonly reason?: string;
  readonly expected?: string;
  readonly found?: string;
  /** Places in `Snapshot.labels`: the theorems from the one that it cites to the one at fault. */
  readonly chain?: readonly number[];
  readonly unnamed?: true;
  readonly conditional?: true;
  readonly certified?: true;
  /** It is not verified, and belongs to no selected session. */
  readonly library?: true;
  /** Places in `Snapshot.labels`: the axioms below it that are neither standard nor definitions. */
  readonly plainAxioms?: readonly number[];
}

export interface AxiomData {
  readonly name: string;
  readonly theory: string;
}

/** One list for each lemma or fact. */
export interface LemmaGraph {
  /** How far back each cited node is: small numbers compress well. */
  readonly cites: readonly (readonly number[])[];
  /** Places in `Snapshot.axioms` of those that its own proof uses. */
  readonly axioms: readonly (readonly number[])[];
}

export type Point = readonly [x: number, y: number];

export interface Layout {
  readonly width: number;
  readonly height: number;
  /** For each theory, the centre and size of its box. */
  readonly boxes: readonly {
    readonly x: number;
    readonly y: number;
    readonly width: number;
    readonly height: number;
    readonly label: string;
  }[];
  readonly edges: readonly (readonly Point[])[];
}

export type RunStatus =
  { readonly kind: 'live' | 'complete' } | { readonly kind: 'incomplete'; readonly error: string };

/** A theory that Isabelle did not run, or could not finish. */
export interface AbsenceData {
  readonly theory: string;
  readonly state: 'skipped' | 'not built';
  readonly reason: string;
  readonly fails: boolean;
  /** `file:line`, if the fault is its own. */
  readonly place?: string;
}

export interface Snapshot {
  readonly status: RunStatus;
  readonly absent: readonly AbsenceData[];
  readonly trusted: readonly string[];
  /** Present if the proofs went through the verified checker too. */
  readonly certifies?: true;
  readonly proofs: { readonly received: number; readonly settled: number; readonly cached: number };
  readonly theories: readonly TheoryData[];
  readonly layout: Layout;
  readonly theorems: readonly TheoremData[];
  readonly axioms: readonly AxiomData[];
  readonly graph: LemmaGraph;
  /** Texts that many theorems share. */
  readonly labels: readonly string[];
}

/** What a static page holds. Statements are numbered: first those of the theorems, then those of the axioms. */
export interface Archive {
  readonly snapshot: Snapshot;
  readonly statements: readonly string[];
}
