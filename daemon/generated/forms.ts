// What the equations look like that Isabelle's tools assert for code generation. The forms follow
// Tools/Quickcheck/{exhaustive,narrowing}_generators.ML and Tools/Predicate_Compile in HOL.
import { Tag, type TermId, type TypeId } from '../kernel/index.js';
import type { Workbench } from '../terms/index.js';

/** `head args = right` in HOL. */
export interface Equation {
  readonly head: TermId;
  readonly args: readonly TermId[];
  readonly right: TermId;
}

export type Tool = 'quickcheck' | 'predicate compiler';

/** One production: the parts of a term that must have the form too, unless the term lacks it. */
type Production = (term: TermId) => readonly TermId[] | undefined;

const MONAD = '^(Predicate|Random_Pred|Limited_Sequence|Random_Sequence|Quickcheck_Exhaustive)';
const monadic = (operation: string): RegExp => new RegExp(`${MONAD}\\.(\\w+_)?(${operation})$`);
const BIND = monadic('bind');
const SINGLE = monadic('single');
const EMPTY = monadic('empty');
const PLUS = monadic('union|plus');
const CASE_PAIR = 'Product_Type.prod.case_prod';

export class GeneratorForms {
  constructor(private readonly bench: Workbench) {}

  formulaOf(prop: TermId): TermId | undefined {
    return this.bench.argumentsOf(prop, 'HOL.Trueprop', 1)?.[0];
  }

  equation(prop: TermId): Equation | undefined {
    const sides = this.bench.argumentsOf(this.formulaOf(prop), 'HOL.eq', 2);
    if (!sides) return undefined;
    const [head, args] = this.bench.spine(sides[0]);
    return { head, args, right: sides[1] };
  }

  /** The tool that would write this right side for these arguments. */
  toolOf(equation: Equation): Tool | undefined {
    if (this.isNarrowing(equation) || this.isExhaustive(equation)) return 'quickcheck';
    return this.isCompiledPredicate(equation) ? 'predicate compiler' : undefined;
  }

  /** The body under all `λ`, including those that take a tuple apart. */
  underBinders(term: TermId): TermId {
    const s = this.bench.store;
    let body = term;
    for (;;) {
      const inner =
        s.tag(body) === Tag.Abs
          ? s.right<TermId>(body)
          : this.bench.argumentsOf(body, CASE_PAIR, 1)?.[0];
      if (inner === undefined) return body;
      body = inner;
    }
  }

  /** Whether the function ends in `'a Predicate.pred`. */
  yieldsPredicate(head: TermId): boolean {
    const s = this.bench.store;
    let type = s.right<TypeId>(head);
    while (s.isFun(type)) type = s.range(type);
    return s.tag(type) === Tag.Ty && this.bench.nameOf(type) === 'Predicate.pred';
  }

  /** A datatype may have more constructors than the stack is deep. */
  private derives(root: TermId, production: Production): boolean {
    const todo = new Set([root]);
    for (const term of todo) {
      const parts = production(term);
      if (!parts) return false;
      for (const part of parts) todo.add(part);
    }
    return true;
  }

  private is(term: TermId | undefined, constant: string | RegExp): boolean {
    return this.bench.argumentsOf(term, constant, 0) !== undefined;
  }

  /** Inside an instantiation, a variable stands for the constant that is being defined. */
  private isAtom(term: TermId): boolean {
    const tag = this.bench.store.tag(term);
    return tag === Tag.Ct || tag === Tag.Fv;
  }

  /** `g = sum (cons C) (apply (apply (cons D) g₁) g₂)` */
  private isNarrowing({ args, right }: Equation): boolean {
    const { bench } = this;
    const production: Production = term => {
      const applied = bench.argumentsOf(term, 'Quickcheck_Narrowing.apply', 2);
      if (applied) return this.isAtom(applied[1]) ? [applied[0]] : undefined;
      const constructor = bench.argumentsOf(term, 'Quickcheck_Narrowing.cons', 1);
      if (constructor) return bench.store.tag(constructor[0]) === Tag.Ct ? [] : undefined;
      return bench.argumentsOf(term, 'Quickcheck_Narrowing.sum', 2);
    };
    return args.length === 0 && this.derives(right, production);
  }

