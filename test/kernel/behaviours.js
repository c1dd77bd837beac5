// What the kernel must accept, and what it must say. These use node:assert so that stryker-runner.js can run them without jest.
import assert from 'node:assert/strict';
import {
  abs,
  all,
  app,
  bv,
  ct,
  eq,
  fun,
  fv,
  imp,
  list,
  name,
  ofClass,
  prop,
  tv,
  ty,
} from '../support/trees.js';
import {
  A,
  a,
  axiom,
  B,
  cite,
  extended,
  falsity,
  holds,
  lemma,
  LIN_ORD,
  nat,
  NAT_ORD,
  P,
  problem,
  R,
  seq,
  SEQ_ORD,
  trivial,
  x,
  y,
  zero,
} from './logic.js';
import { BINDERS } from './binders.js';
import { KernelDriver } from './problems.js';

const accepts = each => kernel => assert.equal(new KernelDriver(kernel).verdict(each), 'accepted');
const from = (hyp, statement, ...steps) =>
  problem(list([statement, hyp]), [['Hyp', hyp], ...steps]);
const f = fv('f', fun(nat, nat)),
  Q = fv('Q', fun(nat, prop));
const doubled = (depth, bottom, join) =>
  Array.from({ length: depth }).reduce(part => join(part, part), bottom);
const inSeq = (type, lemmas, ...deltas) => ({
  ...extended(...deltas),
  statement: ofClass(seq(type), 'ord'),
  steps: [['OfClass', seq(type), name('ord')]],
  lemmas,
});
const ANY_SEQ = cite(ofClass(seq(a), 'ord'));

/** Theory 3 has nothing that theory 2 has, but for a constant of the same name and another type. */
const SIBLINGS = extended(
  {
    types: [['own', 0]],
    classes: ['own'],
    constants: [
      ['own', prop],
      ['shared', nat],
    ],
    axioms: [['own', falsity]],
  },
  { constants: [['shared', prop]], subclasses: [['empty', 'ord']] },
).theories;
const FORGOTTEN = {
  'a type': trivial(holds(ty('own'))),
  'a class': trivial(holds(tv("'a", 'own'))),
  'that a sort is normalised': trivial(holds(tv("'a", 'empty', 'ord'))),
  'a constant': trivial(ct('own', prop)),
  'the type of a constant': trivial(P(ct('shared', nat))),
  'an axiom': problem(falsity, [axiom('own')]),
  'that a lemma is well-formed': problem(P(zero), [lemma(0), axiom('P_zero')], {
    lemmas: [cite(ct('own', prop))],
  }),
};
const forgets = use => kernel => {
  const driver = new KernelDriver(kernel);
  const each = { ...use, theories: SIBLINGS, theory: 2 };
  const { context, theories } = driver.enter(each);
  const verdictIn = theory => {
    context.enter(theories[theory]);
    return driver.verdict(each);
  };
  const fresh = new KernelDriver(kernel).verdict({ ...each, theory: 3 });
  assert.notEqual(fresh, 'accepted');
  assert.deepEqual([2, 3, 2, 3].map(verdictIn), ['accepted', fresh, 'accepted', fresh]);
};

