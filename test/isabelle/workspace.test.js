// The cache of builds, its keys and its locks, with no Isabelle.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, lutimesSync, symlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { Builds } from '../../dist/daemon/isabelle/builds/builds.js';
import { Claim } from '../../dist/daemon/isabelle/builds/claim.js';
import { DEFAULT_HOOK_LIMITS, marksOf } from '../../dist/daemon/isabelle/builds/limits.js';
import { buildOptions, systemOptions } from '../../dist/daemon/isabelle/builds/options.js';
import { FEATURES } from '../../dist/daemon/isabelle/pure/pure-edits.js';
import { SessionCache } from '../../dist/daemon/isabelle/builds/session-cache.js';
import { Workspace } from '../../dist/daemon/isabelle/run/workspace.js';
import { scratchDirectory } from '../support/cli.js';
import { writeTree } from '../support/files.js';

const OLD = { ML_IDENTIFIER: 'polyml_x86_64_32-linux', ML_OPTIONS: '--minheap 500' };
const NEW = {
  ML_SYSTEM: 'polyml',
  ML_PLATFORM: '',
  ML_OPTIONS: '',
  ML_OPTIONS32: '--minheap 500',
  ML_OPTIONS64: '--minheap 1000',
};
const scratch = scratchDirectory();
let count = 0;
const fresh = () => join(scratch, String(count++));

function installation(settings = OLD, preferences = '') {
  const settingsHome = writeTree(fresh(), { 'etc/preferences': preferences });
  return {
    home: '/isabelle',
    userHome: scratch,
    settingsHome,
    settings: new Map(Object.entries(settings)),
  };
}

function cacheOf(settings, flags = [], preferences = '') {
  const isabelle = installation(settings, preferences);
  return new SessionCache(scratch, isabelle, systemOptions(isabelle, flags)).directory;
}

test.each([
  [OLD, 'ours'],
  [NEW, 'ours'],
  [{ ...OLD, ML_OPTIONS: '--maxheap 2000' }, '--maxheap 2000'],
  [{ ...NEW, ML_OPTIONS: '--maxheap 2000' }, '--maxheap 2000'],
  [{ ...NEW, ML_OPTIONS32: '--maxheap 2000' }, ''],
  [{ ...NEW, ML_OPTIONS64: '--maxheap 2000' }, ''],
])('our ML options replace only the defaults: %j', (settings, expected) => {
  const { environment } = new Workspace(installation(settings), fresh());
  const script =
    'init_component() { :; }; isabelle_directory() { :; }; source "$USER_HOME/.isabelle/etc/settings"; printf %s "$ML_OPTIONS"';
  const env = { PATH: process.env.PATH, ...settings, ...environment, ISACHECK_ML_OPTIONS: 'ours' };
  expect(
    execFileSync('bash', ['-c', script], {
      env,
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    }),
  ).toBe(expected);
});

test('each ML platform has builds of its own', () => {
  const variants = [
    [OLD],
    [{ ...OLD, ML_IDENTIFIER: 'polyml_x86_64-linux' }],
    [NEW],
    [{ ...NEW, ML_PLATFORM: 'x86_64-linux' }],
    [{ ...NEW, ISABELLE_BUILD_OPTIONS: 'threads=2 ML_system_apple=false' }],
    [NEW, ['ML_system_64']],
    [NEW, ['ML_platform=arm64-linux']],
  ];
  expect(new Set(variants.map(variant => cacheOf(...variant))).size).toBe(variants.length);
  expect(cacheOf(NEW, [], 'ML_system_64 = "true"\n')).toBe(cacheOf(NEW, ['ML_system_64']));
  expect(cacheOf(NEW, ['threads=2'])).toBe(cacheOf(NEW));
});

test("tactics get more time, and a session's limit stays as the user set it", () => {
  const options = systemOptions(installation(), ['timeout_scale=2', 'timeout=60']);
  expect(buildOptions(options)).toEqual(expect.arrayContaining(['timeout_scale=8', 'timeout=15']));
  expect(buildOptions(new Map([['record_proofs', '0']]))).toContain('record_proofs=-1');
});

