// Each row is a fault, the "rule: condition" that it breaks, a problem with a hole, and two fillings:
// the control, which passes, and the faulty one. The two differ in nothing else.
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
  itself,
  list,
  name,
  ofClass,
  prop,
  table,
  tv,
  ty,
} from '../support/trees.js';
import {
  A,
  a,
  axiom,
  B,
  b,
  bool,
  cite,
  classConstant,
  extended,
  falsity,
  holds,
  lemma,
  LIN_ORD,
  nat,
  NAT_ORD,
  P,
  problem,
  pureWith,
  R,
  ROOT,
  seq,
  SEQ_ORD,
  trivial,
  x,
  y,
  zero,
} from './logic.js';
import { KernelDriver } from './problems.js';

const row = (fault, verdict, build, good, bad) => ({
  fault,
  verdict,
  control: build(good),
  faulty: build(bad),
});
/** Several rows for one condition and one problem. `faults` maps a name to a filling. */
const rows = (verdict, build, good, faults) =>
  Object.entries(faults).map(([fault, bad]) => row(fault, verdict, build, good, bad));

const withType = type => trivial(holds(type));
const withTerm = term => trivial(app(fv('Q', fun(nat, prop)), term));
const ord = tv("'a", 'ord'),
  lin = tv("'a", 'lin'),
  empty = tv("'a", 'empty');
const reflexivity = (type, term) => [axiom('Pure.reflexive', type), ['Appt', 0, term]];
const INDICES = [2 ** 16 - 1, 2 ** 16, 2 ** 16 + 1, 2 ** 20, 2 ** 20 + 1, 2 ** 29 - 1];
const named = (what, values) =>
  Object.fromEntries(values.map(value => [`${what} ${value}`, value]));

const TYPES = [
  row(
    'an undeclared type',
    'wf-type: type int is declared with 0 arguments',
    withType,
    nat,
    ty('int'),
  ),
  row(
    'too few type arguments',
    'wf-type: type seq is declared with 0 arguments',
    withType,
    seq(nat),
    ty('seq'),
  ),
  row(
    'too many type arguments',
    'wf-type: type seq is declared with 2 arguments',
    withType,
    seq(nat),
    ty('seq', nat, nat),
  ),
  row(
    'an ill-formed type argument',
    'wf-type: type int is declared with 0 arguments',
    withType,
    seq(nat),
    seq(ty('int')),
  ),
  row('a term for a type', 'wf-type: a type is expected', withType, nat, ct('nat', null)),
  row(
    'a term that was checked as a term, for a type',
    'wf-type: a type is expected',
    type => trivial(imp(P(zero), holds(type))),
    nat,
    zero,
  ),
  row(
    'an undeclared class in a sort',
    'wf-sort: class field is declared',
    withType,
    tv("'a", 'ord', 'empty'),
    tv("'a", 'ord', 'field'),
  ),
  ...rows('wf-sort: the sort is normalised', withType, tv("'a", 'lin', 'empty'), {
    'a sort with a class and its superclass': tv("'a", 'lin', 'ord'),
    'a sort with a class twice': tv("'a", 'lin', 'lin'),
  }),
  row(
    'a type variable named by a type',
    'wf-term: a variable has a name',
    withType,
    a,
    a.with(1, nat),
  ),
  row('a schematic type constructor', 'store: a plain name is expected', withType, nat, ty('?nat')),
  row(
    'a type constructor named by an index',
    'store: a plain name is expected',
    withType,
    nat,
    nat.with(1, bv(0)),
  ),
  row(
    'type arguments that are no list',
    'store: a list is expected',
    withType,
    seq(nat),
    seq(nat).with(2, app(nat, null)),
  ),
  ...['__proto__', 'constructor'].flatMap(text => [
    row(
      `a type called ${text}`,
      `wf-type: type ${text} is declared with 0 arguments`,
      withType,
      nat,
      ty(text),
    ),
    row(
      `a class called ${text}`,
      `wf-sort: class ${text} is declared`,
      withType,
      ord,
      tv("'a", text),
    ),
    row(
      `a constant called ${text}`,
      `wf-term: constant ${text} is declared`,
      withTerm,
      fv(text, nat),
      ct(text, nat),
    ),
    row(
      `an axiom called ${text}`,
      `axiom: axiom ${text} is declared`,
      used => problem(P(zero), [axiom(used)]),
      'P_zero',
      text,
    ),
  ]),
];

