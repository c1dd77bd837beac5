// A named pipe that a process keeps open. The kernel closes it however the process ends, and tells
// anyone who sees the same file, in whatever container. A process id means nothing there.
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { closeSync, constants, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isOnNetwork } from '../../machine/network.js';

export type Liveness = 'alive' | 'dead' | 'unknown';

const pathOf = (directory: string, id: string): string => join(directory, `${id}.alive`);

/** The answer holds only for a pipe that was made under this kernel, through the same mount. */
export function livenessAt(directory: string, id: string): Liveness {
  try {
    closeSync(openSync(pathOf(directory, id), constants.O_WRONLY | constants.O_NONBLOCK));
    return 'alive';
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === 'ENXIO' || code === 'ENOENT' ? 'dead' : 'unknown';
  }
}

export function removeLifeline(directory: string, id: string): void {
  rmSync(pathOf(directory, id), { force: true });
}

/** Node has no call for it. */
function makePipe(path: string): boolean {
  const env = { PATH: `/usr/bin:/bin:${process.env.PATH ?? ''}` };
  return spawnSync('mkfifo', ['--', path], { env, stdio: 'ignore' }).status === 0;
}

/** Making one starts a process, so all of our claims in a directory share it. */
export class Lifeline {
  private static readonly byDirectory = new Map<string, Lifeline>();
  private holders = 0;

  private constructor(
    private readonly directory: string,
    readonly id: string,
    private readonly descriptor: number,
  ) {}

  /** Undefined where the file system has no pipes, or none that can be believed. */
  static hold(directory: string): Lifeline | undefined {
    const known = Lifeline.byDirectory.get(directory);
    // The cache may have been deleted since.
    const isIntact = known && livenessAt(directory, known.id) === 'alive';
    const lifeline = isIntact ? known : Lifeline.make(directory);
    if (!lifeline) return undefined;
    Lifeline.byDirectory.set(directory, lifeline);
    lifeline.holders++;
    return lifeline;
  }

  private static make(directory: string): Lifeline | undefined {
    const id = randomUUID();
    const path = pathOf(directory, id);
    if (isOnNetwork(directory) || !makePipe(path)) return undefined;
    return new Lifeline(directory, id, openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
  }

  release(): void {
    if (--this.holders > 0) return;
    closeSync(this.descriptor);
    removeLifeline(this.directory, this.id);
  }
}
