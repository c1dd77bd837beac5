// How the theorems of an audit read, and what their names mean.
import type { Entry, TheoryEntry } from '../ledger/entries.js';
import { type Explained, Explainer, type Reader, type Span, textOf } from '../reading/index.js';
import { isWellFormed } from '../reliance/index.js';

/** One of the project's definitions, as text. */
export interface DefinitionReport {
  /** The full names of the constants, types and classes that it is about. */
  readonly names: readonly string[];
  readonly heading: string;
  readonly manner: string;
  readonly lines: readonly string[];
  /** Verified equations that are not known to determine it. */
  readonly consequences: readonly string[];
}

export interface Background {
  readonly definitions: readonly DefinitionReport[];
  /** The names that it takes from libraries which are not known. */
  readonly borrowed: readonly string[];
  /** The sessions given to `--trust` that its proof rests on. */
  readonly assumed: readonly string[];
  /** A library is `known` if it declares just what one of Isabelle's does. */
  readonly libraries: readonly { readonly session: string; readonly known: boolean }[];
}

/** Pure comes with every logic, and so do the tools that HOL loads. */
const IMPLIED = ['Pure', 'Tools'];

/** Gives the row a `reading` that is worked out when it is wanted. Most of a library's never are. */
export function withLazyReading<T extends object>(
  row: T,
  read: () => string,
): T & { reading: string } {
  let reading: string | undefined;
  const get = (): string => (reading ??= read());
  return Object.defineProperty(row, 'reading', { enumerable: true, get }) as T & {
    reading: string;
  };
}

export class Presentation {
  private readonly explainers = new Map<string, Explainer>();

  constructor(readonly reader: Reader) {}

  explainerOf(theory: TheoryEntry): Explainer {
    const explainer = this.explainers.get(theory.key) ?? new Explainer(this.reader, theory);
    this.explainers.set(theory.key, explainer);
    return explainer;
  }

  explained(entry: Entry): Explained {
    if (!isWellFormed(entry)) return { own: [], borrowed: [] };
    return this.explainerOf(entry.theory).behind(entry);
  }

  backgroundOf(entry: Entry): Background {
    const { own, borrowed } = this.explained(entry);
    const texts = (lines: readonly (readonly Span[])[]): string[] => lines.map(textOf);
    return {
      definitions: own.map(({ subjects, heading, manner, lines, consequences }) => ({
        names: subjects.map(({ name }) => name),
        heading: textOf(heading),
        manner,
        lines: texts(lines),
        consequences: texts(consequences),
      })),
      borrowed: borrowed.map(({ name }) => name),
      assumed: entry.assumed,
      libraries: this.librariesOf(entry.theory),
    };
  }

  private librariesOf(theory: TheoryEntry): Background['libraries'] {
    const { reader } = this;
    const sessions = new Map<string, boolean>();
    for (const ancestor of reader.classifier.declarations.ancestorsOf(theory)) {
      const { constants, axioms, types } = ancestor.message;
      if (constants.length + axioms.length + types.length === 0 || reader.isProjects(ancestor))
        continue;
      const isKnown = reader.libraries.has(ancestor) && sessions.get(ancestor.session) !== false;
      sessions.set(ancestor.session, isKnown);
    }
    const all = [...sessions].reverse().map(([session, known]) => ({ session, known }));
    const logics = all.filter(({ session }) => !IMPLIED.includes(session));
    return logics.length > 0 ? logics : all;
  }
}
