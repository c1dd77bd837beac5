import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { jest } from '@jest/globals';
import { execa } from 'execa';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import { findIsabelle } from '../../dist/daemon/isabelle/sessions/installation.js';
import { describeWithIsabelle, scratchDirectory } from '../support/cli.js';
import { furnish, privateEnvironment, startDaemon, writeFiles } from './support.js';

jest.setTimeout(300_000);

const theory = proof => `theory Edited imports Isacheck begin
lemma base: "x \\<equiv> x" ${proof}
lemma top: "y \\<equiv> y" by (rule base)
check_proof top
end
`;

describeWithIsabelle('through the language server of Isabelle/VSCode', () => {
  const directory = scratchDirectory();
  const env = privateEnvironment(directory);
  const uri = pathToFileURL(join(directory, 'Edited.thy')).href;
  let daemon, server, connection;

  /** Isabelle publishes all the errors of a file at each change. This waits for the list that is meant. */
  function diagnostics(isFinal) {
    return new Promise(resolve =>
      connection.onNotification('textDocument/publishDiagnostics', published => {
        const found = published.diagnostics
          .filter(({ message }) => message.startsWith('isacheck'))
          .map(({ range, message }) => ({ line: range.start.line + 1, message }));
        if (published.uri === uri && isFinal(found)) resolve(found);
      }),
    );
  }

  beforeAll(async () => {
    writeFiles(directory, { 'Edited.thy': '' });
    await furnish(env);
    daemon = await startDaemon(env);
    const options = [
      'record_proofs=2',
      'vscode_caret_perspective=0',
      'editor_consolidate_delay=0.1',
    ].flatMap(option => ['-o', option]);
    server = execa(findIsabelle(), ['vscode_server', '-l', 'Pure', ...options], {
      env,
      buffer: false,
      reject: false,
    });
    connection = createMessageConnection(server.stdout, server.stdin);
    connection.listen();
    await connection.sendRequest('initialize', { capabilities: {} });
  });
  afterAll(async () => {
    await connection.sendRequest('shutdown');
    await connection.sendNotification('exit');
    await Promise.all([server, daemon.stop()]);
    connection.dispose();
  });

  test('errors stand at check_proof and at the end, and go away when the proof is mended', async () => {
    const faults = diagnostics(found => found.length === 2);
    await connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId: 'isabelle', version: 1, text: theory('sorry') },
    });
    expect(await faults).toEqual([
      { line: 4, message: expect.stringMatching(/tainted: Edited.top.*rests on\s+Edited.base/s) },
      {
        line: 5,
        message: expect.stringMatching(/1 oracle, 1 tainted\s+isacheck: oracle: Edited.base/),
      },
    ]);

    const mended = diagnostics(
      found => found.length === 1 && found[0].message.includes('Edited.other'),
    );
    const text = theory('by (rule reflexive) lemma other: "PROP A" sorry');
    await connection.sendNotification('textDocument/didChange', {
      textDocument: { uri, version: 2 },
      contentChanges: [{ text }],
    });
    expect(await mended).toEqual([
      { line: 5, message: expect.stringMatching(/: 2 verified, 1 oracle\s/) },
    ]);
  });
});
