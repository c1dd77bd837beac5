import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { RunError } from '../base/errors.js';
import { checkSessions } from '../isabelle/run/index.js';
import { DEFAULT_PROOF_FLAGS } from './options.js';
import { buildReport } from '../report/report.js';
import { SelfTest, type SelfTestResult, type Setting } from '../self-test/self-test.js';
import { runChecks } from './run.js';

const CHECKING = { cache: false, workers: 1, ...DEFAULT_PROOF_FLAGS };
const LISTED_FAILURES = 5;

export interface Outcome extends SelfTestResult {
  readonly log: string;
  /** False if Isabelle did not get as far as Pure, as with an option that it does not know. */
  readonly hasBegun: boolean;
}

/** Some of its sessions fail on purpose, so what Isabelle says is of use only in a bug report. */
export async function runSelfTest(test: SelfTest): Promise<Outcome> {
  const notes = new PassThrough();
  const log = text(notes);
  let hasBegun = false;
  const result = await test.run(async request => {
    const { ledger, error, unbuilt } = await runChecks(
      CHECKING,
      (...tools) => checkSessions(request, ...tools),
      notes,
    );
    if (error?.startsWith('interrupted')) throw new RunError(error);
    hasBegun = ledger.theories.length > 0;
    notes.end(unbuilt?.message ?? error);
    return buildReport(ledger, error);
  });
  return { ...result, hasBegun, log: await log };
}

/** It throws unless this installation gives the known verdicts. */
export async function demandSelfTest(setting: Setting): Promise<void> {
  const test = new SelfTest(setting);
  if (test.hasPassed()) return;
  const { name } = setting.isabelle;
  process.stderr.write(`Building Pure and testing isacheck with ${name}, once.\n`);
  const { passed, failures, log, hasBegun } = await runSelfTest(test);
  if (passed) return;
  if (!hasBegun) throw new RunError(`Pure cannot be built with the hook:\n${log}`);
  const more = failures.length - LISTED_FAILURES;
  const lines = [...failures.slice(0, LISTED_FAILURES), ...(more > 0 ? [`${more} more`] : [])];
  process.stderr.write(`${log}\n`);
  throw new RunError(
    `the self-test fails with ${name}, so no verdict could be trusted: ${lines.join('; ')}. ` +
      '"isacheck doctor --self-test --json FILE" writes what a bug report needs.',
  );
}
