// Owns: the base of a grading follows from the task and the flags, and from no answer.
import { join } from 'node:path';
import type { Absence } from '../../protocol/messages.js';
import { RunError } from '../base/errors.js';
import type { Builds, Kept, HookLimits } from '../isabelle/builds/index.js';
import {
  type Catalogue,
  ImportGraph,
  type PlannedSession,
  planSessions,
  quote,
} from '../isabelle/sessions/index.js';
import { buildsFor, type CheckRequest } from '../isabelle/run/index.js';
import { hexDigest } from '../base/digest.js';
import { writeWhole } from '../base/whole-file.js';
import type { Sources } from './sources.js';

/** The checked sessions that every answer is built on. */
export interface Base {
  readonly request: CheckRequest;
  readonly builds: Builds;
  /** Parents first. */
  readonly kept: readonly Kept[];
  readonly session: PlannedSession;
  /** For what is built on it. Other limits for the base itself would cost a build. */
  readonly limits: HookLimits;
}

function planOf(catalogue: Catalogue, session: string): PlannedSession[] {
  const plan = planSessions(catalogue, { sessions: [session] });
  // A session with a child keeps its heap.
  return plan.map(planned => ({ ...planned, hasChildren: true }));
}

/** The latest session that the task's ROOT builds on, or else the logic of its imports. */
export function parentFor(catalogue: Catalogue, task: Sources): string {
  const isOwn = (name: string): boolean => task.sessions.some(session => session.name === name);
  const parents = task.sessions.flatMap(({ parent }) => (parent && !isOwn(parent) ? [parent] : []));
  const chains = parents.map(parent => catalogue.chain(parent));
  const common = chains[0]?.findLast(session => chains.every(chain => chain.includes(session)));
  if (common) return common.name;
  const logics = [...task.libraryTheories].flatMap(theory =>
    catalogue.chain(task.sessionOf(theory)).slice(1, 2),
  );
  // ZF has the theories of FOL too.
  const widest = logics.find(logic => !logics.some(({ imports }) => imports.includes(logic.name)));
  return widest?.name ?? 'Pure';
}

/** A session of just these library theories. Its place is fixed, so the cache knows it again. */
function addLibrarySession(
  request: CheckRequest,
  parent: string,
  theories: readonly string[],
  sessions: readonly string[],
): CheckRequest {
  const name = `Imports-${hexDigest(parent, ...theories).slice(0, 8)}`;
  const directory = buildsFor(request).cache.place('imports', name);
  const entry = [
    `session ${quote(name)} = ${quote(parent)} +`,
    `  sessions ${sessions.map(quote).join(' ')}`,
    `  theories ${theories.map(quote).join(' ')}`,
  ];
  writeWhole(join(directory, 'ROOT'), `${entry.join('\n')}\n`);
  request.catalogue.include(directory);
  const directories = [...request.directories, directory];
  return { ...request, directories, plan: planOf(request.catalogue, name) };
}

/** The request for `parent`, and for what the task imports from libraries beyond it. */
export function baseRequest(request: CheckRequest, parent: string, task?: Sources): CheckRequest {
  const plan = planOf(request.catalogue, parent);
  const loaded = new Set(plan.flatMap(({ groups }) => groups.flatMap(({ loads }) => loads)));
  const further = [...(task?.libraryTheories ?? [])].filter(theory => !loaded.has(theory)).sort();
  if (!task || further.length === 0) return { ...request, plan };
  const sessions = new Set(further.map(theory => task.sessionOf(theory)));
  return addLibrarySession({ ...request, plan }, parent, further, [...sessions]);
}

/** Isabelle2026 loads a skipped theory as an empty one, and its constants would read as variables. */
export function checkNoneSkipped(
  catalogue: Catalogue,
  task: Sources,
  absent: readonly Absence[],
): void {
  if (absent.length === 0) return;
  const needed = new ImportGraph(catalogue).load([...task.libraryTheories], new Set());
  const lost = absent.find(({ theory }) => needed.includes(theory));
  if (lost) throw new RunError(`it imports ${lost.theory}, which was not run: ${lost.reason}`);
}

/** For a request that has just been checked. */
export function keptBase(request: CheckRequest, reproveSeconds?: number): Base {
  const builds = buildsFor(request);
  const kept = request.plan.map(({ name }) => {
    const build = builds.kept.get(name);
    if (build?.hasHeap) return build;
    throw new RunError(`the cache has lost session ${name} to another run: run again`);
  });
  const { reprove } = request.limits;
  const seconds = reproveSeconds ?? reprove.seconds;
  const limits = { ...request.limits, reprove: { ...reprove, seconds } };
  return { request, builds, kept, limits, session: request.plan[kept.length - 1] };
}
