// Owns: a process id is believed only where it means the same process. Containers that share a
// volume may have equal host names and equal ids.
import { randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync, statSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import { type Liveness, livenessAt } from './lifeline.js';

/** The process that has left a mark in a directory of the cache. */
export interface Owner {
  readonly host: string;
  /** The running kernel. Version 0.2 wrote none, nor the next three. */
  readonly boot?: string;
  readonly pidNamespace?: string;
  /** Two mounts of one directory have different pipes. */
  readonly device?: string;
  readonly lifeline?: string;
  readonly pid: number;
  readonly tag: string;
}

export const HEARTBEAT_MILLISECONDS = 30_000;

function fromProc(read: () => string): string {
  try {
    return read().replace(/[^\w-]/g, '');
  } catch {
    // Only Linux has containers. Without /proc, no other process is known to be in ours.
    return process.platform === 'linux' ? randomUUID() : ownHost();
  }
}

const ownHost = (): string => encodeURIComponent(hostname());
const deviceOf = (directory: string): string => String(statSync(directory).dev);

const BOOT = fromProc(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
const PID_NAMESPACE = fromProc(() => readlinkSync('/proc/self/ns/pid'));

/** No two calls give the same text. Version 0.2 takes the first word for another machine's name. */
export function ownerText(directory: string, lifeline = '', tag = ''): string {
  const place = [ownHost(), BOOT, PID_NAMESPACE, deviceOf(directory), lifeline].join(',');
  return `${place} ${process.pid} ${randomUUID()} ${tag}`.trimEnd();
}

export function parseOwner(text: string): Owner {
  const [place, pid, , tag = ''] = text.split(' ');
  const [host, boot, pidNamespace, device, lifeline] = place.split(',');
  return { host, boot, pidNamespace, device, lifeline, pid: Number(pid), tag };
}

export function sharesProcessIds({ boot, pidNamespace }: Owner): boolean {
  return boot === BOOT && pidNamespace === PID_NAMESPACE;
}

function exists(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function isKnownDead(owner: Owner, silence: number): boolean {
  if (sharesProcessIds(owner)) return !exists(owner.pid);
  const hasMissedBeat = silence > 1.5 * HEARTBEAT_MILLISECONDS;
  if (owner.boot === BOOT || owner.host !== ownHost() || !hasMissedBeat) return false;
  const predatesBoot = silence > 1000 * uptime();
  return owner.boot === undefined ? !exists(owner.pid) : predatesBoot;
}

/** `silence` is the milliseconds since its last heartbeat. An id in use may be another's by now. */
export function livenessOf(owner: Owner, directory: string, silence: number): Liveness {
  if (owner.lifeline && owner.boot === BOOT && owner.device === deviceOf(directory)) {
    return livenessAt(directory, owner.lifeline);
  }
  return isKnownDead(owner, silence) ? 'dead' : 'unknown';
}
