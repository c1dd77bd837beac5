// The faults in a session's files for which `isabelle build` stops before it builds any session.
import { dirname, resolve } from 'node:path';
import { RunError } from '../../base/errors.js';
import type { Catalogue } from './catalogue.js';
import { theoryNameFault } from './entry-faults.js';
import { loadedFiles, parseHeader } from './header.js';
import { ImportGraph } from './imports.js';
import { expandPath } from './installation.js';
import type { Session } from './root.js';
import { isFile, readSource } from './source-files.js';

/** Where a theory is asked for: in a ROOT entry, or in a header. */
interface Origin {
  /** The file and line where that entry or header begins. */
  readonly place: string;
  readonly session: string;
  readonly directory: string;
}

/** The line where the name is written, from the origin on. */
function placeOf(written: string, { place }: Origin): string {
  const [, file, start] = /^(.*):(\d+)$/s.exec(place) ?? [];
  if (file === undefined || !isFile(file)) return place;
  const isWritten = (line: string): boolean =>
    line
      .replace(/\b(theory|session)\s+\S+/, '')
      .split(/[\s"‹›()]|\\<open>|\\<close>/)
      .includes(written);
  const offset = readSource(file)
    .split('\n')
    .slice(Number(start) - 1)
    .findIndex(isWritten);
  return offset < 0 ? place : `${file}:${Number(start) + offset}`;
}

/** A walk through the theories of one session. Each step throws a RunError for a fault. */
export class SourceWalk {
  /** The theories of the parent's heap, and those that were walked to their end. */
  readonly loaded: Set<string>;
  /** A cycle of imports. Isabelle meets it only when it builds this very session. */
  cycleFault?: string;
  private isConditional = false;
  private readonly graph: ImportGraph;
  private readonly importers: string[] = [];

  /** `visible` has the session, its ancestors, and all that these name under `sessions`. */
  constructor(
    private readonly catalogue: Catalogue,
    private readonly session: Session,
    private readonly visible: ReadonlySet<string>,
    inherited: Iterable<string>,
  ) {
    this.graph = new ImportGraph(catalogue);
    this.loaded = new Set(inherited);
  }

  run(): void {
    const { name, place, options, theoryGroups, documentFiles } = this.session;
    const [directory] = this.catalogue.directoriesOf(this.session);
    const origin = { place, session: name, directory };
    for (const group of theoryGroups) {
      this.isConditional = [...options, ...group.options].some(each => each.name === 'condition');
      for (const { path } of group.theories) this.visit(path, origin);
    }
    for (const path of documentFiles) this.demandFile(path, origin);
  }

  private visit(written: string, origin: Origin): void {
    const fail = (fault: string): never => {
      throw new RunError(`${placeOf(written, origin)}: ${fault}`);
    };
    const nameFault = theoryNameFault(written);
    if (nameFault) fail(nameFault);
    const theory = this.graph.qualify(origin.session, written);
    const owner = this.graph.sessionOf(theory);
    if (owner !== origin.session && written.includes('/'))
      fail(`${theory} is a theory of session ${owner}, and cannot be imported by a path`);
    if (this.loaded.has(theory)) return;
    if (this.importers.includes(theory)) {
      const cycle = [...this.importers.slice(this.importers.indexOf(theory)), theory];
      if (!this.isConditional)
        this.cycleFault ??= `${placeOf(written, origin)}: the imports form a cycle: ${cycle.join(' → ')}`;
      return;
    }
    if (!this.catalogue.sessions.has(owner)) fail(`there is no session ${owner} for ${theory}`);
    if (!this.visible.has(owner))
      fail(`to import ${theory}, session ${this.session.name} must list ${owner} under "sessions"`);
    const file = this.graph.fileOf(theory) ?? this.strayFile(theory, written, origin);
    this.importers.push(theory);
    this.read(theory, file);
    this.importers.pop();
    this.loaded.add(theory);
  }

  /** Isabelle follows a path out of a session's directories, unless it is building that session. */
  private strayFile(theory: string, written: string, origin: Origin): string {
    const file = this.resolve(`${written}.thy`, origin);
    if (!isFile(file))
      throw new RunError(`${placeOf(written, origin)}: there is no file for the theory ${theory}`);
    if (this.graph.sessionOf(theory) === this.session.name)
      throw new RunError(
        `${placeOf(written, origin)}: for ${theory}, session ${this.session.name} must list ${dirname(file)} under "directories"`,
      );
    return file;
  }

  private read(theory: string, file: string): void {
    const source = readSource(file);
    // Isabelle passes over an empty file until it loads it, which a condition may prevent.
    if (source === '') return;
    const { name, line, imports } = parseHeader(source, file);
    const place = `${file}:${line}`;
    const expected = theory.replace(/^.*\./, '');
    if (name !== expected)
      throw new RunError(`${place}: the theory is called ${name}, but its file is for ${expected}`);
    const origin = { place, session: this.graph.sessionOf(theory), directory: dirname(file) };
    for (const written of imports) this.visit(written, origin);
    // Isabelle decodes the symbols in such a path, by a table that is not read here.
    const paths = loadedFiles(source, file).filter(path => !path.includes('\\<'));
    for (const path of paths) this.demandFile(path, origin);
  }

  private demandFile(path: string, origin: Origin): void {
    const file = this.resolve(path, origin);
    if (!isFile(file)) throw new RunError(`${placeOf(path, origin)}: there is no file ${file}`);
  }

  private resolve(path: string, { directory }: Origin): string {
    return resolve(directory, expandPath(this.catalogue.isabelle, path));
  }
}
