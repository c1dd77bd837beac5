// Owns: a program in the sandbox sees only what is listed, changes nothing outside, reaches no
// network, and ends with us. Its only way out is its output.
import { existsSync, lstatSync, readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { execa } from 'execa';
import { RunError } from '../base/errors.js';
import { isDirectory } from '../isabelle/sessions/index.js';
import { isWithin } from './files.js';

const SYSTEM = [
  '/usr',
  '/bin',
  '/sbin',
  '/lib',
  '/lib32',
  '/lib64',
  '/nix/store',
  '/sys/devices/system/cpu',
];
/** The rest of /etc may hold secrets, which a grader that is root could read. */
const CONFIGURATION = /^(ld\.so\..*|alternatives|java.*|crypto-policies|localtime|os-release)$/;

const ISOLATION = [
  ...['--unshare-all', '--unshare-user', '--cap-drop', 'ALL', '--new-session'],
  ...['--die-with-parent', '--proc', '/proc', '--dev', '/dev'],
];

/** Flags that an old bubblewrap lacks, and that a setuid one or a container may refuse. */
const SAFEGUARDS = {
  '--size': {
    probe: ['--size', '4096', '--tmpfs', '/tmp'],
    loss: "an answer's files can fill the memory",
  },
  '--disable-userns': {
    probe: ['--disable-userns'],
    loss: 'an answer can make user namespaces, and so reach more of the kernel',
  },
};
type Safeguard = keyof typeof SAFEGUARDS;

const DOCKER_REMEDY =
  'In Docker, start the container with --security-opt seccomp=unconfined --security-opt apparmor=unconfined --security-opt systempaths=unconfined';
const UBUNTU_REMEDY =
  'On Ubuntu 24.04, let AppArmor allow it, as root: apt install apparmor-profiles && cp /usr/share/apparmor/extra-profiles/bwrap-userns-restrict /etc/apparmor.d/ && apparmor_parser -r /etc/apparmor.d/bwrap-userns-restrict';

export interface View {
  /** Each is seen at its own path. */
  readonly readable: readonly string[];
  /** Read-only too, from the path inside to the one outside. */
  readonly moved: ReadonlyMap<string, string>;
  /** These stay unseen even within what is readable. */
  readonly hidden: readonly string[];
  /** Empty directories in memory, beside /tmp. */
  readonly writable: readonly string[];
  /** Of each writable directory. */
  readonly megabytes: number;
}

const isBelow = (directory: string, path: string): boolean =>
  path !== directory && isWithin(directory, path);

function systemMounts(): string[] {
  const configuration = readdirSync('/etc').filter(name => CONFIGURATION.test(name));
  const paths = [...SYSTEM, ...configuration.map(name => `/etc/${name}`)].filter(existsSync);
  return paths.flatMap(path =>
    lstatSync(path).isSymbolicLink() && SYSTEM.includes(path)
      ? ['--symlink', readlinkSync(path), path]
      : ['--ro-bind', path, path],
  );
}

/** With the targets of those that are links, and without what another one includes. */
function outermost(paths: readonly string[]): string[] {
  const all = [...new Set(paths.flatMap(path => [path, realpathSync(path)]))];
  const covering = [...SYSTEM, ...all];
  return all.filter(path => !covering.some(other => isBelow(other, path)));
}

/** The names that these mounts would give to what is hidden. */
function masks(mounts: readonly string[], hidden: readonly string[]): string[] {
  const targets = hidden.filter(existsSync).map(path => realpathSync(path));
  const names = [...SYSTEM.filter(existsSync), ...mounts].flatMap(mount => {
    const real = realpathSync(mount);
    return targets
      .filter(path => isWithin(real, path))
      .map(path => mount + path.slice(real.length));
  });
  return [...new Set(names)].filter(name => !names.some(other => isBelow(other, name)));
}

/** Why bubblewrap does not run with these flags, if it does not. */
async function refusalOf(flags: readonly string[]): Promise<string | undefined> {
  const args = [...ISOLATION, ...flags, ...systemMounts(), '/bin/sh', '-c', ':'];
  const result = await execa('bwrap', args, { reject: false, stdin: 'ignore' });
  if (result.code === 'ENOENT') {
    throw new RunError('bubblewrap is not installed (apt install bubblewrap)');
  }
  if (!result.failed) return undefined;
  return result.stderr?.split('\n')[0] || `bwrap: ${result.code ?? result.signal ?? 'no message'}`;
}

export class Sandbox {
  private constructor(private readonly refusals: ReadonlyMap<Safeguard, string>) {}

  /** It throws if bubblewrap is missing or may not make its namespaces. */
  static async open(): Promise<Sandbox> {
    if (process.platform !== 'linux') throw new RunError('bubblewrap runs only on Linux');
    const flags = Object.keys(SAFEGUARDS) as Safeguard[];
    const probes = [[], ...flags.map(flag => SAFEGUARDS[flag].probe)];
    const [fault, ...answers] = await Promise.all(probes.map(refusalOf));
    if (fault !== undefined) {
      throw new RunError(
        `bubblewrap does not work here (${fault}). ${UBUNTU_REMEDY}. ${DOCKER_REMEDY}`,
      );
    }
    const refusals = new Map<Safeguard, string>();
    for (const [index, answer] of answers.entries()) {
      if (answer !== undefined) refusals.set(flags[index], answer);
    }
    return new Sandbox(refusals);
  }

  /** A sentence on the safeguards that it goes without, with the remedy. Undefined if it has all. */
  get weakness(): string | undefined {
    if (this.refusals.size === 0) return undefined;
    const losses = [...this.refusals].map(
      ([flag, refusal]) => `without ${flag} (${refusal}), so ${SAFEGUARDS[flag].loss}`,
    );
    const remedy = `Install bubblewrap 0.8 or later, not setuid. ${DOCKER_REMEDY}`;
    return `bubblewrap runs ${losses.join(', and ')}. ${remedy}`;
  }

  private ifAllowed(flag: Safeguard, ...values: string[]): string[] {
    return this.refusals.has(flag) ? [] : [flag, ...values];
  }

  /** The command that runs this one inside. */
  around(command: readonly string[], view: View): string[] {
    const { readable, moved, hidden, writable, megabytes } = view;
    const size = this.ifAllowed('--size', String(Math.ceil(megabytes) * 2 ** 20));
    const outer = outermost(readable);
    const masked = masks(outer, hidden);
    const directories = masked.filter(isDirectory);
    const empty = ['/tmp', ...writable];
    const covered = readable.filter(path =>
      [...directories, ...writable].some(cover => isBelow(cover, path)),
    );
    // Each ends with its place.
    const mounts = [
      ...[...outer, ...new Set(covered)].map(path => ['--ro-bind', path, path]),
      ...masked.map(path =>
        directories.includes(path) ? ['--tmpfs', path] : ['--ro-bind', '/dev/null', path],
      ),
      ...[...moved].map(([inside, outside]) => ['--ro-bind', outside, inside]),
      ...empty.map(path => [...size, '--tmpfs', path]),
    ];
    const depthOf = (mount: string[]): number => mount[mount.length - 1].split('/').length;
    return [
      'bwrap',
      ...ISOLATION,
      ...this.ifAllowed('--disable-userns'),
      ...systemMounts(),
      ...mounts.sort((a, b) => depthOf(a) - depthOf(b)).flat(),
      ...[...directories, '/dev', '/'].flatMap(path => ['--remount-ro', path]),
      ...['--chdir', '/tmp', '--'],
      ...command,
    ];
  }
}
