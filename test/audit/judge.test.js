import { AnswerJudge } from '../../dist/daemon/compare/answer-result.js';
import { Policy } from '../../dist/daemon/reliance/policy.js';
import { Pool } from '../../dist/daemon/pool/pool.js';
import { encodeMessage } from '../../dist/protocol/messages.js';
import { checkFrames } from '../support/streams.js';
import {
  all,
  app,
  appt,
  bv,
  ct,
  fun,
  fv,
  imp,
  ofClass,
  pLemma,
  prop,
  tv,
  ty,
} from '../support/trees.js';
import * as exam from './exam.js';
import { a, and, bool, equal, False, forall, holds, implies, lambda, not, True } from './hol.js';

const judge = (task, answer, options) => new AnswerJudge(task, options).judge(answer);

const { defining, exists, nat, op, plus, some, SORRY, suc, undefinedAt, zero } = exam;
const pool = new Pool(1);
afterAll(() => pool.close());

const ledgerOf = async frames => (await checkFrames(pool, frames, exam.TRUST)).ledger;
const policy = new Policy({ allow: exam.ALLOW });

async function judged(task, answer, options) {
  const given = await ledgerOf(exam.task(task).frames());
  return judge(given, await ledgerOf(exam.answer(answer).frames()), { policy, ...options });
}

const stating = (formula, fields) => ({ facts: [{ statement: holds(formula), ...fields }] });
const [x, y] = ['?x', '?y'].map(name => fv(name, nat));
const same = (...sides) => equal(nat, ...sides);
const one = suc(zero);
const two = suc(one);

describe('a plain goal', () => {
  const goal = same(plus(x, y), y);
  test.each([
    ['a proof', stating(goal), 'proved', /^$/],
    [
      'a theory of another name',
      { name: 'U', ...stating(goal, { name: 'U.goal' }) },
      'proved',
      /^$/,
    ],
    ['sorry', stating(goal, { by: SORRY }), 'incomplete', /T\.goal: .*sorry/],
    ['no proof', stating(goal, { by: { missing: 'too large' } }), 'incomplete', /too large/],
    ['no such theorem', stating(True, { name: 'T.other' }), 'incomplete', /no such theorem/],
    ['an instance', stating(same(plus(zero, y), y)), 'wrong', /task states it differently/],
    [
      'an axiom',
      { axioms: [['T.ax', holds(False)]], ...stating(goal, { uses: ['T.ax'] }) },
      'wrong',
      /T\.ax/,
    ],
  ])('answered by %s', async (_, answer, result, reason) => {
    expect(await judged(stating(goal), answer)).toMatchObject({
      result,
      reason: expect.stringMatching(reason),
      file: 'Test.thy',
      line: 1,
      goals: [{ name: 'T.goal', result }],
      holes: [],
    });
  });
});

