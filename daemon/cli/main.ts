#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { messageOf } from '../base/errors.js';
import { packageFields } from '../base/paths.js';
import { addAuditCommand } from './audit.js';
import { addCheckCommand } from './check.js';
import { addComponentCommand } from './component.js';
import { addDoctorCommand } from './doctor.js';
import { keptText, setRecordingsAside, voidReports } from './earlier-outputs.js';
import { addGradeCommand } from './grade.js';
import { addHeapCommand } from './heap.js';
import { examples } from './options.js';
import { printError } from './output.js';
import { addReplayCommand } from './replay.js';
import { addServeCommand } from './serve.js';

// Status 0 must be earned: it is 2 until a command says otherwise, and after any crash.
process.exitCode = 2;
process.on('uncaughtException', error => {
  if ((error as NodeJS.ErrnoException).code !== 'EPIPE') printError(messageOf(error));
  process.exit(2);
});

const { version, description } = packageFields();
const program = new Command('isacheck')
  .description(description)
  .version(version)
  .exitOverride()
  .showHelpAfterError('(--help lists the flags)')
  .addHelpText(
    'after',
    `${examples('isacheck check FOL FOL-ex', 'isacheck help check')}

Exit status: 0 if every theorem is verified, 1 if one is not, 2 if the run itself failed.`,
  );
addCheckCommand(program);
addReplayCommand(program);
addAuditCommand(program);
addGradeCommand(program);
addServeCommand(program);
addHeapCommand(program);
addComponentCommand(program);
addDoctorCommand(program);

const words = process.argv.slice(2);
program.hook('preAction', () => voidReports(words));

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  if (!(error instanceof CommanderError)) {
    printError(messageOf(error));
  } else if (error.exitCode !== 0) {
    voidReports(words);
    for (const kept of setRecordingsAside(words)) printError(keptText(kept));
  }
}
