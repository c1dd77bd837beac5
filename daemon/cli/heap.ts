import type { Command } from 'commander';
import { checkSessions, locate } from '../isabelle/run/index.js';
import { offerHeap } from '../live/editor-heap.js';
import { cacheDirectory } from '../base/paths.js';
import { printable } from '../base/printable.js';
import { DEFAULT_PROOF_FLAGS, examples } from './options.js';
import { reportRun } from './output.js';
import { addBuildOptions, type BuildOptions, requestFor } from './request.js';
import { runChecks } from './run.js';
import { demandSelfTest } from './self-test.js';

const CHECKING = { cache: true, namesAxioms: true, ...DEFAULT_PROOF_FLAGS };

async function makeHeap(session: string, options: BuildOptions): Promise<number> {
  const planned = await requestFor([session], options, cacheDirectory());
  await demandSelfTest(planned);
  const request = { ...planned, plan: planned.plan.map(each => ({ ...each, hasChildren: true })) };
  const run = await runChecks(CHECKING, (ledger, progress, signal) =>
    checkSessions(request, ledger, progress, signal),
  );
  const status = reportRun(run, {}, path => locate(request.isabelle, path));
  if (run.error !== undefined) return status;
  console.log('This program is your isabelle with that heap as its logic (jedit, vscode, build):');
  console.log(printable(offerHeap(request)));
  return status;
}

export function addHeapCommand(program: Command): void {
  const command = program
    .command('heap')
    .description('check a session, and make its heap for the editor')
    .argument('<session>', 'a session, or a theory such as HOL.Main');
  addBuildOptions(command)
    .addHelpText('after', examples('isacheck heap HOL', 'isacheck heap -d . My_Base'))
    .action(async (session: string, options: BuildOptions) => {
      process.exitCode = await makeHeap(session, options);
    });
}
