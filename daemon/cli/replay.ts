import type { Command } from 'commander';
import { ProtocolError } from '../../protocol/errors.js';
import { verifyRecording } from '../../protocol/recording.js';
import { messageOf, RunError } from '../base/errors.js';
import { verifiedChecker } from '../isabelle/builds/index.js';
import { inspectIsabelle } from '../isabelle/sessions/index.js';
import { Streams } from '../ledger/stream.js';
import { readWithOmitted } from '../ledger/thin.js';
import { cacheDirectory } from '../base/paths.js';
import { ISABELLE_FLAG } from './component.js';
import {
  addCertifyOption,
  addReplayOptions,
  addReportOptions,
  examples,
  type ReplayOptions,
  type ReportOptions,
} from './options.js';
import { checkOutputs, reportFiles, reportRun } from './output.js';
import { type Run, runChecks } from './run.js';

interface CommandOptions extends ReplayOptions, ReportOptions {
  readonly certify?: boolean;
  readonly isabelle?: string;
}

const FILE_ERRORS = new Map([
  ['ENOENT', 'there is no such file'],
  ['EISDIR', 'it is a directory'],
  ['EACCES', 'it may not be read'],
  ['ESPIPE', 'it is a pipe, and a file is needed'],
]);

/** Checksums come last, so damage often shows first as a message that makes no sense. */
async function causeOf(error: unknown, file: string): Promise<string | undefined> {
  if (!(error instanceof ProtocolError))
    return FILE_ERRORS.get((error as NodeJS.ErrnoException).code ?? '');
  return verifyRecording(file).then(() => error.message, messageOf);
}

export function replayRecording(file: string, options: ReplayOptions): Promise<Run> {
  return runChecks(options, async ledger => {
    try {
      await readWithOmitted(new Streams(ledger), file, {
        cache: options.cache ? cacheDirectory() : undefined,
        bases: options.base ?? [],
      });
      await ledger.settled();
      if (ledger.facts.length === 0 && ledger.trust.length === 0)
        throw new RunError(`${file}: there is no theorem in it`);
    } catch (error) {
      const cause = await causeOf(error, file);
      throw cause ? new RunError(`${file}: ${cause}`) : error;
    }
  });
}

export function addReplayCommand(program: Command): void {
  const command = program
    .command('replay')
    .description('check a recording, with no Isabelle')
    .argument('<file>', 'a recording made by check --record');
  addCertifyOption(addReplayOptions(addReportOptions(command)))
    .option(ISABELLE_FLAG[0], `for --certify: ${ISABELLE_FLAG[1]}`)
    .addHelpText(
      'after',
      examples('isacheck replay zf.rec', 'isacheck replay --no-cache --json verdicts.json zf.rec'),
    )
    .action(async (file: string, options: CommandOptions) => {
      checkOutputs(reportFiles(options), [file, ...(options.base ?? [])]);
      const certifier = options.certify
        ? await verifiedChecker(await inspectIsabelle(options.isabelle), cacheDirectory())
        : undefined;
      const run = await replayRecording(file, { ...options, certifier, namesAxioms: true });
      process.exitCode = reportRun(run, options);
    });
}
