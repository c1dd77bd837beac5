import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { checkNoneSkipped, parentFor } from '../../dist/daemon/grade/base.js';
import { firstError } from '../../dist/daemon/grade/build-log.js';
import { Sources } from '../../dist/daemon/grade/sources.js';
import { isabelleText } from '../../dist/daemon/grade/text.js';
import { Catalogue } from '../../dist/daemon/isabelle/sessions/catalogue.js';
import { parseHeader } from '../../dist/daemon/isabelle/sessions/header.js';
import { scratchDirectory } from '../support/cli.js';
import { theory, writeFiles } from './support.js';

const directory = scratchDirectory();
const at = path => join(directory, path);
const SYMBOLS = new Map([
  ['∀', String.raw`\<forall>`],
  ['¬', String.raw`\<not>`],
]);

writeFiles(directory, {
  'library/ROOT': `session Pure = theories Pure (global)
    session Logic in a = Pure + theories Main (global)
    session Sets in b = Pure + sessions Logic theories Sets (global)
    session "Logic-Library" in c = Logic + theories Bag`,
});
const catalogue = new Catalogue({ components: [at('library')], settings: new Map() }, [], []);
const read = (path, question) => new Sources(at(path), catalogue, SYMBOLS, question);

describe('the text of a theory', () => {
  const typed = 'lemma "¬ P"\r\n  sorry\r\n';
  test.each([
    ['UTF-8', Buffer.from(typed)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${typed}`)],
    ['UTF-16 LE with a mark', Buffer.from(`\ufeff${typed}`, 'utf16le')],
    ['UTF-16 BE without one', Buffer.from(typed, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(typed, 'latin1')],
    ['lines of an old Mac', Buffer.from(typed.replaceAll('\n', ''))],
    ['no-break spaces', Buffer.from(typed.replaceAll(' ', '\u00a0'))],
  ])('may come as %s', (_, bytes) => {
    expect(isabelleText(bytes, SYMBOLS)).toBe('lemma "\\<not> P"\n  sorry\n');
  });
});

test.each([
  ['Pure', 'Pure'],
  ['Main', 'Logic'],
  ['"Logic-Library.Bag"', 'Logic'],
  ['Main Sets', 'Sets'],
])('a lone task that imports %s stands on %s', (imports, session) => {
  writeFiles(directory, { 'lone.txt': theory('Task', imports, '') });
  expect(parentFor(catalogue, read('lone.txt'))).toBe(session);
});

describe('a lone answer', () => {
  writeFiles(directory, {
    'task/Task.thy': theory('Task', 'Defs', ''),
    'task/Defs.thy': theory('Defs', 'Main', 'ML_file "tool.ML"'),
    'task/tool.ML': '',
    'task/Solution.thy': theory('Solution', 'Defs', ''),
    'answers/Defs.thy': theory('Defs', 'Pure', ''),
    'answers/Neighbour.thy': theory('Neighbour', 'Main', ''),
  });
  const question = { sources: read('task/Task.thy'), theories: ['Task'] };
  const answer = text => {
    writeFiles(directory, { 'answers/mine.thy': text });
    return read('answers/mine.thy', question);
  };

  test('gets what it imports from the task, and the name of its theory', () => {
    const { files } = answer(`(* theory alice *)\n${theory('alice', 'Defs', 'text "alice"')}`);
    expect([...files.keys()].sort()).toEqual(['Defs.thy', 'Task.thy', 'tool.ML']);
    expect(files.get('Defs.thy').origin).toBe(at('task/Defs.thy'));
    expect(files.get('Task.thy').content).toBe(
      `(* theory alice *)\n${theory('"Task"', 'Defs', 'text "alice"')}`,
    );
  });

  test('may be alone in a directory', () => {
    writeFiles(directory, { 'bob/homework (1).thy': theory('bob', 'Defs', '') });
    expect([...read('bob', question).theories.keys()]).toEqual(['Sources.Defs', 'Sources.Task']);
  });

  test('keeps its name if it imports the task', () => {
    expect([...answer(theory('alice', 'Task', '')).theories.keys()].at(-1)).toBe('Sources.alice');
  });

  test.each(['Neighbour', 'Solution', '"../task/Solution"'])('cannot import %s', name => {
    expect(() => answer(theory('Task', name, ''))).toThrow('there is no theory');
  });

  test('cannot be written to another place by its name', () => {
    expect(() => answer(theory('"../x"', 'Main', ''))).toThrow('cannot be the name of a theory');
  });
});

describe('the theories of an answer take the names of those that they stand for', () => {
  const DEFS = 'datatype light = Red | Green | Amber  definition "go = Green"';
  const low = proof => `definition "c = Red" lemma low: "c = Red" ${proof}`;
  const high = proof => `definition "d = (c, go)" lemma high: "fst d = Red" ${proof}`;
  const TASK = {
    'Defs.thy': theory('Defs', 'Main', DEFS),
    'Low.thy': theory('Low', 'Defs', low('sorry')),
    'High.thy': theory('High', 'Low', high('sorry')),
  };
  const within = (home, files) => {
    writeFiles(at(home), files);
    return home;
  };
  const asked = ['Low', 'High'];
  const question = { sources: read(within('exam', TASK)), theories: asked };
  const HELP = theory('Help', 'Main', 'lemma help: True by simp');
  /** From each theory that is built to the answer's file, if it has one of its own. */
  const originsOf = ({ outlines, path }) =>
    Object.fromEntries(
      outlines
        .filter(({ file }) => file.origin.startsWith(path) && !/begin end$/.test(file.content))
        .map(({ name, file }) => [name, file.origin.slice(path.length + 1)]),
    );

  test.each([
    ['the first of two', { 'a.thy': theory('A', 'Defs', low('by simp')) }, { Low: 'a.thy' }],
    ['the second of two', { 'a.thy': theory('A', 'Low', high('by simp')) }, { High: 'a.thy' }],
    [
      'one named like its import',
      { 'a.thy': theory('Defs', 'Defs', low('oops')) },
      { Low: 'a.thy' },
    ],
    [
      'all, and a helper of its own',
      {
        'z.thy': theory('Z', 'Main', DEFS),
        'y.thy': theory('Y', 'Z Help', low('by simp')),
        'x.thy': theory('X', 'Y', high('by simp')),
        'help (1).thy': HELP,
      },
      { Defs: 'z.thy', Low: 'y.thy', High: 'x.thy', Help: 'help (1).thy' },
    ],
    [
      'one beside the untouched task',
      { ...TASK, 'Mine.thy': theory('Mine', 'Low', high('by simp')) },
      { Defs: 'Defs.thy', Low: 'Low.thy', High: 'Mine.thy' },
    ],
    [
      'one that a ROOT lists, among files that it does not',
      {
        ROOT: 'session S = Logic + directories sub theories "sub/Mine"',
        'High.thy': 'broken',
        'Old.thy': theory('Old', 'Low', high('sorry')),
        'sub/Mine.thy': theory('Other', 'Low', high('by simp')),
      },
      { High: 'sub/Mine.thy' },
    ],
    [
      'one in a directory within, with a helper below it',
      { 'zip/a.thy': theory('A', 'Defs "lib/Help"', low('oops')), 'zip/lib/Help.thy': HELP },
      { Low: 'zip/a.thy', Help: 'zip/lib/Help.thy' },
    ],
    ['none that imports the task', { 'a.thy': theory('A', 'High', high('oops')) }, { A: 'a.thy' }],
  ])('%s', (title, files, origins) => {
    const sources = read(within(title, files), question);
    expect(originsOf(sources)).toEqual(origins);
    for (const { name, file } of sources.outlines)
      expect(parseHeader(file.content, '').name).toBe(name);
  });

  test('for a recorded task, that is the last', () => {
    const files = { 'Help.thy': HELP, 'Mine.thy': theory('Mine', 'Help', '') };
    const sources = read(within('for recording', files), { theories: ['Task'] });
    expect(originsOf(sources)).toEqual({ Help: 'Help.thy', Task: 'Mine.thy' });
  });

  test('qualifiers follow only after an error about one', () => {
    const files = { 'a.thy': theory('sum', 'Defs', 'thm sum.c_def checksum.x List.sum.x') };
    const sources = read(within('qualifiers', files), question);
    expect(sources.followRenaming('Failed to finish proof')).toBe(false);
    expect(sources.followRenaming('Undefined fact: "sum.c_def"')).toBe(true);
    expect(sources.files.get('Low.thy').content).toContain('thm Low.c_def checksum.x List.sum.x');
  });

  test('two files of one theory are refused', () => {
    const twins = within('twins', { 'a.thy': HELP, 'b.thy': HELP });
    expect(() => read(twins, question)).toThrow(/theory Help is in .*a.thy too/);
  });
});

test.each([
  ['options [condition = "$X"]', ' '],
  ['options (* ] *) [\n"condition_proofs" = false,\nshow_types]', 'options ["show_types"]\n\n'],
  ['options[skip_proofs, record_proofs = 0]', ' '],
  ['(* options [condition = X] *)', '(* options [condition = X] *)'],
])('a header with %j is built regardless', (written, kept) => {
  const text = options => theory('T', `Main ${options}`, 'text "options [condition]"');
  writeFiles(directory, { 'conditional.thy': text(written) });
  expect(read('conditional.thy').files.get('T.thy').content).toBe(text(kept));
});

test('a task is refused if a theory that it needs from a library was skipped', () => {
  writeFiles(directory, {
    'library/c/Bag.thy': theory('Bag', 'Inner', ''),
    'library/c/Inner.thy': theory('Inner', 'Main', ''),
    'needy.thy': theory('T', '"Logic-Library.Bag"', ''),
  });
  const check = name => () =>
    checkNoneSkipped(catalogue, read('needy.thy'), [{ theory: name, reason: 'X is not set' }]);
  expect(check('Logic-Library.Inner')).toThrow('Logic-Library.Inner, which was not run');
  expect(check('Logic-Library.Other')).not.toThrow();
});

test.each([
  ['session A in ".." = Logic + theories T', 'outside the project'],
  ['session A in "/usr" = Logic + theories T', 'outside the project'],
  ['session A = Logic + directories "../task" theories Solution', 'outside the project'],
  ['session Logic = Pure + theories T', 'there is a session Logic already'],
  ['session A = Logic + theories U', 'there is no theory U'],
  ['session A = + theories T', 'is expected'],
])('the ROOT %s is refused', (root, reason) => {
  writeFiles(directory, { 'project/ROOT': root, 'project/T.thy': theory('T', 'Main', '') });
  expect(() => read('project', { theories: [] })).toThrow(reason);
});

test('a ROOTS file that leads outside is refused, and not passed over', () => {
  writeFiles(directory, { 'listing/ROOTS': '# libraries\n../library\n' });
  expect(() => read('listing')).toThrow('../library is no session directory within the project');
});

test('a huge file is not read', () => {
  writeFiles(directory, { 'huge/T.thy': readFileSync(at('task/Solution.thy')) });
  truncateSync(at('huge/T.thy'), 2 ** 33);
  expect(() => read('huge')).toThrow('more than 64 MB');
});

test('of a failed build, the first error counts', () => {
  const log = `Running it
*** Failed to load theory "S.B" (unresolved "S.A")
*** Undefined fact: "x" (line 5 of "A.thy")
*** At command "by" (line 4 of "A.thy")
*** Bad input (line 9 of "C.thy")`;
  expect(firstError(log, path => `mine/${path}`)).toMatchObject({
    message: 'Undefined fact: "x"',
    place: { file: 'mine/A.thy', line: 5 },
  });
});
