import { Classifier } from '../axioms/index.js';
import { Reader, readingsOf, trustSigns, withReading } from '../reading/index.js';
import { GeneratedEquations } from '../generated/index.js';
import { AnswerJudge, type Judgement } from '../compare/index.js';
import { Development, Policy } from '../reliance/index.js';
import { Ledger } from '../ledger/ledger.js';
import { Streams } from '../ledger/stream.js';
import type { Sources as Stores } from '../recordings/stream-finder.js';
import type { ProofLimits } from '../checker/jobs.js';
import { Pool } from '../pool/pool.js';
import {
  ANSWER_STREAM,
  type AnswerEvidence,
  readBuilt,
  readRecorded,
  readTask,
  TASK_STREAM,
  type TaskEvidence,
} from './evidence.js';

/** How answers are checked and judged. It is plain data, as it goes to another process. */
export interface Rules {
  readonly allow: readonly string[];
  readonly forbid: readonly string[];
  readonly holes: readonly string[];
  readonly workers?: number;
  readonly limits: ProofLimits;
  readonly stores: Stores;
}

export interface Examination {
  readonly rules: Rules;
  readonly task: TaskEvidence;
  readonly answer: AnswerEvidence;
}

/** There is no cache of proofs, so an answer leaves nothing behind. */
async function withLedgers<T>(rules: Rules, use: (open: () => Streams) => Promise<T>): Promise<T> {
  const pool = new Pool(rules.workers, rules.limits, 1);
  try {
    return await use(() => new Streams(new Ledger(pool, { snapshots: true, notate: withReading })));
  } finally {
    await pool.close();
  }
}

function judgeOf({ ledger }: Streams, task: TaskEvidence, rules: Rules): AnswerJudge {
  const taskStreams = task.recording === undefined ? [TASK_STREAM] : undefined;
  if (taskStreams) trustSigns(ledger);
  return new AnswerJudge(ledger, {
    policy: new Policy(rules),
    holes: rules.holes,
    taskStreams,
    readings: classifier => readingsOf(new Reader(ledger, classifier)),
  });
}

export interface TaskOutline {
  /** The sessions that it builds on, parents first. */
  readonly libraries: readonly string[];
  /** The base names of the theories that have gaps. */
  readonly theories: readonly string[];
  /** The axioms that its own theories assume. An answer may use them as the task states them. */
  readonly assumptions: readonly string[];
}

function outlineOf({ ledger, all }: Streams): TaskOutline {
  const { bench, shapes, declarations } = new Classifier();
  const task = new Development(bench, ledger);
  const generated = new GeneratedEquations(ledger);
  const gaps = task.ownFacts.filter(
    fact => fact.entry.verdict === 'oracle' && !generated.has(fact),
  );
  const axioms = declarations.axiomsDeclaredBy(
    task.theories.filter(theory => task.ownsTheory(theory)),
  );
  return {
    libraries: all.map(({ session }) => session).filter(name => !ledger.selected.includes(name)),
    theories: [...new Set(gaps.map(({ entry }) => entry.theory.name.replace(/^.*\./, '')))],
    assumptions: axioms
      .filter(axiom => shapes.of(axiom).kind === 'irregular')
      .map(({ name }) => name),
  };
}

/** Checks the task, and throws if it cannot serve as one. */
export function examineTask(task: TaskEvidence, rules: Rules): Promise<TaskOutline> {
  return withLedgers(rules, async open => {
    const streams = open();
    await readTask(streams, task, rules.stores);
    judgeOf(streams, task, rules);
    return outlineOf(streams);
  });
}

export function examine({ rules, task, answer }: Examination): Promise<Judgement> {
  return withLedgers(rules, async open => {
    const ours = open();
    await readTask(ours, task, rules.stores);
    const isSibling = 'stream' in answer && task.recording === undefined;
    const theirs = isSibling ? ours : open();
    if ('stream' in answer) await readBuilt(theirs, answer.stream, answer.base);
    else await readRecorded(theirs, answer.recording, task, rules.stores);
    await theirs.ledger.settled();
    const streams = 'stream' in answer ? [ANSWER_STREAM] : undefined;
    return judgeOf(ours, task, rules).judge(theirs.ledger, streams);
  });
}
