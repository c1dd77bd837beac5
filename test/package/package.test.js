import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { ROOT, scratchDirectory } from '../support/cli.js';

const readJson = file => JSON.parse(readFileSync(join(ROOT, file), 'utf8'));
const manifest = readJson('package.json');
const project = scratchDirectory();
const installed = join(project, 'node_modules/isacheck');
const node = (...args) =>
  execa(process.execPath, args, {
    cwd: project,
    reject: false,
    env: { ISACHECK_CACHE: join(project, 'cache') },
  });
let packed;

// A project that has the files which npm would pack, and only the declared dependencies.
beforeAll(async () => {
  const { stdout } = await execa('npm', ['pack', '--dry-run', '--json', '--ignore-scripts'], {
    cwd: ROOT,
  });
  packed = Object.values(JSON.parse(stdout))[0].files.map(({ path }) => path);
  for (const path of packed) cpSync(join(ROOT, path), join(installed, path));
  for (const name of [...Object.keys(manifest.dependencies), '@types/node']) {
    const link = join(project, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), link);
  }
});

test('the package holds the whole hook and the licence, and no tests or sources', () => {
  const hook = readdirSync(join(ROOT, 'glue-sml'), { recursive: true })
    .filter(file => /\.(ML|thy)$/.test(file))
    .map(file => `glue-sml/${file}`);
  expect(packed).toEqual(
    expect.arrayContaining([...hook, 'glue-sml/ROOT', 'glue-sml/etc/settings', 'LICENSE']),
  );
  const formal = readdirSync(join(ROOT, 'formal')).filter(file => /^ROOT$|\.(ML|thy)$/.test(file));
  expect(packed).toEqual(expect.arrayContaining(formal.map(file => `formal/${file}`)));
  expect(packed.filter(path => /^(test|scripts|dist\/scripts)\/|(?<!\.d)\.ts$/.test(path))).toEqual(
    [],
  );
});

test('the packed command replays a recording and writes its page', async () => {
  const recording = join(installed, 'examples/examples.rec');
  const { stdout, stderr } = await node(
    join(installed, manifest.bin.isacheck),
    'replay',
    recording,
    '--workers',
    '1',
    '--html',
    'out.html',
  );
  expect([stdout, stderr]).toEqual([expect.stringMatching(/[1-9]\d* verified/), '']);
  expect(readFileSync(join(project, 'out.html'), 'utf8')).toContain('#headline');
});

test('the example runs against the packed library', async () => {
  const { stdout, stderr } = await node(join(installed, 'examples/library.js'));
  expect([stderr, ...stdout.split('\n')]).toEqual([
    '',
    'A ≡ A is proved from Pure.reflexive',
    'A ≡ B is rejected: rule check-proof needs that the proof proves the statement',
  ]);
});

test('the library is typed: a type is refused where a term belongs', async () => {
  writeFileSync(
    join(project, 'use.mts'),
    `
    import { PureStore } from 'isacheck/kernel';
    import { decodeMessage } from 'isacheck/protocol';
    const store = new PureStore();
    store.imp(store.prop, store.bv(0));
    decodeMessage(new Uint8Array()).type === 'theorem';
  `,
  );
  const { stdout } = await node(
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    'use.mts',
  );
  expect(stdout.match(/^\S+: error TS\d+/gm)).toEqual([
    'use.mts(5,15): error TS2345',
    'use.mts(6,5): error TS2367',
  ]);
});

test('the lock file agrees with package.json and names no registry', () => {
  const { packages } = readJson('package-lock.json');
  expect([packages[''].dependencies, packages[''].devDependencies]).toEqual([
    manifest.dependencies,
    manifest.devDependencies,
  ]);
  expect(Object.keys(packages).filter(path => packages[path].resolved)).toEqual([]);
});
