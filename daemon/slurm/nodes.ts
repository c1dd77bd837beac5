// What one job can get of a node. sinfo shows the hardware, which is more.
import { ask, type Cluster, clusters } from './client.js';

export interface NodeSize {
  readonly cluster?: Cluster;
  readonly partition: string;
  readonly isDefault: boolean;
  readonly cores: number;
  readonly megabytes: number;
}

/** A line of `scontrol --oneliner show`. The first of a name counts, since comments come last. */
const field = (line: string, name: string): string | undefined =>
  new RegExp(`(?:^| )${name} *= ?(\\S*)`).exec(line)?.[1];

/** Undefined for 0 and UNLIMITED too. */
const amount = (line: string, name: string): number | undefined =>
  parseInt(field(line, name) ?? '') || undefined;

/** Of a list such as 0-3,8. */
function countOf(list: string): number {
  const ranges = list.split(',').map(range => range.split('-').map(Number));
  return ranges.reduce((sum, [first, last = first]) => sum + last - first + 1, 0);
}

/** CPUEfctv came with Slurm 22.05. */
function freeCores(node: string): number {
  const list = field(node, 'CPUSpecList');
  const counted = (amount(node, 'CoreSpecCount') ?? 0) * (amount(node, 'ThreadsPerCore') ?? 1);
  const reserved = list ? countOf(list) : counted;
  return amount(node, 'CPUEfctv') ?? (amount(node, 'CPUTot') ?? 0) - reserved;
}

/** Under a limit for each processor, Slurm gives a job as many as its memory needs. */
function memoryLimit(settings: string, cores: number): number | undefined {
  const perCore = amount(settings, 'MaxMemPerCPU');
  return perCore === undefined ? amount(settings, 'MaxMemPerNode') : perCore * cores;
}

function sizeOf(node: string, partition: string, config: string): NodeSize {
  const cores = Math.min(freeCores(node), amount(partition, 'MaxCPUsPerNode') ?? Infinity);
  const free = (amount(node, 'RealMemory') ?? 0) - (amount(node, 'MemSpecLimit') ?? 0);
  const limit = memoryLimit(partition, cores) ?? memoryLimit(config, cores) ?? Infinity;
  return {
    partition: field(partition, 'PartitionName') ?? '',
    isDefault: field(partition, 'Default') === 'YES',
    cores,
    megabytes: Math.min(free, limit),
  };
}

/** From the lines that scontrol shows. */
export function sizesFrom(
  nodes: readonly string[],
  partitions: readonly string[],
  config: readonly string[],
): NodeSize[] {
  const limits = config.filter(line => line.startsWith('MaxMemPer')).join(' ');
  const byName = new Map(partitions.map(line => [field(line, 'PartitionName'), line]));
  const sizes = nodes.flatMap(node => {
    const names = field(node, 'Partitions')?.split(',') ?? [];
    const own = names.flatMap(name => byName.get(name) ?? []);
    return own.map(partition => sizeOf(node, partition, limits));
  });
  return sizes.filter(({ cores, megabytes }) => cores > 0 && megabytes > 0);
}

async function sizesOn(cluster: Cluster): Promise<NodeSize[]> {
  const show = (what: string): Promise<string[]> =>
    ask('scontrol', ['--all', '--oneliner', 'show', what], cluster).catch(() => []);
  const answers = await Promise.all([show('nodes'), show('partitions'), show('config')]);
  return sizesFrom(...answers).map(size => ({ ...size, cluster }));
}

/** None of a cluster that does not tell. */
export async function nodeSizes(): Promise<NodeSize[]> {
  return (await Promise.all((await clusters()).map(sizesOn))).flat();
}
