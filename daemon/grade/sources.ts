import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { orElse } from '../base/errors.js';
import { type Catalogue, isFile, loadedFiles, quote } from '../isabelle/sessions/index.js';
import { Fault } from './fault.js';
import { FileReader, formOf, leadsOutside, type SourceFile, textOf } from './files.js';
import { headerOf, requalified, withName, withoutOurOptions } from './header-text.js';
import { hasRoot, type OwnSession, sessionsOf, theoryDirectories, unwrapped } from './project.js';
import type { Symbols } from './text.js';
import { askedNames, lastPart, type Outline, outlineOf } from './theory-names.js';

/** The session of theories that come without a ROOT. */
const LONE_SESSION = 'Sources';

/** What an answer is read for. */
export interface Question {
  /** They lend the theories that the answer imports and does not bring. */
  readonly sources?: Sources;
  /** The base names of the theories that have goals. */
  readonly theories: readonly string[];
}

/** A theory that the sources lack, with the files that it loads, by their paths from its own. */
type Loan = readonly [theory: SourceFile, loaded: Map<string, SourceFile>];

function loanOf(theory: SourceFile, find: (path: string) => SourceFile | undefined): Loan {
  const loaded = new Map<string, SourceFile>();
  for (const path of loadedFiles(textOf(theory), theory.origin)) {
    const file = leadsOutside(join(path)) ? undefined : find(path);
    if (file) loaded.set(path, file);
  }
  return [theory, loaded];
}

/** The theories of a task or an answer, in memory, and all that they import from libraries. */
export class Sources {
  readonly sessions: OwnSession[] = [];
  /** By their paths within the sources. */
  readonly files = new Map<string, SourceFile>();
  /** From the full name of each own theory to its path, parents first. */
  readonly theories = new Map<string, string>();
  /** From the name of a global theory to its session. */
  readonly globalTheories: Map<string, string>;
  readonly libraryTheories = new Set<string>();
  /** From the name that an answer gave a theory to the task's. */
  private readonly renamed = new Map<string, string>();
  private readonly reader: FileReader;
  private readonly visited = new Set<string>();
  private readonly task?: Sources;
  private readonly asked: readonly string[];
  private readonly isLoneTask: boolean;

  /** Only an answer has a `question`. It throws a `Fault` for what Isabelle could not begin on. */
  constructor(
    readonly path: string,
    private readonly catalogue: Catalogue,
    symbols: Symbols,
    question?: Question,
  ) {
    const isProject = formOf(path) === 'project';
    this.reader = new FileReader(symbols);
    this.globalTheories = new Map(catalogue.globalTheories);
    this.task = question?.sources;
    this.isLoneTask = !isProject && !question;
    this.asked = question?.theories ?? [];
    if (isProject) this.addProject();
    else this.addLoneTheory();
    for (const session of [...this.sessions]) {
      const entries = session.groups.flatMap(group => group.theories);
      for (const entry of entries) this.visit(session, entry.path, path);
    }
    if (this.theories.size === 0) throw new Fault('there is no theory in it', { file: path });
  }

  /** A lone task loads files from beside it. */
  private addLoneTheory(): void {
    this.addLooseTheories([this.reader.read(this.path, true)]);
    if (this.isLoneTask) this.addLoaded('.', this.readBeside(this.path));
  }

  private addProject(): void {
    const { files } = this;
    for (const [path, file] of unwrapped(this.reader.readDirectory(this.path)))
      files.set(path, file);
    if (hasRoot(files, '.')) {
      this.addSessions(sessionsOf(files, this.catalogue));
      this.nameListedTheories();
      return;
    }
    const theories = [...files].filter(([path]) => /^[^/]+\.thy$/.test(path));
    for (const [path] of theories) files.delete(path);
    this.addLooseTheories(theories.map(([, file]) => file));
  }

  /** Without a ROOT, a theory has the name in its header, whatever that of its file. */
  private addLooseTheories(files: readonly SourceFile[]): void {
    const own = files.map(file => outlineOf(file));
    for (const { name, path, file } of own) {
      const twin = this.files.get(path)?.origin;
      if (twin) throw new Fault(`theory ${name} is in ${twin} too`, { file: file.origin });
      this.files.set(path, file);
    }
    const entries = own.map(({ name }) => name);
    this.takeAskedNames(own, entries, { areListed: false });
    this.addLoneSession([...new Set(entries.map(name => this.renamed.get(name) ?? name))]);
  }

  /** With a ROOT, it has the name of its file. One that cannot be read counts only if it is used. */
  private nameListedTheories(): void {
    const directories = this.sessions.flatMap(session => session.directories);
    const own = [...this.files]
      .filter(([path]) => path.endsWith('.thy') && directories.includes(dirname(path)))
      .flatMap(([path, file]) => orElse(() => [outlineOf(file, path)], []));
    for (const { name, path, file } of own) this.files.set(path, withName(file, name));
    const listed = this.sessions.flatMap(({ groups }) => groups.flatMap(group => group.theories));
    const entries = listed.map(({ path }) => lastPart(path));
    this.takeAskedNames(own, entries, { areListed: true });
  }

  /** Under an old name that a ROOT or a header may use, there stays a theory that only imports the new one. */
  private takeAskedNames(
    own: readonly Outline[],
    entries: readonly string[],
    { areListed }: { areListed: boolean },
  ): void {
    const { files } = this;
    for (const [theory, name] of askedNames(own, entries, this.task?.outlines ?? [], this.asked)) {
      const { path, file } = theory;
      for (const other of files.keys())
        if (other === path || basename(other) === `${name}.thy`) files.delete(other);
      files.set(join(dirname(path), `${name}.thy`), withName(file, name));
      const content = `theory ${quote(theory.name)} imports ${quote(name)} begin end`;
      const isImported = own.some(other => other !== theory && other.imports.includes(theory.name));
      if (areListed || isImported) files.set(path, { origin: file.origin, content });
      this.renamed.set(theory.name, name);
    }
  }

