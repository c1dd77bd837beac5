import { totalmem } from 'node:os';
import type { PlannedSession } from '../sessions/index.js';
import { has, type Pure } from '../pure/index.js';

const hasHOL = (plan: readonly PlannedSession[]): boolean =>
  plan.some(({ original }) => original.name.startsWith('HOL'));

/**
 * Java only reads sources and writes a log here. Its default collector grows to the limit of 4 GB
 * all the same. Its second compiler takes a core from ML, and pays only on the sources of HOL.
 */
function javaOptions(plan: readonly PlannedSession[]): string {
  return hasHOL(plan) ? '-XX:+UseSerialGC' : '-XX:+UseSerialGC -XX:TieredStopAtLevel=1';
}

/**
 * When its collector takes more than the share that it aims at, Poly/ML runs a pass that merges
 * equal data, and on proofs that can take longer than the build. A lax aim and room from the start
 * avoid it. A stock Pure keeps all of HOL's proofs, which fill gigabytes.
 */
function mlOptions(plan: readonly PlannedSession[], pure: Pure, jobs: number): string {
  if (!hasHOL(plan)) return '';
  const bytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const wanted = has(pure, 'small memory') ? 4000 : 11_000;
  const megabytes = Math.floor(Math.min((0.45 * bytes) / jobs / 2 ** 20, wanted));
  return `--minheap ${Math.max(megabytes, 500)} --gcpercent 50`;
}

export function tuningEnvironment(
  plan: readonly PlannedSession[],
  pure: Pure,
  jobs: number,
): Record<string, string> {
  return {
    ISACHECK_ML_OPTIONS: mlOptions(plan, pure, jobs),
    ISACHECK_JAVA_OPTIONS: javaOptions(plan),
  };
}
