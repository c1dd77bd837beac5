// An allowed oracle counts as using every gap and plain axiom that it could have seen.
import { encodeMessage } from '../../dist/protocol/messages.js';
import { StreamBuilder } from '../support/streams.js';
import { absP, app, appP, ct, eq, fun, imp, pAxm, pBound, pLemma, prop } from '../support/trees.js';
import { auditor } from './support.js';

const { audit } = auditor();
const p = ct('Base.p', prop);
const CONJUNCTION = fun(prop, prop, prop);
const constants = [
  ['Base.p', prop],
  ['Pure.conjunction', CONJUNCTION],
];
const SORRY = { oracle: 'Pure.skip_proof' };
const RULE = { oracle: 'Base.rule' };
const allow = ['oracle:Base.rule'];

/** Facts as the hook sends them. Each is `[name, evidence, fields]`, and a name with `<` is none. */
function addFacts(stream, theory, facts) {
  for (const [name, evidence, fields] of facts) {
    const cites = [stream.lemma(theory, '', p, evidence)];
    stream.fact(theory, name, p, { proof: pLemma(0), cites });
    const unnamed = name.includes('<');
    Object.assign(stream.messages.at(-1), unnamed ? { unnamed } : { stated: true }, fields);
  }
}

function project(facts, { inBase = [], beside = [], axioms = [], baseAxioms = [] } = {}) {
  const stream = new StreamBuilder();
  const base = stream.theory('Base', [0], { constants, axioms: baseAxioms });
  stream.messages.at(-1).session = 'Library';
  addFacts(stream, base, inBase);
  addFacts(stream, stream.theory('Other', [base]), beside);
  addFacts(stream, stream.theory('T', [base], { axioms }), facts);
  return stream;
}

async function problemsOf(stream, options) {
  const { theorems } = await audit(stream, { allow, ...options });
  const { problems } = theorems.find(({ name }) => name.endsWith('goal'));
  return problems.map(({ kind, name, chain }) => [kind, name, ...chain].join(' '));
}

const goal = fields => ['goal', RULE, { line: 10, ...fields }];
const gap = (name, line, fields) => [name, SORRY, { line, ...fields }];
const seen = name => [`oracle Pure.skip_proof goal ${name}`];
const step = line => gap('<step>', line, { step: true });

test('no oracle passes in a run that could not see the steps of proofs', async () => {
  const stream = project([goal()]);
  const frames = stream.frames();
  const run = {
    type: 'run',
    selected: [stream.messages[0].session],
    absent: [],
    stepsUnseen: true,
  };
  expect(await problemsOf({ frames: () => [...frames, encodeMessage(run)] })).toEqual([
    'unchecked step goal',
  ]);
});

test.each([
  ['nothing', [goal()], []],
  ['an earlier gap', [gap('gap', 5), goal()], seen('gap')],
  ['a later gap', [goal(), gap('gap', 15)], []],
  ['an earlier gap without a name', [goal(), gap('<gap>', 5)], seen('<gap>')],
  ['a gap without a name on its line', [goal(), gap('<gap>', 10)], seen('<gap>')],
  ['a later gap without a name', [goal(), gap('<gap>', 15)], []],
  ['a step of its own proof', [goal(), step(12), gap('<gap>', 15)], seen('<step>')],
  ['a step of a later sketch', [goal(), gap('sketch', 15), step(16)], []],
  [
    'a gap below a line that is not its own',
    [goal({ stated: false }), gap('<gap>', 15)],
    seen('<gap>'),
  ],
  [
    'a gap below the fact that it repeats',
    [['original', { proof: pAxm('T.wish') }, { line: 10 }], goal(), gap('<gap>', 15)],
    seen('<gap>'),
  ],
  [
    'a gap below the next theorem',
    [goal({ stated: false }), gap('next', 12), gap('<gap>', 15)],
    [],
  ],
  ['an earlier use of itself', [['first', RULE], goal()], []],
  ['another oracle', [['gap', { oracle: 'guess' }], goal()], ['oracle guess goal gap']],
  ['a missing proof', [['gap', { missing: 'lost' }], goal()], ['unchecked proof goal gap']],
  ['a wrong proof', [['gap', { proof: absP(p, pBound(0)) }], goal()], ['rejected proof goal gap']],
])('beside %s', async (_, facts, expected) => {
  const stream = project(facts, { axioms: [['T.wish', p]] });
  expect(await problemsOf(stream, { allow: [...allow, 'T.wish'] })).toEqual(expected);
});

