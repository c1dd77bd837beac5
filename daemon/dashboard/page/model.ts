import type { Snapshot, State, TheoremData } from '../data.js';
import { route } from './dom.js';

/** From the worst to the best. */
export const STATES: readonly State[] = [
  'rejected',
  'oracle',
  'unchecked',
  'tainted',
  'pending',
  'generated',
  'verified',
];

/** Whether a theorem in this state keeps the run from passing. */
export const isFault = (state: State): boolean =>
  state !== 'verified' && state !== 'pending' && state !== 'generated';

export type Counts = Record<State, number>;

export interface Theorem extends TheoremData {
  /** Its place in the snapshot, which is also the number of its statement. */
  readonly number: number;
}

export function countStates(theorems: readonly Theorem[]): Counts {
  const counts = Object.fromEntries(STATES.map(state => [state, 0])) as Counts;
  for (const { state } of theorems) counts[state]++;
  return counts;
}

/** The libraries' findings come after those of the selected sessions. */
export function worstFirst(theorems: readonly Theorem[]): Theorem[] {
  const sorted = STATES.flatMap(state => theorems.filter(theorem => theorem.state === state));
  const isOwnFault = ({ state, library }: Theorem): boolean => isFault(state) && !library;
  return [...sorted.filter(isOwnFault), ...sorted.filter(theorem => !isOwnFault(theorem))];
}

/** A snapshot with the indexes that the views need. */
export class Model {
  readonly theorems: readonly Theorem[];
  readonly byTheory: Theorem[][];
  /** The theorems that rest on plain axioms. The user's own, which come last, are first here. */
  readonly axiomatic: readonly Theorem[];
  private readonly byName = new Map<string, Theorem[]>();

  constructor(
    readonly snapshot: Snapshot,
    readonly statements: (numbers: readonly number[]) => Promise<string[]>,
  ) {
    this.theorems = snapshot.theorems.map((theorem, number) => ({ ...theorem, number }));
    this.axiomatic = this.theorems.filter(({ plainAxioms }) => plainAxioms).reverse();
    this.byTheory = snapshot.theories.map(() => []);
    for (const theorem of this.theorems) {
      this.byTheory[theorem.theory].push(theorem);
      const namesakes = this.byName.get(theorem.name) ?? [];
      namesakes.push(theorem);
      this.byName.set(theorem.name, namesakes);
    }
  }

  /** Names need not be unique. */
  named(name: string): readonly Theorem[] {
    return this.byName.get(name) ?? [];
  }

  plainAxiomsOf(theorems: readonly Theorem[]): string[] {
    const labels = new Set(theorems.flatMap(({ plainAxioms }) => plainAxioms ?? []));
    return [...labels].map(label => this.snapshot.labels[label]);
  }

  linkTo(theorem: Theorem): string {
    const repeat = this.named(theorem.name).indexOf(theorem);
    return route({ theorem: theorem.name, repeat: repeat > 0 ? String(repeat) : '' });
  }

  /** The worst state of its theorems. In an incomplete run, any theory may lack some, so none counts as verified. */
  theoryState(theory: number): State | 'assumed' | 'empty' | 'partial' {
    if (this.snapshot.theories[theory].trusted) return 'assumed';
    const counts = countStates(this.byTheory[theory]);
    const worst = STATES.find(state => state !== 'generated' && counts[state] > 0) ?? 'empty';
    return worst === 'verified' && this.snapshot.status.kind === 'incomplete' ? 'partial' : worst;
  }

  /** Places in `snapshot.axioms` of all that the theorem rests on. */
  axiomsOf({ node }: Theorem): number[] {
    const { cites, axioms } = this.snapshot.graph;
    const reached = new Uint8Array(node + 1).fill(1, node);
    const found = new Set<number>();
    for (let at = node; at >= 0; at--) {
      if (!reached[at]) continue;
      for (const distance of cites[at]) reached[at - distance] = 1;
      for (const axiom of axioms[at]) found.add(axiom);
    }
    return [...found];
  }
}
