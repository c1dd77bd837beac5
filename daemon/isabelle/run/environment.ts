// Owns: however Isabelle is started with the hook, it gets these variables and options.
import {
  buildOptions,
  type Conditions,
  limitEnvironment,
  releaseOptions,
} from '../builds/index.js';
import type { Installation, PlannedSession } from '../sessions/index.js';
import { tuningEnvironment } from './tuning.js';
import type { Workspace } from './workspace.js';

/** What Isabelle's scripts get for a build of this plan. They add the settings. */
export function buildEnvironment(
  { plan, jobs }: { readonly plan: readonly PlannedSession[]; readonly jobs: number },
  { pure, limits }: Conditions,
  workspace: Workspace,
): Record<string, string> {
  return {
    ...workspace.environment,
    ...tuningEnvironment(plan, pure, jobs),
    ...limitEnvironment(limits),
    ISACHECK_DAEMON: workspace.addressFile,
    ISACHECK_BATCH: 'true',
  };
}

/** The `-o` flags: the user's, and then ours. */
export function optionFlags(
  request: { readonly isabelle: Installation; readonly options: readonly string[] },
  { options }: Conditions,
): string[] {
  return [...request.options, ...buildOptions(options), ...releaseOptions(request.isabelle)];
}