test.each([
  [5, ['oracle Pure.skip_proof <goal gap']],
  [15, []],
])('in a theorem without a name, beside a gap at line %i', async (line, expected) => {
  expect(await problemsOf(project([gap('gap', line), ['<goal', RULE, { line: 10 }]]))).toEqual(
    expected,
  );
});

test('the gaps of ancestors count, and those of other theories do not', async () => {
  const stream = project([goal()], { inBase: [gap('gap', 99)] });
  const { theorems } = await audit(stream, { allow, names: ['goal'] });
  expect(theorems[0].problems[0].reason).toBe(
    'sorry stands in for a proof, and the oracle Base.rule could have used gap',
  );
  expect(await problemsOf(stream, { allow: [...allow, 'sorry'] })).toEqual([]);
  expect(await problemsOf(project([goal()], { beside: [gap('gap', 1)] }))).toEqual([]);
});

test.each([
  [['b'], seen('b')],
  [['b', 'c'], []],
])('a later proof of two parts, with the facts %j', async (names, expected) => {
  const stream = project([goal()]);
  const both = app(ct('Pure.conjunction', CONJUNCTION), p, p);
  const box = stream.lemma(3, '', both, SORRY);
  const cites = [stream.lemma(3, 'first', imp(both, p), RULE), box];
  for (const name of names) {
    stream.fact(3, name, p, { proof: appP(pLemma(0), pLemma(1)), cites });
    Object.assign(stream.messages.at(-1), { stated: true, line: 11 });
  }
  expect(await problemsOf(stream)).toEqual(expected);
});

test('a gap that no fact shows counts', async () => {
  const stream = project([goal()]);
  stream.lemma(3, 'hidden', p, SORRY);
  expect(await problemsOf(stream)).toEqual(seen('hidden'));
});

const wish = ['T.wish', { proof: pAxm('T.wish') }, { stated: false }];
const axioms = [['T.wish', p]];

test.each([
  ['an earlier axiom', [wish, goal()], { axioms }, ['axiom T.wish goal']],
  ['a later axiom', [goal(), wish], { axioms }, []],
  ['an axiom without a fact', [goal()], { axioms }, ['axiom T.wish goal']],
  ["an ancestor's axiom", [goal(), wish], { baseAxioms: axioms }, ['axiom T.wish goal']],
  [
    'a circular definition',
    [goal()],
    { axioms: [['T.loop', eq(prop, p, p)]] },
    ['axiom T.loop goal'],
  ],
])('beside %s', async (_, facts, options, expected) => {
  expect(await problemsOf(project(facts, options))).toEqual(expected);
});

test('sorry is given no theorems', async () => {
  const stream = project([['gap', { oracle: 'guess' }], gap('goal', 10)], { axioms });
  expect(await problemsOf(stream, { allow: ['sorry'] })).toEqual([]);
});

test('a trusted session counts as used', async () => {
  const stream = project([goal()], { inBase: [gap('gap', 1)] });
  const trust = ['Library'];
  expect(await problemsOf(stream, { trust })).toEqual(['session Library goal']);
  expect(await problemsOf(stream, { trust, allow: [...allow, 'session:Library'] })).toEqual([]);
});

describe('in a comparison, what counts is what it could have seen in the task', () => {
  const given = ['given', RULE, { line: 10 }];
  const reasons = async (facts, further = [], answer = project([goal()])) => {
    const options = { against: project(facts), names: ['goal'], allow: [...allow, ...further] };
    const { theorems } = await audit(answer, options);
    return theorems[0].problems.map(({ reason }) => reason).join('; ');
  };

  test.each([
    ['nothing', [given, gap('goal', 15)], [], /^$/],
    ['a gap', [gap('gap', 5), given, gap('goal', 15)], [], /could have used gap$/],
    ['an allowed gap', [gap('gap', 5), given, gap('goal', 15)], ['sorry'], /^$/],
    ['the goal', [gap('goal', 5), given], ['sorry'], /could have used the goal goal$/],
  ])('%s', async (_, facts, further, expected) => {
    expect(await reasons(facts, further)).toMatch(expected);
  });

  test('and not the gaps of the answer', async () => {
    const answer = project([gap('mine', 5), goal()]);
    expect(await reasons([given, gap('goal', 15)], [], answer)).toBe('');
  });
});