export const BEHAVIOURS = Object.entries({
  ...BINDERS,
  'terms are equal modulo β': accepts(from(app(abs(nat, R(bv(0), bv(0))), x), R(x, x))),
  'terms are equal modulo η': accepts(
    from(eq(fun(nat, nat), abs(nat, app(f, bv(0))), f), eq(fun(nat, nat), f, f)),
  ),
  'an instance is normalised': accepts(
    from(
      all(fun(nat, prop), all(nat, app(bv(1), bv(0)))),
      R(x, x),
      ['Appt', 0, abs(nat, R(bv(0), bv(0)))],
      ['Appt', 1, x],
    ),
  ),
  'an η-contracted quantification is instantiated': accepts(
    from(all(nat, app(Q, bv(0))), app(Q, zero), ['Appt', 0, zero]),
  ),
  'an instance can become a quantification': accepts(
    from(all(prop, bv(0)), R(x, x), ['Appt', 0, all(nat, R(bv(0), bv(0)))], ['Appt', 1, x]),
  ),
  'an instance can become an implication': accepts(
    from(all(prop, bv(0)), B, ['Appt', 0, imp(A, B)], ['Appt', 0, A], ['AppP', 1, 2]),
  ),
  'a variable is generalised once its assumption is discharged': accepts(
    problem(all(nat, imp(P(bv(0)), P(bv(0)))), [
      ['PBound', 1],
      ['AbsP', P(x), 0],
      ['Abst', x, 1],
    ]),
  ),
  'a variable is generalised under an assumption that is not used': accepts(
    problem(imp(P(x), all(nat, R(bv(0), bv(0)))), [
      axiom('R_refl'),
      ['Appt', 0, x],
      ['Abst', x, 1],
      ['AbsP', P(x), 2],
    ]),
  ),
  'a variable is generalised although one of its name and another type is assumed': accepts(
    from(P(x), all(prop, P(x)), ['Abst', fv('x', prop), 0]),
  ),
  'an assumption is used twice': accepts(
    problem(imp(imp(A, A, B), A, B), [
      ['PBound', 5],
      ['PBound', 4],
      ['AppP', 0, 1],
      ['AppP', 2, 1],
      ['AbsP', A, 3],
      ['AbsP', imp(A, A, B), 4],
    ]),
  ),
  'the variables of a lemma go by first occurrence': accepts(
    problem(R(zero, y), [lemma(0), ['Appt', 0, zero], ['Appt', 1, y]], { lemmas: [cite(R(y, x))] }),
  ),
  'a name such as __proto__ can be declared and used': accepts({
    ...extended({
      types: [['__proto__', 0]],
      classes: ['__proto__'],
      constants: [['__proto__', nat]],
      axioms: [['__proto__', holds(tv("'a"))]],
    }),
    statement: holds(tv('__proto__', '__proto__')),
    steps: [axiom('__proto__', tv('__proto__', '__proto__'))],
  }),
  'a more general arity replaces the old one': accepts(
    inSeq(prop, [ANY_SEQ], { arities: [['seq', [[]], 'ord']] }),
  ),
  'a less general arity leaves the old one': accepts(
    inSeq(nat, [NAT_ORD, SEQ_ORD], { arities: [['seq', [['lin']], 'ord']] }),
  ),
  'the sorts of an arity are normalised': accepts(
    inSeq(nat, [NAT_ORD, SEQ_ORD], {
      classes: ['top'],
      subclasses: [['ord', 'top']],
      arities: [
        ['nat', [], 'top'],
        ['seq', [['top', 'ord', 'ord']], 'top'],
      ],
    }),
  ),
  'a merge has the arities of each parent': accepts(
    inSeq(prop, [ANY_SEQ], {}, { arities: [['seq', [[]], 'ord']] }, { parents: [2, 3] }),
  ),
  'a merge has the classes of each parent': accepts(
    extended({}, { classes: ['c'] }, { parents: [2, 3], subclasses: [['c', 'lin']] }),
  ),
  'a merge has the subclasses of each parent, and their closure': accepts({
    ...extended({}, { subclasses: [['empty', 'lin']] }, { parents: [2, 3] }),
    statement: holds(tv("'a", 'empty')),
    steps: [axiom('holds_ord', tv("'a", 'empty'))],
    lemmas: [cite(imp(ofClass(a, 'empty'), ofClass(a, 'ord')))],
  }),
  'of two subclass relations that would do, one lemma is enough': accepts({
    ...extended({ subclasses: [['empty', 'ord']] }),
    statement: holds(tv("'a", 'empty', 'lin')),
    steps: [axiom('holds_ord', tv("'a", 'empty', 'lin'))],
    lemmas: [LIN_ORD],
  }),
  'a new superclass does not change the parent': accepts({
    ...trivial(holds(tv("'a", 'empty', 'ord'))),
    theories: extended({ subclasses: [['empty', 'ord']] }).theories,
  }),
  'a shared term of 2^60 nodes is checked': accepts(trivial(doubled(60, A, imp))),
  'a shared open term of 2^60 nodes is instantiated': accepts(
    from(all(prop, doubled(60, bv(0), imp)), doubled(60, A, imp), ['Appt', 0, A]),
  ),
  'a shared type of 2^60 nodes is substituted': accepts(
    problem(holds(doubled(60, nat, fun)), [lemma(0, nat)], {
      lemmas: [cite(holds(doubled(60, a, fun)))],
    }),
  ),

  ...Object.fromEntries(
    Object.entries(FORGOTTEN).map(([what, use]) => [
      `a context that enters a sibling theory forgets ${what}`,
      forgets(use),
    ]),
  ),

  'a quantifier that an instantiation puts before an abstraction is eliminated': accepts(
    from(
      all(fun(fun(nat, prop), prop), app(bv(0), abs(nat, R(bv(0), bv(0))))),
      R(zero, zero),
      ['Appt', 0, ct('Pure.all', fun(fun(nat, prop), prop))],
      ['Appt', 1, zero],
    ),
  ),
  "a bound variable's index is never read as a handle": kernel => {
    const driver = new KernelDriver(kernel);
    const { store, subst } = driver.enter(trivial(A)).context;
    const indexed = tree => store.bv(driver.operand(tree));
    const headOf = ([, head]) => head;
    assert.equal(store.premiseOf(indexed(headOf(imp(A, B)))), 0);
    assert.equal(store.quantifiedType(indexed(headOf(all(nat, A)))), 0);
    const body = store.app(indexed(bv(0)), store.bv(0));
    assert.equal(subst.lambda(driver.operand(nat), body), store.bv(store.bv(0) - 1));
  },

  'the axioms that a proof uses are returned': kernel => {
    const used = new KernelDriver(kernel).check(
      problem(P(zero), [axiom('R_refl'), axiom('P_zero'), axiom('P_zero')]),
    );
    assert.deepEqual(used, ['R_refl', 'P_zero']);
  },
  'a rejection holds the expected and the found term': kernel => {
    const driver = new KernelDriver(kernel);
    assert.throws(
      () => driver.check(problem(P(x), [axiom('P_zero')])),
      error => error.expected === driver.operand(P(x)) && error.found === driver.operand(P(zero)),
    );
  },
  'too many nodes are a limit and no rejection': kernel => {
    const store = new kernel.PureStore({ maxNodes: 100 });
    while (store.size < 100) store.bv(store.size);
    assert.throws(
      () => store.bv(100),
      error => error instanceof kernel.LimitReached && error.limit === 'memory',
    );
  },
});
