// An answer fails if, and only if, it changes a declaration that the task's goal depends on.
import { jest } from '@jest/globals';
import { AnswerJudge } from '../../dist/daemon/compare/answer-result.js';
import { Meanings } from '../../dist/daemon/compare/meaning.js';
import { Policy } from '../../dist/daemon/reliance/policy.js';
import { Audit } from '../../dist/daemon/audit/report.js';
import { Pool } from '../../dist/daemon/pool/pool.js';
import { ALLOW, TRUST } from '../audit/exam.js';
import { checkFrames } from '../support/streams.js';
import { Random } from './random.js';
import { generateTask, ROUTES } from './tasks.js';

const USUAL_RUNS = 30;
const RUNS = Math.max(Number(process.env.TASK_RUNS ?? 0), USUAL_RUNS);
const FIRST_SEED = Number(process.env.TASK_SEED ?? 0);
const TIMEOUT = 5000 * RUNS;

const pool = new Pool(1);
afterAll(() => pool.close());
afterEach(() => jest.restoreAllMocks());

const policy = new Policy({ allow: ALLOW });
const ledgerOf = async stream => (await checkFrames(pool, stream.frames(), TRUST)).ledger;

/** What `audit --against` and `grade` say to each answer of a generated task. */
async function outcomesOf(seed) {
  const { task, answers } = generateTask(new Random(`task ${seed}`));
  const against = await ledgerOf(task);
  const judge = new AnswerJudge(against, { policy });
  const outcomes = [];
  for (const { stream, change, way } of answers) {
    const ledger = await ledgerOf(stream);
    const { passed, theorems } = new Audit(ledger, policy, { against }).report();
    const { result } = judge.judge(ledger);
    outcomes.push({ seed, change, way, passed, result, verdict: theorems[0].verdict });
  }
  return outcomes;
}

/** Every proof is good, so only the comparison can fail an answer. */
const isRight = ({ way, passed, result, verdict }) =>
  verdict === 'verified' && passed === !way && result === (way ? 'wrong' : 'proved');

test(
  'a change fails the answer by every route, and no other change does',
  async () => {
    const outcomes = [];
    for (let i = 0; i < RUNS; i++) outcomes.push(...(await outcomesOf(FIRST_SEED + i)));
    expect(outcomes.filter(outcome => !isRight(outcome)).slice(0, 3)).toEqual([]);
    const failed = outcomes.filter(({ way }) => way);
    const counts = { tasks: RUNS, answers: outcomes.length, failed: failed.length };
    if (RUNS > USUAL_RUNS) process.stderr.write(`${JSON.stringify(counts)}\n`);
    const insideDefinitions = failed.flatMap(({ way }) => way.slice(1));
    expect(ROUTES.filter(route => !insideDefinitions.includes(route))).toEqual([]);
    expect(counts.answers - counts.failed).toBeGreaterThan(2 * RUNS);
  },
  TIMEOUT,
);

test(
  "without a definition's premises, it finds that a class in one can be changed",
  async () => {
    jest.spyOn(Meanings.prototype, 'mentions').mockImplementation(({ uses }) => uses);
    const isFalsePass = ({ way, passed }) => passed && way?.at(-1) === 'class premise';
    let found;
    for (let seed = 0; seed < USUAL_RUNS && !found; seed++)
      found = (await outcomesOf(seed)).find(isFalsePass);
    expect(found).toMatchObject({ passed: true, result: 'proved' });
  },
  TIMEOUT,
);
