import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ledger } from '../../dist/daemon/ledger/ledger.js';
import { Streams } from '../../dist/daemon/ledger/stream.js';
import { explain } from '../../dist/daemon/explain/explain.js';
import { reprovedOracles } from '../../dist/daemon/blame/blame.js';
import { Pool } from '../../dist/daemon/pool/pool.js';
import { decodeMessage, encodeMessage } from '../../dist/protocol/messages.js';
import { scratchDirectory } from '../support/cli.js';
import { A, addExplosion, IDENTITY } from '../support/samples.js';
import { sessionStream, writeSegment } from '../support/sessions.js';
import { appt, fv, imp, pAxm, pHyp, pLemma, prop } from '../support/trees.js';

const scratch = scratchDirectory();
const pool = new Pool(1);
afterAll(() => pool.close());

const citing = lemma => ({ proof: appt(pLemma(0), null), cites: [lemma] });

/** A library with each kind of entry, and a project on it. A long name makes a large snapshot. */
function sessions(axiom = A) {
  const library = sessionStream('Lib');
  const base = library.theory('Lib.Base', [0], { axioms: [['Lib.ax', axiom]] });
  const good = library.lemma(base, 'good', A, { proof: appt(pAxm('Lib.ax'), null) });
  library.fact(base, 'good', A, citing(good));
  const long = fv(`?${'x'.repeat(2 ** 20)}`, prop);
  library.lemma(base, 'long', imp(long, long), IDENTITY);
  const reproof = { oracle: 'eval', outcome: 'abandoned', reason: 'it is slow' };
  const gap = library.lemma(base, '', A, { oracle: 'eval', reproof });
  library.fact(base, 'wrong', A, { proof: pHyp(A) });
  library.fact(base, 'conditional', A, { proof: pHyp(A) }, [A]);
  library.fact(base, 'lost', A, { missing: 'no proof' });
  delete library.messages.at(-1).statement;
  const project = sessionStream('Own', library);
  const own = project.theory('Own.Top', [base]);
  project.fact(own, 'fine', A, citing(good));
  project.fact(own, 'spoilt', A, citing(gap));
  project.fact(project.theory('Own.Apart', [0]), 'stranger', A, citing(good));
  return [library, project];
}

const segmentsIn = (name, builders = sessions()) =>
  Promise.all(
    builders.map((builder, i) => writeSegment(join(scratch, name, `${i}.gz`), builder.frames())),
  );

/** All that a report, an audit or the dashboard can see. */
function contentOf(ledger) {
  return {
    theories: ledger.theories.map(({ name, key, trusted, message }) => [
      name,
      key,
      trusted,
      encodeMessage(message).toString('hex'),
    ]),
    entries: ledger.entries.map(entry => ({
      ...explain(entry),
      names: [entry.theory.name, entry.name, entry.key, entry.verdict, ...reprovedOracles(entry)],
      cites: entry.cites.map(cited => cited.place),
      outcome: JSON.stringify(entry.result.outcome),
      statement: Buffer.from(ledger.statementOf(entry) ?? []).toString('latin1'),
    })),
    facts: ledger.facts.map(fact => ({ ...fact, entry: fact.entry.place })),
  };
}

/** `checked` counts the jobs that reached a worker. */
async function restore(files, options = {}, workers = pool) {
  let checked = 0;
  const run = (log, chunks, jobs) => {
    checked += jobs.length;
    return workers.run(log, chunks, jobs);
  };
  const counting = { workers: 1, limits: workers.limits, run };
  const ledger = new Ledger(counting, { snapshots: true, ...options });
  const streams = new Streams(ledger);
  for (const file of files) await streams.restore(file);
  await ledger.settled();
  const verdicts = Object.fromEntries(ledger.facts.map(({ entry }) => [entry.name, entry.verdict]));
  return { ledger, checked, verdicts, content: contentOf(ledger) };
}

