import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  type Installation,
  optionsText,
  type PlannedSession,
  quote,
} from '../../daemon/isabelle/sessions/index.js';
import { Workspace } from '../../daemon/isabelle/run/index.js';
import { measure, type Measured } from './measure.js';

/** Isabelle cannot build a part of a session, so that part gets a session of its own. */
function partialSession({ name, original, groups }: PlannedSession): string {
  return [
    `session ${quote(name)} = ${quote(original.parent ?? '')} +`,
    ...(original.options.length > 0 ? [`options ${optionsText(original.options)}`] : []),
    `sessions ${quote(original.name)}`,
    ...groups.map(
      group => `theories ${optionsText(group.options)} ${group.theories.map(quote).join(' ')}`,
    ),
  ].join('\n');
}

/** `isabelle build` of what `check` builds, Pure included, into heaps in `scratch`. */
export function plainBuild(
  isabelle: Installation,
  plan: readonly PlannedSession[],
  scratch: string,
): Promise<Measured> {
  const workspace = new Workspace(isabelle, scratch);
  const parts = plan.filter(({ name, original }) => name !== original.name);
  const directories = parts.flatMap((part, i) => {
    const directory = join(workspace.sessions, String(i));
    mkdirSync(directory, { recursive: true });
    writeFileSync(join(directory, 'ROOT'), partialSession(part));
    return ['-d', directory];
  });
  const args = ['build', '-f', '-o', 'system_heaps=false', ...directories];
  return measure(
    isabelle.executable,
    [...args, ...plan.map(({ name }) => name)],
    workspace.environment,
  );
}
