// A bad ROOT entry stops its own session and those that need it, and no other.
import { join } from 'node:path';
import { execa } from 'execa';
import { Catalogue } from '../../dist/daemon/isabelle/sessions/catalogue.js';
import { faultOf, soundRoot } from '../../dist/daemon/isabelle/run/faults.js';
import { inspectIsabelle } from '../../dist/daemon/isabelle/sessions/installation.js';
import { describeWithIsabelle, scratchDirectory } from '../support/cli.js';
import { writeTree } from '../support/files.js';
import { FAULTY, project, SOUND } from './entries.js';

const NOTHING = { sessions: [], groups: [], bases: [], excludedSessions: [], excludedGroups: [] };

describeWithIsabelle('the faults of sessions', () => {
  const scratch = scratchDirectory();
  let count = 0;
  let isabelle;
  beforeAll(async () => {
    isabelle = await inspectIsabelle();
  });

  const write = files => writeTree(join(scratch, String(count++)), files);
  const open = files => new Catalogue(isabelle, [], [write(files)]);
  const faultIn = (catalogue, name) => faultOf(catalogue, { original: catalogue.get(name) });

  test.each(SOUND.map(([title, entry, files]) => [title, project(entry, files)]))(
    'sound: %s',
    (_, files) => expect(faultIn(open(files), 'S')).toBeUndefined(),
  );

  test.each(FAULTY.map(([message, entry, files]) => [message, project(entry, files)]))(
    'faulty: %s',
    (message, files) => {
      const catalogue = open(files);
      expect(faultIn(catalogue, 'S')).toContain(message);
      expect(faultIn(catalogue, 'Fine')).toBeUndefined();
      expect(catalogue.select(NOTHING)).toEqual(['Fine', 'S']);
      expect(catalogue.chain('S')[0].name).toBe('Pure');
    },
  );

  test.each(['options [nope]', 'theories Nope', 'theories ('])(
    'children and importers share the fault of %s',
    entry => {
      const users = 'session Child in c = S + session User in u = Pure + sessions Child';
      const catalogue = open(project(`${entry} ${users}`, { 'c/x': '', 'u/x': '' }));
      const expected = `it needs session S: ${faultIn(catalogue, 'S')}`;
      expect([faultIn(catalogue, 'Child'), faultIn(catalogue, 'User')]).toEqual([
        expected,
        expected,
      ]);
    },
  );

  test("a session with the name of one of Isabelle's is not taken for that one", () => {
    expect(faultIn(open(project('session FOL in s = Pure +')), 'FOL')).toContain('defined twice');
  });

  test('no session of the distribution has one, but for LaTeX styles that are not installed', () => {
    const catalogue = new Catalogue(isabelle, [], []);
    const faults = [...catalogue.sessions.keys()].map(name => faultIn(catalogue, name));
    expect(faults.length).toBeGreaterThan(100);
    expect(faults.filter(fault => fault && !/\$ISABELLE_\w+_HOME/.test(fault))).toEqual([]);
  });

  test('Isabelle reads the sound entries of a project that has every fault', async () => {
    const directories = [...SOUND, ...FAULTY].map(([, entry, files], index) => {
      const renamed = Object.entries(project(entry, files)).map(([path, text]) => [
        path,
        typeof text === 'string' ? text.replace(/\b(S|Fine)\b/g, `$1${index}`) : text,
      ]);
      return write(Object.fromEntries(renamed));
    });
    const catalogue = new Catalogue(isabelle, [], directories);
    const sound = catalogue.select(NOTHING).filter(name => !faultIn(catalogue, name));
    expect(sound).toHaveLength(2 * SOUND.length + FAULTY.length);
    const root = write({ ROOT: soundRoot(catalogue) });
    const { all } = await execa(isabelle.executable, ['build', '-n', '-v', '-d', root, ...sound], {
      all: true,
      reject: false,
      env: { USER_HOME: write({ empty: '' }) },
    });
    expect(all).not.toContain('***');
    for (const name of sound) expect(all).toContain(`Session Unsorted/${name}\n`);
  }, 180_000);
});
