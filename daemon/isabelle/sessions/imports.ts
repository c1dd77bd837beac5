import { join } from 'node:path';
import { RunError } from '../../base/errors.js';
import type { Catalogue } from './catalogue.js';
import { parseHeader } from './header.js';
import { isFile, readSource } from './source-files.js';

/**
 * The import graph, read from theory headers. It decides when a theory is streamed and not whether:
 * the hook sends whatever is left at the end of the session. So what cannot be read is passed over.
 */
export class ImportGraph {
  private readonly imports = new Map<string, string[]>();

  constructor(private readonly catalogue: Catalogue) {}

  /** The full name of a theory as a ROOT file or a header of this session writes it. */
  qualify(session: string, written: string): string {
    const name = written.replace(/^.*\//, '');
    return name.includes('.') || this.catalogue.globalTheories.has(name)
      ? name
      : `${session}.${name}`;
  }

  sessionOf(theory: string): string {
    return (
      this.catalogue.globalTheories.get(theory) ??
      theory.slice(0, Math.max(theory.lastIndexOf('.'), 0))
    );
  }

  fileOf(theory: string): string | undefined {
    const session = this.catalogue.sessions.get(this.sessionOf(theory));
    const file = `${theory.slice(theory.lastIndexOf('.') + 1)}.thy`;
    return (
      session &&
      this.catalogue
        .directoriesOf(session)
        .map(directory => join(directory, file))
        .find(isFile)
    );
  }

  private importsOf(theory: string): string[] {
    let imports = this.imports.get(theory);
    if (!imports) {
      const file = this.fileOf(theory);
      imports = file
        ? headerImports(file).map(written => this.qualify(this.sessionOf(theory), written))
        : [];
      this.imports.set(theory, imports);
    }
    return imports;
  }

  /** Adds these theories and their ancestors to `loaded`, and returns the new ones, parents first. */
  load(theories: readonly string[], loaded: Set<string>): string[] {
    return theories.flatMap(theory => {
      if (loaded.has(theory) || !this.fileOf(theory)) return [];
      loaded.add(theory);
      return [...this.load(this.importsOf(theory), loaded), theory];
    });
  }
}

function headerImports(file: string): readonly string[] {
  try {
    return parseHeader(readSource(file), file).imports;
  } catch (error) {
    if (error instanceof RunError) return [];
    throw error;
  }
}