const shared = P(bv(0));
const TERMS = [
  row(
    'a constant at a type variable that is named like its type constructor',
    'wf-term: a constant has an instance of its declared type',
    type =>
      extended({
        constants: [['nil', seq(a)]],
        axioms: [['same', eq(type, ct('nil', type), ct('nil', type))]],
      }),
    seq(nat),
    tv('seq', 'ord'),
  ),
  row(
    'an undeclared constant',
    'wf-term: constant one is declared',
    withTerm,
    zero,
    ct('one', nat),
  ),
  row(
    'an undeclared constant as a function',
    'wf-term: constant Q is declared',
    head => trivial(app(head('Q', fun(nat, prop)), zero)),
    fv,
    ct,
  ),
  row(
    'an undeclared constant under a binder',
    'wf-term: constant one is declared',
    term => trivial(all(nat, P(term))),
    zero,
    ct('one', nat),
  ),
  ...rows(
    'wf-term: a constant has an instance of its declared type',
    ([text, type]) => trivial(eq(type, ct(text, type), ct(text, type))),
    ['id', fun(nat, nat)],
    {
      'a constant at another type': ['zero', bool],
      'a constant at a more general type': ['zero', a],
      'a type variable of a constant at two types': ['id', fun(nat, bool)],
      'a constant at a type variable named like its type': ['zero', tv('nat')],
    },
  ),
  ...rows(
    'wf-type: type int is declared with 0 arguments',
    term => problem(P(zero), [axiom('R_refl'), ['Appt', 0, term], axiom('P_zero')]),
    zero,
    {
      'a constant at an ill-formed type': ct('id', fun(ty('int'), ty('int'))),
      'a variable of an ill-formed type': fv('x', ty('int')),
      'a binder of an ill-formed type': abs(ty('int'), zero),
    },
  ),
  row('a variable named by a term', 'wf-term: a variable has a name', withTerm, x, x.with(1, zero)),
  row('a type for a term', 'wf-term: a term is expected', withTerm, x, tv('x')),
  row(
    'a type that was checked as a type, for a term',
    'wf-term: a term is expected',
    withTerm,
    x,
    nat,
  ),
  ...rows(
    'has-type: a bound variable has a binder',
    index => trivial(all(nat, all(nat, P(bv(index))))),
    1,
    named('the loose bound variable', [2, 3, ...INDICES]),
  ),
  row(
    'a bound variable at the type of another binder',
    'has-type: an argument has the type that its function takes',
    index => trivial(all(nat, all(bool, P(bv(index))))),
    1,
    0,
  ),
  row(
    'one shared open term under binders of different types',
    'has-type: an argument has the type that its function takes',
    type => trivial(imp(all(nat, shared), all(type, shared))),
    nat,
    bool,
  ),
  row(
    'one shared open term, bound and then loose',
    'has-type: a bound variable has a binder',
    second => trivial(imp(all(nat, shared), second)),
    all(nat, shared),
    shared,
  ),
  ...rows(
    'has-type: only a function is applied',
    type => trivial(app(fv('f', type), zero)),
    fun(nat, prop),
    {
      'a sequence applied to an argument': seq(nat),
      'a variable of a type variable called fun applied to an argument': tv('fun'),
    },
  ),
  row(
    'an argument of the wrong type',
    'has-type: an argument has the type that its function takes',
    withTerm,
    x,
    fv('x', bool),
  ),
  row(
    'an ill-typed argument that β-reduction would drop',
    'has-type: an argument has the type that its function takes',
    term => trivial(app(abs(nat, A), term)),
    zero,
    A,
  ),
  row(
    'a term without a normal form',
    'has-type: only a function is applied',
    body => trivial(app(abs(nat, A), app(abs(nat, body), zero))),
    bv(0),
    app(bv(0), bv(0)),
  ),
];

const STATEMENTS = [
  row(
    'a statement that is no proposition',
    'statement: the term is a proposition',
    term => ({ ...trivial(A), statement: term }),
    imp(A, A),
    zero,
  ),
  row(
    'a hypothesis that is no proposition',
    'statement: the term is a proposition',
    hyp => ({ ...trivial(A), statement: list([imp(A, A), hyp]) }),
    B,
    zero,
  ),
  row(
    'an ill-formed sort hypothesis',
    'wf-sort: class field is declared',
    hyp => ({ ...trivial(A), statement: list([imp(A, A), hyp]) }),
    ord,
    tv("'a", 'field'),
  ),
  row(
    'an empty proof',
    'check-proof: the proof has a step',
    steps => problem(P(zero), steps),
    [axiom('P_zero')],
    [],
  ),
  ...rows(
    'check-proof: the proof proves the statement',
    statement => problem(statement, [axiom('R_refl'), ['Appt', 0, x]]),
    R(x, x),
    {
      'a proof of something else': falsity,
      'a proof about another variable': R(x, y),
      'a schematic variable taken for the free one of its name': R(x, fv('?x', nat)),
    },
  ),
  row(
    'a right step that is not the last',
    'check-proof: the proof proves the statement',
    steps => problem(P(zero), steps),
    [axiom('R_refl'), axiom('P_zero')],
    [axiom('P_zero'), axiom('R_refl')],
  ),
  row(
    'an unknown rule',
    'replay: the rule is known',
    rule => problem(P(zero), [[rule, name('P_zero'), null]]),
    'PAxm',
    'Oracle',
  ),
  ...[
    ['Abst', 2, [y, 0], all(nat, all(nat, R(bv(0), bv(0))))],
    ['Appt', 1, [0, zero], R(zero, zero)],
  ].flatMap(([rule, at, operands, statement]) =>
    rows(
      'replay: a premise is an earlier step',
      step => problem(statement, [axiom('R_refl'), [rule, ...operands].with(at, step)]),
      0,
      named(`${rule} at step 1 on step`, [-1, 1, 2, 2 ** 16, 2 ** 31 - 1]),
    ),
  ),
  row(
    'AbsP on itself',
    'replay: a premise is an earlier step',
    step =>
      problem(imp(A, A), [
        ['PBound', 1],
        ['AbsP', A, step],
      ]),
    0,
    1,
  ),
  ...rows(
    'replay: a premise is an earlier step',
    operands => problem(P(zero), [axiom('P_zero'), ['AbsP', P(zero), 0], ['AppP', ...operands]]),
    [1, 0],
    {
      'AppP with itself as the implication': [2, 0],
      'AppP with itself as the argument': [1, 2],
    },
  ),
];

