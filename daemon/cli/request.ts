import { resolve } from 'node:path';
import type { Command } from 'commander';
import {
  Catalogue,
  expandPath,
  inspectIsabelle,
  planSessions,
} from '../isabelle/sessions/index.js';
import type { CheckRequest } from '../isabelle/run/index.js';
import { checkIsabellePath, DEFAULT_HOOK_LIMITS } from '../isabelle/builds/index.js';
import { GLUE_DIRECTORY } from '../base/paths.js';
import { ISABELLE_FLAG } from './component.js';
import { repeated, wholeNumber } from './options.js';

/** The flags of every command that has Isabelle build sessions. */
export interface BuildOptions {
  readonly d?: string[];
  readonly o?: string[];
  readonly v?: boolean;
  readonly isabelle?: string;
  readonly stockPure?: boolean;
  readonly exportTimeout: number;
  readonly exportMemory: number;
  readonly reprove: boolean;
  readonly reproveTimeout: number;
  readonly reproveMemory: number;
}

export interface SelectionOptions {
  readonly D?: string[];
  readonly a?: boolean;
  readonly g?: string[];
  readonly B?: string[];
  readonly x?: string[];
  readonly X?: string[];
  readonly j?: number;
}

export function addBuildOptions(command: Command): Command {
  const { export: exporting, reprove } = DEFAULT_HOOK_LIMITS;
  const limits = [
    ['--export-timeout <seconds>', 'time for Isabelle to export one proof', exporting.seconds],
    ['--export-memory <megabytes>', 'memory for Isabelle to export one proof', exporting.megabytes],
    ['--reprove-timeout <seconds>', 'time to prove what one oracle asserted', reprove.seconds],
    ['--reprove-memory <megabytes>', 'memory to prove what one oracle asserted', reprove.megabytes],
  ] as const;
  command
    .option('-d <dir>', 'include a session directory', repeated)
    .option('-o <option>', 'set an Isabelle system option, as NAME=VALUE or NAME', repeated)
    .option('-v', 'show all that Isabelle prints')
    .option(...ISABELLE_FLAG)
    .option('--stock-pure', "start from Isabelle's own Pure, which keeps every proof in memory")
    .option('--no-reprove', 'leave proofs by evaluation as oracles');
  for (const [flag, text, value] of limits)
    command.option(flag, text, wholeNumber(1_000_000), value);
  return command;
}

export function addSelectionOptions(command: Command): Command {
  return command
    .option('-D <dir>', 'include a session directory and select its sessions', repeated)
    .option('-a', 'select all sessions')
    .option('-g <group>', 'select a session group', repeated)
    .option('-B <session>', 'select a session and its descendants', repeated)
    .option('-x <session>', 'exclude a session and its descendants', repeated)
    .option('-X <group>', 'exclude a session group and its descendants', repeated)
    .option('-j <n>', 'sessions to build at once', wholeNumber(256), 1);
}

/** What is to be built for these flags, with the cache in this directory. */
export async function requestFor(
  sessions: readonly string[],
  options: BuildOptions & SelectionOptions,
  cache: string,
): Promise<CheckRequest> {
  const isabelle = await inspectIsabelle(options.isabelle);
  const [included, selected] = [options.d, options.D].map(paths =>
    (paths ?? []).map(path => resolve(expandPath(isabelle, path))),
  );
  const catalogue = new Catalogue(isabelle, included, selected);
  // A project may import the hook without it being registered as a component.
  const needsHook =
    !catalogue.sessions.has('Isacheck') &&
    [...catalogue.sessions.values()].some(({ parent, imports }) =>
      [parent, ...imports].includes('Isacheck'),
    );
  if (needsHook) catalogue.include(GLUE_DIRECTORY);
  const directories = [...included, ...selected, ...(needsHook ? [GLUE_DIRECTORY] : [])];
  for (const directory of directories) {
    checkIsabellePath(directory, 'Rename or move the directory.');
  }
  const plan = planSessions(catalogue, {
    sessions,
    all: options.a ?? false,
    groups: options.g ?? [],
    bases: options.B ?? [],
    excludedSessions: options.x ?? [],
    excludedGroups: options.X ?? [],
  });
  return {
    isabelle,
    catalogue,
    plan,
    unbuildable: new Map(),
    directories,
    cache,
    keepsHeaps: true,
    options: options.o ?? [],
    jobs: options.j ?? 1,
    stockPure: options.stockPure ?? false,
    verbose: options.v ?? false,
    limits: {
      export: { seconds: options.exportTimeout, megabytes: options.exportMemory },
      reprove: {
        seconds: options.reprove ? options.reproveTimeout : 0,
        megabytes: options.reproveMemory,
      },
    },
  };
}
