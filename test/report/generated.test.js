import { Policy } from '../../dist/daemon/reliance/policy.js';
import { Audit } from '../../dist/daemon/audit/report.js';
import { Pool } from '../../dist/daemon/pool/pool.js';
import { junitReport } from '../../dist/daemon/report/junit.js';
import { verdictsReply } from '../../dist/daemon/report/reply.js';
import { buildReport } from '../../dist/daemon/report/report.js';
import { exitStatus } from '../../dist/daemon/status/status.js';
import { terminalReport } from '../../dist/daemon/report/terminal.js';
import { a, bool, equal, False, HOL, holds, lambda, True } from '../audit/hol.js';
import { checkFrames, StreamBuilder } from '../support/streams.js';
import {
  all,
  app,
  appP,
  appt,
  bv,
  ct,
  eq,
  fun,
  fv,
  imp,
  pAxm,
  pLemma,
  prop,
  ty,
} from '../support/trees.js';

const pool = new Pool(1);
afterAll(() => pool.close());

const SORRY = { oracle: 'Pure.skip_proof' };
const N = ty('T.generator');
const PRED = ty('Predicate.pred');
const SIGNATURE = {
  'HOL.undefined': a,
  'Quickcheck_Narrowing.cons': fun(bool, N),
  'Quickcheck_Narrowing.sum': fun(N, N, N),
  'Predicate.pred.Pred': fun(bool, PRED),
  'Predicate.single': fun(bool, PRED),
  'Predicate.bind': fun(PRED, fun(bool, PRED), PRED),
  'T.g': N,
  'T.f': fun(bool, PRED),
  'T.p': fun(bool, bool),
};
const call = (name, ...args) => app(ct(name, SIGNATURE[name]), ...args);
const cons = value => call('Quickcheck_Narrowing.cons', value);
const g = call('T.g');
const x = fv('?x', bool);
const narrowing = head =>
  holds(equal(N, head, call('Quickcheck_Narrowing.sum', cons(True), cons(False))));
const compiled = holds(
  equal(PRED, call('T.f', x), call('Predicate.bind', call('Predicate.single', x), call('T.f'))),
);
const UNDEFINED = ['g_def', eq(N, g, ct('HOL.undefined', N))];
const asPredicate = lambda(bool, y => call('Predicate.pred.Pred', call('T.p', y)));
const AS_PREDICATE = ['f_def', eq(fun(bool, PRED), call('T.f'), asPredicate)];

/** A stream with the theory T, and ways to put facts into it. */
function project(axioms = [UNDEFINED, AS_PREDICATE]) {
  const stream = new StreamBuilder();
  const theory = stream.theory('T', [stream.theory('HOL', [0], HOL)], {
    types: [N, PRED].map(type => [type[1][1], 0]),
    constants: Object.entries(SIGNATURE),
    axioms,
  });
  const assert = statement => stream.lemma(theory, '', statement, SORRY);
  const fact = (name, statement, proof, cites) =>
    stream.fact(theory, name, statement, { proof, cites });
  const quickcheck = name => {
    const local = fv('local', N);
    const cites = [assert(imp(eq(N, local, g), narrowing(local)))];
    const proof = appP(appt(pLemma(0), g), appt(pAxm('Pure.reflexive', N), g));
    const lemma = stream.lemma(theory, name, narrowing(g), { proof, cites });
    fact(name, narrowing(g), pLemma(0), [lemma]);
    return lemma;
  };
  const sorry = (name, statement) => fact(name, statement, pLemma(0), [assert(statement)]);
  const compile = (name, others = []) =>
    fact(name, compiled, appt(pLemma(0), x), [compiled, ...others].map(assert));
  return { stream, theory, assert, fact, quickcheck, sorry, compile };
}

async function ledgerOf(fill, axioms) {
  const made = project(axioms);
  fill(made);
  return (await checkFrames(pool, made.stream.frames())).ledger;
}

