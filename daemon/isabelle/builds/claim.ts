import { randomUUID } from 'node:crypto';
import { lstatSync, lutimesSync, readdirSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Lifeline, type Liveness, removeLifeline } from './lifeline.js';
import {
  HEARTBEAT_MILLISECONDS,
  livenessOf,
  type Owner,
  ownerText,
  parseOwner,
  sharesProcessIds,
} from './owner.js';

interface Holder {
  readonly owner: Owner;
  readonly liveness: Liveness;
  readonly silentSeconds: number;
}

let ownTag = '';

/** Marks the claims of this process, so that one who learns of its death can expire them. */
export function tagClaims(tag: string): void {
  ownTag = tag;
}

const pathsIn = (directory: string): string[] =>
  readdirSync(directory).map(name => join(directory, name));

/** Makes the claims with this tag in a directory look as if they had long been silent. */
export function expireClaims(directory: string, tag: string): void {
  for (const path of pathsIn(directory)) {
    try {
      if (parseOwner(readlinkSync(path)).tag === tag) lutimesSync(path, 0, 0);
    } catch {
      // It is no claim, or has been released.
    }
  }
}

/** Undefined if it is no claim, or has been released. */
function holderOf(path: string): Holder | undefined {
  try {
    const owner = parseOwner(readlinkSync(path));
    const silence = Date.now() - lstatSync(path).mtimeMs;
    const liveness = livenessOf(owner, dirname(path), silence);
    return { owner, liveness, silentSeconds: silence / 1000 };
  } catch {
    return undefined;
  }
}

/** Whether to wait for the claim: its run may live, and was heard within `patience` seconds. */
export function isClaimed(path: string, patience: number): boolean {
  const holder = holderOf(path);
  return holder !== undefined && holder.liveness !== 'dead' && holder.silentSeconds < patience;
}

/** Whether its run may still use what it has claimed. A suspended one does, however long ago. */
export function isInUse(path: string, patience: number): boolean {
  return holderOf(path)?.liveness === 'alive' || isClaimed(path, patience);
}

/** Removes another run's claim. */
export function removeClaim(path: string): void {
  const holder = holderOf(path);
  rmSync(path, { force: true });
  if (holder?.liveness === 'dead' && holder.owner.lifeline) {
    removeLifeline(dirname(path), holder.owner.lifeline);
  }
}

/** A symbolic link that names its process. Making one is atomic, on NFS too. */
export class Claim {
  private readonly heartbeat = setInterval(() => this.beat(), HEARTBEAT_MILLISECONDS).unref();

  private constructor(
    private readonly path: string,
    private readonly owner: string,
    private lifeline?: Lifeline,
  ) {}

  /** Undefined if another run has it. */
  static take(path: string, patience: number): Claim | undefined {
    const isThere = lstatSync(path, { throwIfNoEntry: false }) !== undefined;
    if (isThere && isClaimed(path, patience)) return undefined;
    if (isThere) removeClaim(path);
    const lifeline = Lifeline.hold(dirname(path));
    const owner = ownerText(dirname(path), lifeline?.id, ownTag);
    try {
      symlinkSync(owner, path);
    } catch (error) {
      lifeline?.release();
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') return undefined;
      throw error;
    }
    return new Claim(path, owner, lifeline);
  }

  /**
   * One of any number in a directory, all of processes that see each other's ids. Undefined if
   * others are there. Each enters before it looks, so of two strangers at least one withdraws.
   */
  static share(directory: string, patience: number): Claim | undefined {
    const claim = Claim.take(join(directory, `${randomUUID()}.claim`), patience);
    const claims = pathsIn(directory).filter(path => path.endsWith('.claim'));
    for (const path of claims.filter(path => !isInUse(path, patience))) removeClaim(path);
    const holders = claims.flatMap(path => holderOf(path) ?? []);
    if (holders.every(({ owner }) => sharesProcessIds(owner))) return claim;
    claim?.release();
    return undefined;
  }

  private ifOwn(action: () => void): void {
    try {
      if (readlinkSync(this.path) === this.owner) action();
    } catch {
      // The cache has been deleted.
    }
  }

  private beat(): void {
    this.ifOwn(() => lutimesSync(this.path, new Date(), new Date()));
  }

  release(): void {
    clearInterval(this.heartbeat);
    this.ifOwn(() => rmSync(this.path));
    this.lifeline?.release();
    this.lifeline = undefined;
  }
}
