// Decides which declaration a name refers to within a theory.
import { NIL, type NodeId, Tag, type TermId, type TypeId } from '../kernel/index.js';
import type { TheoryEntry } from '../ledger/entries.js';
import { type Recursion, run } from './recursion.js';
import type { Workbench } from './workbench.js';
import { append } from '../base/lists.js';

export interface Declaration<T> {
  readonly name: string;
  readonly theory: TheoryEntry;
  readonly value: T;
}

export type Axiom = Declaration<Uint8Array>;

/**
 * What a definition gives a meaning to: a type `Ty name args`, or a constant `Ct name args`, whose
 * arguments are what the variables of its declared type stand for.
 */
export type Item = NodeId & { readonly kind: 'item' };

/**
 * The declarations of well-formed theories, from any ledgers. A name means something only from
 * within a theory. Theories with one key declare the same, and the first stands for all of them.
 */
export class Declarations {
  readonly theories: TheoryEntry[] = [];
  private readonly byKey = new Map<string, TheoryEntry>();
  private readonly ownAxioms = new Map<TheoryEntry, readonly Axiom[]>();
  private readonly axiomsByName = new Map<string, Axiom[]>();
  private readonly constants = new Map<string, Declaration<Uint8Array>[]>();
  private readonly types = new Map<string, Declaration<number>[]>();
  private readonly ancestors = new Map<string, Set<TheoryEntry>>();
  private readonly constantTypes = new Map<Declaration<Uint8Array>, TypeId>();
  private readonly propositions = new Map<Axiom, TermId>();

  constructor(private readonly bench: Workbench) {}

  /** The theory that stands for this one. A new one is added with its ancestors, parents first. */
  include(theory: TheoryEntry): TheoryEntry {
    if (!this.byKey.has(theory.key)) run(this.adding(theory));
    return this.byKey.get(theory.key) as TheoryEntry;
  }

  private *adding(theory: TheoryEntry): Recursion<void> {
    for (const parent of theory.parents) if (!this.byKey.has(parent.key)) yield this.adding(parent);
    this.byKey.set(theory.key, theory);
    this.theories.push(theory);
    for (const [name, value] of theory.message.constants)
      append(this.constants, name, { name, theory, value });
    for (const [name, value] of theory.message.types)
      append(this.types, name, { name, theory, value });
    const axioms = theory.message.axioms.map(([name, value]) => ({ name, theory, value }));
    for (const axiom of axioms) append(this.axiomsByName, axiom.name, axiom);
    this.ownAxioms.set(theory, axioms);
  }

  /** With the theory itself. */
  ancestorsOf(theory: TheoryEntry): ReadonlySet<TheoryEntry> {
    let ancestors = this.ancestors.get(theory.key);
    if (!ancestors) {
      ancestors = new Set([this.include(theory)]);
      for (const ancestor of ancestors)
        for (const parent of ancestor.parents) ancestors.add(this.include(parent));
      this.ancestors.set(theory.key, ancestors);
    }
    return ancestors;
  }

  /** Whether `other` is `theory` or an ancestor of it. */
  sees(theory: TheoryEntry, other: TheoryEntry): boolean {
    return this.ancestorsOf(theory).has(this.include(other));
  }

  axiomsDeclaredBy(theories: readonly TheoryEntry[]): Axiom[] {
    const distinct = new Set(theories.map(theory => this.include(theory)));
    return [...distinct].flatMap(theory => this.ownAxioms.get(theory) ?? []);
  }

  private lookup<T>(
    table: Map<string, Declaration<T>[]>,
    theory: TheoryEntry,
    name: string,
  ): Declaration<T> | undefined {
    const ancestors = this.ancestorsOf(theory);
    return table.get(name)?.find(declaration => ancestors.has(declaration.theory));
  }

  axiom(theory: TheoryEntry, name: string): Axiom | undefined {
    return this.lookup(this.axiomsByName, theory, name);
  }
  type(theory: TheoryEntry, name: string): Declaration<number> | undefined {
    return this.lookup(this.types, theory, name);
  }
  constant(theory: TheoryEntry, name: string): Declaration<Uint8Array> | undefined {
    return this.lookup(this.constants, theory, name);
  }
  /** The theory that declares the item's constant or type. */
  ownerOf(theory: TheoryEntry, item: NodeId): TheoryEntry | undefined {
    const name = this.bench.nameOf(item);
    const isType = this.bench.store.tag(item) === Tag.Ty;
    return (isType ? this.type(theory, name) : this.constant(theory, name))?.theory;
  }

  /** All that the theory sees. Their order depends on that theory alone, and so does every result. */
  axiomsOf(theory: TheoryEntry): Axiom[] {
    const ordered = new Set<TheoryEntry>();
    const include = (some: TheoryEntry): TheoryEntry => this.include(some);
    function* visit(current: TheoryEntry): Recursion<void> {
      for (const parent of current.parents.map(include))
        if (!ordered.has(parent)) yield visit(parent);
      ordered.add(current);
    }
    run(visit(include(theory)));
    return this.axiomsDeclaredBy([...ordered]);
  }

  /** With its variables numbered, so that two declarations can be compared. */
  constantType(theory: TheoryEntry, name: string): TypeId | undefined {
    const constant = this.constant(theory, name);
    if (constant && !this.constantTypes.has(constant)) {
      const type = this.bench.read<TypeId>(constant.value, 'type');
      this.constantTypes.set(constant, this.bench.renumberTypes(type));
    }
    return constant && this.constantTypes.get(constant);
  }

  /** In normal form, as the kernel uses it. */
  propositionOf(axiom: Axiom): TermId {
    const prop =
      this.propositions.get(axiom) ??
      this.bench.terms.normalise(this.bench.read(axiom.value, 'proposition'));
    this.propositions.set(axiom, prop);
    return prop;
  }

  itemOf(theory: TheoryEntry, constant: NodeId): Item {
    const { bench } = this;
    const s = bench.store;
    const matching = bench.match(
      this.constantType(theory, bench.nameOf(constant)) ?? NIL,
      s.right(constant),
    );
    return s.make(Tag.Ct, s.left(constant), s.list([...(matching?.values() ?? [])]));
  }

  /** Every constant and constructed type in `root`. A sort counts as the constants of its classes. */
  itemsIn(theory: TheoryEntry, root: NodeId): Item[] {
    const s = this.bench.store;
    const items: Item[] = [];
    const nodes = new Set([root]);
    for (const node of nodes) {
      const tag = s.tag(node);
      if (tag === Tag.Tv)
        items.push(
          ...s
            .classesOf(s.right(node))
            .map(name => s.make<Item>(Tag.Ct, s.constOfClass(name), s.list([node]))),
        );
      if (tag === Tag.Ty) items.push(node as Item);
      if (tag === Tag.Ct) items.push(this.itemOf(theory, node));
      if (tag > Tag.Bv) nodes.add(s.left(node)).add(s.right(node));
    }
    return items;
  }
}
