// Decides which definitions overlap or lie on a cycle, and so count as plain axioms.
import { readable } from '../print/names.js';
import { append } from '../base/lists.js';
import { type Axiom, type Item, type Recursion, run, type Workbench } from '../terms/index.js';
import { itemName, type Shapes } from './shapes.js';

/** A longer cycle is shown by its start. */
const MAX_NAMES = 20;
/** Each definition can double the residue of the one before. */
const MAX_RESIDUE = 2000;

export interface Definition {
  readonly axiom: Axiom;
  readonly item: Item;
  /** What it unfolds to. */
  readonly uses: readonly Item[];
}

/** Definitions by the constant or type that they define. */
export class DefinitionIndex {
  readonly all: Definition[] = [];
  private readonly byHead = new Map<number, Definition[]>();

  constructor(
    private readonly bench: Workbench,
    shapes: Shapes,
    axioms: readonly Axiom[],
  ) {
    for (const axiom of axioms) {
      const { defines, uses } = shapes.of(axiom);
      // The morphisms of a type definition depend on its type, which comes first.
      for (const item of defines)
        this.all.push({ axiom, item, uses: item === defines[0] ? uses : [defines[0]] });
    }
    for (const definition of this.all)
      append(this.byHead, this.bench.headOf(definition.item), definition);
  }

  /** Those of any instance of the constant or type. */
  withHeadOf(item: Item): readonly Definition[] {
    return this.byHead.get(this.bench.headOf(item)) ?? [];
  }
  overlapping(item: Item): Definition[] {
    return this.withHeadOf(item).filter(other => this.bench.overlap(item, other.item));
  }
}

/** Some definitions must go before the search can go on. */
class Conflict extends Error {
  constructor(
    readonly axioms: readonly Axiom[],
    reason: string,
  ) {
    super(reason);
  }
}

/**
 * Finds the axioms that keep a set of definitions from being a definitional theory in the sense of
 * Kunčar and Popescu: no two overlap, and unfolding ends at every instance.
 *
 * Each definition is unfolded as far as matching goes. What remains, its residue, may unfold further
 * at an instance, and then by a definition of one instance of an overloaded constant. The residue of
 * such a definition must be at distinct type variables, or lead only to definitions without one. Each
 * further round then takes a type constructor off the arguments, so there are finitely many rounds.
 * A definition for all instances may have any residue: whatever uses it inherits that.
 */
export class ConflictSearch {
  private readonly reasons = new Map<Axiom, string>();
  private readonly index: DefinitionIndex;
  private readonly residues = new Map<Definition, readonly Item[]>();
  private readonly unfolded = new Map<Item, readonly Item[]>();
  /** The definitions that are being unfolded. Each leads to an instance of the next. */
  private readonly path = new Set<Definition>();

  constructor(
    private readonly bench: Workbench,
    private readonly shapes: Shapes,
    private readonly axioms: readonly Axiom[],
  ) {
    this.index = new DefinitionIndex(
      bench,
      shapes,
      axioms.filter(axiom => shapes.of(axiom).kind !== 'irregular'),
    );
  }

  /** The axioms that are not new are known to be in order among themselves. */
  run(isNew: (axiom: Axiom) => boolean): Map<Axiom, string> {
    const reached = new Set(this.index.all.filter(({ axiom }) => isNew(axiom)));
    const isPartial = reached.size < this.index.all.length;
    for (const definition of reached) this.findOverlaps(definition);
    const followed = new Set<Item>();
    for (const definition of reached) {
      const residue = this.findCycles(definition);
      for (const item of isPartial ? residue : []) {
        if (followed.has(item)) continue;
        followed.add(item);
        for (const next of this.index.overlapping(item)) reached.add(next);
      }
    }
    this.findMixedLogics();
    return this.reasons;
  }

  private findOverlaps(definition: Definition): void {
    const blame = ({ axiom, item }: Definition, rival: Definition): void => {
      const both = `both define ${itemName(this.bench, item)}`;
      if (!this.reasons.has(axiom))
        this.reasons.set(axiom, `it overlaps with ${readable(rival.axiom.name)}: ${both}`);
    };
    for (const rival of this.index.withHeadOf(definition.item)) {
      if (rival.axiom === definition.axiom || !this.bench.overlap(definition.item, rival.item))
        continue;
      blame(definition, rival);
      blame(rival, definition);
    }
  }

