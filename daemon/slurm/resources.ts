import type { Usage } from '../isabelle/builds/index.js';
import type { NodeSize } from './nodes.js';

export type Resources = Pick<Usage, 'cores' | 'megabytes'>;

const FIRST_RUN: Resources = { cores: 4, megabytes: 4096 };
const FIRST_RUN_ON_HOL: Resources = { cores: 4, megabytes: 16_384 };

/** Memory is sampled once a second, and collectors do not run at the same moments twice. */
const MEMORY_FACTOR = 1.25;
const SPARE_MEGABYTES = 1024;

export function resourcesAfter(lastRun: Usage | undefined, isOnHol: boolean): Resources {
  if (!lastRun) return isOnHol ? FIRST_RUN_ON_HOL : FIRST_RUN;
  const megabytes = Math.ceil(lastRun.megabytes * MEMORY_FACTOR) + SPARE_MEGABYTES;
  return { cores: lastRun.cores, megabytes };
}

/** What one node of these partitions can give, since Slurm refuses more. Memory counts first. */
export function fitted(
  wanted: Resources,
  sizes: readonly NodeSize[],
  partitions: readonly string[],
): Resources {
  const isUsable = ({ partition, isDefault }: NodeSize): boolean =>
    partitions.length > 0 ? partitions.includes(partition) : isDefault;
  const offers = sizes.filter(isUsable).map(({ cores, megabytes }) => ({
    cores: Math.min(cores, wanted.cores),
    megabytes: Math.min(megabytes, wanted.megabytes),
  }));
  offers.sort((a, b) => b.megabytes - a.megabytes || b.cores - a.cores);
  return offers[0] ?? wanted;
}

/** Whether a job that asked for more memory would get no more. */
export function isAtMemoryLimit(
  resources: Resources,
  sizes: readonly NodeSize[],
  partitions: readonly string[],
): boolean {
  const more = { ...resources, megabytes: resources.megabytes + 1 };
  return fitted(more, sizes, partitions).megabytes <= resources.megabytes;
}
