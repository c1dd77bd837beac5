import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readRecording } from '../../dist/protocol/recording.js';
import { ROOT } from '../support/cli.js';
import {
  abs,
  absP,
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
  itself,
  ofClass,
  pAxm,
  pBound,
  pLemma,
  prop,
  tv,
  ty,
} from '../support/trees.js';
import * as exam from './exam.js';
import { a, bool, CHOICE, False, holds, lambda, not, True } from './hol.js';
import { auditor } from './support.js';

const { defining, nat, op, SORRY, suc, zero } = exam;
const { audit } = auditor();

/** The problems of the answer. */
async function compared(task, answer, { allow = [], ...request } = {}) {
  const [against, stream] = [
    task.frames ? task : exam.task(task),
    answer.frames ? answer : exam.answer(answer),
  ];
  const options = { against, allow: [...exam.ALLOW, ...allow], ...exam.TRUST, ...request };
  const { theorems, passed } = await audit(stream, options);
  const problems = theorems.flatMap(theorem => theorem.problems.map(({ reason }) => reason));
  expect(passed).toBe(problems.length === 0);
  return problems.join('; ');
}

const stating = (formula, fields) => ({ facts: [{ statement: holds(formula), ...fields }] });
const p = ct('T.p', bool);
const always = type => lambda(type, () => True);

describe('an allowed axiom', () => {
  const allow = ['T.given'];

  test('may not turn into a circular definition', async () => {
    const given = statement => ({ constants: [['T.p', bool]], axioms: [['T.given', statement]] });
    const answer = { ...given(eq(bool, p, not(p))), ...stating(False, { uses: ['T.given'] }) };
    expect(await compared({ ...given(holds(p)), ...stating(False) }, answer, { allow })).toMatch(
      /no such axiom/,
    );
  });

  test.each([
    ['that it is about', a, /which an assumption/],
    ['that it is not about', nat, /^$/],
  ])('and an instance for a new type %s', async (_, type, expected) => {
    const given = ['T.given', all(type, holds(op(type, bv(0))))];
    const fresh = ty('T.fresh');
    const instance = defining([op(fresh), lambda(fresh, () => False)]);
    const answer = {
      types: [['T.fresh', 0]],
      axioms: [given, ...instance.axioms],
      ...stating(False, { uses: ['T.given', 'Lib.op_def'] }),
    };
    const task = { axioms: [given], ...stating(False) };
    expect(await compared(task, answer, { allow })).toMatch(expected);
  });
});

test.each([
  ['that the goal needs', nat, nat, /leaves it open/],
  ['at another type', nat, bool, /^$/],
  ['beside a polymorphic goal', tv("?'a", 'HOL.type'), bool, /^$/],
])('a further instance %s', async (_, asked, defined, expected) => {
  const via = type => ct('T.via', fun(type, bool));
  const goal = app(via(asked), fv('?x', asked));
  const answer = {
    ...defining([via(a), op(a)], [op(defined), always(defined)]),
    ...stating(goal, { uses: ['Lib.op_def'] }),
  };
  const task = { ...defining([via(a), op(a)]), ...stating(goal) };
  expect(await compared(task, answer)).toMatch(expected);
});

describe('a class premise of a definition', () => {
  const declared = (type, formula, ...instances) => ({
    types: instances.length > 0 ? [['T.fresh', 0]] : [],
    classes: ['T.k'],
    constants: [
      ['T.p', bool],
      ['T.k_class', fun(itself(a), prop)],
    ],
    axioms: [
      ['T.k_def', eq(prop, ofClass(a, 'T.k'), holds(formula))],
      ['T.p_def', imp(ofClass(type, 'T.k'), eq(bool, p, True))],
      ...defining(...instances).axioms,
    ],
  });

  test('keeps its meaning', async () => {
    const task = { ...declared(nat, False), ...stating(p) };
    expect(await compared(task, task)).toBe('');
    expect(await compared(task, { ...task, ...declared(nat, True) })).toMatch(
      /T\.k_class differently/,
    );
  });

  test.each([
    ['any type', a, /which an assumption/],
    ['one type', nat, /^$/],
  ])('about %s, and an instance for a new type', async (_, type, expected) => {
    const fresh = ty('T.fresh');
    const formula = op(a, exam.undefinedAt(a));
    const answer = {
      ...declared(type, formula, [op(fresh), always(fresh)]),
      ...stating(p, { uses: ['Lib.op_def'] }),
    };
    expect(await compared({ ...declared(type, formula), ...stating(p) }, answer)).toMatch(expected);
  });
});

