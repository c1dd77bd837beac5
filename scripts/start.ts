// `npm start`: checks FOL live if Isabelle is there, and the bundled recording otherwise.
import { join } from 'node:path';
import { messageOf } from '../daemon/base/errors.js';
import { findIsabelle, WHERE_TO_GET } from '../daemon/isabelle/sessions/index.js';
import { PACKAGE_ROOT } from '../daemon/base/paths.js';

function chooseCommand(): string[] {
  let absence = `Isabelle was not found. ${WHERE_TO_GET}`;
  try {
    const isabelle = findIsabelle();
    if (isabelle) {
      console.error(`Checking the session FOL live, with ${isabelle}.`);
      return ['check', 'FOL'];
    }
  } catch (error) {
    absence = messageOf(error);
  }
  console.error(`${absence}\nReplaying the bundled recording examples/examples.rec instead.`);
  return ['replay', join(PACKAGE_ROOT, 'examples', 'examples.rec')];
}

// Further arguments, as in `npm start -- --no-cache`, go to the command.
process.argv.splice(2, 0, ...chooseCommand());
await import('../daemon/cli/main.js');
