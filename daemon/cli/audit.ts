import type { Command } from 'commander';
import { type Criteria, failedTheories } from '../status/criteria.js';
import { Policy, type PolicyOptions } from '../reliance/index.js';
import { auditPage, errorPage } from '../audit/page.js';
import { trustSigns } from '../reading/index.js';
import { printProofs } from '../audit/proofs.js';
import { Audit, type AuditReport, selectFacts } from '../audit/report.js';
import { auditText, type Layout } from '../audit/terminal.js';
import { messageOf, RunError } from '../base/errors.js';
import type { Ledger } from '../ledger/ledger.js';
import { Ownership } from '../status/ownership.js';
import {
  addCriteriaOptions,
  addReplayOptions,
  examples,
  repeated,
  type ReplayOptions,
} from './options.js';
import { checkOutputs, jsonText, printError, writeOutput } from './output.js';
import { replayRecording } from './replay.js';

interface AuditOptions extends ReplayOptions, PolicyOptions, Criteria {
  readonly json?: string;
  readonly against?: string;
  readonly types?: boolean;
  readonly sorts?: boolean;
  readonly proof?: boolean;
  readonly axioms?: boolean;
  readonly all?: boolean;
  readonly verbatim?: boolean;
  readonly html?: string;
  readonly trustSigns?: boolean;
}

export function addPolicyOptions(command: Command): Command {
  return command
    .option('--policy <file>', 'JSON with lists of rules: {"allow": [...], "forbid": [...]}')
    .option(
      '--allow <rule>',
      'allow an axiom by its full name, oracle:NAME, sorry or session:NAME (repeatable)',
      repeated,
    )
    .option(
      '--forbid <rule>',
      'forbid an axiom, choice, classical, infinity, FOL, ZF or HOL (repeatable)',
      repeated,
    );
}

/** An audit of what a run has built. With `error`, that is not all. */
type Outcome = AuditReport | (Omit<AuditReport, 'complete'> & { complete: false; error: string });

/** It cannot pass, whatever its theorems do. */
export function partialAudit(report: AuditReport, error: string): Outcome {
  return { ...report, complete: false, passed: false, error };
}

/** Whether a run that did not build everything has left something to audit. */
export function hasOwnFacts(ledger: Ledger): boolean {
  const ownership = new Ownership(ledger);
  return ledger.facts.some(fact => ownership.hasFact(fact));
}

export function writeNoAudit(json: string | undefined, error: string): void {
  if (json) writeOutput(json, jsonText({ complete: false, passed: false, error }));
}

/** Prints and writes an audit, and returns its exit status. One that fails leaves no earlier report in place. */
export async function reportAudit(
  audit: () => Outcome | Promise<Outcome>,
  json: string | undefined,
  layout: Layout,
): Promise<number> {
  let report: Outcome;
  try {
    report = await audit();
  } catch (error) {
    writeNoAudit(json, messageOf(error));
    throw error;
  }
  process.stdout.write(auditText({ ...report, complete: true }, layout));
  for (const warning of report.warnings) printError(`warning: ${warning}`);
  if (json) writeOutput(json, jsonText(report));
  if (report.complete) return report.passed ? 0 : 1;
  process.stdout.write('Incomplete run: the audit covers only the theories that were built\n');
  return 2;
}

/** With `error`, the run that made the recording has not built every theory. */
async function readLedger(
  file: string,
  options: AuditOptions,
): Promise<{ ledger: Ledger; error?: string }> {
  const { ledger, error } = await replayRecording(file, options);
  if (options.trustSigns) trustSigns(ledger);
  const absent = failedTheories(ledger);
  const failed = absent.find(theory => theory.file !== undefined) ?? absent.at(0);
  const isSettled = ledger.settledCount === ledger.entries.length;
  if (error !== undefined && !(failed && isSettled)) throw new RunError(error);
  return { ledger, error: failed && `${file}: theory ${failed.theory} was not built` };
}

