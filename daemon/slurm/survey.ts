import { readdirSync } from 'node:fs';
import {
  type BuildResult,
  buildsFor,
  type CheckRequest,
  PREFIX,
  prepareBuild,
  type Progress,
  runBuild,
  withoutFaults,
  Workspace,
} from '../isabelle/run/index.js';
import type { Builds } from '../isabelle/builds/index.js';

/** Isabelle's word on which kept builds are up to date. */
export interface Survey {
  /** Without the sessions that keep Isabelle from starting. */
  readonly request: CheckRequest;
  /** It keeps only the builds that are up to date. */
  readonly builds: Builds;
  /** Those builds are not pruned until it is removed. */
  readonly workspace: Workspace;
  /** Present if Isabelle would not look at the sessions. */
  readonly refusal?: BuildResult;
  /** The lines of its errors. */
  readonly errors: string[];
}

/** With the builds that other machines have just published, which NFS shows after a listing. */
export function freshBuilds(request: CheckRequest): Builds {
  const builds = buildsFor(request);
  readdirSync(builds.cache.place('sessions'));
  builds.lookUp();
  return builds;
}

async function dryRun(
  { request, builds, workspace, errors }: Survey,
  progress: Progress,
  signal: AbortSignal,
): Promise<BuildResult> {
  const command = prepareBuild(request, builds, workspace);
  const onLine = (line: string): void => {
    if (line.startsWith('***')) errors.push(line.replaceAll(PREFIX, ''));
    if (request.verbose) progress.note(line.replaceAll(PREFIX, ''));
  };
  // Under -n, Isabelle names the unfinished sessions only if it is verbose.
  const result = await runBuild({ ...command, args: ['-n', '-v', ...command.args] }, signal, {
    onLine,
  });
  signal.throwIfAborted();
  return result;
}

function dropOutdated({ request, builds }: Survey, result: BuildResult): void {
  for (const { name, original } of request.plan) {
    const isNamed = !result.succeeded && (result.unfinished?.includes(name) ?? true);
    const isOrphan = original.parent !== undefined && !builds.kept.has(original.parent);
    if (isNamed || isOrphan) builds.kept.delete(name);
  }
}

/** It builds nothing. */
export async function survey(
  request: CheckRequest,
  progress: Progress,
  signal: AbortSignal,
): Promise<Survey> {
  progress.activity = 'asking Isabelle what is up to date';
  const builds = freshBuilds(request);
  const workspace = Workspace.inCache(request.isabelle, builds.cache);
  const found = { request, builds, workspace, errors: [] };
  const result = await dryRun(found, progress, signal).catch((error: unknown) => {
    workspace.remove();
    throw error;
  });
  dropOutdated(found, result);
  if (result.succeeded || result.unfinished) return found;
  const hasOwnRoots = request.directories.length > 0 && request.root === undefined;
  if (!hasOwnRoots) return { ...found, refusal: result };
  workspace.remove();
  return survey(withoutFaults(request), progress, signal);
}