  /** Returns the residue, which is empty if the definition has turned out plain. */
  private findCycles(definition: Definition): readonly Item[] {
    while (!this.reasons.has(definition.axiom)) {
      try {
        return run(this.residueOf(definition));
      } catch (error) {
        if (!(error instanceof Conflict)) throw error;
        for (const axiom of error.axioms) this.reasons.set(axiom, error.message);
        this.path.clear();
      }
    }
    return [];
  }

  /** Each of the two has a model, but together they are stronger than either. */
  private findMixedLogics(): void {
    const logical = this.axioms.filter(axiom => (this.shapes.of(axiom).logic ?? 'Pure') !== 'Pure');
    if (new Set(logical.map(axiom => this.shapes.of(axiom).logic === 'HOL')).size < 2) return;
    for (const axiom of logical)
      this.reasons.set(axiom, 'the theory mixes the axioms of HOL with those of FOL or ZF');
  }

  private *residueOf(definition: Definition): Recursion<readonly Item[]> {
    const known = this.residues.get(definition);
    if (known) return known;
    if (this.path.has(definition)) throw this.cycleAt(definition);
    this.path.add(definition);
    const residue: Item[] = [];
    for (const item of yield this.unfoldAll(definition.uses)) {
      if (this.isGeneral(definition.item) || this.isGeneral(item)) residue.push(item);
      else yield this.demandEnd(definition, item);
    }
    if (residue.length > MAX_RESIDUE)
      throw new Conflict(
        [definition.axiom],
        'it depends on too many instances to rule out a cycle',
      );
    this.path.delete(definition);
    this.residues.set(definition, residue);
    return residue;
  }

  private isGeneral(item: Item): boolean {
    const s = this.bench.store;
    return this.bench.areDistinctVariables(s.items(s.right(item)));
  }

  private cycleAt(definition: Definition): Conflict {
    const path = [...this.path];
    const cycle = [...path.slice(path.indexOf(definition)), definition];
    const names = cycle.map(({ item }) => itemName(this.bench, item));
    const shown = names.length > MAX_NAMES ? [...names.slice(0, MAX_NAMES), '…'] : names;
    return new Conflict(
      cycle.map(({ axiom }) => axiom),
      `it is part of the cycle ${shown.join(' → ')}`,
    );
  }

  /** Unfolding must end with the next round, whatever the instance of `item`. */
  private *demandEnd(user: Definition, item: Item): Recursion<readonly Item[]> {
    for (const next of this.candidates(item)) {
      if (!this.bench.overlap(next.item, item)) continue;
      if (this.path.has(next)) throw this.doubt(next, user.item);
      if ((yield this.residueOf(next)).length > 0) throw this.doubt(user, item);
    }
    return [];
  }

  private doubt({ axiom }: Definition, item: Item): Conflict {
    return new Conflict(
      [axiom],
      `it depends on ${itemName(this.bench, item)} at a type that is only partly defined, so a cycle cannot be ruled out`,
    );
  }

  private candidates(item: Item): Definition[] {
    return this.index.withHeadOf(item).filter(({ axiom }) => !this.reasons.has(axiom));
  }

  private *unfoldAll(items: readonly Item[]): Recursion<readonly Item[]> {
    const residue = new Set<Item>();
    for (const item of items) {
      const own = this.unfolded.get(item) ?? (yield this.unfold(item));
      this.unfolded.set(item, own);
      for (const rest of own) residue.add(rest);
    }
    return [...residue];
  }

  private *unfold(item: Item): Recursion<readonly Item[]> {
    const { bench } = this;
    const candidates = this.candidates(item);
    for (const definition of candidates) {
      const matching = bench.match(definition.item, item);
      if (!matching) continue;
      const residue = yield this.residueOf(definition);
      return yield this.unfoldAll(residue.map(rest => bench.instantiate(rest, matching)));
    }
    return candidates.some(definition => bench.overlap(definition.item, item)) ? [item] : [];
  }
}
