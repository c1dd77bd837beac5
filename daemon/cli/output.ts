import { accessSync, constants, existsSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { staticPage } from '../dashboard/html.js';
import { messageOf, RunError } from '../base/errors.js';
import type { Ledger } from '../ledger/ledger.js';
import { junitReport } from '../report/junit.js';
import { buildReport, type Report, unfinishedReport } from '../report/report.js';
import { exitStatus } from '../status/status.js';
import { hasColour, terminalReport } from '../report/terminal.js';
import { printable } from '../base/printable.js';
import type { ReportOptions } from './options.js';
import type { Run } from './run.js';

type Format = (report: Report, ledger?: Ledger, locate?: (path: string) => string) => string;

interface ReportFile {
  readonly file: string;
  readonly format: Format;
}

export const jsonText = (value: object): string => `${JSON.stringify(value, null, 1)}\n`;

const FORMATS: Record<'json' | 'junit' | 'html', Format> = {
  json: jsonText,
  junit: junitReport,
  html: staticPage,
};

export function printError(message: string): void {
  process.stderr.write(`isacheck: ${printable(message)}\n`);
}

/** The same for all names of one file, links included. */
function identity(file: string): string {
  if (!existsSync(file)) return resolve(file);
  const { dev, ino } = statSync(file, { bigint: true });
  return `${dev}:${ino}`;
}

/**
 * Fails before the work and not after it. An output never overwrites the input or another output.
 * An earlier run's report is marked incomplete at once, so that it cannot stand for a run that dies.
 */
export function checkOutputs(
  outputs: readonly (ReportFile | string | undefined)[],
  inputs: readonly string[] = [],
): void {
  const taken = new Set(inputs.map(identity));
  for (const file of outputs.map(output => (typeof output === 'object' ? output.file : output))) {
    if (file === undefined) continue;
    if (file === '') throw new RunError('the name of an output file is empty');
    if (taken.has(identity(file)))
      throw new RunError(`${file} is named twice: writing it would destroy the other use`);
    taken.add(identity(file));
    if (existsSync(file) && statSync(file).isDirectory())
      throw new RunError(`${file} cannot be written: it is a directory`);
    try {
      accessSync(existsSync(file) ? file : dirname(resolve(file)), constants.W_OK);
    } catch (error) {
      throw new RunError(`${file} cannot be written: ${messageOf(error)}`);
    }
  }
  for (const { file, format } of outputs.filter(output => typeof output === 'object')) {
    if (existsSync(file) && statSync(file).isFile()) writeOutput(file, format(unfinishedReport()));
  }
}

export function reportFiles(options: ReportOptions): ReportFile[] {
  return Object.entries(FORMATS).flatMap(([flag, format]) => {
    const file = options[flag as keyof typeof FORMATS];
    return file === undefined ? [] : [{ file, format }];
  });
}

export function writeOutput(file: string, text: string): void {
  try {
    writeFileSync(file, text);
  } catch (error) {
    throw new RunError(`${file} cannot be written: ${messageOf(error)}`);
  }
}

export function printFailure({ error, unbuilt }: Omit<Run, 'ledger'>): void {
  if (error === undefined) return;
  for (const cause of unbuilt?.causes ?? [error]) printError(cause);
  for (const line of unbuilt?.details ?? []) process.stderr.write(`${printable(line)}\n`);
}

/** Prints and writes the reports of a run, but for its error. */
export function reportVerdicts(
  { ledger, error }: Run,
  options: ReportOptions,
  locate?: (path: string) => string,
): Report {
  const report = buildReport(ledger, error, locate, options);
  if (report.complete || ledger.facts.length > 0 || report.notBuilt.length > 0)
    process.stdout.write(terminalReport(report, hasColour(process.stdout)));
  for (const { file, format } of reportFiles(options))
    writeOutput(file, format(report, ledger, locate));
  return report;
}

/** Prints and writes the reports of a run, and returns its exit status. The error comes last. */
export function reportRun(
  run: Run,
  options: ReportOptions,
  locate?: (path: string) => string,
): number {
  const report = reportVerdicts(run, options, locate);
  printFailure({ ...run, error: report.error });
  return exitStatus(report);
}
