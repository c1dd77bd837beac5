import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { XMLParser } from 'fast-xml-parser';
import { Pool } from '../../dist/daemon/pool/pool.js';
import { junitReport } from '../../dist/daemon/report/junit.js';
import { hasColour, terminalReport } from '../../dist/daemon/report/terminal.js';
import { encodeRecording } from '../../dist/protocol/recording.js';
import { goodStream, MARKUP, markupStream, mixedStream } from '../dashboard/support.js';
import { isacheck, scratchDirectory } from '../support/cli.js';
import { checkFrames } from '../support/streams.js';

const pool = new Pool(1);
afterAll(() => pool.close());
const directory = scratchDirectory();
const run = (...args) =>
  isacheck(join(directory, 'cache'), [...args, '--workers', '1'], { cwd: directory });
const read = name => readFileSync(join(directory, name), 'utf8');
const reportOf = async (stream, options) =>
  (await checkFrames(pool, stream.frames(), options)).report;
const OUTPUTS = ['--json', 'out.json', '--junit', 'out.xml', '--html', 'out.html'];

/** It throws if the XML is not well-formed. */
function parseJunit(xml) {
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    htmlEntities: true,
    isArray: name => ['testsuite', 'testcase'].includes(name),
  });
  const { testsuites } = parser.parse(xml, true);
  return { ...testsuites, cases: testsuites.testsuite.flatMap(suite => suite.testcase) };
}

function expectIncompleteOutputs() {
  expect(JSON.parse(read('out.json')).complete).toBe(false);
  const { errors, cases } = parseJunit(read('out.xml'));
  expect([errors, cases[0].error.type]).toEqual(['1', 'incomplete']);
  expect(read('out.html')).toContain('<p id="fallback">Incomplete run');
}

test('JUnit has a case for each theorem, which passes only if it is verified', async () => {
  const junit = parseJunit(junitReport(await reportOf(mixedStream())));
  expect(junit).toMatchObject({ tests: '9', failures: '4', errors: '1' });
  expect(junit.testsuite.find(({ name }) => name === 'Faulty')).toMatchObject({
    tests: '6',
    failures: '4',
    errors: '1',
  });
  expect(
    Object.fromEntries(
      junit.cases.map(({ name, failure, error }) => [name, (failure ?? error)?.type ?? 'pass']),
    ),
  ).toEqual({
    'the run is complete': 'pass',
    'Left.by_axiom': 'pass',
    'Right.by_axiom': 'pass',
    'Faulty.good': 'pass',
    'Faulty.wrong': 'rejected',
    'Faulty.near': 'tainted',
    'Faulty.far': 'tainted',
    'Faulty.gap': 'oracle',
    'Faulty.lost': 'unchecked',
  });
  expect(junit.cases.find(({ name }) => name === 'Faulty.wrong')).toMatchObject({
    classname: 'Faulty',
    file: 'Test.thy',
    line: '3',
  });
});

test('JUnit fails for an unnamed theorem, and says what was assumed', async () => {
  const stream = mixedStream();
  for (const message of stream.messages) if (message.type === 'fact') message.unnamed = true;
  expect(parseJunit(junitReport(await reportOf(stream))).failures).toBe('4');
  expect(
    parseJunit(junitReport(await reportOf(goodStream(), { trust: ['Test'] }))).cases[0][
      'system-out'
    ],
  ).toBe('Assumed and not checked: session Test');
});

test('text from the stream stays text in JUnit and in the terminal', async () => {
  const report = await reportOf(markupStream());
  const xml = junitReport(report);
  expect(xml.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}\uffff]|<img/u);
  expect(parseJunit(xml).cases[1].name).toBe(`${MARKUP}\\u{0}\\u{a}\\u{1b}[2J\\u{202e}\\u{ffff}`);
  expect(terminalReport(report, false).split(/\p{Cc}/u)).toHaveLength(4);
});

test('colour needs a terminal, and NO_COLOR turns it off', () => {
  const { env } = process;
  const withEnvironment = (variables, isTTY) => {
    process.env = variables;
    return hasColour({ isTTY });
  };
  try {
    const results = [
      [{}, true],
      [{ NO_COLOR: '' }, true],
      [{ NO_COLOR: '1' }, true],
      [{ TERM: 'dumb' }, true],
      [{}, false],
    ].map(args => withEnvironment(...args));
    expect(results).toEqual([true, true, false, false, false]);
  } finally {
    process.env = env;
  }
});

describe('the command', () => {
  beforeAll(() => {
    writeFileSync(join(directory, 'good.rec'), goodStream().recording());
    writeFileSync(join(directory, 'mixed.rec'), mixedStream().recording());
    writeFileSync(join(directory, 'cut.rec'), encodeRecording(goodStream().frames().slice(0, -1)));
  });

  test('without a terminal, prints only diagnostics and the summary', async () => {
    const { exitCode, stdout, stderr } = await run('replay', 'mixed.rec');
    const lines = stdout.split('\n').filter(line => !line.startsWith('    '));
    expect([exitCode, stderr, lines.pop()]).toEqual([
      1,
      '',
      '3 verified, 1 rejected, 1 oracle, 2 tainted, 1 unchecked',
    ]);
    expect(lines).toEqual([
      ...Array(5).fill(expect.stringMatching(/^Test\.thy:\d+: \w+: Faulty\.\w+: /)),
      ...Array(2).fill(expect.stringMatching(/^Test\.thy:\d+: note: \w+\.by_axiom: /)),
      expect.stringMatching(/^2 theorems rest on the plain axiom c_holds/),
    ]);
  });

  test('a cut-off run is incomplete in every report, though all that it reached is verified', async () => {
    expect((await run('replay', 'cut.rec', ...OUTPUTS)).exitCode).toBe(2);
    expect(JSON.parse(read('out.json')).summary.verified).toBe(1);
    expectIncompleteOutputs();
  });

  test('a run that fails before its work leaves no earlier pass behind', async () => {
    expect(await run('replay', 'good.rec', ...OUTPUTS)).toMatchObject({
      exitCode: 0,
      stdout: '1 verified',
      stderr: '',
    });
    expect(parseJunit(read('out.xml'))).toMatchObject({ tests: '2', failures: '0', errors: '0' });
    expect((await run('check', 'FOL', '--isabelle', 'absent', ...OUTPUTS)).exitCode).toBe(2);
    expectIncompleteOutputs();
  });

  test('a report never overwrites the recording, also under another name', async () => {
    symlinkSync('good.rec', join(directory, 'link.html'));
    expect(await run('replay', 'good.rec', '--html', 'link.html')).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('named twice'),
    });
    expect(readFileSync(join(directory, 'good.rec')).equals(goodStream().recording())).toBe(true);
  });

  test.each([
    ['', 'is empty'],
    ['absent/out.xml', 'cannot be written'],
  ])('--junit "%s" is refused before the work', async (file, message) => {
    expect(await run('replay', 'good.rec', '--junit', file)).toMatchObject({
      exitCode: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});
