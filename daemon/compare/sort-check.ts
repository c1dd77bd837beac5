// Decides whether a type that an answer chooses has the sort that the goal asks for.
import { type Arity, type NodeId, type Sort, Tag, type TypeId } from '../kernel/index.js';
import type { Fact } from '../ledger/entries.js';
import type { Comparison } from './comparison.js';
import { append } from '../base/lists.js';
import { isWellFormed } from '../reliance/index.js';
import { type Recursion, run, type Workbench } from '../terms/index.js';

/** An instance of a class, with the answer's fact that proves it unless it is a library's. */
interface Instance {
  readonly arity: Arity;
  readonly fact?: Fact;
}

/** The facts of the answer that a type's membership rests on, or nothing if it is no member. */
type Evidence = readonly Fact[] | undefined;

/**
 * Whether a type has a sort. An arity that a theory declares is only its word, so this believes those
 * of the task's libraries, and else asks for a fact of the answer, which the caller must audit.
 */
export class SortCheck {
  private readonly bench: Workbench;
  private readonly supers = new Map<string, string[]>();
  private readonly instances = new Map<string, Instance[]>();
  private readonly known = new Map<string, Evidence>();

  constructor(comparison: Comparison, goal: Fact, disproof: Fact) {
    const { task, answer } = comparison;
    this.bench = task.bench;
    const { lineage } = goal.entry.theory;
    for (const theory of task.theories.filter(own => lineage.includes(own.lineage))) {
      if (task.ownsTheory(theory)) continue;
      for (const [sub, sup] of theory.message.subclasses) append(this.supers, sub, sup);
      for (const arity of theory.message.arities) append(this.instances, arity[0], { arity });
    }
    for (const fact of answer.ownFacts) {
      const isVisible = disproof.entry.theory.lineage.includes(fact.entry.theory.lineage);
      const isUsable = isVisible && !fact.conditional && isWellFormed(fact.entry);
      const prop = isUsable ? answer.statementOf(fact.entry)?.prop : undefined;
      const type = prop && this.bench.memberOf(prop);
      if (prop && type) this.addFact(fact, type, this.bench.nameOf(this.bench.store.left(prop)));
    }
  }

  hasSort(type: TypeId, sort: Sort): Evidence {
    return run(this.hasAll(sort.map(name => [type, name])));
  }

  /** Some type without arguments must have it. */
  isInhabited(sort: Sort): Evidence {
    const s = this.bench.store;
    if (sort.every(name => name === 'HOL.type' || name === 'IFOL.term')) return [];
    const grounds = [...this.instances].filter(([, [{ arity }]]) => arity[1].length === 0);
    return grounds
      .map(([name]) => this.hasSort(s.ty(s.name(name), s.list([])), sort))
      .find(evidence => evidence !== undefined);
  }

  private addFact(fact: Fact, type: TypeId, classConstant: string): void {
    const { bench } = this;
    const s = bench.store;
    if (s.tag(type) !== Tag.Ty) return;
    const args = s.items(s.right(type));
    if (!bench.areDistinctVariables(args)) return;
    const domain = args.map(arg => s.classesOf(s.right(arg)));
    const arity: Arity = [bench.nameOf(type), domain, classConstant.replace(/_class$/, '')];
    append(this.instances, arity[0], { arity, fact });
  }

  private implies(sub: string, sup: string): boolean {
    const above = new Set([sub]);
    for (const name of above) for (const next of this.supers.get(name) ?? []) above.add(next);
    return above.has(sup);
  }

  private *hasAll(demands: readonly (readonly [NodeId, string])[]): Recursion<Evidence> {
    const facts = new Set<Fact>();
    for (const [type, name] of demands) {
      const key = `${type} ${name}`;
      if (!this.known.has(key)) this.known.set(key, yield this.hasClass(type, name));
      const evidence = this.known.get(key);
      if (!evidence) return undefined;
      for (const fact of evidence) facts.add(fact);
    }
    return [...facts];
  }

  private *hasClass(type: NodeId, name: string): Recursion<Evidence> {
    const s = this.bench.store;
    // The standard logics put every type into their base class, but for HOL not `prop`.
    if (name === 'IFOL.term') return [];
    if (s.tag(type) === Tag.Tv) {
      const classes = s.classesOf(s.right(type));
      const isBase = name === 'HOL.type' && classes.length > 0;
      return isBase || classes.some(own => this.implies(own, name)) ? [] : undefined;
    }
    const args = s.items(s.right(type));
    if (name === 'HOL.type')
      return type === s.prop ? undefined : yield this.hasAll(args.map(arg => [arg, name]));
    for (const { arity, fact } of this.instances.get(this.bench.nameOf(type)) ?? []) {
      if (!this.implies(arity[2], name)) continue;
      const demands = args.flatMap((arg, i) => arity[1][i].map(own => [arg, own] as const));
      const evidence = yield this.hasAll(demands);
      if (evidence) return fact ? [fact, ...evidence] : evidence;
    }
    return undefined;
  }
}
