// Decides the kind of each axiom within a theory, from its shape and its conflicts.
import { type NodeId, Tag } from '../kernel/index.js';
import type { TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { LOGIC_NOTATION } from '../print/notation.js';
import type { PrintOptions } from '../print/terms.js';
import { ConflictSearch } from './conflicts.js';
import { type Axiom, Declarations, Workbench } from '../terms/index.js';
import { type Shape, Shapes } from './shapes.js';
import { Standard } from './standard.js';

/** An axiom is `plain` in a theory if its shape is irregular, or if it has a conflict there. */
export type AxiomKind = Exclude<Shape['kind'], 'irregular'> | 'plain';

export interface Classification extends Pick<Shape, 'reason' | 'label' | 'logic'> {
  readonly kind: AxiomKind;
}

/** The axioms that are plain within a theory because of others, with the reasons. Equal ones are one object. */
export type Conflicts = ReadonlyMap<Axiom, string>;

/** Says what each axiom is, on demand. The theories that it is asked about must be well-formed. */
export class Classifier {
  readonly shapes: Shapes;
  readonly declarations: Declarations;
  private readonly standard: Standard;
  private readonly conflicts = new Map<string, Conflicts>();
  private readonly distinctConflicts: Conflicts[] = [];
  private readonly notations = new Map<string, ReadonlySet<string>>();
  private readonly classes = new Map<string, ReadonlySet<string>>();
  private readonly vocabularies = new Map<Axiom, readonly string[]>();

  /** It may be asked about the theories of any ledger. Knowing one whole saves it searches. */
  constructor(
    private readonly ledger?: Pick<Ledger, 'theories'>,
    readonly bench = new Workbench(),
  ) {
    this.declarations = new Declarations(bench);
    this.standard = new Standard(bench);
    this.shapes = new Shapes(bench, this.declarations, this.standard);
  }

  /** What the axiom is among those of a theory: a merge can make a definition overlap or close a cycle. */
  classify(axiom: Axiom, conflicts = this.conflictsIn(axiom.theory)): Classification {
    const { kind, reason, label, logic } = this.shapes.of(axiom);
    const conflict = conflicts.get(axiom);
    if (kind !== 'irregular' && conflict === undefined) return { kind, label, logic };
    return { kind: 'plain', reason: conflict ?? reason, label, logic };
  }

  /** Part of a definitional theory is one, so a search in the last descendant mostly serves all its ancestors. */
  conflictsIn(theory: TheoryEntry): Conflicts {
    const { declarations } = this;
    return this.remembered(theory.key, () => {
      const last = this.ledger?.theories.findLast(other => declarations.sees(other, theory));
      const isClear =
        last !== undefined &&
        last.key !== theory.key &&
        ![...this.conflictsIn(last).keys()].some(axiom => declarations.sees(theory, axiom.theory));
      return isClear ? new Map() : this.search(theory, () => true);
    });
  }

  /** The same, searching only from the axioms that are not in order in `base`. Any conflict has one. */
  conflictsBeyond(base: TheoryEntry, theory: TheoryEntry): Conflicts {
    return this.remembered(JSON.stringify([base.key, theory.key]), () => {
      const known = this.conflictsIn(base);
      const searched = this.declarations.ancestorsOf(base);
      return this.search(theory, axiom => !searched.has(axiom.theory) || known.has(axiom));
    });
  }

  private search(theory: TheoryEntry, isNew: (axiom: Axiom) => boolean): Conflicts {
    return new ConflictSearch(this.bench, this.shapes, this.declarations.axiomsOf(theory)).run(
      isNew,
    );
  }

  private remembered(key: string, find: () => Conflicts): Conflicts {
    const known = this.conflicts.get(key);
    if (known) return known;
    const found = find();
    const equal = this.distinctConflicts.find(
      other =>
        other.size === found.size &&
        [...found].every(([axiom, reason]) => other.get(axiom) === reason),
    );
    if (!equal) this.distinctConflicts.push(found);
    this.conflicts.set(key, equal ?? found);
    return equal ?? found;
  }

  /** The constants that the theory introduces by their standard axioms or definitions, and does not define otherwise. */
  notation(theory: TheoryEntry): ReadonlySet<string> {
    const known = this.notations.get(theory.key);
    if (known) return known;
    const axioms = this.declarations.axiomsOf(theory);
    const isRedefined = axioms
      .map(axiom => this.shapes.of(axiom))
      .some(
        ({ kind, defines }) =>
          kind === 'irregular' && defines.some(item => this.standard.reserves(item)),
      );
    const names = axioms.flatMap(axiom => this.vocabulary(axiom));
    // Two logics would share their symbols.
    const isMixed = new Set(names.map(name => name.startsWith('HOL.'))).size > 1;
    const notation = new Set(isRedefined || isMixed ? [] : names);
    this.notations.set(theory.key, notation);
    return notation;
  }

  /** What the printer has to know of a theory. */
  vocabularyOf(theory: TheoryEntry): Pick<PrintOptions, 'standard' | 'classes'> {
    const ancestors = this.declarations.ancestorsOf(theory);
    const classes =
      this.classes.get(theory.key) ?? new Set([...ancestors].flatMap(one => one.message.classes));
    this.classes.set(theory.key, classes);
    return { standard: this.notation(theory), classes };
  }

  /** Whether the theory declares this constant of a standard logic as its own, without that logic. */
  isImpostor(theory: TheoryEntry, constant: NodeId): boolean {
    const { bench, declarations, shapes } = this;
    const name = bench.nameOf(constant);
    if (!declarations.constant(theory, name)) return false;
    const isBehind = (axiom: Axiom): boolean => {
      const { kind, defines } = shapes.of(axiom);
      if (kind === 'irregular') return false;
      const introduced =
        kind === 'standard'
          ? bench.store.collect(Tag.Ct, declarations.propositionOf(axiom))
          : defines;
      return introduced.some(item => bench.headOf(item) === bench.headOf(constant));
    };
    return !declarations.axiomsOf(theory).some(isBehind);
  }

  private vocabulary(axiom: Axiom): readonly string[] {
    const known = this.vocabularies.get(axiom);
    if (known) return known;
    const { bench } = this;
    const { kind, defines } = this.shapes.of(axiom);
    const defined = kind === 'definition' ? defines : [];
    const constants =
      kind === 'standard'
        ? bench.store.collect(Tag.Ct, this.declarations.propositionOf(axiom))
        : defined;
    const names = constants
      .map(constant => bench.nameOf(constant))
      .filter(name => LOGIC_NOTATION.has(name));
    this.vocabularies.set(axiom, names);
    return names;
  }
}
