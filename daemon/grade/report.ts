import type { FilledHole, GoalJudgement } from '../compare/index.js';
import { readable } from '../print/names.js';
import { junitXml, type TestCase } from '../report/junit.js';
import { printable } from '../base/printable.js';
import { type Place, placeText } from './fault.js';

const RESULTS = ['proved', 'disproved', 'incomplete', 'wrong', 'failed to build'] as const;
const COLUMN = Math.max(...RESULTS.map(result => result.length)) + 2;

export interface Grade extends Place {
  /** As it was given. */
  readonly answer: string;
  readonly result: (typeof RESULTS)[number];
  readonly reason: string;
  readonly goals: readonly GoalJudgement[];
  readonly holes: readonly FilledHole[];
}

export interface GradeReport {
  readonly task: string;
  /** Whether every answer has its result. */
  readonly complete: boolean;
  readonly passed: boolean;
  readonly error?: string;
  readonly summary: Record<string, number>;
  readonly answers: readonly Grade[];
}

export function gradeReport(task: string, answers: readonly Grade[], error?: string): GradeReport {
  const complete = error === undefined;
  const counts = RESULTS.map(result => [
    result,
    answers.filter(grade => grade.result === result).length,
  ]);
  return {
    task,
    complete,
    passed: complete && answers.length > 0 && answers.every(({ result }) => result === 'proved'),
    error,
    summary: Object.fromEntries(counts),
    answers,
  };
}

function detailsOf(grade: Grade): string[] {
  const { result, reason, goals, holes, answer } = grade;
  const open = goals.filter(goal => goal.result !== 'proved');
  const place = placeText(grade);
  const faults = open.map(goal => {
    const subject = `${readable(goal.name)}: `;
    return `${placeText(goal)}: ${goal.reason.startsWith(subject) ? '' : subject}${goal.reason}`;
  });
  const whole = place === answer ? reason : `${place}: ${reason}`;
  return [
    ...(result === 'proved' || faults.length > 0 ? faults : whole.split('\n')),
    ...holes.map(({ name, value, reading = value }) => `${readable(name)} := ${reading}`),
  ];
}

export function gradeText(grade: Grade): string {
  const lines = [
    grade.result.padEnd(COLUMN) + grade.answer,
    ...detailsOf(grade).map(line => ' '.repeat(COLUMN + 2) + line),
  ];
  return lines.map(line => `${printable(line)}\n`).join('');
}

export function summaryText({ summary, answers }: GradeReport): string {
  const counts = RESULTS.filter(result => summary[result] > 0).map(
    result => `${summary[result]} ${result}`,
  );
  return `${answers.length} ${answers.length === 1 ? 'answer' : 'answers'}: ${counts.join(', ')}\n`;
}

function testCase(task: string, grade: Grade): TestCase {
  const { answer, result, file, line } = grade;
  const attributes = { classname: task, name: answer, file, line: line || 1 };
  const lines = detailsOf(grade);
  if (result === 'proved') return { attributes, remark: lines.join('; ') };
  const tag = result === 'failed to build' ? 'error' : 'failure';
  return { attributes, problem: { tag, type: result, lines } };
}

/** A test case for each answer. It passes exactly if the exit status is 0. */
export function gradeJunit({ task, answers, error }: GradeReport): string {
  const cases = answers.map(grade => testCase(task, grade));
  if (error === undefined) return junitXml(cases);
  const attributes = { classname: 'isacheck', name: 'the run is complete' };
  const problem = { tag: 'error', type: 'incomplete', lines: error.split('\n') } as const;
  return junitXml([{ attributes, problem }, ...cases]);
}
