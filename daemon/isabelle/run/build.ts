import { constants } from 'node:os';
import { execa } from 'execa';
import { PREFIX } from './generate.js';
import { DescendantGroups, killGroup } from './process-groups.js';

const GRACE_SECONDS = 15;

/**
 * Ends the process group $1 once its input closes, which also happens if we are killed. SIGINT comes
 * first, because on it Isabelle ends its ML processes, which are in groups of their own.
 */
const GUARD = `read -r line
kill -s INT -- "-$1" || exit
waited=0
while [ $((waited += 1)) -le ${GRACE_SECONDS} ]; do sleep 1; kill -s 0 -- "-$1" || exit; done
kill -s KILL -- "-$1"`;

export interface BuildCommand {
  readonly executable: string;
  readonly args: readonly string[];
  readonly env: Record<string, string>;
}

export interface BuildListener {
  readonly onLine: (line: string) => void;
  /** Gets the resident memory of all the build's processes, every second. */
  readonly onMemory?: (megabytes: number) => void;
}

export interface BuildResult {
  readonly succeeded: boolean;
  /** The user's names of the sessions that failed or were not started, if Isabelle got far enough to tell. */
  readonly unfinished?: readonly string[];
  readonly ending: string;
}

/** Runs `isabelle build` in a process group of its own, which is gone when this returns. */
export async function runBuild(
  { executable, args, env }: BuildCommand,
  signal: AbortSignal,
  { onLine, onMemory }: BuildListener,
): Promise<BuildResult> {
  signal.throwIfAborted();
  const build = execa(executable, ['build', ...args], {
    env,
    all: true,
    buffer: false,
    reject: false,
    detached: true,
    stdin: 'ignore',
  });
  if (build.pid === undefined)
    return { succeeded: false, ending: `could not be started: ${(await build).shortMessage}` };
  const guard = execa('/bin/sh', ['-c', GUARD, 'isacheck-guard', String(build.pid)], {
    reject: false,
    detached: true,
    stdout: 'ignore',
    stderr: 'ignore',
  });
  const descendants = new DescendantGroups(build.pid, onMemory);
  const stop = (): void => void guard.stdin.end();
  signal.addEventListener('abort', stop);
  build.once('exit', (_, killedBy) => {
    if (killedBy && !signal.aborted) stop();
  });
  let unfinished: string[] | undefined;
  try {
    for await (const raw of build.iterable({ from: 'all' })) {
      const line = raw.replaceAll(PREFIX, '');
      unfinished = /^Unfinished session\(s\): (.*)$/.exec(line)?.[1].split(', ') ?? unfinished;
      onLine(raw);
    }
  } catch {
    // The result below tells how it ended.
  }
  const { failed, exitCode, signal: killedBy } = await build;
  signal.removeEventListener('abort', stop);
  descendants.stop();
  if (failed) await descendants.kill();
  killGroup(build.pid);
  if (guard.exitCode === null) killGroup(guard.pid);
  await guard;
  // The shell around Java reports a signal as 128 plus its number.
  const cause =
    killedBy ??
    Object.entries(constants.signals).find(([, number]) => 128 + number === exitCode)?.[0];
  return {
    succeeded: !failed,
    unfinished,
    ending: cause ? `was killed by ${cause}` : `ended with status ${exitCode}`,
  };
}
