import { RunError } from '../../dist/daemon/base/errors.js';
import { readRoot } from '../../dist/daemon/isabelle/sessions/root.js';

/** As `readRoot`, but it throws for every fault, as Isabelle does. */
export function parseRoot(source, file) {
  const root = readRoot(source, file);
  const broken = root.sessions.find(session => session.syntaxError !== undefined);
  if (broken) throw new RunError(broken.syntaxError);
  return root;
}
