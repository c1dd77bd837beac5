import { execa } from 'execa';
import { PREFIX } from './generate.js';

const GRACE_MILLISECONDS = 15_000;

export interface BuildResult {
  readonly succeeded: boolean;
  /** The user's names of the sessions that failed or were not started, if Isabelle got far enough to tell. */
  readonly unfinished?: readonly string[];
  readonly ending: string;
}

/** Runs `isabelle build` in a process group of its own, which is gone when this returns. */
export async function runBuild(
  executable: string, args: readonly string[], env: Record<string, string>, signal: AbortSignal, onLine: (line: string) => void,
): Promise<BuildResult> {
  signal.throwIfAborted();
  const build = execa(executable, ['build', ...args], { env, all: true, buffer: false, reject: false, detached: true, stdin: 'ignore' });
  const signalGroup = (name: NodeJS.Signals): void => {
    try {
      if (build.pid) process.kill(-build.pid, name);
    } catch {
      // The group has ended already.
    }
  };
  let timer: NodeJS.Timeout | undefined;
  // On SIGINT Isabelle ends its ML processes, which are in groups of their own.
  const stop = (): void => {
    signalGroup('SIGINT');
    timer = setTimeout(() => signalGroup('SIGKILL'), GRACE_MILLISECONDS);
  };
  signal.addEventListener('abort', stop);
  build.once('exit', (_, killedBy) => { if (killedBy && !signal.aborted) stop(); });
  let unfinished: string[] | undefined;
  try {
    for await (const raw of build.iterable({ from: 'all' })) {
      const line = raw.replaceAll(PREFIX, '');
      unfinished = /^Unfinished session\(s\): (.*)$/.exec(line)?.[1].split(', ') ?? unfinished;
      onLine(line);
    }
  } catch {
    // The result below tells how it ended.
  }
  const { failed, exitCode, signal: killedBy } = await build;
  signal.removeEventListener('abort', stop);
  clearTimeout(timer);
  signalGroup('SIGKILL');
  return { succeeded: !failed, unfinished, ending: killedBy ? `was killed by ${killedBy}` : `ended with status ${exitCode}` };
}