test.each([{}, { sharedCache: true }, { trust: ['Lib'] }])(
  'a restored session is what a checked one is, with %j',
  async options => {
    const files = await segmentsIn(`same${Object.keys(options)}`);
    const cold = await restore(files, options);
    expect(cold.verdicts).toMatchObject({ fine: 'verified', stranger: 'rejected' });
    const warm = await restore(files, options);
    expect(warm).toMatchObject({ checked: 0, content: cold.content });
    const proved = cold.ledger.entries.filter(({ result }) => result.outcome.status === 'proved');
    expect(warm.ledger.cachedCount).toBe(proved.length);

    await writeSegment(
      files[1],
      sessions()[1]
        .frames()
        .toSpliced(1, 0, encodeMessage({ type: 'sync' })),
    );
    expect(await restore(files, options)).toMatchObject({ checked: 5, content: cold.content });
  },
);

test('a snapshot is not used on another parent, under other trust, or without the cache', async () => {
  const files = await segmentsIn('bound');
  expect((await restore(files, { snapshots: false })).verdicts.spoilt).toBe('tainted');
  expect(existsSync(`${files[0]}.checked`)).toBe(false);
  expect((await restore(files, { trust: ['Lib'] })).verdicts.spoilt).toBe('verified');
  const { verdicts, checked } = await restore(files);
  expect(verdicts.spoilt).toBe('tainted');
  expect((await restore(files, { snapshots: false })).checked).toBe(checked);
  await writeSegment(files[0], sessions(imp(A, A))[0].frames());
  expect(await restore(files)).toMatchObject({ checked, verdicts: { fine: 'tainted' } });
});

test('a damaged snapshot or note is a miss, and one that cannot be written is no error', async () => {
  const files = await segmentsIn('damaged');
  const { content, checked } = await restore(files.slice(0, 1));
  const snapshot = `${files[0]}.checked`;
  const whole = readFileSync(snapshot);
  const flipped = at => Buffer.from(whole).fill(whole[at] ^ 1, at, at + 1);
  const places = [0, whole.length - 300, whole.length - 36, whole.length - 1];
  for (const bytes of [...places.map(flipped), whole.subarray(0, -1), Buffer.alloc(0)]) {
    writeFileSync(snapshot, bytes);
    expect(await restore(files.slice(0, 1))).toMatchObject({ content, checked });
  }
  writeFileSync(`${files[0]}.hash`, 'a'.repeat(64));
  expect(await restore(files.slice(0, 1))).toMatchObject({ content, checked: 0 });
  rmSync(snapshot);
  mkdirSync(snapshot);
  expect(await restore(files.slice(0, 1))).toMatchObject({ content, checked });
});

test('limits bind a snapshot only if one was reached', async () => {
  const [small, larger] = [16, 17].map(megabytes => new Pool(1, { seconds: 100, megabytes }));
  try {
    const files = await segmentsIn('limits', [addExplosion(sessionStream('Big'))]);
    const { checked } = await restore(files, {}, small);
    expect((await restore(files, {}, small)).checked).toBe(0);
    expect((await restore(files, {}, larger)).checked).toBe(checked);
    const modest = await segmentsIn('modest');
    await restore(modest);
    expect((await restore(modest, {}, small)).checked).toBe(0);
  } finally {
    await Promise.all([small.close(), larger.close()]);
  }
});

describe('a session that came in live', () => {
  async function archived(files) {
    const ledger = new Ledger(pool, { snapshots: true });
    const streams = new Streams(ledger);
    const archiving = sessions().map((builder, i) => {
      const [begin, ...rest] = builder.frames().map(decodeMessage);
      const stream = streams.open(begin);
      for (const message of rest) stream.accept(message);
      return streams.archive(stream.session, files[i]);
    });
    await Promise.all(archiving);
    return ledger;
  }

  test('leaves a snapshot, and gives up the memory of its statements', async () => {
    const files = await segmentsIn('live');
    const ledger = await archived(files);
    expect(ledger.log.chunks.reduce((sum, chunk) => sum + chunk.byteLength, 0)).toBeLessThan(
      2 ** 20,
    );
    expect(await restore(files)).toMatchObject({ checked: 0, content: contentOf(ledger) });
  });

  test('leaves none for a file that holds another stream', async () => {
    const files = await segmentsIn('replaced', sessions(imp(A, A)));
    await archived(files);
    expect((await restore(files)).verdicts).toMatchObject({ good: 'rejected', fine: 'tainted' });
  });
});
