// A sign stands only for the library's constant.
import { join } from 'node:path';
import { Pool } from '../../dist/daemon/pool/pool.js';
import { textOf, withReading } from '../../dist/daemon/reading/index.js';
import { statementsIn } from '../../dist/scripts/reading/statements.js';
import { bool, equal, holds } from '../audit/hol.js';
import { auditor } from '../audit/support.js';
import { ROOT } from '../support/cli.js';
import { checkFrames } from '../support/streams.js';
import { abs, absP, app, bv, ct, eq, fun, fv, imp, pBound, tv, ty } from '../support/trees.js';
import { clock, list, nat, PLUS_AT_CLOCK, projectStream, set } from './generate.js';
import { readerOf } from './support.js';

const { ledgerOf } = auditor();
const binary = (name, type) => (x, y) => app(ct(name, fun(type, type, type)), x, y);
const plus = type => binary('Groups.plus_class.plus', type);
const doubled = (type, add = plus(type)) => {
  const x = fv('?x', type);
  return holds(equal(type, add(x, x), x));
};
const sumOver = (index, value) => {
  const sum = ct('Groups_Big.comm_monoid_add_class.sum', fun(fun(index, value), set(index), value));
  const x = fv('?x', value);
  return holds(equal(value, app(sum, abs(index, x), fv('?A', set(index))), x));
};
const INSTANCE = {
  types: [['Project.clock', 0]],
  axioms: [
    ['Project.plus_def', eq(PLUS_AT_CLOCK[2], PLUS_AT_CLOCK, abs(clock, abs(clock, bv(0))))],
  ],
};

async function readings(declarations, statements, trustsSigns = true) {
  const { stream, theory } = projectStream(declarations);
  statements.forEach((one, i) => stream.fact(theory, `fact${i}`, one, { missing: 'none' }));
  const ledger = await ledgerOf(stream);
  const reader = readerOf(ledger, { trustsSigns });
  return ledger.facts.map(({ entry }) => textOf(reader.fact(entry)));
}

test('types are shown where nothing else fixes them', async () => {
  const ordered = tv("?'a", 'Orderings.order');
  const successor = app(ct('Nat.Suc', fun(nat, nat)), fv('?x', nat));
  const statements = [
    doubled(nat),
    doubled(ordered),
    doubled(tv("?'a", 'HOL.type')),
    holds(equal(nat, successor, fv('?x', nat))),
    holds(equal(nat, fv('?x', nat), fv('x', nat))),
  ];
  expect(await readings({}, statements)).toEqual([
    'x + x = x  for x :: nat',
    'x + x = x  in order',
    'x + x = x',
    'Suc x = x',
    '?x = x  for ?x :: nat',
  ]);
});

test('a session that only calls itself HOL has no signs beyond its standard logic', async () => {
  expect(await readings({}, [doubled(nat)], false)).toEqual(['plus x x = x  for x :: nat']);
});

test('an instance of the project has no sign, and is named', async () => {
  expect(await readings(INSTANCE, [doubled(clock), doubled(nat), sumOver(clock, nat)])).toEqual([
    'plus x x = x  for x :: clock  [with instances from Project.Project]',
    'x + x = x  for x :: nat',
    '(∑y ∈ A. x) = x  for x :: nat, A :: clock set',
  ]);
});

test('a shadow shows on both sides', async () => {
  const own = ty('Project.nat');
  const xs = fv('?rev', list(nat));
  const rev = name => app(ct(name, fun(list(nat), list(nat))), xs);
  const declarations = {
    types: [['Project.nat', 0]],
    constants: [
      ['Project.plus', fun(own, own, own)],
      ['Project.rev', fun(list(nat), list(nat))],
    ],
  };
  const statements = [
    doubled(own, binary('Project.plus', own)),
    doubled(nat),
    holds(equal(list(nat), rev('Project.rev'), rev('List.rev'))),
  ];
  expect(await readings(declarations, statements)).toEqual([
    'Project.plus x x = x',
    'x + x = x  for x :: Nat.nat',
    'Project.rev rev = List.rev rev',
  ]);
});

test('what is ill-typed or too deep is marked as verbatim', async () => {
  let deep = fv('?x', nat);
  for (let i = 0; i < 2000; i++) deep = app(ct('Nat.Suc', fun(nat, nat)), deep);
  const texts = await readings({}, [holds(fv('?x', nat)), holds(equal(nat, deep, deep))]);
  expect(texts).toEqual([
    '[verbatim] (?x::Nat.nat)',
    expect.stringMatching(/^\[verbatim\] \(Nat\.Suc::.*…/),
  ]);
});

test('a library is known by its declarations and those of its ancestors', async () => {
  const known = async change => {
    const ledger = await statementsIn(join(ROOT, 'examples/examples.rec'));
    change(ledger.theories[0].message);
    const { libraries } = readerOf(ledger);
    return ledger.theories.filter(theory => libraries.has(theory)).map(({ name }) => name);
  };
  expect(await known(() => {})).toContain('Pure');
  expect(await known(({ axioms }) => axioms.reverse())).toContain('Pure');
  expect(await known(({ axioms }) => axioms.pop())).toEqual([]);
  expect(await known(({ axioms }) => (axioms[0][1] = axioms[1][1]))).toEqual([]);
});

test('a rejection keeps its released spelling, and gains a reading', async () => {
  const { stream, theory } = projectStream({ constants: [['Project.fine', bool]] });
  const claim = imp(holds(ct('Project.fine', bool)), doubled(nat));
  stream.fact(theory, 'wrong', claim, { proof: absP(null, pBound(0)) });
  const pool = new Pool(1);
  const checked = checkFrames(pool, stream.frames(), { notate: withReading });
  const { report } = await checked.finally(() => pool.close());
  expect(report.theorems[0].failure).toMatchObject({
    expected: expect.stringContaining('Groups.plus_class.plus ?x ?x'),
    reading: { expected: expect.stringMatching(/^plus \?x \?x = \?x {2}for \?x :: nat$/) },
  });
});
