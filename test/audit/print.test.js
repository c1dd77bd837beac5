import fc from 'fast-check';
import { importTable, PureStore, Tag } from '../../dist/daemon/kernel/index.js';
import { constantName, variableName } from '../../dist/daemon/print/names.js';
import { printAxiom, printStatement } from '../../dist/daemon/print/statements.js';
import { printNode } from '../../dist/daemon/print/terms.js';
import { StreamBuilder } from '../support/streams.js';
import {
  abs,
  all,
  app,
  block,
  bv,
  ct,
  eq,
  fun,
  fv,
  imp,
  itself,
  list,
  ofClass,
  prop,
  table,
  tv,
  ty,
} from '../support/trees.js';
import { and, bool, equal, False, forall, HOL, holds, implies, not, or, True } from './hol.js';
import { auditor } from './support.js';

const { audit } = auditor();
const [A, B] = ['A', 'B'].map(name => fv(name, prop));
const [P, Q] = ['P', 'Q'].map(name => fv(name, bool));
const nat = ty('nat');
const standard = new Set(HOL.constants.map(([name]) => name));

test.each([
  [imp(imp(A, B), A, B), '(A ⟹ B) ⟹ A ⟹ B'],
  [all(prop, imp(bv(0), fv('x', prop))), '⋀y. y ⟹ x'],
  [eq(fun(nat, nat), abs(nat, bv(0)), abs(nat, bv(0))), '(λx. x) ≡ λx. x'],
  [imp(fv('\\<alpha>\\<^sub>1', prop), fv('α', prop)), 'α₁ ⟹ var‹\\u{3b1}›'],
  [imp(ct('A', prop), A, fv('T.c', prop), ct('T.c', prop)), 'const‹A› ⟹ A ⟹ var‹T.c› ⟹ T.c'],
  [
    imp(fv('A ==> B', prop), fv('\u202eA\n', prop), fv('False', prop)),
    'var‹A ==> B› ⟹ var‹\\u{202e}A\\u{a}› ⟹ var‹False›',
  ],
  [
    eq(nat, app(fv('x', fun(nat, nat)), fv('x', nat)), fv('?x', nat)),
    '(x::nat ⇒ nat) (x::nat) ≡ ?x',
  ],
  [
    imp(ofClass(tv("'a"), 'T.k'), ofClass(tv("'a", 'T.l'), 'T.k')),
    "OFCLASS(('a::{}), T.k) ⟹ OFCLASS(('a::T.l), T.k)  [where 'a :: T.l]",
  ],
  [holds(and(P, Q)), 'HOL.Trueprop (HOL.conj P Q)'],
])('without notation %#', (term, text) => {
  expect(printAxiom(block(term))).toBe(text);
});

test.each([
  [
    holds(implies(implies(P, Q), or(and(P, not(Q)), not(and(P, False))))),
    '(P ⟶ Q) ⟶ P ∧ ¬ Q ∨ ¬ (P ∧ False)',
  ],
  [holds(equal(bool, not(P), equal(bool, P, Q))), '(¬ P) = (P = Q)'],
  [imp(holds(forall(bool, x => x)), A, holds(P)), '(∀x. x) ⟹ PROP A ⟹ P'],
  [eq(prop, holds(P), holds(Q)), 'HOL.Trueprop P ≡ HOL.Trueprop Q'],
])('with the notation of HOL %#', (term, text) => {
  expect(printAxiom(block(term), { standard })).toBe(text);
});