const assumeAt = binder =>
  problem(imp(A, A), [axiom('P_zero'), ['AbsP', A, 0], ['PBound', binder], ['AbsP', A, 2]]);
/** `(first ⟹ B) ⟹ first ⟹ ⋀variable. B`, from both assumptions. */
const generalised = (first, variable) =>
  problem(imp(imp(first, B), first, all(nat, B)), [
    ['PBound', 5],
    ['PBound', 4],
    ['AppP', 0, 1],
    ['Abst', variable, 2],
    ['AbsP', first, 3],
    ['AbsP', imp(first, B), 4],
  ]);
const ASSUMPTIONS = [
  row(
    'a hidden hypothesis',
    'assume: the hypothesis is part of the statement',
    hyps => problem(list([falsity, ...hyps]), [['Hyp', falsity]]),
    [A, falsity],
    [A],
  ),
  row(
    'Hyp of no proposition',
    'assume: the term is a proposition',
    term =>
      problem(list([A, A]), [
        ['Hyp', term],
        ['Hyp', A],
      ]),
    A,
    zero,
  ),
  ...rows(
    'assume: the assumption is made by a later AbsP step',
    assumeAt,
    3,
    named('PBound at step 2 bound by step', [-1, 0, 1, 2, 4, 2 ** 16 + 3, 2 ** 20 + 3]),
  ),
  row(
    'an assumption bound by an Abst',
    'assume: the assumption is made by a later AbsP step',
    binder =>
      problem(imp(A, A), [
        ['PBound', binder],
        ['PBound', 3],
        ['Abst', B, 1],
        ['AbsP', A, 0],
      ]),
    3,
    2,
  ),
  row(
    'an assumption bound by a step past the end',
    'assume: the assumption is made by a later AbsP step',
    length => kernel => {
      const { context, proof, claim } = rawProof(kernel);
      proof.add(kernel.Rule.PBound, 1);
      proof.add(kernel.Rule.AbsP, context.store.premiseOf(claim.prop), 0);
      proof.length = length;
      kernel.checkProof(context, claim, [], proof);
    },
    2,
    1,
  ),
  row(
    'an assumption used after its binder',
    'check-proof: every assumption is discharged',
    step =>
      problem(imp(A, P(zero)), [
        axiom('P_zero'),
        ['PBound', 2],
        ['AbsP', P(zero), 1],
        ['AbsP', A, step],
      ]),
    0,
    1,
  ),
  row(
    'an assumption that leaves through the argument of an implication',
    'check-proof: every assumption is discharged',
    step =>
      problem(P(zero), [axiom('P_zero'), ['PBound', 2], ['AbsP', P(zero), 1], ['AppP', 2, step]]),
    0,
    1,
  ),
  row(
    'an assumption that leaves through the implication',
    'check-proof: every assumption is discharged',
    step =>
      problem(P(zero), [
        axiom('P_zero'),
        ['AbsP', P(zero), 0],
        ['PBound', 3],
        ['AbsP', imp(P(zero), P(zero)), 2],
        ['AppP', step, 0],
      ]),
    1,
    2,
  ),
  row(
    'an assumption that leaves through ⋀-elimination',
    'check-proof: every assumption is discharged',
    step =>
      problem(R(x, x), [
        axiom('R_refl'),
        ['PBound', 2],
        ['AbsP', all(nat, R(bv(0), bv(0))), 1],
        ['Appt', step, x],
      ]),
    0,
    1,
  ),
  row(
    'an assumption that leaves through ⋀-introduction',
    'check-proof: every assumption is discharged',
    step =>
      problem(all(nat, P(zero)), [
        axiom('P_zero'),
        ['PBound', 2],
        ['AbsP', P(zero), 1],
        ['Abst', x, step],
      ]),
    0,
    1,
  ),
  row(
    'an assumption that is no proposition',
    'implies-intro: the term is a proposition',
    term => problem(P(zero), [axiom('P_zero'), ['AbsP', term, 0], axiom('P_zero')]),
    A,
    zero,
  ),
  row(
    'a loose bound variable in an assumption',
    'has-type: a bound variable has a binder',
    term => problem(P(zero), [axiom('P_zero'), ['AbsP', P(term), 0], axiom('P_zero')]),
    zero,
    bv(0),
  ),
  row(
    'modus ponens on no implication',
    'implies-elim: the premise is an implication',
    step => problem(P(zero), [axiom('P_zero'), ['AbsP', P(zero), 0], ['AppP', step, 0]]),
    1,
    0,
  ),
  ...rows(
    'implies-elim: the premise is an implication',
    head =>
      problem(list([B, app(head, A, B), A]), [
        ['Hyp', app(head, A, B)],
        ['Hyp', A],
        ['AppP', 0, 1],
      ]),
    ct('Pure.imp', fun(prop, prop, prop)),
    {
      'modus ponens on a variable called Pure.imp': fv('Pure.imp', fun(prop, prop, prop)),
      'modus ponens on an equation': ct('Pure.eq', fun(prop, prop, prop)),
    },
  ),
  row(
    'modus ponens with the wrong argument',
    'implies-elim: the argument proves the antecedent',
    term => problem(P(zero), [axiom('P_zero'), ['AbsP', P(term), 0], ['AppP', 1, 0]]),
    zero,
    x,
  ),
  row(
    'two variables with one name and different types, in modus ponens',
    'implies-elim: the argument proves the antecedent',
    type =>
      problem(P(zero), [
        ...reflexivity(type, fv('x', type)),
        axiom('P_zero'),
        ['AbsP', eq(nat, x, x), 2],
        ['AppP', 3, 1],
      ]),
    nat,
    bool,
  ),
];