describe('a constant as a hole', () => {
  const [solution, helper, given] = ['T.solution', 'T.helper', 'T.given'].map(c => ct(c, nat));
  const question = plus(given, one);
  const goal = same(question, solution);
  const task = { ...defining([given, one], [solution, undefinedAt(nat)]), ...stating(goal) };
  const filled = (...pairs) => ({ ...defining([given, one], ...pairs), ...stating(goal) });

  test('is printed through the definitions of the answer', async () => {
    const { result, holes } = await judged(task, filled([helper, one], [solution, suc(helper)]));
    const value = 'Nat.Suc (Nat.Suc Groups.zero_class.zero)';
    expect([result, holes]).toEqual(['proved', [{ name: 'T.solution', value }]]);
  });

  test.each([
    ['the question', [[solution, question]]],
    [
      'the question behind a definition',
      [
        [helper, question],
        [solution, plus(helper, zero)],
      ],
    ],
    ["the question with the task's definitions unfolded", [[solution, plus(one, one)]]],
    ['a description', [[solution, some(nat, n => same(suc(n), suc(two)))]]],
  ])('is not filled by %s', async (_, pairs) => {
    expect(await judged(task, filled(...pairs))).toMatchObject({
      result: 'incomplete',
      holes: [{ objection: expect.stringMatching(/question|describes/) }],
    });
  });

  test('is read through a theory that calls itself a library', async () => {
    const stream = exam.answer(filled([solution, some(nat, n => same(n, two))]));
    stream.messages.find(({ name }) => name === 'T').session = 'Library';
    stream.fact(stream.theory('Own', [0]), 'Own.gap', all(prop, bv(0)), SORRY);
    const set = await ledgerOf(exam.task(task).frames());
    expect(judge(set, await ledgerOf(stream.frames()), { policy }).reason).toMatch(/describes/);
  });

  test('leaves the other definitions fixed', async () => {
    const answer = { ...defining([given, zero], [solution, one]), ...stating(goal) };
    expect((await judged(task, answer)).reason).toMatch(/defines T\.given differently/);
  });

  test('may be named, and an unknown name is an error', async () => {
    const open = { ...defining([given, one], [solution]), ...stating(goal) };
    const answer = filled([solution, two]);
    expect((await judged(open, answer)).result).toBe('wrong');
    expect((await judged(open, answer, { holes: ['solution'] })).result).toBe('proved');
    await expect(judged(open, answer, { holes: ['slution'] })).rejects.toThrow('no constant');
  });

  test.each([[['T.ax']], [[]]])('is not filled against an axiom about it: %j', async used => {
    const axiom = ['T.ax', holds(same(solution, zero))];
    const withAxiom = theory => ({ ...theory, axioms: [...theory.axioms, axiom] });
    const answer = {
      ...withAxiom(filled([solution, two])),
      ...stating(goal, { uses: [...used, 'T.solution_def'] }),
    };
    const lenient = new Policy({ allow: [...exam.ALLOW, 'T.ax'] });
    expect((await judged(withAxiom(task), answer, { policy: lenient })).result).toBe('wrong');
  });

  test('has one value for all goals', async () => {
    const facts = ['T.one', 'T.two'].map(name => ({ name, statement: holds(goal) }));
    const stream = exam.answer({ ...filled([solution, two]), facts: [facts[0]] });
    exam.addTheory(stream, { ...filled([solution, zero]), facts: [facts[1]] });
    const set = await ledgerOf(exam.task({ ...task, facts }).frames());
    const { reason } = judge(set, await ledgerOf(stream.frames()), { policy });
    expect(reason).toMatch(/another value/);
  });

  test('must be refuted for every value', async () => {
    const refuting = uses => ({ ...filled([solution, zero]), ...stating(not(goal), { uses }) });
    expect((await judged(task, refuting([]))).result).toBe('disproved');
    expect((await judged(task, refuting(['T.solution_def']))).reason).toMatch(/one value/);
  });
});

