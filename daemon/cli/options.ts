import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Program } from '../certify/program.js';
import { DEFAULT_LIMITS } from '../checker/jobs.js';
import { type Criteria, SCOPES } from '../status/criteria.js';

/** The flags of every command that checks proofs. */
export interface CheckingOptions {
  readonly cache: boolean;
  /** Other machines use the cache too: keep snapshots of sessions in it, and no database. */
  readonly sharedCache?: boolean;
  /** A report will name plain axioms, so they are classified while the cache is open. */
  readonly namesAxioms?: boolean;
  /** Present if each proof goes through the verified checker too. */
  readonly certifier?: Program;
  readonly workers?: number;
  readonly proofTimeout: number;
  readonly proofMemory: number;
  readonly trust?: string[];
}

export const DEFAULT_PROOF_FLAGS = {
  proofTimeout: DEFAULT_LIMITS.seconds,
  proofMemory: DEFAULT_LIMITS.megabytes,
};

/** The flags of every command that reads a recording. */
export interface ReplayOptions extends CheckingOptions {
  readonly base?: string[];
}

export interface ReportOptions extends Criteria {
  readonly json?: string;
  readonly junit?: string;
  readonly html?: string;
}

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(maximum: number): (value: string) => number {
  return value => {
    if (!/^\d+$/.test(value) || Number(value) < 1 || Number(value) > maximum)
      throw new InvalidArgumentError(`A whole number from 1 to ${maximum} is expected.`);
    return Number(value);
  };
}

export function addCheckingOptions(command: Command): Command {
  command
    .option('--no-cache', 'use nothing from earlier runs, and keep nothing')
    .option('--trust <session>', 'assume the theorems of this session (repeatable)', repeated);
  return addPoolOptions(command);
}

export function addCertifyOption(command: Command): Command {
  return command.option('--certify', 'also put each proof to the checker that is proved sound');
}

export function addPoolOptions(command: Command): Command {
  return command
    .option(
      '--workers <n>',
      'threads that check proofs (default: one for each core)',
      wholeNumber(256),
    )
    .option(
      '--proof-timeout <seconds>',
      'time to check one proof',
      wholeNumber(1_000_000),
      DEFAULT_LIMITS.seconds,
    )
    .option(
      '--proof-memory <megabytes>',
      'memory to check one proof',
      wholeNumber(1_000_000),
      DEFAULT_LIMITS.megabytes,
    );
}

export function addReplayOptions(command: Command): Command {
  return addBaseOption(addCheckingOptions(command));
}

export function addBaseOption(command: Command): Command {
  return command.option(
    '--base <file>',
    'a recording that holds sessions which a thin one leaves out (repeatable)',
    repeated,
  );
}

export function addCriteriaOptions(command: Command): Command {
  const scope = new Option(
    '--scope <whose>',
    "whose theorems count: the ancestors' too, or only the selected sessions'",
  );
  return command
    .addOption(scope.choices(SCOPES).default('all'))
    .option('--strict', "fail on the equations that Isabelle's tools assert for code generation")
    .option('--allow-skipped', 'do not fail on theories that Isabelle skipped');
}

export function addReportOptions(command: Command): Command {
  return addCriteriaOptions(command)
    .option('--json <file>', 'write every verdict as JSON')
    .option('--junit <file>', 'write every verdict as JUnit XML, for CI')
    .option('--html <file>', 'write the dashboard as one self-contained page');
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map(line => `  ${line}`).join('\n')}`;
}
