import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { execa } from 'execa';
import { RunError } from '../../base/errors.js';

export interface Installation {
  readonly executable: string;
  /** Such as Isabelle2024. */
  readonly name: string;
  readonly home: string;
  readonly userHome: string;
  /** `$ISABELLE_HOME_USER`. */
  readonly settingsHome: string;
  readonly components: readonly string[];
  /** The value of every setting, for paths such as `$AFP/thys`. */
  readonly settings: ReadonlyMap<string, string>;
}

export const WHERE_TO_GET =
  'Install the official release from https://isabelle.in.tum.de/ and put its bin directory on PATH, set ISABELLE_HOME, or pass --isabelle.';

/** Isabelle's paths, signals and scripts are those of Unix, which Node lacks on Windows. */
export function platformFault(): string | undefined {
  if (process.platform !== 'win32') return undefined;
  return (
    'isacheck does not run on native Windows. Use WSL (https://learn.microsoft.com/windows/wsl/install), ' +
    'and install Node.js and the Linux release of Isabelle inside it.'
  );
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** `given` is the `isabelle` program or the directory of an installation. */
export function findIsabelle(given?: string): string | undefined {
  const within = (path: string): string[] => [
    path,
    join(path, 'bin', 'isabelle'),
    join(path, 'isabelle'),
  ];
  const { ISABELLE_HOME, PATH = '' } = process.env;
  const named = given ?? (ISABELLE_HOME || undefined);
  const candidates =
    named === undefined
      ? PATH.split(delimiter)
          .filter(Boolean)
          .map(directory => join(directory, 'isabelle'))
      : within(resolve(named));
  const found = candidates.find(isExecutable);
  if (!found && named !== undefined)
    throw new RunError(
      `${given === undefined ? 'ISABELLE_HOME' : '--isabelle'} is ${named}, and there is no Isabelle. ${WHERE_TO_GET}`,
    );
  return found && realpathSync(found);
}

export async function inspectIsabelle(given?: string): Promise<Installation> {
  const fault = platformFault();
  if (fault) throw new RunError(fault);
  const executable = findIsabelle(given);
  if (!executable) throw new RunError(`Isabelle was not found. ${WHERE_TO_GET}`);
  const { stdout, stderr, failed } = await execa(executable, ['getenv', '-a'], {
    reject: false,
    stdin: 'ignore',
  });
  const settings = new Map(
    [...stdout.matchAll(/^(\w+)=(.*)$/gm)].map(([, name, value]) => [name, value]),
  );
  const home = settings.get('ISABELLE_HOME');
  const settingsHome = settings.get('ISABELLE_HOME_USER');
  if (failed || !home || !settingsHome)
    throw new RunError(
      `${executable} does not work as Isabelle: ${stderr || 'it has no settings'}. ${WHERE_TO_GET}`,
    );
  return {
    executable,
    home,
    settingsHome,
    settings,
    name: settings.get('ISABELLE_NAME') ?? 'Isabelle',
    userHome: settings.get('USER_HOME') ?? homedir(),
    components: (settings.get('ISABELLE_COMPONENTS') ?? home).split(':'),
  };
}

/** A path as Isabelle writes it, with `~~`, `~` and `$NAME`, as a path of the system. */
export function expandPath({ home, userHome, settings }: Installation, path: string): string {
  const expand = (part: string): string => {
    if (part === '~~') return home;
    if (part === '~') return userHome;
    return part.startsWith('$') ? (settings.get(part.slice(1)) ?? part) : part;
  };
  const parts = path.split('/').map(expand);
  // A setting that holds an absolute path starts afresh, wherever it stands.
  const start = parts.map(part => part.startsWith('/')).lastIndexOf(true);
  return parts.slice(Math.max(start, 0)).join('/');
}