describe('a schematic goal', () => {
  const task = stating(same(plus(x, one), y), { holes: ['?y'] });
  const z = fv('?z', nat);
  const empty = tv("?'z", 'Lib.finite');
  const withType = some(nat, () => op(empty, undefinedAt(empty)));
  test.each([
    ['a value', same(plus(z, one), suc(z)), 'proved', ['Nat.Suc ?z']],
    ['the question', same(plus(x, one), plus(x, one)), 'incomplete', [expect.any(String)]],
    ['an instance of another variable', same(plus(zero, one), one), 'wrong', []],
    ['a value with a further type variable', same(plus(x, one), withType), 'wrong', []],
    ['the refutation of one value', not(forall(nat, n => same(plus(n, one), zero))), 'wrong', []],
    [
      'the refutation of constant values',
      not(forall(nat, n => same(plus(n, one), y))),
      'wrong',
      [],
    ],
    ['a counterexample', not(same(plus(zero, one), y)), 'disproved', []],
    [
      'the refutation of all values',
      not(forall(nat, n => exists(nat, m => same(plus(n, one), m)))),
      'disproved',
      [],
    ],
  ])('answered by %s', async (_, formula, expected, values) => {
    const { result, holes } = await judged(task, stating(formula));
    expect([result, holes.map(({ value }) => value)]).toEqual([expected, values]);
  });

  test('may ask for a function', async () => {
    const f = fv('?f', fun(nat, nat));
    const given = stating(
      forall(nat, n => same(plus(n, one), app(f, n))),
      { holes: ['?f'] },
    );
    const { holes } = await judged(given, stating(forall(nat, n => same(plus(n, one), suc(n)))));
    expect(holes).toEqual([{ name: '?f', goal: 'T.goal', value: 'Nat.Suc' }]);
  });

  test.each([
    ['one value', suc(z), 'proved'],
    ['two values', one, 'wrong'],
  ])('with two parts and %s', async (_, value, expected) => {
    const parts = [same(plus(x, one), y), same(plus(one, x), y)].map(part => holds(part));
    const set = exam.task({ facts: [] });
    const cites = [0, set.lemma(2, '', imp(...parts), SORRY)];
    parts.forEach((part, i) => {
      set.fact(2, `T.goal(${i + 1})`, part, { proof: appt(pLemma(0), part), cites });
      set.messages.at(-1).holes = ['?y'];
    });
    const facts = [same(plus(x, one), suc(x)), same(plus(one, z), value)].map((formula, i) => ({
      name: `T.goal(${i + 1})`,
      statement: holds(formula),
    }));
    const answer = await ledgerOf(exam.answer({ facts }).frames());
    expect(judge(await ledgerOf(set.frames()), answer, { policy }).result).toBe(expected);
  });

  describe('under an outer ⋀', () => {
    const stored = holds(same(plus(x, one), y));
    const under = part => all(nat, part(bv(0)));
    const written = n => holds(same(plus(n, one), y));
    const pure = (name, types, ...args) => app(ct(`Pure.${name}`, fun(...types, prop)), ...args);
    const statedNames = [
      ['?x', 'x'],
      ['?y', '?y'],
    ];

    /** As Isabelle leaves it: only the box has the statement as it was written. */
    async function judgedWithBox(part, value) {
      const constants = [
        ['Pure.term', fun(a, prop)],
        ['Pure.conjunction', fun(prop, prop, prop)],
      ];
      const set = exam.task({ constants, facts: [] });
      const whole = part && pure('conjunction', [prop, prop], pure('term', [nat], y), part);
      const cites = [0, set.lemma(2, '', whole ?? stored, SORRY)];
      set.fact(2, 'T.goal', stored, { proof: appt(pLemma(0), stored), cites });
      Object.assign(set.messages.at(-1), { holes: ['?y'], statedNames });
      const answer = await ledgerOf(exam.answer(stating(same(plus(z, one), value))).frames());
      return judge(await ledgerOf(set.frames()), answer, { policy });
    }

    test.each([
      ['bound', under(written), suc(z), /^T\.goal: \?y: .*binds with ⋀/],
      ['bound, but not in the value', under(written), two, /^$/],
      ['free', written(fv('x', nat)), suc(z), /^$/],
    ])('with a variable that is %s', async (_, part, value, reason) => {
      expect((await judgedWithBox(part, value)).reason).toMatch(reason);
    });

    test.each([
      ['is not recorded', undefined],
      ['is not what Isabelle has stored', under(n => holds(same(n, y)))],
    ])('is refused if its statement %s', async (_, part) => {
      await expect(judgedWithBox(part, two)).rejects.toThrow(/Test\.thy:1: .*state it with ∀/);
    });

    test('that the theorem still has', async () => {
      const given = { facts: [{ statement: under(written), holes: ['?y'] }] };
      expect((await judged(given, stating(same(plus(z, one), suc(z))))).result).toBe('wrong');
    });
  });

  test('leaves the variables of two statements apart', async () => {
    const twice = (...facts) => ({ facts: facts.map((f, i) => ({ name: `T.g${i}`, ...f })) });
    const [open] = task.facts;
    const filled = [suc(x), one].map(value => ({ statement: holds(same(plus(x, one), value)) }));
    expect((await judged(twice(open, open), twice(...filled))).result).toBe('proved');
  });

  test('may not identify two of its other variables', async () => {
    const given = stating(same(plus(x, z), y), { holes: ['?y'] });
    expect((await judged(given, stating(same(plus(x, x), x)))).result).toBe('wrong');
  });
});

