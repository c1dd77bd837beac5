import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { RunError } from '../base/errors.js';
import {
  buildsFor,
  type CheckRequest,
  generateSessions,
  PREFIX,
  Workspace,
} from '../isabelle/run/index.js';
import { launcherOf } from '../isabelle/pure/index.js';
import { GLUE_DIRECTORY } from '../base/paths.js';
import { hexDigest } from '../base/digest.js';

const MANIFEST = 'streams.json';
const manifest = z.object({ isabelle: z.string(), streams: z.array(z.string()) });

const shellText = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** A component that makes the generated sessions and the hook known, and chooses the logic. */
function writeComponent(workspace: Workspace, request: CheckRequest): string {
  const directory = join(workspace.directory, 'component');
  const hook = request.catalogue.sessions.has('Isacheck') ? [] : [GLUE_DIRECTORY];
  mkdirSync(join(directory, 'etc'), { recursive: true });
  writeFileSync(join(directory, 'etc', 'settings'), 'ISABELLE_LOGIC="$ISACHECK_LOGIC"\n');
  writeFileSync(
    join(directory, 'ROOTS'),
    [...request.directories, ...hook, workspace.sessions].join('\n'),
  );
  return directory;
}

/**
 * Makes the cached build of the plan's last session loadable by Isabelle's own tools. Returns a
 * script that stands for `isabelle`, because that heap descends from our Pure and not the user's.
 */
export function offerHeap(request: CheckRequest): string {
  const { isabelle, plan } = request;
  const { name } = plan[plan.length - 1];
  const builds = buildsFor(request);
  if (!builds.kept.get(name)?.hasHeap) throw new RunError(`the cache has no heap of ${name}`);
  const { pure } = builds.conditions;

  const directory = join(builds.cache.place('editor'), hexDigest(name));
  rmSync(directory, { recursive: true, force: true });
  const workspace = new Workspace(isabelle, directory);
  generateSessions(workspace.sessions, plan, pure);
  for (const kept of builds.kept.values()) workspace.link(kept);
  const streams = [...builds.kept.values()].map(({ stream }) => stream);
  writeFileSync(join(directory, MANIFEST), JSON.stringify({ isabelle: isabelle.name, streams }));

  const environment = {
    ...workspace.environment,
    ISACHECK_COMPONENT_DIRECTORY: writeComponent(workspace, request),
    ISACHECK_LOGIC: PREFIX + name,
  };
  const lines = [
    '#!/bin/sh',
    ...Object.entries(environment).map(([key, value]) => `export ${key}=${shellText(value)}`),
    `exec ${shellText(launcherOf(pure, isabelle, builds.cache.directory))} "$@"`,
  ];
  const script = join(directory, 'isabelle');
  writeFileSync(script, `${lines.join('\n')}\n`, { mode: 0o755 });
  return script;
}

/** The streams of an offered heap and of its ancestors, parents first. */
export function streamsOfHeap(cache: string, isabelle: string, session: string): string[] {
  const [newest] = (existsSync(cache) ? readdirSync(cache) : [])
    .map(entry => join(cache, entry, 'editor', hexDigest(session), MANIFEST))
    .filter(file => existsSync(file))
    .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs)
    .map(file => manifest.parse(JSON.parse(readFileSync(file, 'utf8'))))
    .filter(found => found.isabelle === isabelle);
  if (newest) return newest.streams;
  throw new RunError(
    `this daemon's cache has no heap of ${session}: make it with "isacheck heap", with the same ISACHECK_CACHE`,
  );
}
