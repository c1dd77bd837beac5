// Isabelle makes a student name a theory after its file, and that name is part of every constant's.
// So an answer's theory takes the name of the one that it stands for. Nothing trusts the choice:
// after a bad one, goals are missing.
import { basename } from 'node:path';
import { Fault } from './fault.js';
import { type SourceFile, textOf } from './files.js';
import { headerOf } from './header-text.js';

/** A theory without goals is only replaced by one that has so much in common with it. */
const LIKENESS_OF_COPY = 0.5;

/** Without its session or its path. */
export const lastPart = (theory: string): string => theory.replace(/^.*[./]/, '');

/** A theory, with base names only. */
export interface Outline {
  readonly name: string;
  readonly imports: readonly string[];
  /** Within the sources. */
  readonly path: string;
  readonly file: SourceFile;
}

/** Without a path, it gets the one that its header asks for. */
export function outlineOf(file: SourceFile, path?: string): Outline {
  const header = headerOf(file);
  const name = path === undefined ? header.name : basename(path, '.thy');
  if (!/^[^./~$]+$/.test(name)) {
    const place = { file: file.origin, line: header.line };
    throw new Fault(`"${name}" cannot be the name of a theory`, place);
  }
  return { name, imports: header.imports.map(lastPart), path: path ?? `${name}.thy`, file };
}

function wordPairs({ file }: Outline): Set<string> {
  const words = textOf(file).split(/[\s"]+/);
  return new Set(words.slice(1).map((word, index) => `${words[index]} ${word}`));
}

/** The share of the original that is found in the copy. */
function likeness(original: ReadonlySet<string>, copy: ReadonlySet<string>): number {
  return [...original].filter(pair => copy.has(pair)).length / Math.max(original.size, 1);
}

/** These names and all that they import. Of two theories of one name, the first counts. */
function reachedFrom(names: readonly string[], theories: readonly Outline[]): Set<string> {
  const imports = new Map(theories.map(theory => [theory.name, theory.imports] as const).reverse());
  const reached = new Set(names);
  for (const name of reached) for (const imported of imports.get(name) ?? []) reached.add(imported);
  return reached;
}

/**
 * The new names for an answer's `own` theories, of which `entries` are to be built. `asked` are the
 * task's theories that have goals. Of a task that is a recording, only they are known.
 */
export function askedNames(
  own: readonly Outline[],
  entries: readonly string[],
  task: readonly Outline[],
  asked: readonly string[],
): Map<Outline, string> {
  const originals = new Map(task.map(theory => [theory.name, theory]));
  const isUntouched = ({ name, file }: Outline): boolean =>
    originals.get(name)?.file.content === file.content;
  const untouched = own.filter(isUntouched).map(({ name }) => name);
  const worked = entries.filter(name => !untouched.includes(name));
  const reached = reachedFrom(worked, [...own, ...task]);
  const imported = new Set(own.flatMap(({ imports }) => imports));
  const strangers = own
    .filter(({ name }) => reached.has(name) && !asked.includes(name))
    .filter(({ name }) => own.length === 1 || !originals.has(name))
    .map(theory => ({ theory, words: wordPairs(theory), isLeaf: !imported.has(theory.name) }));
  const missing = [...new Set([...asked, ...originals.keys()])].filter(name => !reached.has(name));
  const pairs = missing.flatMap(name => {
    const original = originals.get(name);
    const words = original ? wordPairs(original) : new Set<string>();
    return strangers.map(each => ({ ...each, name, share: likeness(words, each.words) }));
  });
  pairs.sort((a, b) => b.share - a.share || Number(b.isLeaf) - Number(a.isLeaf));
  const withGoals = pairs.filter(({ name }) => asked.includes(name));
  const copies = pairs.filter(({ share }) => share >= LIKENESS_OF_COPY);
  const names = new Map<Outline, string>();
  for (const { theory, name } of [...withGoals, ...copies])
    if (!names.has(theory) && ![...names.values()].includes(name)) names.set(theory, name);
  return names;
}
