import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { Policy, type PolicyOptions } from '../reliance/index.js';
import { trustSigns } from '../reading/index.js';
import { Audit } from '../audit/report.js';
import { RunError } from '../base/errors.js';
import { checkSessions, locate } from '../isabelle/run/index.js';
import { verifiedChecker } from '../isabelle/builds/index.js';
import { cacheDirectory } from '../base/paths.js';
import { exitStatus } from '../status/status.js';
import { checkOnSlurm } from '../slurm/check.js';
import { SbatchOptions } from '../slurm/sbatch-options.js';
import { jobSettings } from './slurm-settings.js';
import { addPolicyOptions, hasOwnFacts, partialAudit, reportAudit, writeNoAudit } from './audit.js';
import { keptText, setRecordingAside } from './earlier-outputs.js';
import {
  addCertifyOption,
  addCheckingOptions,
  addReportOptions,
  type CheckingOptions,
  examples,
  repeated,
  type ReportOptions,
} from './options.js';
import { checkOutputs, printError, printFailure, reportFiles, reportVerdicts } from './output.js';
import {
  addBuildOptions,
  addSelectionOptions,
  type BuildOptions,
  requestFor,
  type SelectionOptions,
} from './request.js';
import { type Run, runChecks } from './run.js';
import { demandSelfTest } from './self-test.js';

interface CheckOptions
  extends BuildOptions, SelectionOptions, CheckingOptions, ReportOptions, PolicyOptions {
  readonly record?: string;
  readonly thin?: boolean;
  readonly audit?: boolean;
  readonly certify?: boolean;
  readonly auditJson?: string;
  readonly slurm?: boolean;
  readonly sbatch?: string[];
}

/** Present if the sessions are to be built by Slurm's jobs. */
function sbatchOptions({ slurm, sbatch, cache, certify }: CheckOptions): SbatchOptions | undefined {
  if (sbatch && !slurm) throw new RunError('--sbatch needs --slurm');
  if (slurm && certify)
    throw new RunError(
      '--slurm cannot go with --certify: add --record, and run replay --certify on that',
    );
  if (slurm && !cache) {
    throw new RunError(
      '--slurm cannot go with --no-cache, because jobs hand their results on through the cache. ' +
        'To start afresh, set ISACHECK_CACHE to an empty directory that every node sees.',
    );
  }
  return slurm ? new SbatchOptions(sbatch ?? []) : undefined;
}

/** Sessions that were not built leave the others their audit. */
async function auditRun(run: Run, policy: Policy, options: CheckOptions): Promise<number> {
  const { ledger, error, unbuilt } = run;
  if (error !== undefined && !(unbuilt && hasOwnFacts(ledger))) {
    writeNoAudit(options.auditJson, `there is no audit, because the run failed: ${error}`);
    return 2;
  }
  const audit = new Audit(ledger, policy, { criteria: options });
  return reportAudit(
    () => (error === undefined ? audit.report() : partialAudit(audit.report(), error)),
    options.auditJson,
    { failuresOnly: true },
  );
}

async function check(
  sessions: string[],
  options: CheckOptions,
): Promise<{ run: Run; status: number }> {
  checkOutputs(
    [...reportFiles(options), options.record, options.auditJson],
    options.policy === undefined ? [] : [options.policy],
  );
  // A policy that was given is never ignored.
  const policy = [
    options.audit,
    options.auditJson,
    options.policy,
    options.allow,
    options.forbid,
  ].some(flag => flag !== undefined)
    ? new Policy(options)
    : undefined;
  if (options.thin && options.record === undefined) throw new RunError('--thin needs --record');
  const sbatch = sbatchOptions(options);
  const cache = options.cache ? cacheDirectory() : mkdtempSync(join(tmpdir(), 'isacheck-'));
  try {
    const planned = await requestFor(sessions, options, cache);
    await demandSelfTest(planned);
    const { record, thin } = options;
    const request = { ...planned, record, thin, keepsHeaps: options.cache };
    const trusted = options.trust?.flatMap(name => request.catalogue.chain(name));
    const trust = [...new Set(trusted?.map(({ name }) => name))];
    const certifier = options.certify
      ? await verifiedChecker(planned.isabelle, cacheDirectory())
      : undefined;
    const flags = { ...options, trust, certifier, sharedCache: options.slurm };
    const run = await runChecks({ ...flags, namesAxioms: true }, (ledger, progress, signal) => {
      trustSigns(ledger);
      if (!sbatch) return checkSessions(request, ledger, progress, signal);
      const settings = jobSettings(request, sessions, flags);
      return checkOnSlurm(request, settings, sbatch, ledger, progress, signal);
    });
    const report = reportVerdicts(run, options, path => locate(request.isabelle, path));
    return { run, status: policy ? await auditRun(run, policy, options) : exitStatus(report) };
  } finally {
    if (!options.cache) rmSync(cache, { recursive: true, force: true });
  }
}

/** The earlier recording is out of the way from the start, and is dropped only for a complete one. */
async function checkAndRecord(sessions: string[], options: CheckOptions): Promise<number> {
  const kept = options.record === undefined ? undefined : setRecordingAside(options.record);
  const { run, status } = await check(sessions, options).catch((error: unknown) => {
    if (kept) printError(keptText(kept));
    throw error;
  });
  if (kept && run.error === undefined) rmSync(kept, { force: true });
  else if (kept) printError(keptText(kept));
  printFailure(run);
  return status;
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('run Isabelle and check sessions with their ancestors')
    .argument('[session...]', 'sessions, or theories such as HOL.Main and ZF.Ordinal');
  addBuildOptions(addSelectionOptions(command))
    .option('--record <file>', 'keep the stream, for replay and audit')
    .option('--thin', 'name the ancestors in the recording by hash, and leave them out')
    .option('--audit', 'also audit every theorem, and let the audit decide the exit status')
    .option('--audit-json <file>', 'write the audit as JSON')
    .option('--slurm', 'build and check each session in a Slurm job, over a shared cache')
    .option('--sbatch <option>', 'give every job this option of sbatch (repeatable)', repeated);
  addCertifyOption(addCheckingOptions(addReportOptions(addPolicyOptions(command))))
    .addHelpText(
      'after',
      examples(
        'isacheck check FOL FOL-ex',
        'isacheck check -D . --audit --record project.rec',
        'isacheck check HOL.Main',
        'isacheck check -B ZF --json zf.json',
        'isacheck check -a --slurm --sbatch=--partition=long --sbatch=--time=8:00:00',
      ),
    )
    .action(async (sessions: string[], options: CheckOptions) => {
      process.exitCode = await checkAndRecord(sessions, options);
    });
}