const quantifier = fun(fun(nat, prop), prop);
const QUANTIFIERS = [
  row(
    'a constant generalised',
    'forall-intro: a variable is generalised',
    term => problem(P(zero), [axiom('P_zero'), ['Abst', term, 0], ['Appt', 1, zero]]),
    x,
    zero,
  ),
  row(
    'a variable of an ill-formed type generalised',
    'wf-type: type int is declared with 0 arguments',
    type => problem(P(zero), [axiom('P_zero'), ['Abst', fv('x', type), 0], axiom('P_zero')]),
    nat,
    ty('int'),
  ),
  row(
    'a variable of an assumption generalised',
    'forall-intro: the variable is free in no hypothesis',
    variable => generalised(P(x), variable),
    y,
    x,
  ),
  row(
    'a variable of an outer assumption generalised',
    'forall-intro: the variable is free in no hypothesis',
    variable =>
      problem(imp(imp(A, P(x)), A, all(nat, P(x))), [
        ['PBound', 5],
        ['PBound', 4],
        ['AppP', 0, 1],
        ['Abst', variable, 2],
        ['AbsP', A, 3],
        ['AbsP', imp(A, P(x)), 4],
      ]),
    y,
    x,
  ),
  row(
    'a variable under a binder of an assumption generalised',
    'forall-intro: the variable is free in no hypothesis',
    variable => generalised(all(nat, R(x, bv(0))), variable),
    y,
    x,
  ),
  row(
    'a numbered variable of an assumption generalised',
    'forall-intro: the variable is free in no hypothesis',
    number => {
      const numbered = n => x.with(1, [2, n, 0]);
      return problem(P(zero), [
        ['PBound', 2],
        ['Abst', numbered(number), 0],
        ['AbsP', P(numbered(2)), 1],
        axiom('P_zero'),
      ]);
    },
    3,
    2,
  ),
  row(
    'a variable of a hypothesis of the statement generalised',
    'forall-intro: the variable is free in no hypothesis',
    variable =>
      problem(list([all(nat, P(x)), A, P(x)]), [
        ['Hyp', P(x)],
        ['Abst', variable, 0],
      ]),
    y,
    x,
  ),
  row(
    'two variables with one name and different types, generalised as one',
    'check-proof: the proof proves the statement',
    type =>
      problem(all(nat, R(bv(0), bv(0))), [
        axiom('R_refl'),
        ['Appt', 0, x],
        ['Abst', fv('x', type), 1],
      ]),
    nat,
    bool,
  ),
  row(
    'an instance of no quantification',
    'forall-elim: the premise is a quantification',
    text => problem(R(zero, zero), [axiom(text), ['Appt', 0, zero]]),
    'R_refl',
    'P_zero',
  ),
  row(
    'an instance of a variable called Pure.all',
    'forall-elim: the premise is a quantification',
    head => {
      const hyp = app(head('Pure.all', quantifier), abs(nat, falsity));
      return problem(list([falsity, hyp]), [
        ['Hyp', hyp],
        ['Appt', 0, zero],
      ]);
    },
    ct,
    fv,
  ),
  row(
    'an instance of another binder',
    'forall-elim: the premise is a quantification',
    text => {
      const hyp = app(ct(text, quantifier), abs(nat, falsity));
      return {
        ...extended({ constants: [['ex', quantifier]] }),
        statement: list([falsity, hyp]),
        steps: [
          ['Hyp', hyp],
          ['Appt', 0, zero],
        ],
      };
    },
    'Pure.all',
    'ex',
  ),
  row(
    'an instance at the wrong type',
    'forall-elim: the term has the type of the variable',
    term => problem(P(zero), [axiom('P_zero'), ['Abst', x, 0], ['Appt', 1, term]]),
    y,
    fv('y', bool),
  ),
  row(
    'an instance with an undeclared constant',
    'wf-term: constant one is declared',
    term => problem(P(zero), [axiom('P_zero'), ['Abst', x, 0], ['Appt', 1, term]]),
    zero,
    ct('one', nat),
  ),
  row(
    'an instance with a loose bound variable, which a binder would capture',
    'has-type: a bound variable has a binder',
    term => {
      const hyp = all(nat, all(nat, R(bv(1), bv(0))));
      return problem(list([all(nat, R(term, bv(0))), hyp]), [
        ['Hyp', hyp],
        ['Appt', 0, term],
      ]);
    },
    zero,
    bv(0),
  ),
  row(
    'capture in β-reduction',
    'check-proof: the proof proves the statement',
    index => {
      const hyp = all(nat, app(abs(nat, all(nat, R(bv(1), bv(0)))), bv(0)));
      return problem(list([all(nat, all(nat, R(bv(index), bv(0)))), hyp]), [['Hyp', hyp]]);
    },
    1,
    0,
  ),
  row(
    'η-contraction of a function that mentions the variable',
    'check-proof: the proof proves the statement',
    index => {
      const hyp = all(nat, all(nat, R(bv(index), bv(0))));
      const contracted = app(ct('Pure.all', quantifier), app(ct('R', fun(nat, nat, prop)), bv(0)));
      return problem(list([all(nat, contracted), hyp]), [['Hyp', hyp]]);
    },
    1,
    0,
  ),
];