test('a statement shows its conditions, and types on request', () => {
  const x = fv('x', tv("'a", 'T.k'));
  const statement = block(list([eq(tv("'a", 'T.k'), x, x), A, tv("'b", 'T.k', 'T.l')]));
  expect(printStatement(statement)).toBe(
    "A ⊢ x ≡ x  [where 'a :: T.k]  [if there is a type 'b :: {T.k, T.l}]",
  );
  expect(printStatement(statement, { types: true, sorts: true })).toMatch(
    /^\(A::prop\) ⊢ \(x::\('a::T\.k\)\) ≡ /,
  );
});

test('a theory that redefines a connective loses the notation', async () => {
  const statementWith = async axioms => {
    const stream = new StreamBuilder();
    stream.fact(
      stream.theory('HOL.HOL', [0], { ...HOL, axioms }),
      'goal',
      holds(and(True, False)),
      { oracle: 'Pure.skip_proof' },
    );
    return (await audit(stream)).theorems[0].statement;
  };
  expect(await statementWith(HOL.axioms)).toBe('True ∧ False');
  const redefined = HOL.axioms.map(([name, axiom]) => [
    name,
    name === 'and_def' ? eq(bool, and(P, Q), or(P, Q)) : axiom,
  ]);
  expect(await statementWith(redefined)).toBe('HOL.Trueprop (HOL.conj HOL.True HOL.False)');
});

test.each([
  ['a class', prop, ['T.k'], "OFCLASS('a, T.k)"],
  ['a predicate of Pure', prop, [], "T.k_class TYPE('a)"],
  ['a function', nat, ['T.k'], "T.k_class TYPE('a)"],
])('a constant with the name of a class, that is %s', async (_, range, classes, text) => {
  const type = itself(tv("'a"));
  const term = app(ct('T.k_class', fun(type, range)), ct('Pure.type', type));
  const stream = new StreamBuilder();
  const constants = [['T.k_class', fun(type, range)]];
  const theory = stream.theory('T', [0], { types: [['nat', 0]], classes, constants });
  stream.fact(theory, 'goal', eq(range, term, term), { oracle: 'Pure.skip_proof' });
  expect((await audit(stream)).theorems[0].statement).toBe(`${text} ≡ ${text}`);
});

test('different names print differently, in printable characters', () => {
  const name = fc.array(
    fc.constantFrom(
      'a',
      '1',
      '.',
      '?',
      "'",
      'α',
      '\\<alpha>',
      '\\<^sub>',
      '₁',
      '\\',
      'u{3b1}',
      '›',
      '\u200b',
      '\x1b',
    ),
    { maxLength: 4 },
  );
  const owners = new Map();
  fc.assert(
    fc.property(
      name.map(parts => parts.join('')),
      fc.integer({ min: -2, max: 2 }),
      (text, index) => {
        const printed = index === -2 ? constantName(text) : variableName(text, index, false);
        const owner = `${index} ${text}`;
        expect(owners.get(printed) ?? owner).toBe(owner);
        owners.set(printed, owner);
        expect(printed).not.toMatch(/\p{C}/u);
      },
    ),
    { numRuns: 5000 },
  );
});

describe('printNode', () => {
  test('shows types only if nothing else differs', () => {
    const store = new PureStore();
    const [left, right, other] = [abs(nat, bv(0)), abs(prop, bv(0)), A].map(tree =>
      importTable(store, table(tree)),
    );
    expect([
      printNode(store, left, right),
      printNode(store, right, left),
      printNode(store, left, other),
    ]).toEqual(['λx::nat. x', 'λx::prop. x', 'λx. x']);
  });

  test('tells parameters from unknowns', () => {
    const store = new PureStore();
    expect(
      printNode(
        store,
        store.app(
          store.fv(store.fresh(2 ** 24 + 3), store.prop),
          store.fv(store.fresh(3), store.prop),
        ),
      ),
    ).toBe('?#1 #3');
  });

  test.each([
    ['shared', 200, node => [node, node]],
    ['deep', 100_000, (node, leaf) => [leaf, node]],
    ['long', 100_000, (node, leaf) => [node, leaf]],
  ])('cuts a %s term short', (_, size, children) => {
    const store = new PureStore();
    const leaf = store.fv(store.name('f'), store.prop);
    let node = leaf;
    for (let i = 0; i < size; i++) node = store.app(...children(node, leaf));
    expect(printNode(store, node)).toMatch(/^(?=.*…).{1,5000}$/);
  });

  test('copes with any node', () => {
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.integer({ min: Tag.Cons, max: Tag.App }), fc.nat(), fc.nat()), {
          minLength: 1,
          maxLength: 40,
        }),
        records => {
          const store = new PureStore();
          let node = store.bv(store.fresh(store.name('Pure.type')));
          for (const [tag, left, right] of records)
            node = store.make(tag, left % store.size, right % store.size);
          expect(printNode(store, node, store.prop).length).toBeLessThan(10_000);
        },
      ),
      { numRuns: 500 },
    );
  });
});
