import { dirname, join, relative } from 'node:path';
import {
  type Catalogue,
  readRoot,
  type Session,
  type TheoryGroup,
} from '../isabelle/sessions/index.js';
import { Fault } from './fault.js';
import { isWithin, leadsOutside, type SourceFile, textOf } from './files.js';

type Files = ReadonlyMap<string, SourceFile>;

export interface OwnSession {
  readonly name: string;
  /** As its ROOT says. Only the task's is heeded. */
  readonly parent?: string;
  /** Within the sources. */
  readonly directories: readonly string[];
  /** Each with the options of the session too. */
  readonly groups: readonly TheoryGroup[];
  /** The other sessions that its theories import from. */
  readonly imports: Set<string>;
}

export function hasRoot(files: Files, directory: string): boolean {
  return files.has(join(directory, 'ROOT')) || files.has(join(directory, 'ROOTS'));
}

/** The top, and each other directory that has a theory. */
export function theoryDirectories(files: Files): string[] {
  const theories = [...files.keys()].filter(path => path.endsWith('.thy'));
  return [...new Set(['.', ...theories.map(dirname)])];
}

/** An archive often unpacks into a directory of its own, which is then the project. */
export function unwrapped(files: Files): Files {
  const homes = [...files.keys()].filter(path => /(^|\/)ROOTS?$|\.thy$/.test(path)).map(dirname);
  const [top] = [...homes].sort((a, b) => a.length - b.length);
  if (homes.length === 0 || homes.includes('.') || !homes.every(home => isWithin(top, home)))
    return files;
  const inner = [...files].filter(([path]) => isWithin(top, path));
  return new Map(inner.map(([path, file]) => [relative(top, path), file]));
}

/** One that cannot be followed is a fault, as its goals would be lost. */
function listedDirectories(files: Files, directory: string): string[] {
  const roots = files.get(join(directory, 'ROOTS'));
  if (!roots) return [];
  return textOf(roots)
    .split('\n')
    .flatMap((text, index) => {
      if (text === '' || text.startsWith('#')) return [];
      const listed = join(directory, text, '.');
      if (!leadsOutside(text) && hasRoot(files, listed)) return [listed];
      const reason = `${text} is no session directory within the project. Give libraries with -d.`;
      throw new Fault(reason, { file: roots.origin, line: index + 1 });
    });
}

function ownSession(entry: Session, rootDirectory: string, isTaken: boolean): OwnSession {
  const { name, parent, place, syntaxError } = entry;
  const [, file, line] = /^(.*):(\d+)$/s.exec(place) ?? [];
  const fault = (reason: string): Fault => new Fault(reason, { file, line: Number(line) });
  if (syntaxError !== undefined) throw fault(syntaxError.replace(`${file}:`, 'line '));
  if (isTaken) throw fault(`there is a session ${name} already`);
  const home = join(rootDirectory, entry.path, '.');
  const directories = [home, ...entry.directories.map(directory => join(home, directory))];
  if ([entry.path, ...directories].some(leadsOutside))
    throw fault(`session ${name} has a directory outside the project`);
  const groups = entry.theoryGroups.map(({ options, theories }) => ({
    options: [...entry.options, ...options],
    theories,
  }));
  return { name, parent, directories, groups, imports: new Set() };
}

/** From the ROOT and ROOTS files of a project that has been read. No other file is opened. */
export function sessionsOf(files: Files, catalogue: Catalogue): OwnSession[] {
  const sessions = new Map<string, OwnSession>();
  const directories = new Set(['.']);
  for (const directory of directories) {
    const root = files.get(join(directory, 'ROOT'));
    const entries = root && readRoot(textOf(root), root.origin);
    for (const entry of entries?.sessions ?? []) {
      const isTaken = sessions.has(entry.name) || catalogue.sessions.has(entry.name);
      sessions.set(entry.name, ownSession(entry, directory, isTaken));
    }
    for (const listed of listedDirectories(files, directory)) directories.add(listed);
  }
  return [...sessions.values()];
}