  /** Parents first. */
  get outlines(): Outline[] {
    return [...this.theories.values()].map(path =>
      outlineOf(this.files.get(path) as SourceFile, path),
    );
  }

  /**
   * If a build has failed on a name that is qualified by a theory's old name, this changes all such
   * names and returns true. Without that error, the qualifier may be a locale or a type.
   */
  followRenaming(error: string): boolean {
    if (![...this.renamed.keys()].some(name => error.includes(`"${name}.`))) return false;
    for (const { path, file } of this.outlines)
      this.files.set(path, requalified(file, this.renamed));
    return true;
  }

  private addLoaded(directory: string, loan: Loan | undefined): void {
    for (const [path, file] of loan?.[1] ?? []) {
      const target = join(directory, path);
      if (!this.files.has(target)) this.files.set(target, file);
    }
  }

  private addSessions(sessions: readonly OwnSession[]): void {
    for (const session of sessions) {
      this.sessions.push(session);
      for (const { path, global } of session.groups.flatMap(group => group.theories))
        if (global) this.globalTheories.set(basename(path), session.name);
    }
  }

  /** It takes the name of the task's session, so that imports mean the same in both. */
  private addLoneSession(names: readonly string[]): void {
    const same = this.task?.sessions.findLast(({ name }) =>
      names.some(theory => this.task?.theories.has(`${name}.${theory}`)),
    );
    const name = (same ?? this.task?.sessions.at(-1))?.name ?? LONE_SESSION;
    const groups = [{ options: [], theories: names.map(path => ({ path, global: false })) }];
    this.sessions.push({
      name,
      directories: theoryDirectories(this.files),
      groups,
      imports: new Set(),
    });
  }

  private sessionNamed(name: string): OwnSession | undefined {
    return this.sessions.find(session => session.name === name);
  }

  /** The full name of a theory as a ROOT file or a header of this session writes it. */
  qualify(session: string, written: string): string {
    const name = basename(written);
    return name.includes('.') || this.globalTheories.has(name) ? name : `${session}.${name}`;
  }

  sessionOf(theory: string): string {
    return this.globalTheories.get(theory) ?? theory.slice(0, theory.lastIndexOf('.'));
  }

  private visit(importer: OwnSession, written: string, asker: string): void {
    const theory = this.qualify(importer.name, written);
    const owner = this.sessionOf(theory);
    if (owner !== importer.name) importer.imports.add(owner);
    if (this.visited.has(theory)) return;
    this.visited.add(theory);
    if (this.catalogue.sessions.has(owner)) {
      this.libraryTheories.add(theory);
      return;
    }
    const session = this.sessionNamed(owner) ?? this.addBorrowedSession(owner);
    const path = session && (this.find(session, theory) ?? this.borrow(session, written, asker));
    const file = path === undefined ? undefined : this.files.get(path);
    if (!session || !path || !file)
      throw new Fault(`there is no theory ${written}`, { file: asker });
    const { imports } = headerOf(file);
    this.files.set(path, withoutOurOptions(file));
    this.addLoaded(dirname(path), this.task?.lend(theory));
    for (const imported of imports) this.visit(session, imported, file.origin);
    this.theories.set(theory, path);
  }

  private find({ directories }: OwnSession, theory: string): string | undefined {
    const paths = directories.map(directory => join(directory, `${lastPart(theory)}.thy`));
    return paths.find(path => this.files.has(path));
  }

  private addBorrowedSession(name: string): OwnSession | undefined {
    if (!this.task?.sessionNamed(name)) return undefined;
    const directories = [`.borrowed-${this.sessions.length}`];
    this.sessions.push({ name, directories, groups: [], imports: new Set() });
    return this.sessions.at(-1);
  }

  /** A lone task finds its imports beside it. An answer must not: those are other answers. */
  private borrow(session: OwnSession, written: string, asker: string): string | undefined {
    const loan = this.isLoneTask
      ? this.readBeside(join(dirname(asker), `${written}.thy`))
      : this.task?.lend(this.qualify(session.name, written));
    if (!loan) return undefined;
    const [theory, loaded] = loan;
    const [home] = session.directories;
    for (const [path, file] of loaded) this.files.set(join(home, path), file);
    const path = join(home, `${lastPart(written)}.thy`);
    this.files.set(path, theory);
    return path;
  }

  private readBeside(file: string): Loan | undefined {
    const read = (path: string): SourceFile | undefined =>
      isFile(path) ? this.reader.read(path) : undefined;
    const theory = read(file);
    return theory && loanOf(theory, path => read(join(dirname(file), path)));
  }

  private lend(theory: string): Loan | undefined {
    const similar = [...this.theories.keys()].find(own => lastPart(own) === lastPart(theory));
    const path = this.theories.get(theory) ?? this.theories.get(similar ?? '');
    const file = path === undefined ? undefined : this.files.get(path);
    return file && loanOf(file, loaded => this.files.get(join(dirname(path ?? ''), loaded)));
  }

  writeTo(directory: string): void {
    for (const session of this.sessions)
      for (const own of session.directories) mkdirSync(join(directory, own), { recursive: true });
    for (const [path, { content }] of this.files) {
      mkdirSync(dirname(join(directory, path)), { recursive: true });
      writeFileSync(join(directory, path), content);
    }
  }
}
