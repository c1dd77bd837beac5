// Decides what a proof rests on, and which of that a policy objects to.
import { RunError } from '../base/errors.js';
import type { TermId } from '../kernel/index.js';
import type { Entry, Fact, TheoryEntry } from '../ledger/entries.js';
import { isAssumed, SORRY } from '../ledger/verdicts.js';
import { ownFault } from '../explain/explain.js';
import { readable } from '../print/names.js';
import type { Classifier, Conflicts } from '../axioms/index.js';
import { type Axiom, type Recursion, run } from '../terms/index.js';
import type { Gap, OracleInputs } from './oracle-inputs.js';
import type { Policy } from './policy.js';

/** Something that keeps a theorem from passing. */
export interface Problem {
  readonly kind: 'axiom' | 'oracle' | 'session' | 'rejected' | 'unchecked' | 'mismatch';
  readonly name: string;
  readonly reason: string;
  /** The theorem, and the theorems from it to the one that uses the suspect. None is shorter. */
  readonly chain: readonly string[];
  readonly statement?: string;
  /** The statement in ordinary notation. */
  readonly reading?: string;
}

/** Puts findings in ordinary notation. Nothing may be decided by these texts. */
export interface Readings {
  /** With the names of `theory`, which sees it. */
  axiom(axiom: Axiom, theory?: TheoryEntry): string;
  goal(fact: Fact): string;
  /** A term in the classifier's store. */
  value(term: TermId, theory: TheoryEntry): string;
}

export interface Suspect extends Omit<Problem, 'chain' | 'statement' | 'reading'> {
  readonly axiom?: Axiom;
}

const UNSEEN_STEP: Suspect = {
  kind: 'unchecked',
  name: 'step',
  reason: 'a sorry in a step shows only with the private Pure, which this run did without',
};

/** A way from an entry to a suspect. `length` counts its named theorems. */
interface Trail {
  readonly suspect: Suspect;
  readonly name?: string;
  readonly next?: Trail;
  readonly length: number;
}

/** The shortest trail to each suspect: an axiom, or one of a kind and name. */
type Trails = ReadonlyMap<Axiom | string, Trail>;
const NO_TRAILS: Trails = new Map();
/** The length of a step from an oracle to what it could have used. Any real use is nearer. */
const POSSIBLE_USE = 2 ** 32;

const keyOf = ({ axiom, kind, name }: Suspect): Axiom | string => axiom ?? `${kind} ${name}`;

/** Whether an oracle that can be given theorems stands in for the proof. `sorry` is given none. */
export function hasUnknownInputs(entry: Entry): boolean {
  const isOracle = entry.oracle !== undefined && entry.result?.outcome.status === 'well-formed';
  return isOracle && entry.oracle !== SORRY && !isAssumed(entry);
}

/** The axioms that the kernel used for the entry's own proof. */
function axiomsUsedBy({ declarations }: Classifier, { result, theory }: Entry): Axiom[] {
  return (result?.outcome.status === 'proved' ? result.outcome.axioms : []).map(name => {
    const axiom = declarations.axiom(theory, name);
    if (!axiom)
      throw new RunError(
        `a proof is said to use the axiom ${name}, which its theory lacks: run again with --no-cache`,
      );
    return axiom;
  });
}

export interface Basis {
  readonly axioms: Set<Axiom>;
  readonly oracles: Set<string>;
  /** The entries that an oracle or a trusted session stands in for. */
  readonly unproved: Entry[];
}

/** All that the entries rest on. */
export function basisOf(classifier: Classifier, roots: readonly Entry[]): Basis {
  const basis: Basis = { axioms: new Set(), oracles: new Set(), unproved: [] };
  const entries = new Set(roots);
  for (const entry of entries) {
    for (const axiom of axiomsUsedBy(classifier, entry)) basis.axioms.add(axiom);
    if (entry.oracle !== undefined) basis.oracles.add(entry.oracle);
    if (entry.oracle !== undefined || isAssumed(entry)) basis.unproved.push(entry);
    for (const cited of entry.cites) entries.add(cited);
  }
  return basis;
}

/** Finds what a policy objects to below entries. Each entry is looked at once, however many theorems rest on it. */
export class SuspectSearch {
  private readonly trails = new WeakMap<Entry, Trails>();
  private readonly objections = new Map<Axiom, readonly Suspect[]>();
  private readonly plainAxioms = new Map<TheoryEntry, readonly Axiom[]>();
  private gaps?: readonly Gap[];

  /** With `inputs`, which are of the entries' ledger, an allowed oracle uses all that it could have. */
  constructor(
    private readonly classifier: Classifier,
    private readonly conflicts: Conflicts,
    private readonly policy: Policy,
    private readonly inputs?: OracleInputs,
  ) {}

  suspectsOf(root: Entry): { suspect: Suspect; chain: string[] }[] {
    if (!this.trails.has(root)) run(this.searching(root));
    return [...(this.trails.get(root)?.values() ?? [])].map(first => {
      const chain: string[] = [];
      for (let trail: Trail | undefined = first; trail?.name !== undefined; trail = trail.next)
        chain.push(trail.name);
      return { suspect: first.suspect, chain };
    });
  }

  private *searching(entry: Entry): Recursion<void> {
    const { cites } = entry;
    for (const cited of cites) if (!this.trails.has(cited)) yield this.searching(cited);
    this.trails.set(entry, this.trailsFrom(entry, cites));
  }

