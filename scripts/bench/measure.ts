import { join } from 'node:path';
import { execa } from 'execa';
import { PACKAGE_ROOT } from '../../daemon/base/paths.js';

export interface Measured {
  readonly seconds: number;
  /** The highest sum of resident memory over the process and its descendants, sampled every two seconds. */
  readonly peakMegabytes: number;
  readonly stdout: string;
}

async function residentMegabytes(root: number): Promise<number> {
  const { stdout } = await execa('ps', ['-A', '-o', 'pid=,ppid=,rss=']);
  const processes = stdout.split('\n').map(line => line.trim().split(/\s+/).map(Number));
  const family = new Set([root]);
  for (const parent of family)
    for (const [pid, ppid] of processes) if (ppid === parent) family.add(pid);
  return processes.reduce(
    (sum, [pid, , kilobytes]) => sum + (family.has(pid) ? kilobytes / 1024 : 0),
    0,
  );
}

/** Runs a program to its end. It throws unless the exit status is at most `worstStatus`. */
export async function measure(
  program: string,
  args: readonly string[],
  env: Record<string, string> = {},
  worstStatus = 0,
): Promise<Measured> {
  const start = performance.now();
  const child = execa(program, args, { env, reject: false, stdin: 'ignore' });
  let peak = 0;
  const timer = setInterval(
    () =>
      void residentMegabytes(child.pid ?? 0).then(megabytes => {
        peak = Math.max(peak, megabytes);
      }),
    2000,
  );
  const { exitCode, stdout, stderr } = await child;
  const seconds = (performance.now() - start) / 1000;
  clearInterval(timer);
  if (exitCode === undefined || exitCode > worstStatus)
    throw new Error(
      `${program} ${args.join(' ')} failed:\n${stdout.slice(-2000)}\n${stderr.slice(-2000)}`,
    );
  return { seconds, peakMegabytes: Math.round(peak), stdout };
}

/** Status 1 is a result too: the distribution has theorems that rest on oracles. */
export function measureIsacheck(
  args: readonly string[],
  worstStatus = 1,
  env: Record<string, string> = {},
): Promise<Measured> {
  const main = join(PACKAGE_ROOT, 'dist/daemon/cli/main.js');
  return measure(process.execPath, [main, ...args], env, worstStatus);
}