const twins = cite(imp(eq(a, fv('x', a), fv('x', a)), eq(b, fv('x', b), fv('x', b))));
const instanceAt = (type, lemmas, conditions = []) =>
  problem(list([holds(type), ...conditions]), [axiom('holds_ord', type)], { lemmas });
const classOf = (type, className, lemmas = []) =>
  problem(ofClass(type, className), [['OfClass', type, name(className)]], { lemmas });
const citing = (theory, place) => ({
  ...extended({}, {}),
  theory: 2,
  statement: falsity,
  steps: [lemma(place)],
  lemmas: [cite(falsity, theory)],
});
const INSTANCES = [
  row(
    'an undeclared axiom',
    'axiom: axiom P_one is declared',
    text => problem(P(zero), [axiom(text)]),
    'P_zero',
    'P_one',
  ),
  row(
    'an axiom of a theory that is no ancestor',
    'axiom: axiom bad is declared',
    parent => ({
      ...extended({ axioms: [['bad', falsity]] }, { parents: [parent] }),
      statement: falsity,
      steps: [axiom('bad')],
    }),
    2,
    1,
  ),
  row(
    'an axiom of a later theory',
    'axiom: axiom bad is declared',
    theory => ({
      ...extended({ axioms: [['bad', falsity]] }),
      theory,
      statement: falsity,
      steps: [axiom('bad')],
    }),
    2,
    1,
  ),
  ...rows(
    'wf-inst: there is one type for each type variable',
    types => problem(holds(nat), [['PAxm', name('holds_any'), types]]),
    list([nat]),
    {
      'too few types for an axiom': null,
      'too many types for an axiom': list([nat, nat]),
      'types that are no list': app(nat, null),
    },
  ),
  row(
    'an axiom at an ill-formed type',
    'wf-type: type int is declared with 0 arguments',
    type => problem(P(zero), [axiom('holds_any', type), axiom('P_zero')]),
    nat,
    ty('int'),
  ),
  row(
    'two variables with one name that an instance makes one',
    'check-proof: the proof proves the statement',
    last =>
      problem(
        imp(eq(nat, x, x), eq(nat, last, last)),
        [lemma(0, nat, nat), ['Appt', 0, x], ['Appt', 1, y]],
        { lemmas: [twins] },
      ),
    y,
    x,
  ),
  row(
    'two type variables with one name and different sorts, instantiated as one',
    'wf-inst: there is one type for each type variable',
    types =>
      problem(imp(holds(nat), holds(nat)), [lemma(0, ...types)], {
        lemmas: [cite(imp(holds(a), holds(ord))), NAT_ORD],
      }),
    [nat, nat],
    [nat],
  ),
  ...rows(
    'lemma: the lemma is cited',
    place => citing(1, place),
    0,
    named('a reference to lemma', [-1, 1, 2 ** 16, 2 ** 20, 2 ** 31 - 1]),
  ),
  row(
    'a lemma of a theory that is no ancestor',
    'lemma: a cited lemma belongs to the theory or an ancestor',
    theory => citing(theory, 0),
    2,
    3,
  ),
  row(
    'a lemma of another Pure',
    'lemma: a cited lemma belongs to the theory or an ancestor',
    theory => trivial(A, { theories: [ROOT, { ...ROOT }], theory: 0, lemmas: [cite(A, theory)] }),
    0,
    1,
  ),
  row(
    'a lemma with hypotheses',
    'wf-term: a term is expected',
    statement => problem(falsity, [lemma(0)], { lemmas: [cite(statement)] }),
    falsity,
    list([falsity, falsity]),
  ),
  row(
    'a lemma that is no proposition',
    'statement: the term is a proposition',
    statement => problem(P(zero), [lemma(0), axiom('P_zero')], { lemmas: [cite(statement)] }),
    falsity,
    zero,
  ),
];

