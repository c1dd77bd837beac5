import { accessSync, constants, existsSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf, RunError } from '../errors.js';
import { buildReport, exitStatus } from '../report/report.js';
import { hasColour, printable, terminalReport } from '../report/terminal.js';
import type { ReportOptions } from './options.js';
import type { Run } from './run.js';

export function printError(message: string): void {
  process.stderr.write(`isacheck: ${printable(message)}\n`);
}

/** Fails before the work and not after it. An output never overwrites the input or another output. */
export function checkOutputs(outputs: readonly (string | undefined)[], inputs: readonly string[] = []): void {
  const taken = new Set(inputs.map(input => resolve(input)));
  for (const file of outputs) {
    if (file === undefined) continue;
    if (taken.has(resolve(file))) throw new RunError(`${file} is named twice: writing it would destroy the other use`);
    taken.add(resolve(file));
    if (existsSync(file) && statSync(file).isDirectory()) throw new RunError(`${file} cannot be written: it is a directory`);
    try {
      accessSync(existsSync(file) ? file : dirname(resolve(file)), constants.W_OK);
    } catch (error) {
      throw new RunError(`${file} cannot be written: ${messageOf(error)}`);
    }
  }
}

export function reportFiles({ json }: ReportOptions): (string | undefined)[] {
  return [json];
}

export function writeOutput(file: string, text: string): void {
  try {
    writeFileSync(file, text);
  } catch (error) {
    throw new RunError(`${file} cannot be written: ${messageOf(error)}`);
  }
}

/** Prints and writes the reports of a run, and returns its exit status. */
export function reportRun({ ledger, error }: Run, options: ReportOptions, locate?: (path: string) => string): number {
  const report = buildReport(ledger, error, locate);
  if (report.complete || ledger.facts.length > 0) process.stdout.write(terminalReport(report, hasColour(process.stdout)));
  if (error !== undefined) printError(error);
  if (options.json) writeOutput(options.json, `${JSON.stringify(report, null, 1)}\n`);
  return exitStatus(report);
}
