// ROOT files, and the choice of sessions, with no Isabelle.
import { join } from 'node:path';
import fc from 'fast-check';
import { RunError } from '../../dist/daemon/base/errors.js';
import { Catalogue } from '../../dist/daemon/isabelle/sessions/catalogue.js';
import { planSessions } from '../../dist/daemon/isabelle/sessions/plan.js';
import { readRoot } from '../../dist/daemon/isabelle/sessions/root.js';
import { parseRoot } from './parse-root.js';
import { quote, tokenise } from '../../dist/daemon/isabelle/sessions/tokens.js';
import { checkIsabellePath } from '../../dist/daemon/isabelle/builds/session-cache.js';
import { tuningEnvironment } from '../../dist/daemon/isabelle/run/tuning.js';
import { scratchDirectory } from '../support/cli.js';
import { writeTree } from '../support/files.js';

const FULL = String.raw`(* a (* nested *) comment with session in it *)
chapter_definition Work (slow) description "Ours"
chapter Work
session "A-b" (main timing) in "some dir" = Pure + \<comment> \<open>session \<open>X\<close>\<close>
  description ‹theories›
  options [timeout = 300, document = "pdf", quick_and_dirty]
  sessions Other "Third-One"
  directories sub "sub/deep"
  theories One "sub/Two" (global)
  theories [condition = "X,Y"] "session"
  document_files (in "doc") "root.tex"
  export_files (in ".") [1] "*:**"
session Next = "A-b" +`;

test.each([
  ['LF', FULL],
  ['CRLF', FULL.replaceAll('\n', '\r\n')],
])('every part of a ROOT file is read, with %s', (_, source) => {
  const { sessions, chapters } = parseRoot(source, '/p/ROOT');
  expect(chapters).toEqual([['Work', ['slow']]]);
  expect(sessions).toMatchObject([
    {
      name: 'A-b',
      chapter: 'Work',
      groups: ['main', 'timing'],
      path: 'some dir',
      parent: 'Pure',
      rootDirectory: '/p',
      options: [
        { name: 'timeout', value: '300' },
        { name: 'document', value: 'pdf' },
        { name: 'quick_and_dirty' },
      ],
      imports: ['Other', 'Third-One'],
      directories: ['sub', 'sub/deep'],
      theoryGroups: [
        {
          options: [],
          theories: [
            { path: 'One', global: false },
            { path: 'sub/Two', global: true },
          ],
        },
        { options: [{ name: 'condition', value: 'X,Y' }], theories: [{ path: 'session' }] },
      ],
    },
    { name: 'Next', parent: 'A-b', theoryGroups: [] },
  ]);
});

test.each([
  ['session A = Pure\ntheories B', 'ROOT:2: "+" is expected, but "theories" is found'],
  ['session', 'ROOT:1: a name is expected, but the file ends'],
  ['\n\nsession "A', 'ROOT:3: a string is not closed'],
  ['(* session A', 'ROOT:1: a comment or cartouche is not closed'],
])('a fault is told with its line: %j', (source, message) => {
  expect(() => parseRoot(source, 'ROOT')).toThrow(message);
});

test.each([
  ['a string', 'session A = Pure + description "open\nsession B in "b" = Pure +', 'A'],
  ['a comment', 'session A = Pure + (* open\n  theories X\nsession B in "b" = Pure +', 'A'],
  ['a cartouche', 'session A = Pure + description ‹open\n session B in "b" = Pure +', 'A'],
  [
    'a string before a comment',
    'session A = "Pure +\n(*\nsession B = X +\n*)\nsession B in b = Pure +',
    'A',
  ],
  ['a name', 'session "A = Pure +\nsession B in b = Pure +', 'the entry at ROOT:1'],
  ['a comment at the head', '(* open\nsession B in b = Pure +', 'the entry at ROOT:1'],
  ['a misspelt keyword', 'sesion A = Pure + session B in b = Pure +', 'the entry at ROOT:1'],
  ['a chapter', 'chapter ( session B in b = Pure +', 'the entry at ROOT:1'],
])('a fault in %s spares the entries around it', (_, source, broken) => {
  const { sessions } = readRoot(`${source}\nsession C in "c" = B +`, 'ROOT');
  const faulty = sessions.filter(({ syntaxError }) => syntaxError !== undefined);
  expect(faulty.map(({ name }) => name)).toEqual([broken]);
  expect(sessions.slice(1)).toMatchObject([
    { name: 'B', path: 'b', place: `ROOT:${source.split('\n').length}` },
    { name: 'C', path: 'c', parent: 'B' },
  ]);
});

test('two missing quotes do not swallow the entry between them', () => {
  const source = 'session A in "a = Pure +\nsession B = Pure +\nsession C in "c = Pure +';
  const read = readRoot(source, 'ROOT').sessions.map(each => [each.name, !each.syntaxError]);
  expect(Object.fromEntries(read)).toEqual({ A: false, B: true, C: false });
});

test('any cut of a ROOT file is read or refused with a message', () => {
  for (let length = 0; length < FULL.length; length++) {
    try {
      parseRoot(FULL.slice(0, length), 'ROOT');
    } catch (error) {
      expect(error).toBeInstanceOf(RunError);
    }
  }
});

test('any text stays one token in a generated file', () => {
  const text = fc.string({
    unit: fc.constantFrom(
      '"',
      '\\',
      '\\<open>',
      '\\<alpha>',
      '065',
      '(*',
      ' ',
      'é',
      '\n',
      'session',
    ),
  });
  fc.assert(
    fc.property(
      text,
      given => void expect([...tokenise(quote(given), '')]).toMatchObject([{ text: given }]),
    ),
    { seed: 1, numRuns: 500 },
  );
});

