// The standard axioms, and the definitions of the constants that occur in them.
import type { TypeId } from '../kernel/index.js';
import type { Binder, AxiomBuilder, Operator, Term } from './axiom-builder.js';

export type Axioms = Record<string, Term>;

interface Pure {
  readonly b: AxiomBuilder;
  readonly prop: TypeId;
  readonly α: TypeId;
  readonly β: TypeId;
  readonly equiv: Operator;
  readonly every: Binder;
  /** `TYPE('a)` */
  readonly typeα: Term;
  readonly truth: Term;
  /** Rules of a logic: premises and then a conclusion, where a formula stands for its judgement. */
  readonly rules: (judgement: Operator) => Operator;
}

/** The metalogic's vocabulary. Its axioms are the kernel's `eqAxs`. */
export function pure(b: AxiomBuilder): Pure {
  const prop = b.type('prop');
  const α = b.typeVariable("'a");
  const β = b.typeVariable("'b");
  const imp = b.constant('Pure.imp', prop, prop, prop);
  const equiv = b.constant('Pure.eq', α, α, prop);
  const every = b.binder(b.constant('Pure.all', b.fun(α, prop), prop));
  const typeα = b.constant('Pure.type', b.type('itself', α))();
  const truth = every(prop, A => imp(A, A));
  b.define(
    'Pure.prop',
    b.lambda([prop], A => A),
  );
  b.define(
    'Pure.conjunction',
    b.lambda([prop, prop], (A, B) => every(prop, C => imp(imp(A, imp(B, C)), C))),
  );
  b.define(
    'Pure.sort_constraint',
    b.define(
      'Pure.term',
      b.lambda([α], () => truth),
    )(typeα),
    typeα,
  );
  const rules =
    (judgement: Operator): Operator =>
    (...parts) =>
      parts
        .map(part => (part.type === prop ? part : judgement(part)))
        .reduceRight((conclusion, premise) => imp(premise, conclusion));
  return { b, prop, α, β, equiv, every, typeα, truth, rules };
}