const states = ({ theorems }) =>
  theorems.map(({ verdict, generated }) => (generated ? `generated ${verdict}` : verdict));

test.each([
  ['Quickcheck, under any name', t => t.quickcheck('T.any'), ['generated oracle']],
  ['the predicate compiler', t => t.compile('T.any'), ['generated oracle']],
  [
    'the predicate compiler, about a constant without a definition',
    t => t.compile('T.any'),
    ['generated oracle'],
    [],
  ],
  ['a sorry with their name', t => t.sorry('T.t.narrowing_t.simps', holds(False)), ['oracle']],
  ['a sorry with their statement', t => t.sorry('T.mine', narrowing(g)), ['oracle']],
  [
    'a second equation about the constant',
    t => ['T.tool', 'T.mine'].map(t.quickcheck),
    ['generated oracle', 'oracle'],
  ],
  [
    'two equations about one function in one list',
    t => {
      for (const name of ['T.equation(1)', 'T.equation(2)']) {
        t.compile(name);
        t.stream.messages.at(-1).line = 7;
      }
    },
    ['generated oracle', 'generated oracle'],
  ],
  [
    'a goal of the text',
    t => {
      t.quickcheck('T.mine');
      t.stream.messages.at(-1).stated = true;
    },
    ['oracle'],
  ],
  [
    'a constant with a real definition',
    t => [t.quickcheck('T.one'), t.compile('T.two')],
    ['oracle', 'oracle'],
    [
      ['g_def', eq(N, g, cons(True))],
      ['f_def', eq(fun(bool, PRED), call('T.f'), call('Predicate.single'))],
    ],
  ],
  [
    'an equation that follows from another sorry',
    t => t.fact('T.mine', compiled, appt(pLemma(0), compiled), [t.assert(all(prop, bv(0)))]),
    ['oracle'],
  ],
  ['an equation with a further sorry', t => t.compile('T.mine', [holds(False)]), ['oracle']],
  [
    'a copy of an equation',
    t => t.fact('T.copy', narrowing(g), pLemma(0), [t.quickcheck('T.tool')]),
    ['generated oracle', 'tainted'],
  ],
])('%s', async (_, fill, expected, axioms = undefined) => {
  const ledger = await ledgerOf(fill, axioms);
  const report = buildReport(ledger);
  expect(states(report)).toEqual(expected);
  const passes = expected.every(state => state === 'generated oracle');
  expect(exitStatus(report)).toBe(passes ? 0 : 1);
  expect(new Audit(ledger, new Policy()).report().passed).toBe(passes);
  expect(states({ theorems: verdictsReply(ledger.facts, ledger).facts })).toEqual(expected);
});

test('a case rule is asserted by the tool only together with its introduction rules', async () => {
  const thesis = holds(fv('?thesis', bool));
  const intro = holds(call('T.p', True));
  const cases = imp(holds(call('T.p', x)), imp(holds(x), thesis), thesis);
  const stateWith = async rules => {
    const fill = t => t.fact('T.e', compiled, appt(pAxm('given'), x), rules.map(t.assert));
    return states(buildReport(await ledgerOf(fill, [AS_PREDICATE, ['given', compiled]])));
  };
  expect(await stateWith([intro, cases])).toEqual(['generated oracle']);
  expect(await stateWith([cases])).toEqual(['oracle']);
});

test('only --strict makes them fail, in every output', async () => {
  const ledger = await ledgerOf(t => t.quickcheck('T.tool'));
  const outcome = criteria => {
    const report = buildReport(ledger, undefined, undefined, criteria);
    return [
      exitStatus(report),
      terminalReport(report, false).includes('T.tool'),
      junitReport(report).includes('<failure'),
      new Audit(ledger, new Policy(), { criteria }).report().passed,
    ];
  };
  expect(outcome({})).toEqual([0, false, false, true]);
  expect(outcome({ strict: true })).toEqual([1, true, true, false]);
  expect(new Audit(ledger, new Policy(), { names: ['T.tool'] }).report().passed).toBe(false);
});
