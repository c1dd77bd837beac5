// Runs in process namespaces of their own, with one host name and equal ids, on one cache.
import { once } from 'node:events';
import { existsSync, lutimesSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import { join } from 'node:path';
import { execa, execaSync } from 'execa';
import { isLocalType, isOnNetwork } from '../../dist/daemon/machine/network.js';
import { isClaimed } from '../../dist/daemon/isabelle/builds/claim.js';
import { EXAMPLE_RECORDING, isacheck, MAIN, ROOT, scratchDirectory } from '../support/cli.js';
import { readJson } from '../support/files.js';

const scratch = scratchDirectory();
let count = 0;
const fresh = () => join(scratch, String(count++));

function describeIf(works, lack, title, body) {
  if (works) return describe(title, body);
  process.stderr.write(`Skipped, because ${lack}: ${title}\n`);
  return describe.skip(title, body);
}

const CONTAINER = ['--map-root-user', '--pid', '--fork', '--kill-child', '--mount-proc'];
const hasContainers = !execaSync('unshare', [...CONTAINER, 'true'], { reject: false }).failed;

const PRELUDE = `
  for (const name of ['cli/run', 'isabelle/builds/claim', 'isabelle/builds/session-cache', 'isabelle/run/workspace'])
    Object.assign(globalThis, await import(${JSON.stringify(ROOT)} + \`dist/daemon/\${name}.js\`));
  const isabelle = { home: '/', userHome: '/none', settingsHome: '/none', settings: new Map() };
  const cache = new SessionCache(process.env.ISACHECK_CACHE, isabelle, new Map());
  const lock = () => Claim.take(cache.place('locks') + '/lock', 900);`;

describeIf(hasContainers, 'unshare makes no namespaces', 'containers that share a cache', () => {
  const living = [];
  afterEach(() => Promise.all(living.splice(0).map(kill)));

  /** It has the process id `pid`, prints the value of `expression`, and stays. */
  async function start(cache, pid, expression) {
    const program = `${PRELUDE}
      console.log(JSON.stringify([process.pid, ${expression}]));
      process.stdin.resume();`;
    const script = pid === 1 ? 'exec "$@"' : `${'/bin/true; '.repeat(pid - 2)} "$@"; :`;
    const command = [process.execPath, '--input-type=module', '-e', program];
    const child = execa('unshare', [...CONTAINER, 'sh', '-c', script, 'sh', ...command], {
      env: { ISACHECK_CACHE: cache },
      stderr: 'inherit',
      reject: false,
    });
    living.push(child);
    const [line] = await once(child.stdout, 'data');
    const [seen, value] = JSON.parse(line.toString());
    expect(seen).toBe(pid);
    return { container: { child }, value };
  }

  /** The output closes when all that is in the container has ended. */
  async function kill(child) {
    child.kill('SIGKILL');
    await child;
  }

  test("prune spares another's run, however silent, until it is killed", async () => {
    const cache = fresh();
    const run = 'Workspace.inCache(isabelle, cache).directory';
    const { container, value: directory } = await start(cache, 40, run);
    lutimesSync(`${directory}.claim`, 0, 0);
    await start(cache, 1, 'cache.prune()');
    expect(existsSync(directory)).toBe(true);
    lutimesSync(`${directory}.claim`, new Date(), new Date());
    await kill(container.child);
    await start(cache, 40, 'cache.prune()');
    expect(readdirSync(join(directory, '..'))).toEqual([]);
  });

  test('a lock holds against any id, and is free at once for the same id after a kill', async () => {
    const cache = fresh();
    const { container } = await start(cache, 40, 'Boolean(lock())');
    expect((await start(cache, 1, 'Boolean(lock())')).value).toBe(false);
    await kill(container.child);
    expect((await start(cache, 40, 'Boolean(lock())')).value).toBe(true);
  });

  test('one at a time has the proof cache, and the other gets its verdicts without it', async () => {
    const cache = fresh();
    const json = join(scratch, 'report.json');
    const cachedProofs = async () => {
      const replay = [MAIN, 'replay', '--workers', '1', '--json', json, EXAMPLE_RECORDING];
      await execa('unshare', [...CONTAINER, process.execPath, ...replay], {
        env: { ISACHECK_CACHE: cache },
      });
      return readJson(json).statistics.cachedProofs;
    };
    await cachedProofs();
    const read = "openProofCache({ cache: true }).get('key') ?? 'miss'";
    const { container } = await start(cache, 1, read);
    expect(await cachedProofs()).toBe(0);
    await kill(container.child);
    expect(await cachedProofs()).toBeGreaterThan(0);
    expect(readdirSync(join(cache, 'proofs-1.lmdb-users'))).toEqual([]);
  });
});

test('a claim from before the last boot is void, and that of a namesake is not', () => {
  const isHeld = (host, secondsAgo) => {
    const path = fresh();
    const time = new Date(Date.now() - 1000 * secondsAgo);
    symlinkSync(`${host},other-boot,pid1,1,pipe 4194304 token`, path);
    lutimesSync(path, time, time);
    return isClaimed(path, Infinity);
  };
  const beforeBoot = uptime() + 100;
  expect(isHeld(hostname(), beforeBoot)).toBe(false);
  expect(isHeld(hostname(), 1)).toBe(true);
  expect(isHeld('elsewhere', beforeBoot)).toBe(true);
});

test.each([
  ['FUSE', 0x65735546, false],
  ['NFS', 0x6969, false],
  ["VirtualBox's shared folders", 0x786f4256, false],
  ['ext4', 0xef53, true],
  ['Btrfs, as a signed number', 0x9123683e | 0, true],
])('the file system %s', (_, type, expected) => {
  expect(isLocalType(type)).toBe(expected);
});

const [backing, mounted] = [fresh(), fresh()];
for (const directory of [backing, mounted]) mkdirSync(directory);
const mount = () => execaSync('bindfs', ['--no-allow-other', backing, mounted], { reject: false });
const unmount = () => execaSync('fusermount', ['-u', mounted]);
const hasFuse = !mount().failed;
if (hasFuse) unmount();

describeIf(hasFuse, 'bindfs mounts nothing', 'a cache behind FUSE', () => {
  beforeAll(() => void mount());
  afterAll(() => void unmount());

  test('has no database', async () => {
    const cache = join(mounted, 'cache');
    expect(isOnNetwork(cache)).toBe(true);
    expect((await isacheck(cache, ['replay', EXAMPLE_RECORDING])).exitCode).toBe(0);
    expect(existsSync(join(cache, 'proofs-1.lmdb'))).toBe(false);
  });
});
