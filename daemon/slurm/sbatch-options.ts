// sbatch reads its options with getopt_long: a long name may be cut short, and letters may be joined.
import { RunError } from '../base/errors.js';

const LONG_NAMES: Readonly<Record<string, string>> = {
  a: 'array',
  d: 'dependency',
  e: 'error',
  h: 'help',
  J: 'job-name',
  M: 'clusters',
  o: 'output',
  p: 'partition',
  Q: 'quiet',
  V: 'version',
  W: 'wait',
};

/** After one of these comes the next option. After any other letter comes its value. */
const SHORT_OPTIONS = /^-([hHOQsvVW]*)(?:([a-zA-Z])(\S.*)?)?$/s;
const LONG_OPTION = /^--([a-z][\w-]*)(?:=(.*))?$/s;

const OURS = 'isacheck sets it';
const ONE_JOB = 'isacheck submits one job for each session, and follows it';
const NO_JOB = ['array', 'autocomplete', 'help', 'test-only', 'usage', 'version', 'wait'];
const REFUSALS: ReadonlyMap<string, string> = new Map([
  ...['dependency', 'error', 'job-name', 'output', 'wrap'].map(name => [name, OURS] as const),
  ...NO_JOB.map(name => [name, ONE_JOB] as const),
  ['clusters', 'set SLURM_CLUSTERS, which squeue and scancel read too'],
  ['quiet', "it hides the job's id"],
]);

/** These exclude each other, so ours must go and cannot be overridden. */
const MEMORY_OPTIONS = ['mem', 'mem-per-cpu', 'mem-per-gpu'];

interface Option {
  /** A long name, or its beginning. */
  readonly name: string;
  readonly value: string;
  readonly given: string;
}

function parse(given: string): Option[] {
  const long = LONG_OPTION.exec(given);
  if (long) return [{ name: long[1], value: long[2] ?? '', given }];
  const [, flags = '', last = '', value = ''] = SHORT_OPTIONS.exec(given) ?? [];
  // Only -k may go without its value. Another would take our next option for it.
  const lacksValue = !['', 'k'].includes(last) && value === '';
  if (flags + last === '' || lacksValue) {
    throw new RunError(
      `--sbatch takes one option of sbatch with its value, as in --sbatch=--time=8:00:00, and not "${given}"`,
    );
  }
  const names = [...flags, ...last].flatMap(letter => LONG_NAMES[letter] ?? []);
  return names.map(name => ({ name, value, given }));
}

/** The user's own options for sbatch. Each is one argument. */
export class SbatchOptions {
  private readonly options: readonly Option[];

  constructor(readonly args: readonly string[]) {
    this.options = args.flatMap(parse);
    for (const [name, reason] of REFUSALS) {
      const found = this.find(name);
      if (!found) continue;
      const spelling = found.given.split('=')[0] === `--${name}` ? '' : ` (as ${found.given})`;
      throw new RunError(`--sbatch cannot pass --${name}${spelling}: ${reason}`);
    }
  }

  /** The last that may stand for one of these. sbatch refuses a beginning that is ambiguous. */
  private find(...names: readonly string[]): Option | undefined {
    return this.options.findLast(({ name }) => names.some(full => full.startsWith(name)));
  }

  /** None for the default partition. */
  get partitions(): string[] {
    const names = this.find('partition')?.value ?? process.env.SBATCH_PARTITION;
    return names ? names.split(',') : [];
  }

  /** The option with which the user has set the jobs' memory. */
  get memory(): string | undefined {
    return this.find(...MEMORY_OPTIONS)?.given;
  }

  get setsMemory(): boolean {
    return this.memory !== undefined;
  }

  /** With an option that excludes --cpus-per-task. */
  get setsCores(): boolean {
    return this.find('cpus-per-gpu') !== undefined;
  }
}
