import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { Pool } from '../../dist/daemon/pool/pool.js';
import { ProofCache } from '../../dist/daemon/cache/proof-cache.js';
import { encodeMessage } from '../../dist/protocol/messages.js';
import { scratchDirectory } from '../support/cli.js';
import { lastReply, startDaemon } from '../support/daemon.js';
import { until } from '../support/files.js';
import { A, goodStream } from '../support/samples.js';
import { StreamBuilder } from '../support/streams.js';
import { appt, pAxm, pLemma } from '../support/trees.js';

const scratch = scratchDirectory();
const pool = new Pool(1);
const store = new ProofCache(scratch);
const { daemon, clients } = await startDaemon(pool, {
  cache: store,
  onRequest: (_, response) => response.end(),
});
afterAll(() => Promise.all([daemon.close(), pool.close(), store.close()]));

async function status(headers, path = '/stream') {
  const sent = request({ host: '127.0.0.1', port: daemon.port, path, headers, agent: false }).end();
  const [response] = await Promise.race([once(sent, 'response'), once(sent, 'upgrade')]);
  response.socket.destroy();
  return response.statusCode;
}

const UPGRADE = {
  connection: 'Upgrade',
  upgrade: 'websocket',
  'sec-websocket-version': '13',
  'sec-websocket-key': Buffer.alloc(16).toString('base64'),
};
const authorization = `Bearer ${daemon.token}`;

test.each([
  ['the token', { authorization }, 101],
  ['the token and the name localhost', { authorization, host: `localhost:${daemon.port}` }, 101],
  ['no token', {}, 401],
  ['a part of the token', { authorization: authorization.slice(0, -1) }, 401],
  ['another token', { authorization: `Bearer ${'0'.repeat(64)}` }, 401],
  ['a foreign Origin', { authorization, origin: 'https://page.example' }, 403],
  ['the Origin of a file', { authorization, origin: 'null' }, 403],
  ['its own Origin', { authorization, origin: `http://${daemon.host}` }, 403],
  ['a rebound Host', { authorization, host: `page.example:${daemon.port}` }, 403],
])('a handshake with %s', async (_, headers, expected) => {
  expect(await status({ ...UPGRADE, ...headers })).toBe(expected);
});

test('the token is not taken from the URL of a stream', async () => {
  expect(await status(UPGRADE, `/stream?token=${daemon.token}`)).toBe(401);
});

test.each([
  ['no Origin', {}, 200],
  ['its own Origin', { origin: `http://${daemon.host}` }, 200],
  ['a foreign Origin', { origin: 'https://page.example' }, 403],
  ['a rebound Host', { host: `page.example:${daemon.port}` }, 403],
])('a plain request with %s', async (_, headers, expected) => {
  expect(await status(headers, '/')).toBe(expected);
});

test('it listens on loopback, and only its owner can read the address file', async () => {
  const file = join(scratch, 'address');
  await daemon.writeAddress(file);
  expect(daemon.http.address().address).toBe('127.0.0.1');
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(readFileSync(file, 'utf8')).toMatch(/^127\.0\.0\.1:\d+\n[0-9a-f]{64}\n$/);
});

describe('after a client has declared that everything holds, another client', () => {
  const byAxiom = { proof: appt(pAxm('everything'), null) };
  function stream(axioms) {
    const builder = new StreamBuilder();
    const own = builder.theory('Same', [0], { axioms });
    builder.lemma(own, 'all', A, byAxiom);
    builder.fact(own, 'all', A, byAxiom);
    return builder.frames();
  }

  beforeAll(async () => {
    expect((await lastReply(daemon, stream([['everything', A]]))).facts).toMatchObject([
      { verdict: 'verified' },
    ]);
    await until(() => store.get(clients.at(-1).ledger.facts[0].entry.key));
  });

  test('has neither its axiom nor its cached proof', async () => {
    expect((await lastReply(daemon, stream([]))).facts).toMatchObject([{ verdict: 'rejected' }]);
  });

  test('cannot cite its lemma', async () => {
    const builder = new StreamBuilder();
    builder.fact(0, 'all', A, { proof: appt(pLemma(0), null), cites: [0] });
    expect(await lastReply(daemon, builder.frames())).toMatchObject({
      type: 'error',
      message: expect.stringContaining('not an earlier one'),
    });
  });

  test('cannot continue its session', async () => {
    const begin = encodeMessage({ ...goodStream().messages[0], session: 'Child', parent: 'Test' });
    expect(await lastReply(daemon, [begin])).toMatchObject({
      type: 'error',
      message: expect.stringContaining('has not been sent'),
    });
  });
});
