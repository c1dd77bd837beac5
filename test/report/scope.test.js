import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Policy } from '../../dist/daemon/reliance/policy.js';
import { Audit } from '../../dist/daemon/audit/report.js';
import { Ownership } from '../../dist/daemon/status/ownership.js';
import { Pool } from '../../dist/daemon/pool/pool.js';
import { junitReport } from '../../dist/daemon/report/junit.js';
import { buildReport } from '../../dist/daemon/report/report.js';
import { exitStatus } from '../../dist/daemon/status/status.js';
import { terminalReport } from '../../dist/daemon/report/terminal.js';
import { encodeMessage } from '../../dist/protocol/messages.js';
import { encodeRecording } from '../../dist/protocol/recording.js';
import { isacheck, scratchDirectory } from '../support/cli.js';
import { readJson } from '../support/files.js';
import { checkFrames, StreamBuilder } from '../support/streams.js';
import { absP, fv, imp, pBound, prop } from '../support/trees.js';

const pool = new Pool(1);
afterAll(() => pool.close());
const directory = scratchDirectory();

const TRIVIAL = imp(fv('?A', prop), fv('?A', prop));
const PROOF = { proof: absP(null, pBound(0)) };
const SORRY = { oracle: 'Pure.skip_proof' };

/** The session Test imports a theory of the session Library, with so many gaps. */
function frames({ gaps = 0, fill = () => undefined, absent = [], imported }) {
  const stream = new StreamBuilder();
  const library = stream.theory('Library.L', [0]);
  stream.messages.at(-1).session = 'Library';
  for (let i = 0; i < gaps; i++) stream.fact(library, `L.gap${i}`, TRIVIAL, SORRY);
  const own = stream.theory('Test.T', [library]);
  stream.fact(own, 'T.fine', TRIVIAL, PROOF);
  fill(stream, own, library);
  const run = { type: 'run', selected: ['Test'], absent, ...(imported && { imported }) };
  return [...stream.frames(), Buffer.from(encodeMessage(run))];
}

const ledgerOf = async options => (await checkFrames(pool, frames(options))).ledger;
const reportOf = (ledger, criteria) => buildReport(ledger, undefined, undefined, criteria);
const absence = (cause, session = 'Test') => ({ theory: 'Gone', session, cause, reason: 'why' });

test("the selected sessions' findings come first, and a library's are cut short", async () => {
  const fill = (stream, own) => stream.fact(own, 'T.gap', TRIVIAL, SORRY);
  const report = reportOf(await ledgerOf({ gaps: 50, fill }));
  const lines = terminalReport(report, false).trimEnd().split('\n');
  expect(lines[0]).toContain('T.gap');
  expect(lines.filter(line => line.includes('L.gap'))).toHaveLength(10);
  expect(lines.at(-2)).toContain('40 more');
  const xml = junitReport(report);
  expect(xml.indexOf('T.gap')).toBeLessThan(xml.indexOf('L.gap'));
});

test("--scope selected leaves out a library's gap, but not what rests on it", async () => {
  const scope = 'selected';
  const unused = await ledgerOf({ gaps: 1 });
  expect(exitStatus(reportOf(unused))).toBe(1);
  expect(exitStatus(reportOf(unused, { scope }))).toBe(0);
  expect(reportOf(unused, { scope }).theorems.map(({ name }) => name)).toEqual(['T.fine']);
  expect(new Audit(unused, new Policy(), { criteria: { scope } }).report().passed).toBe(true);
  const fill = (stream, own, library) => {
    const cites = [stream.lemma(library, 'L.gap0', TRIVIAL, SORRY)];
    stream.fact(own, 'T.user', TRIVIAL, { ...PROOF, cites });
  };
  expect(exitStatus(reportOf(await ledgerOf({ gaps: 1, fill }), { scope }))).toBe(1);
});

describe("a theory that ML loads is the project's", () => {
  const criteria = { scope: 'selected' };
  const loading = (name, session, isImported) => (stream, own) => {
    const loaded = stream.theory(name, [own], { session });
    stream.fact(loaded, 'Loaded.gap', TRIVIAL, SORRY);
    if (isImported) stream.theory('Test.Importer', [loaded]);
  };

  test.each([
    ['without a qualifier', { fill: loading('Loaded', '', true) }],
    ['as a draft', { fill: loading('Draft.Loaded', 'Draft', true) }],
    ["under a library's qualifier", { fill: loading('Library.Loaded', 'Library') }],
    [
      'if no header asks for it, whatever imports it',
      { fill: loading('Library.Loaded', 'Library', true), imported: ['Library.L'] },
    ],
    [
      "under the name of a library's theory",
      { fill: loading('Library.L', 'Library'), imported: ['Library.L'] },
    ],
  ])('%s', async (_, options) => {
    const ledger = await ledgerOf(options);
    expect(reportOf(ledger, criteria).summary).toMatchObject({ verified: 1, oracle: 1 });
    expect(new Audit(ledger, new Policy(), { criteria }).report().passed).toBe(false);
  });

  test("and what the headers ask for stays a library's, but not in an answer's stream", async () => {
    const ledger = await ledgerOf({ gaps: 1, imported: ['Library.L'] });
    expect(exitStatus(reportOf(ledger, criteria))).toBe(0);
    expect(new Ownership(ledger, ['Test']).hasFact(ledger.facts[0])).toBe(true);
  });
});

