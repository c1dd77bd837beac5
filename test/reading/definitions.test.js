// Rules stand for a definition only where they determine it. The facts here are taken as proved.
import { Pool } from '../../dist/daemon/pool/pool.js';
import { Explainer } from '../../dist/daemon/reading/index.js';
import { bool, equal, holds, True } from '../audit/hol.js';
import { checkFrames } from '../support/streams.js';
import { abs, all, app, bv, ct, eq, fun, fv, imp, tv, ty } from '../support/trees.js';
import { nat, projectStream } from './generate.js';
import { readerOf } from './support.js';

const pool = new Pool(1);
afterAll(() => pool.close());

const zero = ct('Groups.zero_class.zero', nat);
const suc = x => app(ct('Nat.Suc', fun(nat, nat)), x);
const n = fv('?n', nat);
const P = (x, type = nat, name = '?P') => holds(app(fv(name, fun(type, bool)), x));
/** For all that the reader knows, its class is empty. */
const ordered = tv("?'b", 'Orderings.order');

async function read(declarations, facts, goal) {
  const { stream, theory } = projectStream(declarations);
  for (const [name, prop] of [...Object.entries(facts), ['T.goal', goal]]) {
    stream.fact(theory, name, prop, { missing: 'none' });
  }
  const { ledger } = await checkFrames(pool, stream.frames());
  for (const { entry } of ledger.facts) entry.verdict = 'verified';
  const reader = readerOf(ledger, { trustsSigns: true });
  reader.facts.isSound = () => true;
  return { reader, entry: ledger.facts.at(-1).entry };
}

async function mannerOf(name, type, body, facts, goal) {
  const axioms = [[`${name}_def`, eq(type, ct(name, type), body)]];
  const { reader, entry } = await read({ constants: [[name, type]], axioms }, facts, goal);
  return new Explainer(reader, entry.theory).behind(entry).own[0].manner;
}

describe('a function', () => {
  const type = fun(nat, nat);
  const f = x => app(ct('T.f', type), x);
  const atZero = holds(equal(nat, f(zero), zero));
  const manner = facts => mannerOf('T.f', type, abs(nat, bv(0)), facts, holds(equal(nat, f(n), n)));

  test('is determined by equations that cover an induction', async () => {
    const facts = {
      'T.f.simps(1)': atZero,
      'T.f.simps(2)': holds(equal(nat, f(suc(n)), suc(f(n)))),
      'T.n.induct': imp(P(zero), all(nat, imp(P(bv(0)), P(suc(bv(0))))), P(n)),
    };
    expect(await manner(facts)).toBe('determined by the equations');
  });

  test('but not by an induction that holds because a class is empty', async () => {
    const facts = { 'T.f.simps': atZero, 'T.f.induct': imp(all(ordered, P(zero)), P(n)) };
    expect(await manner(facts)).toBe('defined by');
  });

  test("nor by a condition that only shares its name with the induction's predicate", async () => {
    const predicate = fun(nat, bool);
    const typeOfG = fun(predicate, nat, nat);
    const g = app(ct('T.g', typeOfG), fv('?P', predicate), n);
    const branch = app(
      ct('HOL.If', fun(bool, nat, nat, nat)),
      app(fv('?P', predicate), n),
      g,
      zero,
    );
    const facts = {
      'T.g.simps': holds(equal(nat, g, branch)),
      'T.g.induct': imp(all(nat, imp(imp(P(bv(0)), P(bv(0))), P(bv(0)))), P(n)),
    };
    const body = abs(predicate, abs(nat, zero));
    const goal = holds(equal(nat, g, zero));
    expect(await mannerOf('T.g', typeOfG, body, facts, goal)).toBe('defined by');
  });
});

test.each([
  ['an induction', P(zero), 'the least that satisfies the rules'],
  ['one over an empty class', all(ordered, P(zero)), 'defined by'],
])('a predicate with %s', async (_, premise, manner) => {
  const type = fun(nat, bool);
  const p = x => holds(app(ct('T.p', type), x));
  const facts = { 'T.p.intros': p(zero), 'T.p.induct': imp(p(n), premise, P(n)) };
  expect(await mannerOf('T.p', type, abs(nat, True), facts, p(n))).toBe(manner);
});

describe('a type is a datatype', () => {
  const t = ty('T.t');
  const result = tv("?'r", 'HOL.type');
  const [x, y, a, b] = [fv('?x', t), fv('?y', t), fv('?a', result), fv('?b', fun(t, result))];
  const nil = ct('T.N', t);
  const cons = argument => app(ct('T.C', fun(t, t)), argument);
  const caseType = range => fun(range, fun(t, range), t, range);
  const split = value => app(ct('T.t.case_t', caseType(result)), a, b, value);
  const Q = value => P(value, t, '?Q');
  const declarations = {
    types: [['T.t', 0]],
    constants: [
      ['T.N', t],
      ['T.C', fun(t, t)],
      ['T.id', fun(t, t)],
      ['T.t.case_t', caseType(tv("?'a"))],
    ],
  };

  test.each([
    ['with an induction', [all(t, imp(P(bv(0), t), P(cons(bv(0)), t)))], true],
    ['not with a split into cases, which a codatatype has too', [all(t, P(cons(bv(0)), t))], false],
    [
      'not through a companion that holds of everything',
      [all(t, imp(Q(bv(0)), P(cons(bv(0)), t))), all(t, Q(app(ct('T.id', fun(t, t)), bv(0))))],
      false,
    ],
  ])('%s', async (_, steps, isDatatype) => {
    const facts = {
      'T.t.case(1)': holds(equal(result, split(nil), a)),
      'T.t.case(2)': holds(equal(result, split(cons(y)), app(b, y))),
      'T.t.induct': imp(P(nil, t), ...steps, P(x, t)),
    };
    const { reader, entry } = await read(declarations, facts, holds(equal(t, x, x)));
    expect(reader.accountsOf(entry.theory).datatype('T.t') !== undefined).toBe(isDatatype);
  });
});