  private trailsFrom(entry: Entry, cites: readonly Entry[]): Trails {
    const trails = new Map<Axiom | string, Trail>();
    const offer = (key: Axiom | string, next: Trail): void => {
      const trail =
        entry.name === '' || entry.name === next.name
          ? next
          : { suspect: next.suspect, name: entry.name, next, length: next.length + 1 };
      if (trail.length < (trails.get(key)?.length ?? Infinity)) trails.set(key, trail);
    };
    const own = this.ownSuspects(entry);
    for (const suspect of own) offer(keyOf(suspect), { suspect, length: 0 });
    if (this.inputs && own.length === 0 && hasUnknownInputs(entry))
      for (const trail of this.possibleUses(entry, this.inputs)) offer(keyOf(trail.suspect), trail);
    for (const cited of cites)
      for (const [key, trail] of this.trails.get(cited) ?? NO_TRAILS) offer(key, trail);
    return trails.size > 0 ? trails : NO_TRAILS;
  }

  /** To each gap, plain axiom and trusted session that a use of an oracle could have seen. */
  private possibleUses(use: Entry, inputs: OracleInputs): Trail[] {
    const trailTo = (suspect: Suspect, what: string, name?: string): Trail => {
      const remark = `the oracle ${readable(use.oracle ?? '')} could have used ${what}`;
      const reason = `${suspect.reason}, and ${remark}`;
      return { suspect: { ...suspect, reason }, name, length: POSSIBLE_USE };
    };
    this.gaps ??= inputs.gaps.filter(({ entry }) => this.ownSuspects(entry).length > 0);
    const gaps = inputs.gapsSeenBy(use, this.gaps).map(({ entry, fact }) => {
      const name = fact?.entry.name ?? (entry.name || `a lemma of ${entry.theory.name}`);
      return trailTo(this.ownSuspects(entry)[0], readable(name), name);
    });
    const others = [
      ...this.plainAxiomsOf(use.theory)
        .filter(({ name }) => inputs.isAxiomSeenBy(use, name))
        .flatMap(axiom => this.objectionsTo(axiom)),
      ...inputs.sessionsSeenBy(use.theory).flatMap(name => this.objectionsToSession(name)),
      ...(inputs.areIncomplete ? [UNSEEN_STEP] : []),
    ];
    return [...gaps, ...others.map(suspect => trailTo(suspect, 'it'))];
  }

  private plainAxiomsOf(theory: TheoryEntry): readonly Axiom[] {
    const { classifier, conflicts } = this;
    const isPlain = (axiom: Axiom): boolean =>
      classifier.classify(axiom, conflicts).kind === 'plain';
    const axioms =
      this.plainAxioms.get(theory) ?? classifier.declarations.axiomsOf(theory).filter(isPlain);
    this.plainAxioms.set(theory, axioms);
    return axioms;
  }

  private objectionsToSession(name: string): Suspect[] {
    const reason = 'it is assumed, so what it rests on is not known';
    return this.policy.allows('session', name) ? [] : [{ kind: 'session', name, reason }];
  }

  private ownSuspects(entry: Entry): Suspect[] {
    const { theory, oracle } = entry;
    const status = entry.result?.outcome.status;
    if (isAssumed(entry)) return this.objectionsToSession(theory.session);
    if (status === 'well-formed' && oracle !== undefined) {
      const remark = entry.reproof?.reason ? ` (${entry.reproof.reason})` : '';
      const reason = `${oracle === SORRY ? 'sorry' : 'it'} stands in for a proof${remark}`;
      return this.policy.allows('oracle', oracle) ? [] : [{ kind: 'oracle', name: oracle, reason }];
    }
    if (status !== 'proved') {
      const kind = status === 'rejected' ? 'rejected' : 'unchecked';
      return [
        {
          kind,
          name: 'proof',
          reason: ownFault(entry).reason,
        },
      ];
    }
    return axiomsUsedBy(this.classifier, entry).flatMap(axiom => this.objectionsTo(axiom));
  }

  private objectionsTo(axiom: Axiom): readonly Suspect[] {
    const known = this.objections.get(axiom);
    if (known) return known;
    const { name, theory } = axiom;
    const classification = this.classifier.classify(axiom, this.conflicts);
    const reason = this.policy.objection(name, classification, theory.session);
    const suspects: Suspect[] =
      reason === undefined ? [] : [{ kind: 'axiom', name, reason, axiom }];
    this.objections.set(axiom, suspects);
    return suspects;
  }
}

/** What a policy objects to in proofs, from any ledgers. */
export class Objections {
  private readonly searches = new Map<Conflicts, SuspectSearch>();

  constructor(
    private readonly classifier: Classifier,
    readonly policy: Policy,
    private readonly print: (axiom: Axiom) => Pick<Problem, 'statement' | 'reading'>,
    private readonly inputs?: OracleInputs,
  ) {}

  /** The same for the entries of one ledger, where an oracle uses all that it could have. */
  withInputs(inputs: OracleInputs): Objections {
    return new Objections(this.classifier, this.policy, this.print, inputs);
  }

  to(entry: Entry, conflicts: Conflicts): Problem[] {
    const search =
      this.searches.get(conflicts) ??
      new SuspectSearch(this.classifier, conflicts, this.policy, this.inputs);
    this.searches.set(conflicts, search);
    return search.suspectsOf(entry).map(({ suspect: { axiom, ...suspect }, chain }) => ({
      ...suspect,
      chain,
      ...(axiom && this.print(axiom)),
    }));
  }
}
