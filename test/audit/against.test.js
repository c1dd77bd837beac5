import { StreamBuilder } from '../support/streams.js';
import {
  absP,
  all,
  app,
  bv,
  ct,
  eq,
  fun,
  fv,
  imp,
  itself,
  ofClass,
  pAxm,
  pBound,
  prop,
  tv,
  ty,
} from '../support/trees.js';
import { bool, collect, HOL, holds, True, typedef } from './hol.js';
import { auditor } from './support.js';

const { audit } = auditor();

const a = tv("?'a");
const nat = ty('nat');
const [p, q] = ['T.p', 'T.q'].map(name => ct(name, prop));
const c = type => app(ct('T.c', fun(itself(type), prop)), ct('Pure.type', itself(type)));
const truth = all(prop, imp(bv(0), bv(0)));
const falsity = all(prop, bv(0));
const SORRY = { oracle: 'Pure.skip_proof' };
const IDENTITY = { proof: absP(null, pBound(0)) };
const define = (name, left, right) => [name, eq(prop, left, right)];
const DEFINITIONS = [define('p_def', p, q), define('q_def', q, falsity)];

function recording(
  evidence,
  {
    axioms = DEFINITIONS,
    statement = imp(p, p),
    name = 'T.goal',
    types = [],
    subclasses = [],
    typeOfQ = prop,
    conditions,
  },
) {
  const stream = new StreamBuilder();
  const predicate = fun(itself(a), prop);
  const constants = [
    ['T.p', prop],
    ['T.q', typeOfQ],
    ['T.c', predicate],
    ['T.k_class', predicate],
    ['T.l_class', predicate],
  ];
  stream.fact(
    stream.theory('T', [0], {
      types: [['nat', 0], ...types],
      classes: ['T.k', 'T.l'],
      subclasses,
      constants,
      axioms,
    }),
    name,
    statement,
    evidence,
    conditions,
  );
  return stream;
}

const reasons = ({ theorems }) =>
  theorems.flatMap(({ problems }) => problems.map(({ name, reason }) => `${name}: ${reason}`));
const generic = { statement: imp(c(a), c(a)) };
const atNat = { statement: imp(c(nat), c(nat)) };
const sorted = body => ({
  statement: imp(c(tv("?'a", 'T.k')), c(tv("?'a", 'T.k'))),
  axioms: [define('k_def', ofClass(a, 'T.k'), body)],
});
const ofSort = (...classes) => ({
  statement: imp(c(tv("?'a", ...classes)), c(tv("?'a", ...classes))),
});
const K_IS_L = { subclasses: [['T.k', 'T.l']] };
const variable = name => ({ statement: imp(fv(name, prop), fv(name, prop)) });

test.each([
  ['the same theory', {}, {}, []],
  ['other names for variables', variable('?A'), variable('?B'), []],
  [
    'other names for definitions, and one more',
    {},
    { axioms: [define('one', p, q), define('two', q, falsity), define('three', c(a), p)] },
    [],
  ],
  [
    'an instance for a new type',
    generic,
    { ...generic, types: [['new', 0]], axioms: [define('c_def', c(ty('new')), truth)] },
    [],
  ],
  ['another statement', {}, { statement: imp(q, q) }, [/T.goal: .*states it differently/]],
  ['a hypothesis', {}, { conditions: [falsity] }, [/states it differently/]],
  ['a sort hypothesis', {}, { conditions: [tv("'z", 'T.k')] }, [/states it differently/]],
  [
    'a narrower sort',
    { ...generic, axioms: [] },
    { ...sorted(truth), axioms: [] },
    [/states it differently/],
  ],
  [
    'a class that the answer has made implied',
    ofSort('T.k', 'T.l'),
    { ...ofSort('T.k'), ...K_IS_L },
    [],
  ],
  ['a class left out', ofSort('T.k', 'T.l'), ofSort('T.k'), [/states it differently/]],
  [
    'a subclass in place of the class',
    ofSort('T.l'),
    { ...ofSort('T.k'), ...K_IS_L },
    [/states it differently/],
  ],
  ['no such theorem', {}, { name: 'T.other' }, [/has no such theorem/]],
  [
    'a swapped definition below the statement',
    {},
    { axioms: [DEFINITIONS[0], define('q_def', q, truth)] },
    [/^q_def: .*defines T\.q differently/],
  ],
  [
    'a dropped definition',
    {},
    { axioms: [DEFINITIONS[0]] },
    [/^q_def: .*defines T\.q differently/],
  ],
  ['a swapped class', sorted(truth), sorted(falsity), [/^k_def: .*differently/]],
  [
    'a definition of what was open',
    atNat,
    { ...atNat, axioms: [define('c_def', c(nat), truth)] },
    [/^c_def: .*leaves it open/],
  ],
  [
    'another declared type',
    { axioms: [DEFINITIONS[0]] },
    { axioms: [DEFINITIONS[0]], typeOfQ: a },
    [/^T\.q: .*declares it differently/],
  ],
])('an answer with %s', async (_, task, answer, expected) => {
  const report = await audit(recording(IDENTITY, answer), { against: recording(SORRY, task) });
  expect(reasons(report)).toEqual(expected.map(reason => expect.stringMatching(reason)));
  expect(report.passed).toBe(expected.length === 0);
});

test('an answer that is still sorry fails', async () => {
  expect(reasons(await audit(recording(SORRY, {}), { against: recording(SORRY, {}) }))).toEqual([
    expect.stringMatching(/sorry/),
  ]);
});

test('a task with nothing to prove is an error', async () => {
  await expect(
    audit(recording(IDENTITY, {}), { against: recording(IDENTITY, {}) }),
  ).rejects.toThrow('leaves no theorem as sorry');
});

test('an allowed axiom must be the one of the trusted recording', async () => {
  const answer = recording({ proof: pAxm('T.given') }, { statement: q, axioms: [['T.given', q]] });
  const outcome = async given =>
    reasons(
      await audit(answer, {
        allow: ['T.given'],
        against: recording(SORRY, { statement: q, axioms: [['T.given', given]] }),
      }),
    );
  expect(await outcome(q)).toEqual([]);
  expect(await outcome(imp(q, q))).toEqual(['T.given: the trusted recording has no such axiom']);
});

test('a swapped type definition is found through the type of a variable', async () => {
  const x = fv('?x', ty('T.t'));
  const same = eq(ty('T.t'), x, x);
  const [answer, task] = [
    [IDENTITY, y => y],
    [SORRY, () => True],
  ].map(([evidence, predicate]) => {
    const stream = new StreamBuilder();
    stream.fact(
      stream.theory(
        'T',
        [stream.theory('HOL', [0], HOL)],
        typedef('T.t', collect(bool, predicate)),
      ),
      'T.goal',
      imp(same, holds(True), holds(True)),
      evidence.proof ? { proof: absP(null, evidence.proof) } : evidence,
    );
    return stream;
  });
  expect(reasons(await audit(answer, { against: task }))).toEqual([
    'T.t_typedef: the trusted recording defines type T.t differently',
  ]);
});