const SORTS = [
  row(
    'an instance outside the sort',
    'has-sort: the type has an arity for ord',
    type => instanceAt(type, [NAT_ORD, cite(ofClass(bool, 'ord'))]),
    nat,
    bool,
  ),
  row(
    'a type argument outside its sort',
    'has-sort: the type has an arity for ord',
    type => instanceAt(seq(type), [NAT_ORD, SEQ_ORD]),
    seq(nat),
    seq(bool),
  ),
  row(
    'a type with one class of two',
    'has-sort: the type has an arity for empty',
    sort =>
      problem(holds(nat), [lemma(0, nat)], { lemmas: [cite(holds(tv("'a", ...sort))), NAT_ORD] }),
    ['ord'],
    ['ord', 'empty'],
  ),
  row(
    'a second type in a class that the first has',
    'has-sort: the type has an arity for ord',
    type =>
      problem(
        holds(nat),
        [axiom('holds_ord', nat), axiom('holds_ord', type), axiom('holds_ord', nat)],
        { lemmas: [NAT_ORD] },
      ),
    nat,
    bool,
  ),
  row(
    'a variable without the class',
    "has-sort: the variable's sort is a subsort of ord",
    type => instanceAt(type, []),
    ord,
    a,
  ),
  row(
    'a superclass taken for a subclass',
    "has-sort: the variable's sort is a subsort of lin",
    type => classOf(type, 'lin', [cite(imp(ofClass(a, 'ord'), ofClass(a, 'lin')))]),
    lin,
    ord,
  ),
  row(
    'a hidden variable of an empty sort',
    'has-sort: the statement shows the sort hypothesis',
    shown =>
      problem(list([falsity, shown]), [
        axiom('vacuous', empty),
        axiom('holds_any', empty),
        ['AppP', 0, 1],
      ]),
    empty,
    tv("'b", 'empty'),
  ),
  ...rows(
    'has-sort: a cited lemma proves the subclass relation to ord',
    lemmas => instanceAt(lin, lemmas),
    [NAT_ORD, LIN_ORD],
    {
      'a subclass relation without a lemma': [NAT_ORD],
      'a subclass relation with the converse lemma': [
        cite(imp(ofClass(a, 'ord'), ofClass(a, 'lin'))),
      ],
      'a subclass relation with a lemma about two variables': [
        cite(imp(ofClass(a, 'lin'), ofClass(b, 'ord'))),
      ],
    },
  ),
  ...rows(
    'has-sort: a cited lemma proves the arity',
    lemmas => instanceAt(seq(nat), lemmas),
    [NAT_ORD, SEQ_ORD],
    {
      'an arity without a lemma': [NAT_ORD],
      'the arity of an argument without a lemma': [SEQ_ORD],
      'an arity with a lemma that asks for more': [
        NAT_ORD,
        cite(imp(ofClass(a, 'lin'), ofClass(seq(a), 'ord'))),
      ],
      'an arity with a lemma about a sorted variable': [
        NAT_ORD,
        cite(imp(ofClass(empty, 'ord'), ofClass(seq(empty), 'ord'))),
      ],
    },
  ),
  row(
    'OfClass outside the class',
    'has-sort: the type has an arity for lin',
    className => classOf(nat, className, [NAT_ORD, cite(ofClass(nat, 'lin'))]),
    'ord',
    'lin',
  ),
  row(
    'OfClass of an ill-formed type',
    'wf-type: type nat is declared with 1 arguments',
    type =>
      problem(P(zero), [['OfClass', type, name('ord')], axiom('P_zero')], { lemmas: [NAT_ORD] }),
    nat,
    ty('nat', nat),
  ),
  ...rows(
    'of-class: class c has its constant',
    constants => ({
      ...extended({ classes: ['c'], constants }),
      statement: list([P(zero), tv("'a", 'c')]),
      steps: [['OfClass', tv("'a", 'c'), name('c')], axiom('P_zero')],
    }),
    [classConstant('c')],
    {
      'a class without a constant': [],
      'a class constant for one type': [['c_class', fun(itself(nat), prop)]],
      'a class constant of too general a type': [['c_class', fun(a, prop)]],
    },
  ),
];