test('a path that Isabelle cannot name is refused with the character', () => {
  expect(() => checkIsabellePath("/home/o'brien/work", 'Move it.')).toThrow(
    "it has the character '. Move it.",
  );
});

describe('planning', () => {
  const scratch = scratchDirectory();
  const header = (name, imports) => `theory ${name} (* imports No *) imports ${imports} begin end`;
  const FILES = {
    ROOT: 'session Pure = theories Pure (global)',
    ROOTS: '# ours\r\nwork\r\n',
    'work/ROOT':
      'session A (g) = Pure + theories Top Side session "B-1" in b = A + session C in c = Pure + sessions A',
    'work/Low.thy': header('Low', 'Pure'),
    'work/Top.thy': header('Top', 'Low'),
    'work/Side.thy': header('Side', '"A.Low"'),
  };
  let count = 0;

  function plan(selection, files = {}) {
    const home = writeTree(join(scratch, String(count++)), { ...FILES, ...files });
    const catalogue = new Catalogue(
      { home, userHome: home, components: [home], settings: new Map() },
      [],
      [],
    );
    return planSessions(catalogue, {
      sessions: [],
      all: false,
      groups: [],
      bases: [],
      excludedSessions: [],
      excludedGroups: [],
      ...selection,
    });
  }

  test.each([
    [{ sessions: ['B-1'] }, ['Pure', 'A', 'B-1']],
    [{ groups: ['g'] }, ['Pure', 'A']],
    [{ bases: ['A'] }, ['Pure', 'A', 'B-1', 'C']],
    [{ all: true, excludedSessions: ['B-1'] }, ['Pure', 'A', 'C']],
    [{ all: true, excludedGroups: ['g'] }, ['Pure']],
  ])('%j selects %j', (selection, names) => {
    expect(plan(selection).map(({ name }) => name)).toEqual(names);
  });

  test('a session with a bad entry is planned beside the others, after Pure', () => {
    const files = { 'work/ROOT': 'session Z = Nope + session Y = ( session A = Pure +' };
    expect(plan({ all: true }, files).map(({ name }) => name)).toEqual(['Pure', 'Z', 'Y', 'A']);
  });

  test('a theory brings only what it imports', () => {
    expect(plan({ sessions: ['A.Side'] })[1].groups).toMatchObject([
      { theories: ['A.Low', 'A.Side'] },
    ]);
  });

  test.each([
    ['Low options [context = Top]', ['A.Low', 'A.Side']],
    ['options Low', ['A.options', 'A.Low', 'A.Side']],
  ])('the options of a header are no imports: %s', (imports, theories) => {
    const files = {
      'work/Side.thy': header('Side', imports),
      'work/options.thy': header('options', 'Pure'),
    };
    expect(plan({ sessions: ['A.Side'] }, files)[1].groups[0].theories.toSorted()).toEqual(
      theories.toSorted(),
    );
  });

  test('a global theory that shares its name with a session is reached through its own session', () => {
    const files = {
      'work/ROOT': 'session A = Pure + theories Top (global) Side session Top in b = A +',
    };
    expect(plan({ sessions: ['A.Top'] }, files)[1].groups).toMatchObject([
      { theories: ['A.Low', 'Top'] },
    ]);
    expect(plan({ sessions: ['Top'] }, files).map(({ name }) => name)).toEqual([
      'Pure',
      'A',
      'Top',
    ]);
  });

  test('only a build of HOL asks for a large heap', () => {
    const mlOptions = planned =>
      tuningEnvironment(planned, { features: [{ name: 'small memory' }] }, 1).ISACHECK_ML_OPTIONS;
    expect(mlOptions(plan({ sessions: ['A'] }))).toBe('');
    const onHol = plan(
      { sessions: ['A'] },
      { 'work/ROOT': 'session HOL = Pure + session A in a = HOL +' },
    );
    expect(mlOptions(onHol)).toMatch(/^--minheap \d+ --gcpercent 50$/);
  });

  test.each([
    ['Did you mean B-1?', { sessions: ['b_1'] }],
    ['session A has no theory A.Absent', { sessions: ['A.Absent'] }],
    ['no session is selected', {}],
    ['its own ancestor', { sessions: ['A'] }, { 'work/ROOT': 'session A = B + session B = A +' }],
    ['ROOTS:2: ', {}, { 'work/ROOTS': '\nnope' }],
    [
      'It may be in an entry that cannot be read',
      { sessions: ['B'] },
      { 'work/ROOT': 'session A = Pure + sesion B = A +' },
    ],
    [
      '"session" is expected',
      { sessions: ['A'], excludedSessions: ['A'] },
      { 'work/ROOT': 'session A = Pure + sesion B = A +' },
    ],
    ['leads back to itself', {}, { 'work/ROOTS': '..' }],
    ['ROOT: Isabelle reads only UTF-8', {}, { 'work/ROOT': '\ufeffsession A = Pure +' }],
    [
      'ROOT: Isabelle reads only UTF-8',
      {},
      { 'work/ROOT': Buffer.from('\ufeffsession A = Pure +', 'utf16le') },
    ],
    ['ROOTS: Isabelle reads only UTF-8', {}, { ROOTS: Buffer.from('\ufeffwork', 'utf16le') }],
  ])('refused: %s', (cause, selection, files = {}) => {
    expect(() => plan(selection, files)).toThrow(cause);
  });
});
