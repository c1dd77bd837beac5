import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hexDigest } from '../../base/digest.js';
import { Claim } from './claim.js';
import { type HookLimits, type LimitMarks, marksOf } from './limits.js';
import { allowsSorry, optionsThatChangeProofs, type SystemOptions } from './options.js';
import { leavesOf, type PlannedSession } from '../sessions/index.js';
import { has, type Pure } from '../pure/index.js';
import type { Kept, SessionCache, Usage } from './session-cache.js';
import { areUnchanged } from './unwatched.js';

const LOCK_PATIENCE_SECONDS = 15 * 60;
const RETRY_MILLISECONDS = 500;

/** All that a session's proofs depend on beside its sources and its ROOT, which Isabelle watches. */
export interface Conditions {
  readonly pure: Pure;
  readonly options: SystemOptions;
  readonly limits: HookLimits;
}

/** Which build of the cache stands for each session of a plan. */
export class Builds {
  /** By session. A session that is absent has to be built. */
  readonly kept = new Map<string, Kept>();
  readonly marks: Required<LimitMarks>;
  private readonly locks = new Map<string, Claim>();

  constructor(
    readonly cache: SessionCache,
    private readonly plan: readonly PlannedSession[],
    readonly conditions: Conditions,
  ) {
    this.marks = marksOf(conditions.limits);
    this.lookUp();
  }

  /** Two projects may have sessions of one name. */
  identityOf({ name, original }: PlannedSession): string {
    return hexDigest(name, original.rootDirectory);
  }

  usageOf(session: PlannedSession): Usage | undefined {
    return this.cache.usageOf(this.identityOf(session));
  }

  parentOf({ original }: PlannedSession): Kept | undefined {
    return original.parent === undefined ? undefined : this.kept.get(original.parent);
  }

  /** `quick_and_dirty` changes proofs only where packages skip theirs. */
  private variantOf(session: PlannedSession): string {
    const { pure, options } = this.conditions;
    const canSkip = !has(pure, 'proofs under quick_and_dirty');
    const skips = canSkip && allowsSorry(options) && session.mentionsSorry();
    const parts = [
      pure.features.map(({ name }) => name).join(),
      String(skips),
      ...optionsThatChangeProofs(options),
    ];
    return hexDigest(this.identityOf(session), ...parts);
  }

  keyOf(session: PlannedSession): string {
    return hexDigest(this.variantOf(session), this.parentOf(session)?.id ?? '');
  }

  private fits(session: PlannedSession, kept: Kept): boolean {
    const marks: Record<string, string> = this.marks;
    return (
      kept.name === session.name &&
      kept.parent === (this.parentOf(session)?.id ?? null) &&
      (!kept.needsSorry || allowsSorry(this.conditions.options)) &&
      areUnchanged(kept.unwatched ?? {}) &&
      Object.entries(kept.marks).every(([name, mark]) => marks[name] === mark)
    );
  }

  lookUp(): void {
    this.kept.clear();
    for (const session of this.plan) {
      const kept = this.cache.find(this.keyOf(session));
      if (kept && this.fits(session, kept)) this.kept.set(session.name, kept);
    }
  }

  /** The first of these that another run has locked. Then none is held, so runs cannot deadlock. */
  private tryToLock(sessions: readonly PlannedSession[]): PlannedSession | undefined {
    for (const session of sessions) {
      const path = join(this.cache.place('locks'), this.variantOf(session));
      const lock = Claim.take(path, LOCK_PATIENCE_SECONDS);
      if (!lock) {
        this.unlockAll();
        return session;
      }
      this.locks.set(session.name, lock);
    }
    return undefined;
  }

  /**
   * Locks the sessions that have no build, and the selected ones, whose sources may have changed.
   * A lock only keeps work from being done twice: no result depends on it.
   */
  async lock(signal: AbortSignal, onWait: (session: string) => void): Promise<void> {
    const leaves = leavesOf(this.plan);
    const awaited = new Set<string>();
    for (;;) {
      const wanted = this.plan.filter(each => !this.kept.has(each.name) || leaves.includes(each));
      const busy = this.tryToLock(wanted);
      if (!busy) return this.lookUp();
      if (!awaited.has(busy.name)) onWait(busy.name);
      awaited.add(busy.name);
      await sleep(RETRY_MILLISECONDS);
      signal.throwIfAborted();
      this.lookUp();
    }
  }

  unlock(session: string): void {
    this.locks.get(session)?.release();
    this.locks.delete(session);
  }

  unlockAll(): void {
    for (const session of this.locks.keys()) this.unlock(session);
  }
}
