import { decodeBlock, type Role } from '../../protocol/block.js';
import type { Classifier } from '../axioms/index.js';
import type { Axiom } from '../terms/index.js';
import { importTable, LimitReached, type NodeId, PureStore, Rejection } from '../kernel/index.js';
import type { Entry, TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { Ownership } from '../status/ownership.js';
import { printSequent } from '../print/statements.js';
import { asAuthored } from './axioms.js';
import { Accounts } from './definitions/accounts.js';
import { KnownFacts } from './definitions/known-facts.js';
import { Rules } from './definitions/rules.js';
import { Libraries, LIBRARY_SESSIONS } from './libraries.js';
import type { Span } from './phrases.js';
import type { Constructor } from './signs.js';
import { type ReadingOptions, readSequent } from './statement.js';
import { Unreadable } from './terms.js';
import { BaseNames, type Surroundings, Vocabulary } from './vocabulary.js';

interface Project {
  readonly ownership: Ownership;
  /** One theory stands for all that declare the same, and it may be a library's twin. */
  readonly keys: ReadonlySet<string>;
}

const trusted = new WeakSet<Ledger>();

/** Says that the ledger's sessions HOL, FOL and ZF are Isabelle's own, even if of an unknown release. */
export function trustSigns(ledger: Ledger): void {
  trusted.add(ledger);
}

/** Statements are read into one store until it has so many nodes. */
const SCRATCH_NODES = 200_000;

/** Nothing, for a term that is ill-formed or too large. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    const kinds = [Unreadable, RangeError, LimitReached, Rejection];
    if (kinds.some(kind => error instanceof kind)) return undefined;
    throw error;
  }
}

/** Reads the statements of one ledger. The theories that it is asked about must be well-formed. */
export class Reader {
  readonly libraries: Libraries;
  private readonly surroundings: Surroundings;
  private readonly facts: KnownFacts;
  private readonly vocabularies = new Map<string, Vocabulary>();
  private readonly accounts = new Map<string, Accounts>();
  private project?: Project;
  private scratch = new PureStore();

  constructor(
    readonly ledger: Ledger,
    readonly classifier: Classifier,
  ) {
    this.libraries = new Libraries(
      classifier.declarations,
      ({ key }) =>
        trusted.has(ledger) &&
        ledger.theories.some(one => one.key === key && LIBRARY_SESSIONS.includes(one.stream)),
    );
    this.facts = new KnownFacts(ledger, classifier);
    this.surroundings = {
      classifier,
      libraries: this.libraries,
      baseNames: new BaseNames(classifier.declarations.theories),
      isProjects: theory => this.isProjects(theory),
      constructorsOf: (theory, name) => this.constructorsOf(theory, name),
    };
  }

  /** Until a run says which sessions were selected, all but the library are. */
  isProjects(theory: TheoryEntry): boolean {
    if (this.libraries.has(theory)) return false;
    if (this.ledger.selected.length === 0) return true;
    this.project ??= this.findProject();
    const { keys, ownership } = this.project;
    return keys.has(theory.key) || ownership.hasTheory(theory);
  }

  vocabularyOf(theory: TheoryEntry): Vocabulary {
    const known = this.vocabularies.get(theory.key) ?? new Vocabulary(this.surroundings, theory);
    this.vocabularies.set(theory.key, known);
    return known;
  }

  accountsOf(theory: TheoryEntry): Accounts {
    const { classifier, facts } = this;
    const known =
      this.accounts.get(theory.key) ??
      new Accounts(classifier, new Rules(classifier.bench, this.vocabularyOf(theory), facts));
    this.accounts.set(theory.key, known);
    return known;
  }

  /** With the names of `theory`, which must see it. Empty, if no statement was recorded. */
  fact(entry: Entry, options: ReadingOptions = {}, theory = entry.theory): Span[] {
    const block = this.ledger.statementOf(entry);
    if (!block) return [];
    const [store, root] = this.load(block, 'sequent');
    return this.sequent(theory, store, store.items(root), options);
  }

  axiom(axiom: Axiom, options: ReadingOptions = {}, theory = axiom.theory): Span[] {
    const { classifier } = this;
    const prop =
      attempt(() => asAuthored(classifier, axiom, this.vocabularyOf(theory).baseSort)) ??
      classifier.bench.read(axiom.value, 'proposition');
    return this.sequent(theory, classifier.bench.store, [prop], { ...options, expands: true });
  }

  /** A proposition and its conditions. One that cannot be read is marked, and printed verbatim. */
  sequent(
    theory: TheoryEntry,
    store: PureStore,
    nodes: readonly NodeId[],
    options: ReadingOptions = {},
  ): Span[] {
    const verbatim = (): Span[] => [
      '[verbatim] ',
      printSequent(store, nodes, { types: true, ...this.classifier.vocabularyOf(theory) }),
    ];
    return (
      attempt(() => readSequent(store, this.vocabularyOf(theory), nodes, options)) ?? verbatim()
    );
  }

  /** The block's root, in a store that lasts at least until the next call. */
  load(block: Uint8Array, role: Role): [PureStore, NodeId] {
    if (this.scratch.size > SCRATCH_NODES) this.scratch = new PureStore();
    return [this.scratch, importTable(this.scratch, decodeBlock(block, role))];
  }

  private findProject(): Project {
    const ownership = new Ownership(this.ledger);
    const theories = this.ledger.theories.filter(theory => ownership.hasTheory(theory));
    return { ownership, keys: new Set(theories.map(({ key }) => key)) };
  }

  private constructorsOf(theory: TheoryEntry, name: string): readonly Constructor[] | undefined {
    if (!/\.case_[^.]*$/.test(name)) return undefined;
    const { bench } = this.classifier;
    const datatype = this.accountsOf(theory).datatypeWith(name);
    if (datatype?.caseName !== name) return undefined;
    return datatype.constructors.map(({ constant, arity }) => [bench.nameOf(constant), arity]);
  }
}