const withArities = arities => extended({ arities });
const THEORIES = [
  row(
    'a redeclared type',
    'wf-sig: type nat is declared once',
    text => extended({ types: [[text, 1]] }),
    'int',
    'nat',
  ),
  row(
    'a redeclared class',
    'wf-sig: class ord is declared once',
    text => extended({ classes: [text] }),
    'field',
    'ord',
  ),
  row(
    'a redeclared constant',
    'wf-sig: constant zero is declared once',
    text => extended({ constants: [[text, bool]] }),
    'one',
    'zero',
  ),
  row(
    'a redeclared Pure.imp',
    'wf-sig: constant Pure.imp is declared once',
    text => extended({ constants: [[text, a]] }),
    'imp',
    'Pure.imp',
  ),
  row(
    'a redeclared equality axiom',
    'wf-sig: axiom Pure.reflexive is declared once',
    text => extended({ axioms: [[text, A]] }),
    'any',
    'Pure.reflexive',
  ),
  row(
    'a constant twice in one delta',
    'wf-sig: constant c is declared once',
    text =>
      extended({
        constants: [
          ['c', nat],
          [text, bool],
        ],
      }),
    'd',
    'c',
  ),
  row(
    'two constants with one name that a merge brings together',
    'wf-sig: constant c is declared once',
    parents => extended({ constants: [['c', nat]] }, { constants: [['c', nat]] }, { parents }),
    [1, 3],
    [2, 3],
  ),
  row(
    'a merge of two Pures',
    'wf-theory: the parents have a common root',
    parents => trivial(A, { theories: [ROOT, { ...ROOT }, { parents }], theory: 2 }),
    [1, 1],
    [0, 1],
  ),
  row(
    'a constant of an ill-formed type',
    'wf-type: type int is declared with 0 arguments',
    type => extended({ constants: [['c', type]] }),
    nat,
    ty('int'),
  ),
  row(
    'an unused axiom that is no proposition',
    'statement: the term is a proposition',
    term => extended({ axioms: [['it', term]] }),
    A,
    zero,
  ),
  row(
    'an axiom with a loose bound variable',
    'has-type: a bound variable has a binder',
    term => extended({ axioms: [['it', P(term)]] }),
    x,
    bv(0),
  ),
  row(
    'a subclass of an undeclared class',
    'wf-subclass: classes empty and field are declared',
    c => extended({ subclasses: [['empty', c]] }),
    'ord',
    'field',
  ),
  row(
    'an undeclared subclass',
    'wf-subclass: classes field and ord are declared',
    c => extended({ subclasses: [[c, 'ord']] }),
    'empty',
    'field',
  ),
  row(
    'a cycle of three classes',
    'wf-subclass: the order on ord and empty is antisymmetric',
    pair => extended({ subclasses: [['empty', 'lin'], pair] }),
    ['empty', 'ord'],
    ['ord', 'empty'],
  ),
  row(
    'a cycle of classes that a merge closes',
    'wf-subclass: the order on d and c is antisymmetric',
    pair =>
      extended(
        { classes: ['c', 'd'] },
        { parents: [2], subclasses: [['c', 'd']] },
        { parents: [2], subclasses: [pair] },
        { parents: [3, 4] },
      ),
    ['c', 'd'],
    ['d', 'c'],
  ),
  row(
    'an arity of an undeclared type',
    'wf-sig: an arity of int has a sort for each argument',
    type => withArities([[type, [], 'ord']]),
    'bool',
    'int',
  ),
  row(
    'an arity with too many sorts',
    'wf-sig: an arity of bool has a sort for each argument',
    domain => withArities([['bool', domain, 'ord']]),
    [],
    [[]],
  ),
  row(
    'an arity for an undeclared class',
    'wf-tcsigs: class field is declared',
    c => withArities([['bool', [], c]]),
    'ord',
    'field',
  ),
  row(
    'an arity for an undeclared class, in a theory with as many classes as arities',
    'wf-tcsigs: class field is declared',
    c => extended({ classes: ['ring'], arities: [['bool', [], c]] }),
    'ring',
    'field',
  ),
  row(
    'an arity from an undeclared class',
    'wf-tcsigs: class field is declared',
    c => withArities([['itself', [[c]], 'ord']]),
    'ord',
    'field',
  ),
  row(
    'two arities of which neither implies the other',
    'wf-tcsigs: seq has one most general arity for ord',
    sort => withArities([['seq', [sort], 'ord']]),
    [],
    ['empty'],
  ),
  row(
    'two arities that each ask more of one argument',
    'wf-tcsigs: fun has one most general arity for ord',
    sort =>
      withArities([
        ['fun', [['ord'], sort], 'ord'],
        ['fun', [['lin'], ['ord']], 'ord'],
      ]),
    ['ord'],
    ['lin'],
  ),
  row(
    'an arity without one for the superclass',
    'wf-tcsigs: the arities of bool are complete for ord',
    type => withArities([[type, [], 'lin']]),
    'nat',
    'bool',
  ),
  row(
    'a superclass that old arities lack',
    'wf-tcsigs: the arities of nat are complete for empty',
    c => extended({ classes: ['c'], subclasses: [[c, 'empty']] }),
    'c',
    'ord',
  ),
  ...rows(
    'wf-tcsigs: the arities of seq for lin and ord are coregular',
    sort => withArities([['seq', [sort], 'lin']]),
    ['empty', 'lin'],
    {
      'an arity that asks less than that of the superclass': [],
      'an arity that asks for something else than that of the superclass': ['empty'],
    },
  ),
  row(
    'an arity that asks half of what that of the superclass does',
    'wf-tcsigs: the arities of itself for lin and ord are coregular',
    sort =>
      withArities([
        ['itself', [['ord', 'empty']], 'ord'],
        ['itself', [sort], 'lin'],
      ]),
    ['lin', 'empty'],
    ['lin'],
  ),
];