test.each([
  ['a value', nat, zero],
  ['a function', fun(nat, nat), lambda(nat, () => zero)],
])('undefined may not be defined as %s', async (_, type, value) => {
  const uses = ['HOL.undefined_def'];
  const stream = exam.answer({
    ...defining([exam.undefinedAt(type), value]),
    ...stating(True, { uses }),
  });
  const { theorems } = await audit(stream, { allow: exam.ALLOW, ...exam.TRUST });
  expect(theorems[0].problems).toMatchObject([
    {
      name: 'HOL.undefined_def',
      reason: expect.stringMatching(/HOL\.undefined.* may have no definition/),
    },
  ]);
});

test('a standard axiom is not about a constant that the task has by that name', async () => {
  const stream = exam.answer({ axioms: [['T.choice', CHOICE]], facts: [] });
  const instance = appt(pAxm('T.choice', bool), always(bool), True);
  const used = imp(ofClass(bool, 'HOL.type'), holds(True), holds(True));
  const proof = appP(appt(pLemma(0), imp(used, holds(False))), instance);
  stream.fact(2, 'T.goal', holds(False), { proof, cites: [0] });
  expect(await compared(stating(False), stream)).toMatch(/its own Hilbert_Choice\.Eps/);
});

test('a trusted session has only the lemmas that it has in the task', async () => {
  const stream = exam.library();
  const cites = [stream.lemma(1, 'HOL.forged', holds(False), { missing: 'trusted' })];
  exam.addTheory(stream, stating(False, { by: { proof: pLemma(0), cites } }));
  expect(await compared(stating(False), stream)).toMatch(/no such lemma/);
});

test('what a trusted session only asserts keeps its meaning', async () => {
  const asserted = holds(op(nat, zero));
  const withLemma = evidence => {
    const stream = exam.library();
    stream.lemma(1, 'HOL.asserted', asserted, evidence);
    return stream;
  };
  const task = exam.addTheory(withLemma(SORRY), stating(False, { by: SORRY }));
  const proof = appP(appt(pLemma(0), imp(asserted, holds(False))), pLemma(1));
  const answer = exam.addTheory(withLemma({ missing: 'trusted' }), {
    ...defining([op(nat), lambda(nat, () => False)]),
    ...stating(False, { by: { proof, cites: [0, 1] } }),
  });
  expect(await compared(task, answer)).toMatch(/which an assumption/);
});

describe('an allowed oracle', () => {
  const allow = ['sorry', 'oracle:eval'];
  const helper = holds(op(nat, zero));
  const task = { facts: [{ name: 'T.helper', statement: helper }, { statement: holds(False) }] };
  const names = ['T.goal'];

  function answerFrom(statement, evidence, declarations = {}) {
    const stream = exam.answer({ ...declarations, facts: [] });
    const cites = [0, stream.lemma(2, 'T.helper', statement, evidence)];
    const proof = appP(appt(pLemma(0), imp(statement, holds(False))), pLemma(1));
    stream.fact(2, 'T.goal', holds(False), { proof, cites });
    return stream;
  }

  test.each([
    ['gives what the task gives', helper, SORRY, /^$/],
    ['gives nothing else', holds(op(nat, suc(zero))), SORRY, /does not grant/],
    ['is the same oracle', helper, { oracle: 'eval' }, /does not grant/],
    ['does not give the goal', holds(False), SORRY, /does not grant/],
  ])('%s', async (_, statement, evidence, expected) => {
    const answer = answerFrom(statement, evidence);
    expect(await compared(task, answer, { allow, names })).toMatch(expected);
  });

  test('keeps its meaning', async () => {
    const answer = answerFrom(helper, SORRY, defining([op(nat), lambda(nat, () => False)]));
    expect(await compared(task, answer, { allow, names })).toMatch(/which an assumption/);
  });
});

