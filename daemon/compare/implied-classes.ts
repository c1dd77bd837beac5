// Decides whether an answer's statement is the goal's but for classes that its other ones imply.
//
// Isabelle drops such classes, so an answer that proves a subclass cannot write the goal's sorts.
// Soundness does not rest on that subclass: with fewer classes a theorem only says more.
import type { NodeId, TypeId } from '../kernel/index.js';
import type { TheoryEntry } from '../ledger/entries.js';
import type { Workbench } from '../terms/index.js';

function superclassesOf(sort: readonly string[], theories: Iterable<TheoryEntry>): Set<string> {
  const subclasses = [...theories].flatMap(({ message }) => message.subclasses);
  const classes = new Set(sort);
  for (const name of classes) {
    for (const [sub, sup] of subclasses) if (sub === name) classes.add(sup);
  }
  return classes;
}

/** Both statements have their variables numbered. `theories` are those that the answer sees. */
export function differsByImpliedClasses(
  bench: Workbench,
  goal: NodeId,
  answer: NodeId,
  theories: ReadonlySet<TheoryEntry>,
): boolean {
  const { store } = bench;
  const sortOf = (variable: TypeId): readonly string[] => store.classesOf(store.right(variable));
  const wanted = bench.typeVariables(goal);
  const given = bench.typeVariables(answer);
  if (wanted.length !== given.length) return false;
  const pairs = wanted.map((variable, i) => [variable, given[i]] as const);
  const isShortened = ([full, short]: readonly [TypeId, TypeId]): boolean => {
    const implied = superclassesOf(sortOf(short), theories);
    const isPart = sortOf(short).every(name => sortOf(full).includes(name));
    return isPart && sortOf(full).every(name => implied.has(name));
  };
  return bench.instantiate(goal, new Map(pairs)) === answer && pairs.every(isShortened);
}