test('a skipped theory of the selection fails the run unless that is allowed', async () => {
  const ledger = await ledgerOf({ absent: [absence('skipped')] });
  const outcome = criteria => {
    const report = reportOf(ledger, criteria);
    expect(report.skipped).toEqual([{ theory: 'Gone', reason: 'why' }]);
    expect(terminalReport(report, false)).toContain('Gone: skipped: why');
    const audit = new Audit(ledger, new Policy(), { criteria }).report();
    return [exitStatus(report), junitReport(report).includes('<error'), audit.passed];
  };
  expect(outcome({})).toEqual([1, true, false]);
  expect(outcome({ allowSkipped: true })).toEqual([0, false, true]);
  const elsewhere = reportOf(await ledgerOf({ absent: [absence('skipped', 'Library')] }));
  expect([elsewhere.skipped, exitStatus(elsewhere)]).toEqual([[], 0]);
});

test('a theory that was not built is named, and the run is incomplete', async () => {
  const report = reportOf(await ledgerOf({ absent: [absence('failed')] }));
  expect([report.notBuilt, exitStatus(report)]).toEqual([[{ theory: 'Gone', reason: 'why' }], 2]);
  expect(terminalReport(report, false)).toContain('Gone: not built: why');
});

test('the theories that wait for a failed one are counted, and that comes last', async () => {
  const victims = [...'ABCDE'].map(theory => ({ ...absence('failed'), theory }));
  const culprit = { ...absence('failed'), reason: 'it failed', file: 'Gone.thy', line: 7 };
  const report = reportOf(await ledgerOf({ absent: [culprit, ...victims] }));
  expect(report.notBuilt).toHaveLength(6);
  expect(terminalReport(report, false).split('\n').slice(2, 5)).toEqual([
    'C: not built: why',
    '… and 2 more theories for that reason, which --json lists',
    'Gone.thy:7: Gone: not built: it failed',
  ]);
});

test('a proof in the place of an oracle is marked, and a refuted oracle is loud', async () => {
  const fill = (stream, own) => {
    const attempts = { proved: PROOF, refuted: { oracle: 'eval' } };
    for (const [outcome, evidence] of Object.entries(attempts)) {
      const reproof = { oracle: 'eval', outcome, reason: '' };
      const cites = [stream.lemma(own, '', TRIVIAL, evidence)];
      stream.messages.at(-1).reproof = reproof;
      stream.fact(own, `T.${outcome}`, TRIVIAL, { ...PROOF, cites });
    }
  };
  const report = reportOf(await ledgerOf({ fill }));
  expect(report.theorems.map(({ reproved }) => reproved)).toEqual([undefined, ['eval'], undefined]);
  expect(terminalReport(report, false)).toMatch(/^Proved again.*: 1 .*\nREFUTED: T\.refuted/m);
});

test('what a failed run has built gets its audit, which does not pass', async () => {
  const [file, json] = ['failed.rec', 'failed.json'].map(name => join(directory, name));
  writeFileSync(file, encodeRecording(frames({ absent: [absence('failed')] })));
  const { exitCode, stderr } = await isacheck(directory, ['audit', file, '--json', json]);
  expect([exitCode, stderr]).toEqual([2, `isacheck: ${file}: theory Gone was not built`]);
  expect(readJson(json)).toMatchObject({
    complete: false,
    passed: false,
    theorems: [{ name: 'T.fine', passed: true }],
  });
});

test('replay takes the flags', async () => {
  const file = join(directory, 'scope.rec');
  writeFileSync(file, encodeRecording(frames({ gaps: 1, absent: [absence('skipped')] })));
  const args = ['replay', file, '--workers', '1', '--strict', '--allow-skipped', '--scope'];
  const status = async scope => (await isacheck(directory, [...args, scope])).exitCode;
  expect([await status('selected'), await status('mine')]).toEqual([0, 2]);
});
