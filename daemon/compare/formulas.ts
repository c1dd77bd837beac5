// Decides what a statement says as a formula of HOL or FOL, and what its contrary is.
import { NIL, Tag, type TermId, type TypeId } from '../kernel/index.js';
import { type Recursion, run, type Workbench } from '../terms/index.js';

/** A formula without its outer `∀`, and the variables that stand for them. */
export interface Matrix {
  readonly body: TermId;
  readonly variables: readonly TermId[];
}

const HOL = { prefix: 'HOL', truth: 'HOL.bool', imp: 'implies', iff: 'eq' };
const FOL = { prefix: 'IFOL', truth: 'IFOL.o', imp: 'imp', iff: 'iff' };
const SHARED = ['Not', 'False', 'All', 'Ex', 'conj', 'eq'];

/** The formulas of HOL or FOL. Every step here is valid in intuitionistic logic too. */
export class Formulas {
  private readonly truth: TypeId;

  private constructor(
    private readonly bench: Workbench,
    private readonly logic: typeof HOL,
  ) {
    this.truth = bench.store.ty(bench.store.name(logic.truth), NIL);
  }

  /** `standard` are the constants that have their standard meaning. */
  static of(bench: Workbench, standard: ReadonlySet<string>): Formulas | undefined {
    const logic = [HOL, FOL].find(({ prefix, imp, iff }) =>
      [...SHARED, imp, iff].every(name => standard.has(`${prefix}.${name}`)),
    );
    return logic && new Formulas(bench, logic);
  }

  /** The formula that says what a proposition of Pure says. */
  atomize(prop: TermId): TermId | undefined {
    return run(this.atomizing(prop));
  }

  exists(variable: TermId, body: TermId): TermId {
    return this.apply('Ex', this.bench.lambda(variable, body));
  }

  not(formula: TermId): TermId {
    return this.apply('Not', formula);
  }

  /** A formula that cannot hold if this one does. `∃x. A ∧ ¬ B` gives `∀x. A ⟶ B`. */
  contrary(formula: TermId): TermId {
    return run(this.contradicting(formula));
  }

  /** With `A ∧ B ⟶ C` as `A ⟶ B ⟶ C`, and the `∀` of conclusions taken off too. */
  matrix(formula: TermId): Matrix {
    const variables: TermId[] = [];
    const premises: TermId[] = [];
    let rest = formula;
    for (;;) {
      const instance = this.instance('All', rest);
      const sides = this.argumentsOf(rest, this.logic.imp, 2);
      if (instance) variables.push(instance[0]);
      else if (sides) for (const conjunct of this.conjuncts(sides[0])) premises.push(conjunct);
      else break;
      rest = (instance ?? sides ?? [])[1];
    }
    const body = premises.reduceRight(
      (right, left) => this.apply(this.logic.imp, left, right),
      rest,
    );
    return { body, variables };
  }

  private conjuncts(formula: TermId): TermId[] {
    const conjuncts: TermId[] = [];
    const seen = new Set<TermId>();
    const todo = [formula];
    while (todo.length > 0) {
      const part = todo.pop() as TermId;
      if (seen.has(part)) continue;
      seen.add(part);
      const sides = this.argumentsOf(part, 'conj', 2);
      if (sides) todo.push(sides[1], sides[0]);
      else conjuncts.push(part);
    }
    return conjuncts;
  }

  private argumentsOf(term: TermId, name: string, count: number): TermId[] | undefined {
    return this.bench.argumentsOf(term, `${this.logic.prefix}.${name}`, count);
  }

  /** A new variable, and the body of the quantifier at it. */
  private instance(quantifier: string, formula: TermId): [TermId, TermId] | undefined {
    const { bench } = this;
    const [predicate] = this.argumentsOf(formula, quantifier, 1) ?? [];
    if (predicate === undefined) return undefined;
    const variable = bench.newVariable(bench.store.domain(bench.typeOf(predicate)));
    return [variable, bench.terms.apply(predicate, variable)];
  }

  private apply(name: string, ...args: TermId[]): TermId {
    const s = this.bench.store;
    const type = args.reduceRight((range, arg) => s.fun(this.bench.typeOf(arg), range), this.truth);
    const constant = s.ct(s.name(`${this.logic.prefix}.${name}`), type);
    return args.reduce((fun, arg) => s.app(fun, arg), constant);
  }

  private *atomizing(prop: TermId): Recursion<TermId | undefined> {
    const { bench, logic } = this;
    const s = bench.store;
    bench.terms.step();
    if (s.premiseOf(prop)) {
      const premise = yield this.atomizing(s.premiseOf(prop));
      const conclusion = premise && (yield this.atomizing(s.right(prop)));
      return premise && conclusion && this.apply(logic.imp, premise, conclusion);
    }
    if (s.quantifiedType(prop)) {
      const variable = bench.newVariable(s.quantifiedType(prop));
      const body = yield this.atomizing(bench.terms.apply(s.right(prop), variable));
      return body && this.apply('All', bench.lambda(variable, body));
    }
    const sides = bench.argumentsOf(prop, 'Pure.eq', 2);
    if (!sides) return this.argumentsOf(prop, 'Trueprop', 1)?.[0];
    const type = bench.typeOf(sides[0]);
    if (bench.nodesIn(type).includes(s.prop)) return undefined;
    return this.apply(type === this.truth ? logic.iff : 'eq', ...sides);
  }

  private *contradicting(formula: TermId): Recursion<TermId> {
    const { bench, logic } = this;
    const negated = this.argumentsOf(formula, 'Not', 1);
    if (negated) return negated[0];
    const implication = this.argumentsOf(formula, logic.imp, 2);
    if (implication && this.argumentsOf(implication[1], 'False', 0)) return implication[0];
    const witness = this.instance('Ex', formula);
    if (witness)
      return this.apply('All', bench.lambda(witness[0], yield this.contradicting(witness[1])));
    const both = this.argumentsOf(formula, 'conj', 2);
    if (both) return this.apply(logic.imp, both[0], yield this.contradicting(both[1]));
    return this.not(formula);
  }

  /** Whether the term is a variable that was written in a statement, and none that stands for a bound one. */
  isFree(term: TermId): boolean {
    const s = this.bench.store;
    return s.tag(term) === Tag.Fv && s.tag(s.left(term)) === Tag.Name;
  }
}
