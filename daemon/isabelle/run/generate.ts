import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { GLUE_DIRECTORY } from '../../base/paths.js';
import { hexDigest } from '../../base/digest.js';
import { stretched } from '../builds/index.js';
import {
  isDirectory,
  type Option,
  optionsText,
  type PlannedSession,
  quote,
} from '../sessions/index.js';
import { has, type Pure } from '../pure/index.js';

/** A generated session loads the theories of the user's session into a heap of its own. */
export const PREFIX = 'Isacheck-';

const FORCED = {
  record_proofs: '2',
  skip_proofs: 'false',
  export_proofs: 'false',
  export_standard_proofs: 'false',
  export_theory: 'false',
  document: 'false',
  browser_info: 'false',
  pide_reports: 'false',
};

/** A ROOT's timeout was set for a build without proofs. */
function optionList(options: readonly Option[], forced: Record<string, string>): string {
  const kept = options.filter(({ name }) => name !== 'timeout' && !Object.hasOwn(forced, name));
  const added = Object.entries(forced).map(([name, value]) => ({ name, value }));
  return optionsText([...kept.map(stretched), ...added]);
}

function theoryText(name: string, imported: string, code: string): string {
  return (
    `theory ${name}\n  imports ${quote(imported)}\nbegin\n\n` +
    `declare [[ML_environment = "Isabelle", ML_read_global = true]]\nML \\<open>${code}\\<close>\n\nend\n`
  );
}

function hookSession(directory: string): string {
  const home = join(directory, 'hook');
  cpSync(GLUE_DIRECTORY, home, {
    recursive: true,
    filter: file => !['ROOT', 'etc', 'self-test'].includes(basename(file)),
  });
  const install = `Isacheck_Batch.install {prefix = "${PREFIX}"}`;
  const text = theoryText('Isacheck_Install', 'Isacheck_Batch', install);
  writeFileSync(join(home, 'Isacheck_Install.thy'), text);
  return [
    `session ${quote(`${PREFIX}Pure`)} in hook = Pure +`,
    `  options ${optionList([], { ...FORCED, prune_proofs: 'false', condition: '' })}`,
    '  theories Isacheck_Install',
    '',
  ].join('\n');
}

export function forcedOptions(session: PlannedSession, pure: Pure): Record<string, string> {
  const prunes = has(pure, 'small memory') && !session.readsProofs;
  const forced = { ...FORCED, prune_proofs: String(prunes) };
  // Where the option makes packages skip their proofs, it stays only if it is needed.
  const keepsOption = has(pure, 'proofs under quick_and_dirty') || session.mentionsSorry();
  return keepsOption ? forced : { ...forced, quick_and_dirty: 'false' };
}

function homeOf(directory: string, name: string): string {
  const home = `session-${hexDigest(name)}`;
  mkdirSync(join(directory, home));
  return home;
}

/** ML code may name a file relative to the directory of its session, in which Isabelle runs it. */
function linkFiles(original: string | undefined, home: string): void {
  if (original === undefined || !isDirectory(original)) return;
  for (const name of readdirSync(original).filter(entry => !entry.endsWith('.thy'))) {
    symlinkSync(join(original, name), join(home, name));
  }
}

/** If Pure does not show finished theories, each is followed by a small one that streams it. */
function checkedSession(directory: string, session: PlannedSession, pure: Pure): string {
  const { name, original, groups } = session;
  const home = homeOf(directory, name);
  linkFiles(session.sources?.directory, join(directory, home));
  const forced = forcedOptions(session, pure);
  const needsFollowers = !has(pure, 'finished theories');
  const follower = (theory: string): string => {
    const followerName = `Isacheck_After_${hexDigest(theory)}`;
    const text = theoryText(followerName, theory, 'isacheck_follow \\<^theory>');
    writeFileSync(join(directory, home, `${followerName}.thy`), text);
    return followerName;
  };
  return [
    `session ${quote(PREFIX + name)} in ${quote(home)} = ${quote(PREFIX + original.parent)} +`,
    `  options ${optionList(original.options, forced)}`,
    `  sessions ${[original.name, ...original.imports].map(quote).join(' ')}`,
    ...groups.flatMap(({ options, theories, loads }) => [
      `  theories ${optionList(options, forced)}`,
      ...theories.map(theory => `    ${quote(theory)}`),
      ...(needsFollowers ? loads.map(theory => `    ${quote(follower(theory))}`) : []),
    ]),
    '',
  ].join('\n');
}

/** The name of an empty child, which makes Isabelle save the heap of this session alone. */
export const heirOf = (session: string): string => `Isacheck_Heir-${session}`;

function heirSession(directory: string, session: string): string {
  const name = heirOf(session);
  return `session ${quote(name)} in ${quote(homeOf(directory, name))} = ${quote(PREFIX + session)} +\n`;
}

export function generateSessions(
  directory: string,
  plan: readonly PlannedSession[],
  pure: Pure,
  withHeir: readonly string[] = [],
): void {
  mkdirSync(directory, { recursive: true });
  const entries = plan.map(session =>
    session.name === 'Pure' ? hookSession(directory) : checkedSession(directory, session, pure),
  );
  const heirs = withHeir.map(session => heirSession(directory, session));
  writeFileSync(join(directory, 'ROOT'), [...entries, ...heirs].join('\n'));
}
