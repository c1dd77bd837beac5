import { RunError } from '../../base/errors.js';
import { hexDigest } from '../../base/digest.js';
import type { Catalogue, Selection } from './catalogue.js';
import { ImportGraph } from './imports.js';
import type { Option, Session } from './root.js';
import { SessionSources } from './session-sources.js';

/** A session of the user's, or the part of one that some theories need, as it will be built. */
export interface PlannedSession {
  readonly name: string;
  readonly original: Session;
  readonly groups: readonly {
    readonly options: readonly Option[];
    /** Full names. */
    readonly theories: readonly string[];
    /** The theories that this group loads, as far as their headers tell. */
    readonly loads: readonly string[];
  }[];
  /** Whether the user asked for it, and it is not only an ancestor. */
  readonly isSelected: boolean;
  /** Whether a session of the catalogue starts from its heap. */
  readonly hasChildren: boolean;
  /** Whether it or an ancestor asks for proofs, as HOL-Proofs does for program extraction. */
  readonly readsProofs: boolean;
  /** Whether the word stands in one of its theories. */
  readonly mentionsSorry: () => boolean;
  /** Absent if they are copied for the build. */
  readonly sources?: SessionSources;
}

/** The sessions that have no child in the plan. */
export function leavesOf(plan: readonly PlannedSession[]): PlannedSession[] {
  const parents = new Set(plan.map(({ original }) => original.parent));
  return plan.filter(({ name }) => !parents.has(name));
}

function asksForProofs({ options, theoryGroups }: Session): boolean {
  return [...options, ...theoryGroups.flatMap(group => group.options)].some(
    ({ name, value }) => name === 'record_proofs' && Number(value) >= 2,
  );
}

/** A gap, or code that looks whether gaps are allowed. */
export const SORRY_WORD = /\bsorry\b|\\<proof>|quick_and_dirty/;
/** ML code that switches proofs on, which it does to read them. */
const PROOFS_ON = /Proofterm\.proofs\s*(:=\s*)?[26]\b/;

/** Parents come first. A name in `selection.sessions` that is no session may be a theory. */
export function planSessions(catalogue: Catalogue, selection: Selection): PlannedSession[] {
  const named = selection.sessions ?? [];
  const graph = new ImportGraph(catalogue);
  const isTheory = (name: string): boolean =>
    !catalogue.sessions.has(name) && catalogue.sessions.has(graph.sessionOf(name));
  // A global theory may be written with its session too: Main alone is also the name of a session.
  const theories = [
    ...new Set(
      named.filter(isTheory).map(name => {
        const base = name.replace(/^.*\./, '');
        return catalogue.globalTheories.get(base) === graph.sessionOf(name) ? base : name;
      }),
    ),
  ];
  const chosen = catalogue.select({
    ...selection,
    sessions: named.filter(name => !isTheory(name)),
  });
  if (chosen.length + theories.length === 0)
    throw new RunError('no session is selected. Name one, as in "isacheck check FOL".');

  const partial = new Set(theories.map(theory => graph.sessionOf(theory)));
  const whole = new Set([
    catalogue.get('Pure'),
    ...chosen.flatMap(name => catalogue.chain(name)),
    ...[...partial].flatMap(name => catalogue.chain(name).slice(0, -1)),
  ]);
  const parents = new Set([...catalogue.sessions.values()].map(({ parent }) => parent));
  const loadedBy = new Map<string | undefined, Set<string>>();
  const readers = new Set<string | undefined>();
  const planWhole = (original: Session): PlannedSession => {
    const loaded = new Set(loadedBy.get(original.parent));
    loadedBy.set(original.name, loaded);
    const groups = original.theoryGroups.map(({ options, theories: entries }) => {
      const names = entries.map(({ path }) => graph.qualify(original.name, path));
      return { options, theories: names, loads: graph.load(names, loaded) };
    });
    const sources = new SessionSources(
      catalogue.directoriesOf(original)[0],
      () => groups.flatMap(({ loads }) => loads.flatMap(theory => graph.fileOf(theory) ?? [])),
      catalogue.builtIn.has(original.name),
    );
    const readsProofs =
      readers.has(original.parent) ||
      asksForProofs(original) ||
      sources.mentionInOwnCode(PROOFS_ON);
    if (readsProofs) readers.add(original.name);
    return {
      name: original.name,
      original,
      groups,
      isSelected: chosen.includes(original.name) || partial.has(original.name),
      hasChildren: parents.has(original.name),
      readsProofs,
      mentionsSorry: () => sources.mention(SORRY_WORD),
      sources,
    };
  };
  const plan = [...whole].map(planWhole);

  for (const session of partial) {
    const wanted = theories.filter(theory => graph.sessionOf(theory) === session).sort();
    const entire = plan.find(({ name }) => name === session) ?? planWhole(catalogue.get(session));
    const { original, groups } = entire;
    const stranger = wanted.find(theory => !groups.some(({ loads }) => loads.includes(theory)));
    if (stranger) throw new RunError(`session ${session} has no theory ${stranger}`);
    if (whole.has(original)) continue;
    const needed = new Set(graph.load(wanted, new Set()));
    const suffix = wanted.length === 1 ? wanted[0].replace(/^.*\./, '') : hexDigest(...wanted);
    plan.push({
      ...entire,
      name: `${session}-to-${suffix}`,
      hasChildren: false,
      groups: groups
        .map(({ options, loads }) => ({
          options,
          loads: loads.filter(theory => needed.has(theory)),
        }))
        .filter(({ loads }) => loads.length > 0)
        .map(group => ({ ...group, theories: group.loads })),
    });
  }
  return plan;
}
