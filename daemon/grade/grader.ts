// Owns: each answer gets one result, and nothing about one answer reaches that of another.
import type { ChildProcess, StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../base/errors.js';
import type { Limit } from '../isabelle/builds/index.js';
import type { Builder } from './builder.js';
import { ANSWER_STREAM, type AnswerEvidence, type TaskEvidence } from './evidence.js';
import type { Rules } from './examination.js';
import type { Finding } from './examiner.js';
import { Fault } from './fault.js';
import { formOf } from './files.js';
import { Budget, LimitReached } from './limits.js';
import type { Grade } from './report.js';
import type { Sources } from './sources.js';

const EXAMINER = fileURLToPath(new URL('examiner.js', import.meta.url));

/** What it takes to build answers. */
export interface Workshop {
  readonly builder: Builder;
  readonly read: (path: string) => Sources;
}

export interface Grading {
  readonly task: TaskEvidence;
  /** Absent if the task is a recording. */
  readonly taskSources?: Sources;
  /** Absent if there are only recordings. */
  readonly workshop?: Workshop;
  readonly rules: Rules;
  readonly limit: Limit;
  readonly scratch: string;
  readonly interrupt: AbortSignal;
}

function failure(answer: string, result: Grade['result'], error: unknown): Grade {
  const place = error instanceof Fault ? error.place : undefined;
  return { answer, result, reason: messageOf(error), file: answer, ...place, goals: [], holes: [] };
}

function examineApart(
  { rules, task }: Grading,
  answer: AnswerEvidence,
  budget: Budget,
): Promise<Finding> {
  const attend = async (child: ChildProcess): Promise<Finding> => {
    child.send({ rules, task, answer });
    const ended = async (): Promise<never> => {
      const [status, signal] = await once(child, 'close');
      throw new Error(`the checker ended with ${signal ?? `status ${status}`}`);
    };
    const [finding] = await Promise.race([once(child, 'message'), ended()]);
    return finding as Finding;
  };
  const heap = `--max-old-space-size=${budget.limit.megabytes}`;
  const stdio: StdioOptions = ['ignore', 'ignore', 'ignore', 'ipc'];
  return budget.run([process.execPath, heap, EXAMINER], { env: process.env, stdio }, attend);
}

function gradeOf(grading: Grading, answer: string, finding: Finding, sources?: Sources): Grade {
  if ('error' in finding) {
    // A recording may have been damaged on its way, but a built stream is as its sender made it.
    if (!sources) return failure(answer, 'failed to build', finding.error);
    if (finding.isBrokenStream)
      return failure(answer, 'wrong', `its stream is broken: ${finding.error}`);
    return failure(answer, 'incomplete', `its proofs were not checked: ${finding.error}`);
  }
  const { workshop, taskSources } = grading;
  const locate = (path: string, isAnswers: boolean): string => {
    const owner = isAnswers ? sources : taskSources;
    return owner && workshop ? workshop.builder.locate(owner, path) : path;
  };
  const { result, reason, file, line, holes } = finding.judgement;
  const worst = finding.judgement.goals.find(goal => goal.result === result);
  const goals = finding.judgement.goals.map(goal => ({
    ...goal,
    file: locate(goal.file, goal.answer !== undefined),
  }));
  return {
    answer,
    result,
    reason,
    file: locate(file, worst?.answer !== undefined),
    line,
    goals,
    holes,
  };
}

async function evidenceOf(
  { workshop }: Grading,
  answer: string,
  directory: string,
  budget: Budget,
): Promise<{ evidence: AnswerEvidence; sources?: Sources }> {
  if (formOf(answer) === 'recording') return { evidence: { recording: resolve(answer) } };
  if (!workshop) throw new Fault('it has changed since the grading began');
  const { builder, read } = workshop;
  const sources = read(answer);
  const file = join(directory, 'stream.gz');
  await builder.build({ sources, stream: ANSWER_STREAM, file, budget });
  return {
    evidence: { stream: file, base: builder.base.kept.map(({ stream }) => stream) },
    sources,
  };
}

async function gradeAnswer(grading: Grading, answer: string): Promise<Grade> {
  const directory = mkdtempSync(join(grading.scratch, 'answer-'));
  const budget = new Budget(grading.limit, grading.interrupt);
  let isBuilt = false;
  try {
    const { evidence, sources } = await evidenceOf(grading, answer, directory, budget);
    isBuilt = true;
    return gradeOf(grading, answer, await examineApart(grading, evidence, budget), sources);
  } catch (error) {
    grading.interrupt.throwIfAborted();
    if (!isBuilt) return failure(answer, 'failed to build', error);
    const reason = `its proofs were not checked${error instanceof LimitReached ? ', as' : ':'}`;
    return failure(answer, 'incomplete', `${reason} ${messageOf(error)}`);
  } finally {
    budget.close();
    rmSync(directory, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Grades `jobs` answers at a time, and tells of them in their order. */
export async function gradeAll(
  grading: Grading,
  answers: readonly string[],
  jobs: number,
  onGrade: (grade: Grade) => void,
): Promise<void> {
  const waiting = answers.entries();
  const finished = new Map<number, Grade>();
  let told = 0;
  const work = async (): Promise<void> => {
    for (const [place, answer] of waiting) {
      finished.set(place, await gradeAnswer(grading, answer));
      for (; finished.has(told); told++) onGrade(finished.get(told) as Grade);
    }
  };
  const outcomes = await Promise.allSettled(Array.from({ length: jobs }, work));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}
