// The faults that lie in a ROOT entry itself. For most, Isabelle refuses every session it knows.
import { realpathSync } from 'node:fs';
import type { Catalogue } from './catalogue.js';
import { DeclaredOptions } from './declared-options.js';
import type { Session } from './root.js';
import { isDirectory } from './source-files.js';

/** Why Isabelle takes this for no theory's name or path, in a ROOT file or a header. */
export function theoryNameFault(written: string): string | undefined {
  const name = written.replace(/^.*\//, '');
  if (name.endsWith('.thy')) return `the theory ${written} must be written without ".thy"`;
  if (['', 'ROOT', 'bib'].includes(name)) return `"${written}" cannot be the name of a theory`;
  return undefined;
}

/** It judges each entry alone, and in the catalogue's order: the first keeps a shared directory. */
export class EntryFaults {
  private readonly faults = new Map<string, string | undefined>();
  private readonly directoryOwners = new Map<string, string>();
  private readonly options: DeclaredOptions;

  constructor(private readonly catalogue: Catalogue) {
    this.options = new DeclaredOptions(catalogue.isabelle);
    for (const session of catalogue.sessions.values())
      this.faults.set(session.name, this.find(session));
  }

  of(name: string): string | undefined {
    return this.faults.get(name);
  }

  private find(session: Session): string | undefined {
    const { catalogue } = this;
    const { name, place, parent, imports, syntaxError } = session;
    if (syntaxError !== undefined) return syntaxError;
    const second = catalogue.redefinitions.get(name);
    if (second) return `${second}: session ${name} is defined twice, first at ${place}`;
    if (name === '' || name === 'Draft') return `${place}: a session cannot be called "${name}"`;
    if (parent === undefined && name !== 'Pure')
      return `${place}: session ${name} has no parent session`;
    if (parent !== undefined && !catalogue.sessions.has(parent))
      return catalogue.unknownReference(session, 'the parent', parent);
    const unknown = imports.find(imported => !catalogue.sessions.has(imported));
    if (unknown !== undefined) return catalogue.unknownReference(session, 'an import', unknown);
    const fault =
      this.optionFault(session) ?? this.theoryFault(session) ?? this.claimDirectories(session);
    return fault && `${place}: ${fault}`;
  }

  private optionFault({ options, theoryGroups }: Session): string | undefined {
    return [...options, ...theoryGroups.flatMap(group => group.options)]
      .map(option => this.options.faultOf(option))
      .find(Boolean);
  }

  private theoryFault(session: Session): string | undefined {
    for (const { path, global } of session.theoryGroups.flatMap(group => group.theories)) {
      const fault = theoryNameFault(path);
      if (fault) return fault;
      if (!global) continue;
      const name = path.replace(/^.*\//, '');
      if (name.includes('.')) return `the name of the global theory ${name} has a dot`;
      const owner = this.catalogue.globalTheories.get(name);
      if (owner !== session.name) return `${name} is already a global theory of session ${owner}`;
    }
    return undefined;
  }

  private claimDirectories(session: Session): string | undefined {
    const directories = this.catalogue.directoriesOf(session);
    const missing = directories.find(directory => !isDirectory(directory));
    if (missing) return `there is no directory ${missing}`;
    const real = directories.map(directory => realpathSync(directory));
    for (const [index, directory] of real.entries()) {
      if (real.indexOf(directory) < index) return `the directory ${directory} is given twice`;
      const owner = this.directoryOwners.get(directory);
      if (owner)
        return `the directory ${directory} is that of session ${owner}, and only one session can have it`;
    }
    for (const directory of real) this.directoryOwners.set(directory, session.name);
    return undefined;
  }
}
