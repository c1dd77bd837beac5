// Owns: an answer's build gets Isabelle's settings, and nothing else of the grader's environment.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { Installation } from '../isabelle/sessions/index.js';
import { isWithin } from './files.js';

/** What a user may export to configure Isabelle or a prover. */
const CONFIGURATION = /^(ISABELLE|ML|POLYML|VERIT|Z3|CVC\d)_|^JAVA_HOME$/;
/** Places for what Isabelle makes, among them the heaps and logs of the grader's own solutions. */
const PERSONAL =
  /^(USER_HOME|ISABELLE_HOME_USER|ISABELLE_HEAPS|ISABELLE_BROWSER_INFO|ISABELLE_TMP_PREFIX|PATH|PWD|OLDPWD|_)$/;

/** Without these in the environment, `isabelle` reads its settings files afresh. */
export function givenSettings(): Record<string, string> {
  const given = Object.entries(process.env).filter(([name]) => CONFIGURATION.test(name));
  return {
    ...Object.fromEntries(given.filter(([name]) => name !== 'ISABELLE_SETTINGS_PRESENT')),
    PATH: process.env.PATH ?? '/usr/bin:/bin',
    LANG: 'C.UTF-8',
  };
}

/** The settings that Isabelle's scripts have made, and not only passed on. */
function ownSettings({ settings }: Installation): Record<string, string> {
  const isIsabelles = ([name, value]: [string, string]): boolean =>
    CONFIGURATION.test(name) || !process.env[name]?.startsWith(value);
  return { ...givenSettings(), ...Object.fromEntries([...settings].filter(isIsabelles)) };
}

/** The files and directories that the installation consists of, as far as its settings tell. */
export function installationPaths(isabelle: Installation): string[] {
  const { home, userHome, settingsHome, components, settings } = isabelle;
  const named = Object.entries(ownSettings(isabelle))
    .filter(([name]) => !PERSONAL.test(name))
    .flatMap(([, value]) => value.split(':'));
  const poly = settings.get('ML_HOME');
  const paths = [home, ...components, join(settingsHome, 'etc'), ...named];
  // Poly/ML may have its libraries beside its bin directory.
  if (poly) paths.push(join(dirname(poly), 'lib'));
  const holdsPersonal = (path: string): boolean =>
    isWithin(path, userHome) || isWithin(path, settingsHome) || isWithin(path, '/tmp');
  return paths.filter(
    path => isAbsolute(path) && existsSync(path) && (path === home || !holdsPersonal(path)),
  );
}
