import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execa } from 'execa';
import { RunError } from '../base/errors.js';
import { expandPath, type Installation } from '../isabelle/sessions/index.js';
import { checkIsabellePath } from '../isabelle/builds/index.js';
import { GLUE_DIRECTORY } from '../base/paths.js';

export function isOwnHook(directory: string): boolean {
  return existsSync(directory) && realpathSync(directory) === realpathSync(GLUE_DIRECTORY);
}

/** The hooks in the user's list of components: ours, those of other copies of isacheck, and those of deleted ones. */
export function registeredHooks(isabelle: Installation): string[] {
  const file = join(isabelle.settingsHome, 'etc', 'components');
  return (existsSync(file) ? readFileSync(file, 'utf8').split(/\r?\n/) : [])
    .filter(line => line !== '' && !line.startsWith('#'))
    .map(line => resolve(isabelle.settingsHome, expandPath(isabelle, line)))
    .filter(directory =>
      existsSync(directory)
        ? existsSync(join(directory, 'Isacheck.thy'))
        : directory.endsWith('/glue-sml'),
    );
}

async function updateComponents(
  { executable }: Installation,
  flags: readonly string[],
): Promise<void> {
  if (flags.length === 0) return;
  const { failed, all } = await execa(executable, ['components', ...flags], {
    reject: false,
    all: true,
    stdin: 'ignore',
  });
  if (failed) throw new RunError(`isabelle components failed: ${all.trim().replaceAll('\n', ' ')}`);
}

/** Another copy's hook is taken out, because two sessions of one name would stop every build. Returns those. */
export async function addHook(isabelle: Installation): Promise<string[]> {
  checkIsabellePath(GLUE_DIRECTORY, 'Install isacheck in another directory.');
  const hooks = registeredHooks(isabelle);
  const others = hooks.filter(directory => !isOwnHook(directory));
  await updateComponents(isabelle, [
    ...others.flatMap(directory => ['-x', directory]),
    ...(hooks.some(isOwnHook) ? [] : ['-u', GLUE_DIRECTORY]),
  ]);
  return others;
}

/** Returns the directories that were taken out. */
export async function removeHooks(isabelle: Installation): Promise<string[]> {
  const hooks = registeredHooks(isabelle);
  await updateComponents(
    isabelle,
    hooks.flatMap(directory => ['-x', directory]),
  );
  return hooks;
}
