// What both ways to start Isabelle share, and the way by `isabelle build`.
import { join } from 'node:path';
import {
  buildEnvironment,
  JavaArchive,
  prepareBuild,
  type Workspace,
} from '../isabelle/run/index.js';
import {
  DeclaredOptions,
  type Option,
  type PlannedSession,
  entryText,
  SORRY_WORD,
} from '../isabelle/sessions/index.js';
import type { Base } from './base.js';
import { isHeeded, SKIPPING_OPTIONS } from './header-text.js';
import type { Command } from './orders.js';
import { givenSettings } from './settings.js';
import type { Sources } from './sources.js';

/** Below the workspace, beside the notes that the hook leaves there. */
export const SOURCES_DIRECTORY = 'theories';
const ALLOW_SORRY = { name: 'quick_and_dirty', value: 'true' };

export interface Job {
  readonly base: Base;
  readonly sources: Sources;
  /** The name of the session's stream. */
  readonly stream: string;
  readonly workspace: Workspace;
  readonly megabytes: number;
}

/** One session on the base, whatever the sources' ROOT says about parents. */
export function planned({ base, sources, stream }: Job): PlannedSession {
  const declared = new DeclaredOptions(base.request.isabelle);
  const noSkipping = declared.all.filter(({ name }) => SKIPPING_OPTIONS.includes(name));
  const counts = (option: Option): boolean => isHeeded(option) && !declared.faultOf(option);
  const [first, ...others] = sources.sessions.map(({ name }) => name);
  const groups = sources.sessions.flatMap(session =>
    session.groups.map(({ options, theories }) => ({
      options: [...options.filter(counts), ...noSkipping, ALLOW_SORRY],
      theories: theories.map(({ path }) => sources.qualify(session.name, path)),
      loads: [],
    })),
  );
  const texts = [...sources.theories.values()].map(path =>
    String(sources.files.get(path)?.content),
  );
  const { original, name, readsProofs } = base.session;
  return {
    name: stream,
    original: { ...original, name: first, imports: others, parent: name, options: [] },
    groups: groups.filter(({ theories }) => theories.length > 0),
    isSelected: true,
    hasChildren: false,
    readsProofs,
    mentionsSorry: () => texts.some(text => SORRY_WORD.test(text)),
  };
}

export function mlOptions({ megabytes }: Job): string {
  return `--minheap ${Math.min(500, Math.ceil(megabytes / 4))} --gcpercent 50`;
}

/** What Isabelle's scripts get. It is that of `check`, without the rest of the grader's. */
export function environmentOf(
  { request, builds, limits }: Base,
  workspace: Workspace,
  options: string,
): Record<string, string> {
  const ours = buildEnvironment(request, { ...builds.conditions, limits }, workspace);
  return { ...givenSettings(), ...ours, HOME: ours.USER_HOME, ISACHECK_ML_OPTIONS: options };
}

function rootText({ base, sources, workspace }: Job): string {
  const entries = sources.sessions.map(({ name, directories, imports, groups }) => {
    const globals = groups.flatMap(({ theories }) => theories.filter(({ global }) => global));
    const theoryGroups = globals.length > 0 ? [{ options: [], theories: globals }] : [];
    return entryText(
      { name, parent: base.session.name, options: [], imports: [...imports], theoryGroups },
      directories.map(path => join(workspace.directory, SOURCES_DIRECTORY, path)),
    );
  });
  return entries.join('\n');
}

/** By `isabelle build`, whose Java first reads all the sources of the base. */
export function fullBuild(job: Job): Command {
  const { base, workspace } = job;
  const request = {
    ...base.request,
    plan: [...base.request.plan, planned(job)],
    directories: [...base.request.directories, workspace.writeRoot(rootText(job))],
    jobs: 1,
    verbose: false,
  };
  const plain = {
    ...prepareBuild(request, base.builds, workspace),
    env: environmentOf(base, workspace, mlOptions(job)),
  };
  const places = { cache: base.builds.cache.place(), workspace: workspace.directory };
  const { executable, args, env } = new JavaArchive(request.isabelle, plain, places).usingOnly;
  return { executable, args: ['build', ...args], env };
}