  /**
   * `g f i = (if 0 < i then f C orelse g₁ (λx. f (D x)) (i - 1) else None)`. `full_exhaustive`
   * pairs each value with its term, and `bounded_forall` has `∧` and `True`.
   */
  private isExhaustive({ args, right }: Equation): boolean {
    const { bench } = this;
    if (args.length !== 2 || !bench.areDistinctVariables(args, Tag.Fv)) return false;
    const [test, size] = args;
    const [guard, cases, otherwise] = bench.argumentsOf(right, 'HOL.If', 3) ?? [];
    const [zero, bound] = bench.argumentsOf(guard, 'Orderings.ord_class.less', 2) ?? [];
    if (bound !== size || !this.is(zero, 'Groups.zero_class.zero')) return false;
    const isForall = this.is(otherwise, 'HOL.True');
    if (!isForall && !this.is(otherwise, 'Option.option.None')) return false;
    const production: Production = term => {
      const both = bench.argumentsOf(
        term,
        isForall ? 'HOL.conj' : 'Quickcheck_Exhaustive.orelse',
        2,
      );
      if (both) return both;
      const [head, operands] = bench.spine(term);
      if (head === test) return operands.length === 1 ? [] : undefined;
      const [from, one] = bench.argumentsOf(operands[1], 'Groups.minus_class.minus', 2) ?? [];
      const isCall =
        this.isAtom(head) &&
        operands.length === 2 &&
        from === size &&
        this.is(one, 'Groups.one_class.one');
      return isCall ? [this.underBinders(operands[0])] : undefined;
    };
    return this.derives(cases, production);
  }

  /**
   * `p x y = bind (single (x, y)) k₁ ⊔ bind (single (x, y)) k₂` in one of the compiler's monads,
   * perhaps under a limit on the depth or a case distinction on an input.
   */
  private isCompiledPredicate({ head, args, right }: Equation): boolean {
    const { bench } = this;
    const s = bench.store;
    const isLattice = this.yieldsPredicate(head);
    const production: Production = term => {
      const clause = bench.argumentsOf(term, BIND, 2);
      if (clause) return bench.argumentsOf(clause[0], SINGLE, 1) && [];
      if (this.is(term, isLattice ? 'Orderings.bot_class.bot' : EMPTY)) return [];
      const both = bench.argumentsOf(term, isLattice ? 'Lattices.sup_class.sup' : PLUS, 2);
      if (both) return both;
      const limited = bench.argumentsOf(term, 'HOL.If', 3);
      if (limited) {
        const [depth, zero] = bench.argumentsOf(limited[0], 'HOL.eq', 2) ?? [];
        const isLimit = args.includes(depth) && this.is(zero, 'Groups.zero_class.zero');
        return isLimit ? limited.slice(1) : undefined;
      }
      const operands = bench.spine(term)[1];
      const isSwitch =
        operands.length > 1 &&
        bench.argumentsOf(term, /\.case_[^.]+$/, operands.length) !== undefined &&
        [Tag.Fv, Tag.Bv].includes(s.tag(operands[operands.length - 1]));
      return isSwitch ? operands.slice(0, -1).map(branch => this.underBinders(branch)) : undefined;
    };
    const isInput: Production = term =>
      s.tag(term) === Tag.Fv ? [] : bench.argumentsOf(term, 'Product_Type.Pair', 2);
    return args.every(arg => this.derives(arg, isInput)) && this.derives(right, production);
  }

  /**
   * Whether these are the rules that `code_pred [inductify]` asserts: for each predicate its
   * introduction rules together with their case rule. A case rule alone is the goal of `code_pred`,
   * and so the user's to prove.
   */
  areAssertedRules(props: readonly TermId[]): boolean {
    const { bench } = this;
    const introduced = new Set<string>();
    const eliminated = new Set<string>();
    for (const prop of props) {
      const [all, conclusion] = bench.splitRule(prop);
      const premises = all.filter(premise => !bench.memberOf(premise));
      const formula = this.formulaOf(conclusion);
      const isCaseRule = formula !== undefined && bench.store.tag(formula) === Tag.Fv;
      const predicate = this.predicateOf(isCaseRule ? premises.at(0) : conclusion);
      if (predicate === undefined) return false;
      if (isCaseRule) eliminated.add(predicate);
      if (!isCaseRule || premises.length === 1) introduced.add(predicate);
    }
    return introduced.size === eliminated.size && [...introduced].every(p => eliminated.has(p));
  }

  private predicateOf(prop: TermId | undefined): string | undefined {
    const formula = prop && this.formulaOf(prop);
    if (!formula) return undefined;
    const [head] = this.bench.spine(formula);
    return this.bench.store.tag(head) === Tag.Ct ? this.bench.nameOf(head) : undefined;
  }
}
