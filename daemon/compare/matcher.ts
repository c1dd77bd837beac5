// Proposes the instance at which a pattern equals a term. It decides nothing.
import { type NodeId, Tag, type TermId, type TypeId } from '../kernel/index.js';
import type { Matching, Workbench } from '../terms/index.js';

/** What the variables of a pattern stand for. */
export interface Instance {
  readonly types: Matching;
  readonly terms: ReadonlyMap<TermId, TermId>;
}

/** For one statement of an answer. A shared term can take exponentially many, and hold a grader up. */
export const MAX_SEARCH_STEPS = 2_000_000;

type Pair = readonly [pattern: TermId, term: TermId];

/**
 * Finds an instance of patterns that is equal to terms, all closed and in normal form. The search
 * may miss one, and needs no trust: its result is put into the patterns and compared.
 */
export class Matcher {
  private readonly types: Matching = new Map();
  private readonly terms = new Map<TermId, TermId>();
  /** The variables that stand for bound ones, on the side of the patterns and on that of the terms. */
  private readonly bound = new Map<TermId, TermId>();
  private readonly postponed: Pair[] = [];

  /** The `functions` are the variables that may stand for an abstraction over their arguments. */
  constructor(
    private readonly bench: Workbench,
    private readonly functions: ReadonlySet<TermId>,
  ) {}

  match(patterns: readonly NodeId[], terms: readonly NodeId[]): Instance | undefined {
    if (patterns.length !== terms.length) return undefined;
    const todo = patterns.map((pattern, i) => [pattern as TermId, terms[i] as TermId] as Pair);
    const seen = new Set<string>();
    while (todo.length > 0) {
      const pair = todo.pop() as Pair;
      if (seen.has(pair.join())) continue;
      seen.add(pair.join());
      const parts = this.step(pair);
      if (!parts) return undefined;
      todo.push(...parts);
    }
    const byArity = this.postponed.toSorted(([a], [b]) => this.rank(a) - this.rank(b));
    if (!byArity.every(pair => this.solve(pair))) return undefined;
    const isInstance = patterns.every((pattern, i) => this.instantiate(pattern) === terms[i]);
    return isInstance ? { types: this.types, terms: this.terms } : undefined;
  }

  /** A function that is applied to variables alone is determined, so those pairs come first. */
  private rank(pattern: TermId): number {
    const args = this.bench.spine(pattern)[1];
    return Number(!this.bench.areDistinctVariables(args, Tag.Fv));
  }

  private step([pattern, term]: Pair): readonly Pair[] | undefined {
    const { bench } = this;
    const s = bench.store;
    const tag = s.tag(pattern);
    if (tag === Tag.Tv || s.tag(term) === Tag.Tv)
      return tag === s.tag(term) && this.matchType(pattern, term) ? [] : undefined;
    if (this.bound.has(pattern)) return [];
    const [head, args] = bench.spine(pattern);
    const isOverBound = args.length > 0 && args.every(arg => this.bound.has(arg));
    const isVariable = s.tag(head) === Tag.Fv && !this.bound.has(head);
    if (isVariable && (args.length === 0 || isOverBound || this.functions.has(head))) {
      if (!this.matchType(bench.typeOf(pattern), bench.typeOf(term))) return undefined;
      this.postponed.push([pattern, term]);
      return [];
    }
    if (tag === Tag.Abs || s.tag(term) === Tag.Abs) return this.underBinder(pattern, term);
    if (tag !== s.tag(term)) return undefined;
    if (tag === Tag.Ct)
      return s.left(pattern) === s.left(term) && this.matchType(s.right(pattern), s.right(term))
        ? []
        : undefined;
    return [
      [s.right(pattern), s.right(term)],
      [s.left(pattern), s.left(term)],
    ];
  }

  private underBinder(pattern: TermId, term: TermId): Pair[] | undefined {
    const { bench } = this;
    const s = bench.store;
    const types = [bench.typeOf(pattern), bench.typeOf(term)];
    if (!types.every(type => s.isFun(type)) || !this.matchType(types[0], types[1]))
      return undefined;
    const [own, other] = types.map(type => bench.newVariable(s.domain(type)));
    this.bound.set(own, other);
    return [[bench.terms.apply(pattern, own), bench.terms.apply(term, other)]];
  }

  private matchType(pattern: NodeId, type: NodeId): boolean {
    const matching = this.bench.match(pattern, type);
    for (const [variable, image] of matching ?? []) {
      if ((this.types.get(variable) ?? image) !== image) return false;
      this.types.set(variable, image);
    }
    return matching !== undefined;
  }

  private solve([pattern, term]: Pair): boolean {
    const { bench } = this;
    const [head, args] = bench.spine(pattern);
    if (this.terms.has(head)) return true;
    const abstract = (body: TermId, arg: TermId): TermId => {
      const image = this.instantiate(arg);
      return bench.terms.abstract(image, bench.typeOf(image), body);
    };
    const value = args.reduceRight(abstract, term);
    // A value of another type could keep the comparison from ending.
    const type = bench.instantiate(bench.store.right<TypeId>(head), this.types);
    this.terms.set(head, value);
    return bench.typeOf(value) === type;
  }

  private instantiate<T extends NodeId>(pattern: T): T {
    const { bench } = this;
    const typed = (node: NodeId): TermId => bench.instantiate(node, this.types) as TermId;
    const images = [...this.terms, ...this.bound].map(
      ([variable, value]) => [typed(variable), value] as const,
    );
    return bench.terms.rewrite(typed(pattern), new Map(images)) as NodeId as T;
  }
}