export function firstOrder({ b, prop, α, equiv, every, typeα, truth, rules }: Pure): {
  FOL: Axioms;
  ZF: Axioms;
} {
  const o = b.type('IFOL.o');
  const predicate = b.fun(α, o);
  const rule = rules(b.constant('IFOL.Trueprop', o, prop));
  const eq = b.constant('IFOL.eq', α, α, o);
  const False = b.constant('IFOL.False', o)();
  const [and, or, imp] = ['conj', 'disj', 'imp'].map(name => b.constant(`IFOL.${name}`, o, o, o));
  const [all, ex] = ['All', 'Ex'].map(name => b.binder(b.constant(`IFOL.${name}`, predicate, o)));
  const at: Operator = (head, ...args) => b.apply(head, ...args);
  b.define('IFOL.term_class', truth, typeα);
  b.define('IFOL.True', imp(False, False));
  const not = b.define(
    'IFOL.Not',
    b.lambda([o], P => imp(P, False)),
  );
  const iff = b.define(
    'IFOL.iff',
    b.lambda([o, o], (P, Q) => and(imp(P, Q), imp(Q, P))),
  );
  const exOne = b.binder(
    b.define(
      'IFOL.Ex1',
      b.lambda([predicate], F =>
        ex(α, x =>
          and(
            at(F, x),
            all(α, y => imp(at(F, y), eq(y, x))),
          ),
        ),
      ),
    ),
  );
  const [P, Q, R, F, s, t] = b.variables(o, o, o, predicate, α, α);
  const FOL = {
    'IFOL.refl': rule(eq(s, s)),
    'IFOL.subst': rule(eq(s, t), at(F, s), at(F, t)),
    'IFOL.conjI': rule(P, Q, and(P, Q)),
    'IFOL.conjunct1': rule(and(P, Q), P),
    'IFOL.conjunct2': rule(and(P, Q), Q),
    'IFOL.disjI1': rule(P, or(P, Q)),
    'IFOL.disjI2': rule(Q, or(P, Q)),
    'IFOL.disjE': rule(or(P, Q), rule(P, R), rule(Q, R), R),
    'IFOL.impI': rule(rule(P, Q), imp(P, Q)),
    'IFOL.mp': rule(imp(P, Q), P, Q),
    'IFOL.FalseE': rule(False, P),
    'IFOL.allI': rule(
      every(α, x => rule(at(F, x))),
      all(α, x => at(F, x)),
    ),
    'IFOL.spec': rule(
      all(α, x => at(F, x)),
      at(F, s),
    ),
    'IFOL.exI': rule(
      at(F, s),
      ex(α, x => at(F, x)),
    ),
    'IFOL.exE': rule(
      ex(α, x => at(F, x)),
      every(α, x => rule(at(F, x), R)),
      R,
    ),
    'IFOL.eq_reflection': rule(eq(s, t), equiv(s, t)),
    'IFOL.iff_reflection': rule(iff(P, Q), equiv(P, Q)),
    'FOL.classical': rule(rule(not(P), P), P),
  };

  const i = b.type('ZF_Base.i');
  const property = b.fun(i, o);
  const relation = b.fun(i, i, o);
  const family = b.fun(i, i);
  const primitive = (name: string, ...types: TypeId[]): Operator =>
    b.constant(`ZF_Base.${name}`, ...types);
  const define = (name: string, types: TypeId[], body: Operator): Operator =>
    b.define(`ZF_Base.${name}`, b.lambda(types, body));
  /** For an operator that takes a set and then a function of `arity` sets. */
  const over =
    (operator: Operator, arity = 1) =>
    (set: Term, body: Operator): Term =>
      operator(set, b.lambda(Array<TypeId>(arity).fill(i), body));
  const mem = primitive('mem', i, i, o);
  const empty = primitive('zero', i)();
  const infinite = primitive('Inf', i)();
  const power = primitive('Pow', i, i);
  const union = primitive('Union', i, i);
  const image = primitive('PrimReplace', i, relation, i);
  const allIn = over(
    define('Ball', [i, property], (A, G) => all(i, x => imp(mem(x, A), at(G, x)))),
  );
  const exIn = over(define('Bex', [i, property], (A, G) => ex(i, x => and(mem(x, A), at(G, x)))));
  const subset = define('Subset', [i, i], (A, B) => allIn(A, x => mem(x, B)));
  const replace = over(
    define('Replace', [i, relation], (A, G) =>
      over(image, 2)(A, (x, y) =>
        and(
          exOne(i, z => at(G, x, z)),
          at(G, x, y),
        ),
      ),
    ),
    2,
  );
  const map = over(define('RepFun', [i, family], (A, f) => replace(A, (x, y) => eq(y, at(f, x)))));
  const filter = over(
    define('Collect', [i, property], (A, G) => replace(A, (x, y) => and(eq(x, y), at(G, x)))),
  );
  const both = define('Upair', [i, i], (u, v) =>
    replace(power(power(empty)), (x, y) =>
      or(and(eq(x, empty), eq(y, u)), and(eq(x, power(empty)), eq(y, v))),
    ),
  );
  const join = define('Un', [i, i], (A, B) => union(both(A, B)));
  const insert = define('cons', [i, i], (x, A) => join(both(x, x), A));
  const successor = define('succ', [i], x => insert(x, x));
  const setOf: Operator = (...members) =>
    members.reduceRight((rest, member) => insert(member, rest), empty);
  const pair = define('Pair', [i, i], (x, y) => setOf(setOf(x, x), setOf(x, y)));
  const sum = define('Sigma', [i, family], (A, B) =>
    union(map(A, x => union(map(at(B, x), y => setOf(pair(x, y)))))),
  );
  const domain = define('domain', [i], r => replace(r, (p, x) => ex(i, y => eq(p, pair(x, y)))));
  const isFunction = define('function', [i], r =>
    all(i, x =>
      all(i, y =>
        imp(
          mem(pair(x, y), r),
          all(i, z => imp(mem(pair(x, z), r), eq(y, z))),
        ),
      ),
    ),
  );
  const product = define('Pi', [i, family], (A, B) =>
    filter(power(sum(A, B)), f => and(subset(A, domain(f)), isFunction(f))),
  );
  const [A, B, G, H] = b.variables(i, i, relation, family);
  const isFunctional = allIn(A, x =>
    all(i, y => all(i, z => imp(and(at(G, x, y), at(G, x, z)), eq(y, z)))),
  );
  const ZF = {
    'ZF_Base.extension': rule(iff(eq(A, B), and(subset(A, B), subset(B, A)))),
    'ZF_Base.Union_iff': rule(
      iff(
        mem(A, union(B)),
        exIn(B, x => mem(A, x)),
      ),
    ),
    'ZF_Base.Pow_iff': rule(iff(mem(A, power(B)), subset(A, B))),
    'ZF_Base.infinity': rule(
      and(
        mem(empty, infinite),
        allIn(infinite, x => mem(successor(x), infinite)),
      ),
    ),
    'ZF_Base.foundation': rule(
      or(
        eq(A, empty),
        exIn(A, x => allIn(x, y => not(mem(y, A)))),
      ),
    ),
    'ZF_Base.replacement': rule(
      isFunctional,
      iff(
        mem(B, image(A, G)),
        exIn(A, x => at(G, x, B)),
      ),
    ),
    'AC.AC': rule(
      mem(B, A),
      every(i, x =>
        rule(
          mem(x, A),
          ex(i, y => mem(y, at(H, x))),
        ),
      ),
      ex(i, f => mem(f, product(A, H))),
    ),
  };
  return { FOL, ZF };
}

