import { execa } from 'execa';

const LOOK_INTERVAL_MILLISECONDS = 1000;

export function killGroup(leader: number | undefined): void {
  try {
    if (leader) process.kill(-leader, 'SIGKILL');
  } catch {
    // The group has ended already.
  }
}

/**
 * Follows the process groups that descend from one process. Isabelle gives each ML process a group
 * of its own, and nothing else leads to those once its Java process has been killed.
 */
export class DescendantGroups {
  private groups: Set<number>;
  private readonly timer = setInterval(() => void this.look(), LOOK_INTERVAL_MILLISECONDS);

  /** `leader` must have a group of its own. */
  constructor(
    leader: number,
    private readonly onMemory?: (megabytes: number) => void,
  ) {
    this.groups = new Set([leader]);
  }

  /** A group that has ended is dropped, because its number may be used again. Without `ps`, all are. */
  private async look(): Promise<void> {
    const columns = ['pid=', 'ppid=', 'pgid=', 'rss='].flatMap(column => ['-o', column]);
    const { stdout } = await execa('ps', ['-A', ...columns], {
      reject: false,
      stdin: 'ignore',
    });
    const rows = [...(stdout ?? '').matchAll(/(\d+) +(\d+) +(\d+) +(\d+)/g)].map(match =>
      match.slice(1).map(Number),
    );
    const found = new Map(
      rows.filter(([, , group]) => this.groups.has(group)).map(([pid, , group]) => [pid, group]),
    );
    for (const known of found.keys())
      for (const [pid, parent, group] of rows) if (parent === known) found.set(pid, group);
    this.groups = new Set(found.values());
    const own = rows.filter(([pid]) => found.has(pid));
    this.onMemory?.(own.reduce((sum, [, , , kilobytes]) => sum + kilobytes, 0) / 1024);
  }

  stop(): void {
    clearInterval(this.timer);
  }

  async kill(): Promise<void> {
    await this.look();
    this.groups.forEach(killGroup);
  }
}