const FORGED_TYPES = {
  'Pure.imp': fun(a, a, prop),
  'Pure.all': fun(fun(prop, prop), prop),
  'Pure.eq': fun(a, b, prop),
  'Pure.type': a,
};
const standard = (part, text) => ROOT[part].find(([declared]) => declared === text)[1];
const same = value => value;
const withoutType = text =>
  trivial(A, {
    theories: [{ parents: [], types: ROOT.types.filter(([declared]) => declared !== text) }],
    theory: 0,
  });
const [u, v] = ['u', 'v'].map(text => fv(text, b)),
  [p, q] = ['p', 'q'].map(text => fv(text, prop));
const STANDARD = [
  ...ROOT.types.map(([text, arity]) =>
    row(
      `a Pure without the type ${text}`,
      `is-std-sig: type ${text} has ${arity} arguments`,
      same,
      pureWith('types', text, arity),
      withoutType(text),
    ),
  ),
  ...Object.entries(FORGED_TYPES).flatMap(([text, type]) =>
    rows(
      `is-std-sig: ${text} has its standard type`,
      each => pureWith('constants', text, each),
      standard('constants', text),
      { [`a forged ${text}`]: type, [`a Pure without ${text}`]: undefined },
    ),
  ),
  ...ROOT.axioms.flatMap(([text, statement]) => [
    row(
      `a forged ${text}`,
      `eq-axs: ${text} is the standard axiom`,
      each => pureWith('axioms', text, each),
      statement,
      A,
    ),
    row(
      `a Pure without ${text}`,
      `axiom: axiom ${text} is declared`,
      each => pureWith('axioms', text, each),
      statement,
      undefined,
    ),
  ]),
  ...rows(
    'eq-axs: Pure.reflexive is the standard axiom',
    each => pureWith('axioms', 'Pure.reflexive', each),
    eq(b, u, u),
    {
      'reflexivity with two variables': eq(b, u, v),
      'reflexivity for one type': eq(prop, p, p),
    },
  ),
  row(
    'equal_elim backwards',
    'eq-axs: Pure.equal_elim is the standard axiom',
    each => pureWith('axioms', 'Pure.equal_elim', each),
    imp(eq(prop, p, q), p, q),
    imp(eq(prop, p, q), q, p),
  ),
];

/** What a test needs to write a proof of `A ⟹ A` straight into the kernel's arrays. */
function rawProof(kernel) {
  const { context } = new KernelDriver(kernel).enter(trivial(A));
  return { context, proof: new kernel.Proof(), claim: kernel.readClaim(context, table(imp(A, A))) };
}

const imported = records => kernel =>
  kernel.importTable(new kernel.PureStore(), {
    texts: ['x'],
    records: Int32Array.of(0, 0, 0, ...records),
  });
const made = make => value => kernel => make(new kernel.PureStore(), value, kernel.Tag);
const UNREPRESENTABLE = [-1, 0.5, NaN, 2 ** 29, 2 ** 31, 2 ** 32, 2 ** 32 + 1, 2 ** 53];
const TABLES = [
  ...rows(
    'store: indices are in range',
    made((s, index) => s.bv(0) && s.bv(1) && s.bv(index)),
    2 ** 29 - 1,
    named('the bound variable', UNREPRESENTABLE),
  ),
  ...rows(
    'store: indices are in range',
    made((s, index) => s.name('x', index - 1)),
    2 ** 29 - 1,
    named('a name with the index', UNREPRESENTABLE),
  ),
  row(
    'a node that is its own left child',
    'store: indices are in range',
    made((s, back) => s.app(s.size - back, s.prop)),
    1,
    0,
  ),
  row(
    'a node that is its own right child',
    'store: indices are in range',
    made((s, back) => s.app(s.prop, s.size - back)),
    1,
    0,
  ),
  ...rows(
    'store: the tag is known',
    made((s, tag) => s.make(tag, 1, 1)),
    10,
    named('a node with the tag', [-1, 0, 11]),
  ),
  ...rows(
    'table: a name has a text',
    text => imported([1, text, 0]),
    0,
    named('a name with the text number', [-1, 1]),
  ),
  ...rows('table: the tag is known', tag => imported([tag, 0, 0]), 4, {
    'a numbered variable in a table': 2,
    'a record with the tag 0': 0,
  }),
  ...rows(
    'table: a record refers to earlier records',
    operands => imported([1, 0, 0, 4, ...operands]),
    [1, 0],
    {
      'a record that is its own head': [2, 0],
      'a record that is its own tail': [1, 2],
      'a record with a negative reference': [-1, 0],
      'a record with a negative second reference': [1, -1],
    },
  ),
  ...rows(
    'wf-term: a term is expected',
    term => problem(R(zero, zero), [axiom('R_refl'), ['Appt', 0, term]]),
    zero,
    named('the forged handle', [-1, 0, 4000, 2 ** 31 - 1]),
  ),
];

export const SIDE_CONDITIONS = [
  ...TYPES,
  ...TERMS,
  ...STATEMENTS,
  ...ASSUMPTIONS,
  ...QUANTIFIERS,
  ...INSTANCES,
  ...SORTS,
  ...THEORIES,
  ...STANDARD,
  ...TABLES,
];
