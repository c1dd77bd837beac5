// No output of an earlier run stands in for a later one, and no recording is lost.
import { lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { goodStream } from '../dashboard/support.js';
import { isacheck, scratchDirectory } from '../support/cli.js';
import { readJson, writeTree } from '../support/files.js';

const scratch = scratchDirectory();
const GOOD = goodStream().recording();
const NO_ISABELLE = ['check', 'FOL', '--isabelle', 'absent'];
const REPORTS = ['--json', 'out.json', '--junit=out.xml', '--html', 'out.html'];
let count = 0;

function place(files = {}) {
  const cwd = writeTree(join(scratch, String(count++)), { 'good.rec': GOOD, ...files });
  return {
    cwd,
    run: (...args) => isacheck(join(scratch, 'cache'), args, { cwd }),
    read: name => readFileSync(join(cwd, name)),
  };
}

describe('a recording', () => {
  test('is refused by audit and replay after a failed run, and is kept', async () => {
    const { cwd, run, read } = place();
    const failed = await run(...NO_ISABELLE, '--record', 'good.rec');
    expect(failed.stderr).toContain('the earlier recording is kept as good.rec.previous');
    await run(...NO_ISABELLE, '--record', 'good.rec');
    for (const command of ['audit', 'replay'])
      expect(await run(command, 'good.rec')).toMatchObject({
        exitCode: 2,
        stderr: expect.stringContaining('the run that made it failed'),
      });
    expect(readdirSync(cwd)).toEqual(['good.rec', 'good.rec.previous']);
    expect(read('good.rec.previous')).toEqual(GOOD);
  });

  test('is moved at a bad flag value too, from behind a link, and over nothing', async () => {
    const { cwd, run, read } = place({ 'good.rec.previous': 'mine' });
    symlinkSync('good.rec', join(cwd, 'link.rec'));
    await run('check', '--workers', 'many', '--record=link.rec');
    expect(lstatSync(join(cwd, 'link.rec')).isSymbolicLink()).toBe(true);
    expect(read('link.rec')).not.toEqual(GOOD);
    expect(String(read('good.rec.previous'))).toBe('mine');
    expect(read('good.rec.previous-2')).toEqual(GOOD);
  });

  test.each([
    ['replay', '--json', 'good.rec'],
    ['replay', '--record', 'good.rec'],
    ['check', '--record', 'good.rec', '--help'],
  ])('stays where it is after %s %s %s', async (...args) => {
    const { run, read } = place();
    await run(...args);
    expect(read('good.rec')).toEqual(GOOD);
  });
});

describe('reports', () => {
  const earlier = {};
  beforeAll(async () => {
    const { run, read } = place();
    await run('replay', 'good.rec', '--workers=1', ...REPORTS);
    await run('audit', 'good.rec', '--workers=1', '--json', 'audit.json');
    for (const name of ['out.json', 'out.xml', 'out.html', 'audit.json'])
      earlier[name] = read(name);
    expect(JSON.parse(earlier['audit.json']).passed).toBe(true);
  });

  test.each([
    ['replay', 'good.rec', '--scope', 'mine'],
    ['check', '--no-such-flag'],
    ['check', '--record', 'absent/my.rec'],
  ])('are incomplete after %s %s', async (...args) => {
    const { run, read } = place(earlier);
    expect((await run(...args, ...REPORTS)).exitCode).toBe(2);
    expect(JSON.parse(read('out.json'))).toMatchObject({ complete: false, theorems: [] });
    expect(String(read('out.xml'))).toContain('errors="1"');
    expect(String(read('out.html'))).toContain('<p id="fallback">Incomplete run');
  });

  test.each([
    [...NO_ISABELLE, '--audit-json'],
    ['check', '--allow', 'no rule', '--audit-json'],
    ['audit', 'good.rec', '--workers', '0', '--json'],
    ['grade', 'Task.thy', 'Answer.thy', '--timeout', 'soon', '--json'],
  ])('have not passed after %s %s %s', async (...args) => {
    const { cwd, run } = place(earlier);
    expect((await run(...args, 'audit.json')).exitCode).toBe(2);
    expect(readJson(join(cwd, 'audit.json'))).toMatchObject({ complete: false, passed: false });
  });
});