describe('the goals', () => {
  const done = { name: 'T.done', statement: holds(True) };
  const wrong = { proof: absP(null, pBound(0)) };

  test.each([
    ['an unchecked theorem', { by: { missing: 'too large' } }],
    ['a rejected theorem', { by: wrong }],
    ['an unnamed theorem', { name: 'T.<line 2>', unnamed: true }],
    ["a sorry with the name of Quickcheck's equations", { name: 'T.t.narrowing_t.simps' }],
  ])('include %s', async (_, fields) => {
    const task = { facts: [done, { statement: holds(False), ...fields }] };
    expect(await compared(task, { facts: [done] })).toMatch(/no such theorem/);
    const facts = [done, { name: fields.name, statement: holds(False) }];
    expect(await compared(task, { facts })).toBe('');
  });

  test('include a theorem that rests on a gap which no fact shows', async () => {
    const task = exam.task({ facts: [done] });
    const cites = [task.lemma(2, 'T.hidden', holds(False), SORRY)];
    task.fact(2, 'T.user', holds(False), { proof: pLemma(0), cites });
    expect(await compared(task, { facts: [done] })).toMatch(/no such theorem/);
  });

  test.each([
    [{ oracle: 'eval' }, 'all', /^$/],
    [SORRY, 'all', /sorry/],
    [SORRY, 'selected', /^$/],
  ])("leave out a shared library's gap %j under --scope %s", async (gap, scope, expected) => {
    const withLibrary = stream => {
      const theory = stream.theory('Other.L', [0]);
      stream.messages.at(-1).session = 'Other';
      stream.fact(theory, 'L.gap', all(prop, bv(0)), gap);
      stream.theory('Importer', [theory]);
      return stream;
    };
    const task = withLibrary(exam.task({ facts: [done] }));
    const answer = withLibrary(exam.answer({ facts: [done] }));
    const criteria = { scope };
    expect(await compared(task, answer, { criteria })).toMatch(expected);
    expect(await compared(task, { facts: [done] }, { criteria })).toMatch(/no such theorem/);
  });

  test('in an experiment are found under its new number, unless they mention it', async () => {
    const inExperiment = (number, isMentioned) => {
      const locale = ct(`T.experiment${number}`, bool);
      const theory = stating(isMentioned ? locale : True, { name: `T.experiment${number}.goal` });
      return { ...defining([locale, True]), ...theory };
    };
    expect(await compared(inExperiment(12, false), inExperiment(34, false))).toBe('');
    expect(await compared(inExperiment(12, true), inExperiment(34, true))).toMatch(
      /same experiment/,
    );
  });

  test('without a name are found in another session, at another line or by a name', async () => {
    const statement = holds(op(nat, fv('?x', nat)));
    const task = { name: 'Task.T', facts: [{ name: 'T.<line 2>', unnamed: true, statement }] };
    const quantified = all(nat, holds(op(nat, bv(0))));
    const answer = { name: 'Answer.T', facts: [{ name: 'T.mine', statement: quantified }] };
    expect(await compared(task, answer)).toBe('');
  });

  test('are not proved under a quantifier over a class that may be empty', async () => {
    const statement = all(tv("?'z", 'Lib.finite'), holds(False));
    expect(await compared(stating(False), { facts: [{ statement }] })).toMatch(/differently/);
  });
});

test('terms and chains of definitions may be deeper than the stack', async () => {
  const depth = 20_000;
  let long = bv(0);
  for (let i = 0; i < depth; i++) long = suc(long);
  const link = i => ct(`T.c${i}`, nat);
  const chain = Array.from({ length: depth / 4 }, (_, i) => [link(i), link(i + 1)]);
  const deep = ct('T.deep', fun(nat, nat));
  const theory = {
    ...defining(...chain, [link(chain.length)], [deep, abs(nat, long)]),
    facts: [{ statement: all(nat, holds(op(nat, app(deep, exam.plus(link(0), long))))) }],
  };
  expect(await compared(theory, theory, { names: ['T.goal'] })).toBe('');
});

const RECORDINGS = join(ROOT, '../shared/recordings');
if (!existsSync(RECORDINGS)) process.stderr.write(`Skipped, because ${RECORDINGS} is absent\n`);

(existsSync(RECORDINGS) ? test : test.skip).each([
  ['claims-session', 'absurd-task', false],
  ['unexported-answer', 'unexported-task', false],
  ['eta-answer', 'eta-task', true],
  ['long-list', undefined, true],
])('the recording %s against %s', async (answer, task, passed) => {
  const read = async name => {
    const frames = [];
    for await (const bytes of readRecording(join(RECORDINGS, `${name}.rec`)))
      frames.push(Buffer.from(bytes));
    return { frames: () => frames };
  };
  const options = { against: task && (await read(task)), trust: ['FOL'], allow: ['session:FOL'] };
  expect((await audit(await read(answer), options)).passed).toBe(passed);
});
