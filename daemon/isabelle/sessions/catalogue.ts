import { realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { RunError } from '../../base/errors.js';
import { expandPath, type Installation } from './installation.js';
import { readRoot, type Session, unreadableEntry } from './root.js';
import { isFile, readSource } from './source-files.js';

/** The flags of `isabelle build` that choose sessions. */
export interface Selection {
  readonly sessions?: readonly string[];
  readonly all?: boolean;
  readonly groups?: readonly string[];
  readonly bases?: readonly string[];
  readonly excludedSessions?: readonly string[];
  readonly excludedGroups?: readonly string[];
}

interface Lineage {
  readonly sessions: Session[];
  readonly fault?: string;
}

function hasSessions(directory: string): boolean {
  return isFile(join(directory, 'ROOT')) || isFile(join(directory, 'ROOTS'));
}

function demandSessions(directory: string, origin = ''): void {
  if (!hasSessions(directory))
    throw new RunError(
      `${origin}${directory} is not a session directory: it has no ROOT or ROOTS file`,
    );
}

/**
 * The sessions that Isabelle knows, from the ROOT files of its components and of `-d` and `-D`.
 * It holds bad entries too: faults.ts tells which can be built.
 */
export class Catalogue {
  readonly sessions = new Map<string, Session>();
  /** From the name of a global theory to that of its session. */
  readonly globalTheories = new Map<string, string>();
  /** From the name of a session that is defined twice to the place of its second entry. */
  readonly redefinitions = new Map<string, string>();
  /** The sessions that Isabelle finds without being given a directory. */
  readonly builtIn: ReadonlySet<string>;
  private readonly chapterGroups = new Map<string, string[]>();
  /** By the real path of the ROOT file, since one file can be reached in several ways. */
  private readonly roots = new Map<string, Session[]>();
  private readonly selectedByDirectory: Session[];
  private isReadingComponents = true;

  constructor(
    readonly isabelle: Installation,
    directories: readonly string[],
    selectDirectories: readonly string[],
  ) {
    for (const directory of isabelle.components.filter(hasSessions)) this.include(directory);
    this.isReadingComponents = false;
    this.builtIn = new Set(this.sessions.keys());
    for (const directory of directories) this.include(directory);
    this.selectedByDirectory = selectDirectories.flatMap(directory => this.include(directory));
  }

  include(directory: string): Session[] {
    demandSessions(directory);
    return this.load(realpathSync(directory), []);
  }

  /** As in Isabelle, a link that a ROOTS file names is not resolved: `..` leads back out of it. */
  private load(directory: string, visiting: readonly string[]): Session[] {
    const real = realpathSync(directory);
    if (visiting.includes(real))
      throw new RunError(`the ROOTS file of ${directory} leads back to itself`);
    const root = join(directory, 'ROOT');
    const own = this.orUnreadable(root, 1, () => this.loadRoot(root));
    const roots = join(directory, 'ROOTS');
    const listed = this.orUnreadable(roots, 1, () => this.loadRoots(roots, [...visiting, real]));
    return [...own, ...listed];
  }

  private loadRoots(roots: string, visiting: readonly string[]): Session[] {
    const lines = isFile(roots) ? readSource(roots).split(/\r?\n/) : [];
    return lines.flatMap((line, index) => {
      if (line === '' || line.startsWith('#')) return [];
      const next = resolve(dirname(roots), expandPath(this.isabelle, line));
      return this.orUnreadable(roots, index + 1, () => {
        demandSessions(next, `${roots}:${index + 1}: `);
        return this.load(next, visiting);
      });
    });
  }

  /** A fault in a project spares its other sessions. Isabelle does not start with one in a component. */
  private orUnreadable(file: string, line: number, read: () => Session[]): Session[] {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof RunError) || this.isReadingComponents) throw error;
      const entry = unreadableEntry(`${file}:${line}`, dirname(file), error.message);
      if (!this.sessions.has(entry.name)) this.add(entry);
      return [entry];
    }
  }

  private loadRoot(file: string): Session[] {
    if (!isFile(file)) return [];
    const real = realpathSync(file);
    const known = this.roots.get(real);
    if (known) return known;
    const { sessions, chapters } = readRoot(readSource(file), file);
    for (const [name, groups] of chapters) this.chapterGroups.set(name, groups);
    for (const session of sessions) this.add(session);
    this.roots.set(real, sessions);
    return sessions;
  }

  private add(session: Session): void {
    if (this.sessions.has(session.name)) {
      this.redefinitions.set(session.name, session.place);
      return;
    }
    this.sessions.set(session.name, session);
    for (const { path, global } of session.theoryGroups.flatMap(group => group.theories)) {
      const name = path.replace(/^.*\//, '');
      const isFree = !name.includes('.') && !this.globalTheories.has(name);
      if (global && isFree) this.globalTheories.set(name, session.name);
    }
  }

  get(name: string): Session {
    const session = this.sessions.get(name);
    if (session) return session;
    throw new RunError(`there is no session ${name}. ${this.adviceOn(name)}`);
  }

  private adviceOn(unknown: string): string {
    const simplified = (name: string): string => name.toLowerCase().replace(/_/g, '-');
    const sessions = [...this.sessions.values()];
    const similar = sessions.find(({ name }) => simplified(name) === simplified(unknown));
    if (similar) return `Did you mean ${similar.name}?`;
    const broken = sessions.find(({ syntaxError }) => syntaxError !== undefined);
    if (broken) return `It may be in an entry that cannot be read: ${broken.syntaxError}`;
    return 'If it is your own, give its directory with -d.';
  }

  /** Why a session cannot refer to this one, which the catalogue lacks. */
  unknownReference({ place, name }: Session, role: string, unknown: string): string {
    return `${place}: there is no session ${unknown}, ${role} of ${name}. ${this.adviceOn(unknown)}`;
  }

  /** The session and its ancestors, oldest first, and why they do not reach Pure if they do not. */
  lineage(name: string): Lineage {
    const sessions = [this.get(name)];
    const ending = (fault?: string): Lineage => ({ sessions, fault });
    for (;;) {
      const [oldest] = sessions;
      const { parent, place } = oldest;
      if (oldest.name === 'Pure') return ending();
      if (oldest.syntaxError !== undefined) return ending(oldest.syntaxError);
      if (parent === undefined)
        return ending(`${place}: session ${oldest.name} has no parent session`);
      const next = this.sessions.get(parent);
      if (!next) return ending(this.unknownReference(oldest, 'the parent', parent));
      if (sessions.includes(next))
        return ending(`${next.place}: session ${parent} is its own ancestor`);
      sessions.unshift(next);
    }
  }

  /** The session and its ancestors, Pure first. A bad entry leaves a gap after Pure. */
  chain(name: string): Session[] {
    const { sessions, fault } = this.lineage(name);
    return fault === undefined ? sessions : [this.get('Pure'), ...sessions];
  }

  directoriesOf(session: Session): string[] {
    const home = resolve(session.rootDirectory, expandPath(this.isabelle, session.path));
    return [
      home,
      ...session.directories.map(directory => resolve(home, expandPath(this.isabelle, directory))),
    ];
  }

  private inGroups(groups: readonly string[]): string[] {
    return [...this.sessions.values()]
      .filter(session =>
        [...session.groups, ...(this.chapterGroups.get(session.chapter) ?? [])].some(group =>
          groups.includes(group),
        ),
      )
      .map(session => session.name);
  }

  private withDescendants(names: readonly string[]): Set<string> {
    const found = new Set(names.map(name => this.get(name).name));
    for (const name of found) {
      for (const session of this.sessions.values())
        if (session.parent === name || session.imports.includes(name)) found.add(session.name);
    }
    return found;
  }

  /** It throws for a bad entry only if that leaves nothing to build. */
  select(selection: Selection): string[] {
    const { sessions = [], all, groups = [], bases = [] } = selection;
    const { excludedSessions = [], excludedGroups = [] } = selection;
    const excluded = this.withDescendants([...excludedSessions, ...this.inGroups(excludedGroups)]);
    const named = [...sessions.map(name => this.get(name)), ...this.selectedByDirectory].map(
      session => session.name,
    );
    const chosen = new Set([
      ...named,
      ...(all ? this.sessions.keys() : []),
      ...this.inGroups(groups),
      ...this.withDescendants(bases),
    ]);
    // An entry that cannot be read may hide another, which is not excluded.
    const isUnreadable = (name: string): boolean => this.get(name).syntaxError !== undefined;
    const selected = [...chosen].filter(name => !excluded.has(name) || isUnreadable(name));
    const faults = selected.map(name => this.lineage(name).fault);
    if (faults.length > 0 && !faults.includes(undefined))
      throw new RunError([...new Set(faults)].join('\n'));
    return selected;
  }
}
