// What earlier releases wrote. These files and bytes never change: a new format gets a new one beside them.
import { join } from 'node:path';
import { openDatabase } from '../../dist/daemon/cache/database.js';
import { ProofCache } from '../../dist/daemon/cache/proof-cache.js';
import { isacheck, ROOT, scratchDirectory } from '../support/cli.js';

const scratch = scratchDirectory();

test('a recording of version 1 gives all its verdicts', async () => {
  const { exitCode, stdout } = await isacheck(scratch, [
    'replay',
    '--no-cache',
    '--workers',
    '1',
    join(ROOT, 'test/formats/version-1.rec'),
  ]);
  expect(exitCode).toBe(1);
  expect(stdout).toContain('3 verified, 1 rejected, 1 oracle, 2 tainted, 1 unchecked');
});

test('a thin recording of version 2 finds its streams in the one of version 1', async () => {
  const [base, thin] = [1, 2].map(version => join(ROOT, `test/formats/version-${version}.rec`));
  const args = ['replay', '--no-cache', '--workers', '1', '--base', base, thin];
  const { exitCode, stdout } = await isacheck(scratch, args);
  expect(exitCode).toBe(1);
  expect(stdout).toContain('4 verified, 1 rejected, 1 oracle, 2 tainted, 1 unchecked');
});

test('an entry in a store of version 1 is found', async () => {
  const database = openDatabase(join(scratch, 'proofs-1.lmdb'));
  await database.put('a key', Buffer.from('AD1Fhia2kVT/["Pure.reflexive","Pure.symmetric"]'));
  await database.close();
  const store = new ProofCache(scratch);
  expect(store.get('a key')).toEqual(['Pure.reflexive', 'Pure.symmetric']);
  await store.close();
});
