// The short listing and the referee's page.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { CHROMIUM, describeWithChromium } from '../dashboard/support.js';
import { isacheck, scratchDirectory } from '../support/cli.js';
import { StreamBuilder } from '../support/streams.js';
import { absP, ct, eq, fv, imp, pAxm, pBound, prop } from '../support/trees.js';

const directory = scratchDirectory();
const at = name => join(directory, name);
const audit = (...args) =>
  isacheck(at('cache'), ['audit', 'project.rec', ...args, '--workers', '1'], { cwd: directory });
const MARKUP = 'T.<img src=x onerror=alert(1)>';

beforeAll(() => {
  const stream = new StreamBuilder();
  const [outer, inner, odd] = ['T.outer', 'T.inner', MARKUP].map(name => ct(name, prop));
  const theory = stream.theory('Test.T', [0], {
    constants: ['T.outer', 'T.inner', MARKUP].map(name => [name, prop]),
    axioms: [
      ['T.outer_def', eq(prop, outer, imp(inner, inner))],
      ['T.wish', odd],
    ],
  });
  const identity = { proof: absP(null, pBound(0)) };
  stream.fact(theory, 'T.main', imp(outer, outer), identity);
  for (let i = 0; i < 100; i++) {
    stream.fact(theory, `T.good${i}`, imp(fv('?A', prop), fv('?A', prop)), identity);
    stream.fact(theory, `T.bad${i}`, odd, { proof: pAxm('T.wish') });
  }
  writeFileSync(at('project.rec'), stream.recording());
});

test('a whole project has its failures first, and then counts', async () => {
  const { exitCode, stdout } = await audit();
  const lines = stdout.split('\n');
  expect(exitCode).toBe(1);
  expect(lines[0]).toBe('FAIL T.bad0 (verified) at Test.thy:3');
  expect(lines.length).toBeLessThan(100);
  expect(stdout).toContain('… and 88 more failures (--all lists them)');
  expect(stdout).toMatch(/^ +100 {2}axiom T\.wish$/m);
  expect(stdout).toMatch(/^ +101 {2}Test$/m);
});

test('--all --verbatim lists every theorem as it is stored, and the JSON has both spellings', async () => {
  const { stdout } = await audit('--all', '--verbatim', '--json', 'audit.json');
  expect(stdout).toMatch(/^pass T\.main \(verified\)\n {2}T\.outer ⟹ T\.outer\n/);
  expect(stdout.match(/^(pass|FAIL) /gm)).toHaveLength(201);
  expect(JSON.parse(readFileSync(at('audit.json'), 'utf8')).theorems[0]).toMatchObject({
    statement: 'T.outer ⟹ T.outer',
    reading: 'outer ⟹ outer',
  });
});

test('a failed run leaves no earlier page in place', async () => {
  writeFileSync(at('old.html'), 'Passed.');
  expect((await audit('T.absent', '--html', 'old.html')).exitCode).toBe(2);
  expect(readFileSync(at('old.html'), 'utf8')).toContain('There is no audit.');
});

describeWithChromium("the referee's page", () => {
  test('links each name to its definition, says what is assumed, and keeps text as text', async () => {
    const { stdout } = await audit('T.main', 'T.bad0', '--allow', 'T.wish', '--html', 'page.html');
    expect(stdout).toContain('  outer :: prop, defined by\n    outer ≡ (inner ⟹ inner)\n');
    const browser = await chromium.launch({
      executablePath: CHROMIUM,
      args: ['--disable-gpu', '--disable-quic', '--disable-background-networking'],
    });
    try {
      const page = await browser.newPage();
      const complaints = [];
      page.on('console', message => complaints.push(message.text()));
      await page.goto(pathToFileURL(at('page.html')).href);
      await page.locator('.statement a', { hasText: 'outer' }).first().click();
      expect(await page.locator(':target').innerText()).toContain('outer ≡ (inner ⟹ inner)');
      await page.locator(':target a', { hasText: 'inner' }).first().click();
      expect(await page.locator(':target').innerText()).toContain('has no definition');
      expect(await page.locator('article', { hasText: 'T.bad0' }).innerText()).toContain(
        `Assumes the axiom T.wish: const‹${MARKUP}›`,
      );
      const targets = await page.$$eval('a', links => links.map(link => link.hash));
      for (const target of new Set(targets)) expect(await page.locator(target).count()).toBe(1);
      expect(await page.locator('img, script').count()).toBe(0);
      expect(complaints).toEqual([]);
    } finally {
      await browser.close();
    }
  });
});
