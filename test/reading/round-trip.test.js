// No two statements read alike: a parser gets each one back from its reading alone.
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { statementsIn } from '../../dist/scripts/reading/statements.js';
import { auditor } from '../audit/support.js';
import { ROOT } from '../support/cli.js';
import { Generator } from './generate.js';
import { readerOf, roundTrips } from './support.js';

const SEEDS = Number(process.env.ISACHECK_TEST_READING_SEEDS ?? 4);
const RECORDINGS = process.env.ISACHECK_TEST_RECORDINGS?.split(':') ?? [];
if (RECORDINGS.length === 0)
  process.stderr.write(
    'Skipped, because ISACHECK_TEST_RECORDINGS is not set: reading back the statements of FOL, ZF and HOL\n',
  );
jest.setTimeout(30 * 60_000);
const { ledgerOf } = auditor();

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))('generated theory %i', async seed => {
  const ledger = await ledgerOf(new Generator(`reading ${seed}`).stream(150));
  expect(ledger.facts.filter(({ entry }) => entry.verdict === 'rejected')).toEqual([]);
  const reader = readerOf(ledger, { trustsSigns: seed % 4 > 0 });
  const options = { allVariables: seed % 3 === 1, exactNames: seed % 5 === 2 };
  expect(roundTrips(reader, ledger.facts, options)).toEqual([]);
});

test.each([join(ROOT, 'examples/examples.rec'), ...RECORDINGS])('%s', async file => {
  const ledger = await statementsIn(file);
  expect(ledger.facts.length).toBeGreaterThan(0);
  expect(roundTrips(readerOf(ledger), ledger.facts).slice(0, 20)).toEqual([]);
});
