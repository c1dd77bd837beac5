import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import type { Absence } from '../../protocol/messages.js';
import { Policy, type PolicyOptions } from '../reliance/index.js';
import { messageOf, RunError } from '../base/errors.js';
import type { Rules } from '../grade/examination.js';
import { gradeAll } from '../grade/grader.js';
import { Preparation } from '../grade/preparation.js';
import {
  type Grade,
  gradeJunit,
  type GradeReport,
  gradeReport,
  gradeText,
  summaryText,
} from '../grade/report.js';
import { buildsFor, type CheckRequest, checkSessions } from '../isabelle/run/index.js';
import { checkIsabellePath, DEFAULT_HOOK_LIMITS } from '../isabelle/builds/index.js';
import { cacheDirectory } from '../base/paths.js';
import { printable } from '../base/printable.js';
import { addPolicyOptions } from './audit.js';
import {
  addBaseOption,
  addPoolOptions,
  examples,
  repeated,
  type ReplayOptions,
  wholeNumber,
} from './options.js';
import { checkOutputs, writeOutput } from './output.js';
import { addBuildOptions, type BuildOptions, requestFor } from './request.js';
import { interruption, runChecks } from './run.js';
import { has } from '../isabelle/pure/index.js';
import { SORRY } from '../ledger/verdicts.js';
import { demandSelfTest } from './self-test.js';

interface GradeOptions extends BuildOptions, PolicyOptions, Omit<ReplayOptions, 'cache' | 'trust'> {
  readonly json?: string;
  readonly junit?: string;
  readonly j: number;
  readonly l?: string;
  readonly hole?: string[];
  readonly timeout: number;
  readonly memory: number;
  readonly sandbox: boolean;
  readonly directStart: boolean;
}

function rulesOf(options: GradeOptions): Rules {
  const { allow, forbid } = new Policy(options);
  return {
    allow: [...allow],
    forbid: [...forbid],
    holes: options.hole ?? [],
    workers: options.workers,
    limits: { seconds: options.proofTimeout, megabytes: options.proofMemory },
    stores: { cache: cacheDirectory(), bases: (options.base ?? []).map(file => resolve(file)) },
  };
}

/** The default of `check` is meant for a library. Here a busy machine would make it cost marks. */
function reproveSeconds({ reprove, reproveTimeout, timeout }: GradeOptions): number | undefined {
  const { seconds } = DEFAULT_HOOK_LIMITS.reprove;
  if (!reprove || reproveTimeout !== seconds) return undefined;
  return Math.max(seconds, Math.floor(timeout / 10));
}

function writeReports(report: GradeReport, { json, junit }: GradeOptions): void {
  if (json !== undefined) writeOutput(json, `${JSON.stringify(report, null, 1)}\n`);
  if (junit !== undefined) writeOutput(junit, gradeJunit(report));
}

function printLines(text: string): void {
  for (const line of text.split('\n').filter(Boolean)) process.stderr.write(`${printable(line)}\n`);
}

/** An allowed oracle is only as good as the gaps that it could have used, so all must be seen. */
function refuseBlindOracles(request: CheckRequest, options: GradeOptions): void {
  const rules = [...new Policy(options).allow];
  const oracle = rules.find(rule => rule.startsWith('oracle:') && rule !== `oracle:${SORRY}`);
  if (oracle === undefined || has(buildsFor(request).conditions.pure, 'finished goals')) return;
  throw new RunError(
    `--allow ${oracle} needs the private Pure, which shows a sorry in a step that the oracle could use`,
  );
}

async function checkBase(
  request: CheckRequest,
  options: GradeOptions,
): Promise<readonly Absence[]> {
  await demandSelfTest(request);
  refuseBlindOracles(request, options);
  const run = await runChecks({ ...options, cache: true }, (ledger, progress, signal) =>
    checkSessions(request, ledger, progress, signal),
  );
  if (run.error === undefined) return run.ledger.absent;
  throw new RunError(`the base of the task cannot be used: ${run.error}`);
}

async function gradeEach(
  task: string,
  answers: string[],
  options: GradeOptions,
  onGrade: (grade: Grade) => void,
): Promise<void> {
  const rules = rulesOf(options);
  checkIsabellePath(tmpdir(), 'Set TMPDIR to another directory.');
  const scratch = mkdtempSync(join(tmpdir(), 'isacheck-grade-'));
  const { signal, dispose } = interruption();
  const preparation = new Preparation({
    task,
    answers,
    rules,
    scratch,
    limit: { seconds: options.timeout, megabytes: options.memory },
    reproveSeconds: reproveSeconds(options),
    sandbox: options.sandbox,
    directStart: options.directStart,
    logic: options.l,
    interrupt: signal,
    request: () => requestFor(['Pure'], { ...options, j: 1 }, cacheDirectory()),
    check: request => checkBase(request, options),
    onNote: printLines,
    onLog: log => printLines(options.v ? log : ''),
  });
  try {
    await gradeAll(await preparation.prepare(), answers, options.j, onGrade);
  } finally {
    dispose();
    preparation.close();
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function grade(task: string, answers: string[], options: GradeOptions): Promise<number> {
  const inputs = [task, ...answers, ...(options.base ?? []), options.policy ?? []].flat();
  checkOutputs([options.json, options.junit], inputs);
  // An earlier run's report must not stand for one that dies.
  writeReports(gradeReport(task, [], 'the run did not finish'), options);
  const grades: Grade[] = [];
  let error: string | undefined;
  try {
    await gradeEach(task, answers, options, each => {
      grades.push(each);
      process.stdout.write(gradeText(each));
    });
  } catch (caught) {
    error = messageOf(caught);
  }
  const report = gradeReport(task, grades, error);
  writeReports(report, options);
  if (error !== undefined) {
    printLines(`isacheck: ${error}`);
    return 2;
  }
  process.stdout.write(summaryText(report));
  return report.passed ? 0 : 1;
}

export function addGradeCommand(program: Command): void {
  const command = program
    .command('grade')
    .description('judge answers against a task that leaves theorems as sorry')
    .argument('<task>', 'a theory file, a project directory or a recording')
    .argument('<answer...>', 'theory files, project directories or recordings')
    .option('--json <file>', 'write every result as JSON')
    .option('--junit <file>', 'write every result as JUnit XML, for CI')
    .option(
      '--timeout <seconds>',
      'time to build and check one answer',
      wholeNumber(1_000_000),
      600,
    )
    .option(
      '--memory <megabytes>',
      'memory to build and check one answer',
      wholeNumber(1_000_000),
      8192,
    )
    .option('-j <n>', 'answers to grade at once', wholeNumber(256), 1)
    .option('-l <session>', 'build on this session (default: what the task imports)')
    .option(
      '--hole <constant>',
      'a constant of the task that answers define (repeatable)',
      repeated,
    )
    .option('--no-direct-start', 'build every answer with isabelle build, and none with ML alone')
    .option('--no-sandbox', 'run the ML code of answers with your own rights');
  addPoolOptions(addBaseOption(addBuildOptions(addPolicyOptions(command))))
    .addHelpText(
      'after',
      `${examples(
        'isacheck grade Task.thy answers/*.thy',
        'isacheck grade -j 4 --timeout 120 --json results.json task/ answers/*/',
        'isacheck grade task.rec answer.rec',
      )}

Exit status: 0 if every answer is proved, 1 if one is not, 2 if the task cannot be used or the run itself failed.`,
    )
    .action(async (task: string, answers: string[], options: GradeOptions) => {
      process.exitCode = await grade(task, answers, options);
    });
}