describe('the builds of a plan', () => {
  const session = (name, parent, rootDirectory = '/project') => ({
    name,
    original: { name, parent, rootDirectory },
    mentionsSorry: () => name === 'Top',
  });
  const PLAN = [session('Pure'), session('Top', 'Pure')];
  const isabelle = installation();
  let cache;
  beforeEach(() => {
    cache = new SessionCache(fresh(), isabelle, new Map());
  });

  function builds({
    flags = [],
    kind = 'private',
    plan = PLAN,
    limits = DEFAULT_HOOK_LIMITS,
  } = {}) {
    return new Builds(cache, plan, {
      pure: { kind, features: kind === 'private' ? FEATURES : [] },
      options: systemOptions(isabelle, flags),
      limits,
    });
  }
  const found = conditions => [...builds(conditions).kept.keys()];

  function publish(planned, conditions, more = {}) {
    const current = builds(conditions);
    return cache.publish(current.keyOf(planned), writeTree(fresh(), { 'stream.gz': '' }), {
      name: planned.name,
      parent: current.parentOf(planned)?.id ?? null,
      files: [],
      hasHeap: true,
      needsSorry: false,
      marks: {},
      ...more,
    });
  }

  test.each([
    [{ flags: ['threads=3', 'timeout_scale=2', 'quick_and_dirty'] }, ['Pure', 'Top']],
    [{ flags: ['show_types'] }, []],
    [{ flags: ['an_option_of_a_component=1'] }, []],
    [{ kind: 'stock' }, []],
    [{ plan: [PLAN[0], session('Top', 'Pure', '/other')] }, ['Pure']],
  ])('are found under %j: %j', (conditions, expected) => {
    for (const planned of PLAN) publish(planned);
    expect(found(conditions)).toEqual(expected);
  });

  test('in a stock Pure, quick_and_dirty makes another build of a session with a sorry', () => {
    for (const planned of PLAN) publish(planned, { kind: 'stock', flags: ['quick_and_dirty'] });
    expect(found({ kind: 'stock' })).toEqual(['Pure']);
  });

  test('one that met a limit is of no use under another', () => {
    publish(PLAN[0]);
    publish(PLAN[1], {}, { marks: { reprove: marksOf(DEFAULT_HOOK_LIMITS).reprove } });
    const other = { seconds: 1, megabytes: 1 };
    expect(found({ limits: { ...DEFAULT_HOOK_LIMITS, export: other } })).toEqual(['Pure', 'Top']);
    expect(found({ limits: { ...DEFAULT_HOOK_LIMITS, reprove: other } })).toEqual(['Pure']);
  });

  test('a new parent outdates its children, whose files stay while a run uses them', () => {
    const [, top] = PLAN.map(planned => publish(planned));
    const workspace = Workspace.inCache(isabelle, cache);
    workspace.link(top);
    publish(PLAN[0]);
    cache.prune();
    expect([found(), existsSync(top.stream)]).toEqual([['Pure'], true]);
    workspace.remove();
    cache.prune();
    expect([found(), existsSync(top.stream)]).toEqual([['Pure'], false]);
  });

  test('two projects on one ancestor do not wait for each other, and two runs of one do', async () => {
    publish(PLAN[0]);
    const waits = [];
    const { signal } = new AbortController();
    const [first, other, second] = [{}, { plan: [PLAN[0], session('Other', 'Pure')] }, {}].map(
      builds,
    );
    await first.lock(signal, name => waits.push(name));
    await other.lock(signal, name => waits.push(name));
    expect(waits).toEqual([]);
    await second.lock(signal, name => {
      waits.push(name);
      first.unlockAll();
    });
    expect(waits).toEqual(['Top']);
    for (const held of [other, second]) held.unlockAll();
  });
});

describe('a lock', () => {
  function leftBy(host, pid, secondsAgo) {
    const path = fresh();
    const time = new Date(Date.now() - 1000 * secondsAgo);
    symlinkSync(`${host} ${pid} token`, path);
    lutimesSync(path, time, time);
    return path;
  }

  test('stays with a suspended run, and is free once that is killed', async () => {
    const holder = spawn('sleep', ['600']);
    holder.kill('SIGSTOP');
    const path = leftBy(hostname(), holder.pid, 60);
    expect(Claim.take(path, 900)).toBeUndefined();
    holder.kill('SIGKILL');
    await once(holder, 'exit');
    expect(Claim.take(path, 900)).toBeInstanceOf(Claim);
  });

  test('of another machine is taken only after a long silence', () => {
    expect(Claim.take(leftBy('elsewhere', 1, 60), 900)).toBeUndefined();
    expect(Claim.take(leftBy('elsewhere', 1, 1000), 900)).toBeInstanceOf(Claim);
  });
});