export function higherOrder({ b, prop, α, β, equiv, every, typeα, rules }: Pure): Axioms {
  const bool = b.type('HOL.bool');
  const predicate = b.fun(α, bool);
  const set = b.type('Set.set', α);
  const individual = b.type('Nat.ind');
  const rule = rules(b.constant('HOL.Trueprop', bool, prop));
  const eq = b.constant('HOL.eq', α, α, bool);
  const imp = b.constant('HOL.implies', bool, bool, bool);
  const the = b.binder(b.constant('HOL.The', predicate, α));
  const some = b.constant('Hilbert_Choice.Eps', predicate, α);
  const collect = b.constant('Set.Collect', predicate, set);
  const mem = b.constant('Set.member', α, set, bool);
  const zero = b.constant('Nat.Zero_Rep', individual)();
  const successor = b.constant('Nat.Suc_Rep', individual, individual);
  const at: Operator = (head, ...args) => b.apply(head, ...args);
  b.constant('HOL.type_class', typeα.type, prop);
  // No axiom has it, but `hd []` and its like are read as values about which nothing is known.
  b.constant('HOL.undefined', α);
  const True = b.define(
    'HOL.True',
    eq(
      b.lambda([bool], x => x),
      b.lambda([bool], x => x),
    ),
  )();
  const all = b.binder(
    b.define(
      'HOL.All',
      b.lambda([predicate], F =>
        eq(
          F,
          b.lambda([α], () => True),
        ),
      ),
    ),
  );
  b.define(
    'HOL.Ex',
    b.lambda([predicate], F =>
      all(bool, R =>
        imp(
          all(α, x => imp(at(F, x), R)),
          R,
        ),
      ),
    ),
  );
  const False = b.define(
    'HOL.False',
    all(bool, P => P),
  )();
  const not = b.define(
    'HOL.Not',
    b.lambda([bool], P => imp(P, False)),
  );
  const and = b.define(
    'HOL.conj',
    b.lambda([bool, bool], (P, Q) => all(bool, R => imp(imp(P, imp(Q, R)), R))),
  );
  const or = b.define(
    'HOL.disj',
    b.lambda([bool, bool], (P, Q) => all(bool, R => imp(imp(P, R), imp(imp(Q, R), R)))),
  );
  b.define(
    'Typedef.type_definition',
    b.lambda([b.fun(β, α), b.fun(α, β), set], (rep, abs, A) =>
      and(
        all(β, x => mem(at(rep, x), A)),
        and(
          all(β, x => eq(at(abs, at(rep, x)), x)),
          all(α, y => imp(mem(y, A), eq(at(rep, at(abs, y)), y))),
        ),
      ),
    ),
  );
  const [P, Q, F, s, t, f, g, A, m, n] = b.variables(
    bool,
    bool,
    predicate,
    α,
    α,
    b.fun(α, β),
    b.fun(α, β),
    set,
    individual,
    individual,
  );
  return {
    'HOL.refl': rule(eq(s, s)),
    'HOL.subst': rule(eq(s, t), at(F, s), at(F, t)),
    'HOL.ext': rule(
      every(α, x => rule(eq(at(f, x), at(g, x)))),
      eq(f, g),
    ),
    'HOL.the_eq_trivial': rule(
      eq(
        the(α, x => eq(x, s)),
        s,
      ),
    ),
    'HOL.impI': rule(rule(P, Q), imp(P, Q)),
    'HOL.mp': rule(imp(P, Q), P, Q),
    'HOL.True_or_False': rule(or(eq(P, True), eq(P, False))),
    'HOL.eq_reflection': rule(eq(s, t), equiv(s, t)),
    'Set.mem_Collect_eq': rule(eq(mem(s, collect(F)), at(F, s))),
    'Set.Collect_mem_eq': rule(eq(collect(b.lambda([α], x => mem(x, A))), A)),
    'Nat.Suc_Rep_inject': rule(eq(successor(m), successor(n)), eq(m, n)),
    'Nat.Suc_Rep_not_Zero_Rep': rule(not(eq(successor(m), zero))),
    'Hilbert_Choice.someI': rule(at(F, s), at(F, some(F))),
  };
}
