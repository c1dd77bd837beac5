import type { Table } from '../kernel/index.js';
import type { Address } from './shared-log.js';

export interface ProofLimits {
  readonly seconds: number;
  readonly megabytes: number;
}

/** The largest proof of the group `main`, in `Jordan_Curve`, takes 2,200 MB. */
export const DEFAULT_LIMITS: ProofLimits = { seconds: 120, megabytes: 3072 };

/**
 * In the log, a theory is its `theoryPayload` with its parents as references, and a statement is its block
 * with its theory as the one reference.
 */
export interface Job {
  readonly kind: 'theory' | 'lemma' | 'fact';
  readonly address: Address;
  readonly cites: readonly Address[];
  /** Without a proof, only the statement is checked. */
  readonly proof?: Uint8Array;
}

/** The two sides of a failed comparison, as far as the rule names them. */
export interface Sides {
  readonly expected?: string;
  readonly found?: string;
}

/**
 * How the sides read with the notation of a logic. That is true only of the standard `constants`.
 */
export interface Notated {
  readonly sides: Sides;
  readonly constants: readonly string[];
  /** The list of the sides themselves, unless they are large. */
  readonly terms?: Table;
}

export interface Failure extends Sides {
  readonly rule: string;
  readonly condition: string;
  /** The sides in ordinary notation, if they are well-formed terms. */
  readonly reading?: Sides;
}

export interface Rejected {
  readonly status: 'rejected';
  readonly failure: Failure;
  readonly notated?: Notated;
}

/** What the verified checker says of a proof, if it was asked and has not refuted it. */
export type Certificate = 'accepted' | 'out of fuel';

export type Outcome =
  /** The kernel replayed the proof from the cited lemmas and these axioms. */
  | {
      readonly status: 'proved';
      readonly axioms: readonly string[];
      readonly certificate?: Certificate;
    }
  /** A theory, or a statement without a proof, is well-formed. */
  | { readonly status: 'well-formed' }
  | Rejected
  /** It is `disputed` if the kernel accepts the proof and the verified checker refutes it. */
  | { readonly status: 'unchecked'; readonly reason: string; readonly disputed?: true }
  /** The stream breaks the protocol or declares an ill-formed theory. */
  | { readonly status: 'broken'; readonly reason: string };

export interface Result {
  readonly outcome: Outcome;
  readonly milliseconds: number;
  /** The part of `milliseconds` that the kernel's replay took. */
  readonly kernelMilliseconds: number;
  readonly steps: number;
}

export const NO_WORK = { milliseconds: 0, kernelMilliseconds: 0, steps: 0 };
