// Fits one feature of the private Pure to the sources of an installation.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { GLUE_DIRECTORY } from '../../base/paths.js';
import { placesOf, type Range, tokensOf } from './ml-tokens.js';
import type { Edit, Feature } from './pure-edits.js';

export const SOURCES = 'src/Pure';

export interface Change extends Range {
  /** Below src/Pure. */
  readonly file: string;
  readonly text: string;
}

/** The changes and new files of a feature, or the file in which one of its places is not found. */
export type Fit =
  | { readonly changes: readonly Change[]; readonly added: ReadonlyMap<string, string> }
  | { readonly misfit: string };

const fileName = (name: string): string => `isacheck_${name}.ML`;

function loading(name: string, after: string): Edit {
  const text = `$&\nML_file "${fileName(name)}";`;
  return [{ file: 'ROOT.ML', phrase: `ML_file "${after}";`, text }];
}

export class PureSources {
  private readonly scanned = new Map<string, ReturnType<typeof tokensOf>>();

  constructor(private readonly home: string) {}

  /** Empty for a file that this release lacks. */
  read(file: string): string {
    const path = join(this.home, SOURCES, file);
    return existsSync(path) ? readFileSync(path, 'latin1') : '';
  }

  private changeFor(edit: Edit): Change | undefined {
    for (const { file, phrase, text } of edit) {
      const tokens = this.scanned.get(file) ?? tokensOf(this.read(file));
      this.scanned.set(file, tokens);
      const places = placesOf(phrase, tokens);
      if (places.length !== 1) continue;
      const [{ start, end }] = places;
      // What keeps the phrase is an insertion, so that features can share a place.
      if (text.startsWith('$&')) return { file, start: end, end, text: text.slice(2) };
      return { file, start, end, text: text.replace('$&', () => phrase) };
    }
    return undefined;
  }

  fit({ loads, edits }: Feature): Fit {
    const changes: Change[] = [];
    const loadings = Object.entries(loads).map(([name, after]) => loading(name, after));
    for (const edit of [...loadings, ...edits]) {
      const change = this.changeFor(edit);
      if (!change)
        return { misfit: edit.findLast(({ file }) => this.read(file))?.file ?? edit[0].file };
      changes.push(change);
    }
    const textOf = (name: string): string =>
      readFileSync(join(GLUE_DIRECTORY, 'pure', `${name}.ML`), 'latin1');
    const added = new Map(Object.keys(loads).map(name => [fileName(name), textOf(name)]));
    return { changes, added };
  }

  /** The changed files. Insertions at one place keep their order. */
  apply(changes: readonly Change[]): Map<string, string> {
    const files = new Map<string, string>();
    for (const { file, start, end, text } of changes
      .toSorted((a, b) => a.start - b.start)
      .reverse()) {
      const source = files.get(file) ?? this.read(file);
      files.set(file, source.slice(0, start) + text + source.slice(end));
    }
    return files;
  }
}