describe('a disproof', () => {
  const goal = { facts: [{ statement: imp(holds(op(nat, x)), holds(same(x, y))) }] };
  const closure = body => forall(nat, n => forall(nat, m => body(m, n)));
  const rule = (m, n) => implies(op(nat, m), same(m, n));
  const meta = all(nat, all(nat, imp(holds(op(nat, bv(1))), holds(same(bv(1), bv(0))))));
  test.each([
    ['the negated closure', holds(not(closure(rule))), 'disproved'],
    ['the closure implies False', imp(meta, holds(False)), 'disproved'],
    ['a negated instance', holds(not(rule(zero, one))), 'disproved'],
    ['a witness', holds(exists(nat, n => and(op(nat, n), not(same(n, zero))))), 'disproved'],
    ['the negated conclusion alone', holds(not(same(zero, one))), 'incomplete'],
    ['a negation under a premise', imp(holds(False), holds(not(closure(rule)))), 'incomplete'],
    ['the negation of something stronger', holds(not(closure(same))), 'incomplete'],
  ])('by %s', async (_, statement, expected) => {
    const answer = { facts: [{ name: 'T.any', statement }] };
    expect((await judged(goal, answer)).result).toBe(expected);
  });

  test('needs a proof, and the meaning of the task', async () => {
    const negation = not(closure(rule));
    expect((await judged(goal, stating(negation, { by: SORRY }))).result).toBe('incomplete');
    const settled = {
      ...defining([op(nat), lambda(nat, () => True)]),
      ...stating(negation, { uses: ['Lib.op_def'] }),
    };
    expect((await judged(goal, settled)).reason).toMatch(/leaves it open/);
  });

  const finite = tv("?'a", 'Lib.finite');
  const fresh = ty('T.fresh');
  const singleton = type => forall(type, u => forall(type, v => equal(type, u, v)));
  const instance = { name: 'T.arity', statement: ofClass(fresh, 'Lib.finite') };
  const claimed = { types: [['T.fresh', 0]], arities: [['T.fresh', [], 'Lib.finite']] };
  test.each([
    ['a type of the sort', bool, [], 'disproved'],
    ['a type outside the sort', nat, [], 'wrong'],
    ['a type that only claims the sort', fresh, [], 'wrong'],
    ['a type that is proved to have the sort', fresh, [instance], 'disproved'],
    ['a type whose instance is sorry', fresh, [{ ...instance, by: SORRY }], 'incomplete'],
  ])('of a polymorphic goal at %s', async (_, type, facts, expected) => {
    const answer = { ...claimed, facts: [...facts, { statement: holds(not(singleton(type))) }] };
    expect((await judged(stating(singleton(finite)), answer)).result).toBe(expected);
  });

  test.each([
    ['no axiom', [], 'disproved'],
    ['an axiom that makes the goal true', [['T.ax', holds(op(a, fv('?u', a)))]], 'wrong'],
  ])('by an instance for a new type, in a task with %s', async (_, axioms, expected) => {
    const any = tv("?'a", 'HOL.type');
    const instance = defining([op(fresh), lambda(fresh, () => False)]);
    const answer = {
      types: [['T.fresh', 0]],
      axioms: [...axioms, ...instance.axioms],
      ...stating(not(op(fresh, undefinedAt(fresh))), { uses: ['Lib.op_def'] }),
    };
    const task = { axioms, ...stating(op(any, fv('?u', any))) };
    expect((await judged(task, answer)).result).toBe(expected);
  });

  test('says nothing about a class without a member', async () => {
    const declarations = {
      classes: ['T.empty'],
      constants: [['T.empty_class', ofClass(tv("?'a"), 'T.empty')[1][2]]],
    };
    const formula = singleton(tv("?'a", 'T.empty'));
    const [task, answer] = [formula, not(formula)].map(f => ({ ...declarations, ...stating(f) }));
    expect((await judged(task, answer)).result).toBe('wrong');
  });
});

test('siblings in one ledger answer only for themselves', async () => {
  const base = exam.library();
  const sibling = (session, theory) => {
    const stream = exam.answer(theory);
    const own = stream.messages.slice(base.messages.length);
    const begin = { ...base.messages[0], session, parent: 'Test' };
    const messages = own.map(one => (one.type === 'theory' ? { ...one, session } : one));
    return [begin, ...messages, { type: 'end', ...stream.counts }];
  };
  const goal = same(x, y);
  const messages = [
    ...sibling('Task', stating(goal, { by: SORRY })),
    ...sibling('Good', stating(goal)),
    ...sibling('Lazy', stating(True, { name: 'T.other' })),
  ];
  const frames = [...base.frames(), ...messages.map(one => Buffer.from(encodeMessage(one)))];
  const ledger = await ledgerOf(frames);
  const own = new AnswerJudge(ledger, { policy, taskStreams: ['Task'] });
  expect(['Good', 'Lazy', 'Task'].map(name => own.judge(ledger, [name]).result)).toEqual([
    'proved',
    'incomplete',
    'incomplete',
  ]);
  expect(() => own.judge(ledger)).toThrow('names of their streams');
});