async function completeLedger(file: string, options: AuditOptions): Promise<Ledger> {
  const { ledger, error } = await readLedger(file, options);
  if (error !== undefined) throw new RunError(error);
  return ledger;
}

async function auditRecording(
  file: string,
  names: string[],
  options: AuditOptions,
): Promise<Outcome> {
  const policy = new Policy(options);
  const { types, sorts } = options;
  if (options.proof && names.length === 0)
    throw new RunError('--proof needs the names of theorems');
  const against =
    options.against === undefined ? undefined : await completeLedger(options.against, options);
  const { ledger, error } = await readLedger(file, options);
  const needsAll = against !== undefined || options.proof || !hasOwnFacts(ledger);
  if (error !== undefined && needsAll) throw new RunError(error);
  // It comes before any complaint about a theorem that is missing for this reason.
  if (error !== undefined) printError(error);
  const proofs = options.proof
    ? await printProofs(
        file,
        ledger,
        selectFacts(ledger, names).map(({ entry }) => entry),
        { types, sorts },
      )
    : undefined;
  const audit = new Audit(ledger, policy, {
    names,
    against,
    criteria: options,
    types,
    sorts,
    proofs,
    allAxioms: options.axioms,
  });
  const report = error === undefined ? audit.report() : partialAudit(audit.report(), error);
  if (options.html) writeOutput(options.html, auditPage(audit, report, isWhole(names, options)));
  return report;
}

const isWhole = (names: readonly string[], { against }: AuditOptions): boolean =>
  names.length === 0 && against === undefined;

async function runAudit(file: string, names: string[], options: AuditOptions): Promise<number> {
  const { json, html, all, types, sorts } = options;
  const inputs = [file, options.against, options.policy, ...(options.base ?? [])];
  checkOutputs(
    [json, html],
    inputs.filter(input => input !== undefined),
  );
  if (html) writeOutput(html, errorPage('The run did not get as far as its report.'));
  const verbatim = options.verbatim || types || sorts;
  const layout = { allAxioms: options.axioms, isWhole: isWhole(names, options), all, verbatim };
  try {
    return await reportAudit(() => auditRecording(file, names, options), json, layout);
  } catch (error) {
    if (html) writeOutput(html, errorPage(messageOf(error)));
    throw error;
  }
}

export function addAuditCommand(program: Command): void {
  const command = program
    .command('audit')
    .description('show what theorems say and what they rest on')
    .argument('<file>', 'a recording made by check --record')
    .argument('[theorem...]', 'full names of theorems or theories (default: all)')
    .option(
      '--against <file>',
      'compare with a trusted recording that leaves the theorems as sorry',
    )
    .option('--all', "list every theorem, and the libraries' axioms and definitions too")
    .option('--verbatim', 'print full names and no notation beyond the logic')
    .option('--types', 'print verbatim, with the types of variables and constants')
    .option('--sorts', 'print verbatim, with the sort at each type variable')
    .option(
      '--trust-signs',
      "take the recording's HOL, FOL or ZF for Isabelle's, even if it is of an unknown release",
    )
    .option('--proof', 'print the proofs step by step')
    .option('--axioms', 'list every axiom of the recording with its kind')
    .option('--json <file>', 'write the audit as JSON')
    .option('--html <file>', 'write one static page with the theorems and their definitions');
  addReplayOptions(addCriteriaOptions(addPolicyOptions(command)))
    .addHelpText(
      'after',
      `${examples('isacheck audit zf.rec ZF_Base.cantor', 'isacheck audit --forbid choice my.rec', 'isacheck audit --against task.rec answer.rec')}

Exit status: 0 if the theorems are proved from what the policy allows, 1 if one is not, 2 if the run itself failed.`,
    )
    .action(async (file: string, names: string[], options: AuditOptions) => {
      process.exitCode = await runAudit(file, names, options);
    });
}
