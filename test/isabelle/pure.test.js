// Fitting the features of the private Pure to sources, which here are only the places that matter.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { placesOf, tokensOf } from '../../dist/daemon/isabelle/pure/ml-tokens.js';
import { choosePure, lackOf, markUnfit } from '../../dist/daemon/isabelle/pure/private-pure.js';
import { FEATURES } from '../../dist/daemon/isabelle/pure/pure-edits.js';
import { scratchDirectory } from '../support/cli.js';
import { writeTree } from '../support/files.js';

const scratch = scratchDirectory();
const fresh = () => mkdtempSync(join(scratch, 'tree-'));
const namesOf = features => features.map(({ name }) => name);

/** Sources that have each place in the spelling that `choose` takes. */
function sources(choose = spellings => spellings[0]) {
  const files = {};
  const add = (file, line) => (files[`src/Pure/${file}`] ??= new Set()).add(line);
  for (const { loads, edits } of FEATURES) {
    for (const after of Object.values(loads)) add('ROOT.ML', `ML_file "${after}";`);
    for (const { file, phrase } of edits.map(choose)) add(file, phrase);
  }
  const texts = Object.entries(files).map(([file, lines]) => [file, [...lines].join('\n')]);
  return { 'bin/isabelle': 'ISABELLE_HOME="$(cd ..)"', ...Object.fromEntries(texts) };
}

const pureOf = (files, cache = fresh()) => choosePure({ home: writeTree(fresh(), files) }, cache);

test.each([
  ['f  (x,\n  y)', 1],
  ['f (* a (* nested *) comment *) (x, y)', 1],
  ['(* f (x, y) *) "f (x, y)" "\\" f (x, y)"', 0],
  ["ff (x, y) f (x', y) f (x, y1)", 0],
  ['f(x,y); f (x, y)', 2],
])('%j has the phrase %d times', (source, count) => {
  expect(placesOf('f (x, y)', tokensOf(source))).toHaveLength(count);
});

test('every feature fits in its first and in its last spelling', () => {
  for (const pure of [pureOf(sources()), pureOf(sources(spellings => spellings.at(-1)))]) {
    expect([namesOf(pure.features), lackOf(pure)]).toEqual([namesOf(FEATURES), undefined]);
  }
});

test('files that share a place are loaded in the order of their features', () => {
  const root = pureOf(sources()).files.get('src/Pure/ROOT.ML');
  expect(root.match(/(?<=ML_file ")[^"]*/g).slice(0, 4)).toEqual([
    'proofterm.ML',
    'isacheck_box.ML',
    'isacheck_size.ML',
    'isacheck_rewriting.ML',
  ]);
});

test('a place that is missing costs its feature, with none of its other lines left', () => {
  const pure = pureOf({ ...sources(), 'src/Pure/Isar/proof.ML': 'val results = other;' });
  expect(lackOf(pure)).toBe(
    'With this Isabelle we go without finished goals (our lines do not fit src/Pure/Isar/proof.ML). See docs/versions.md.',
  );
  expect([...pure.files].join()).not.toMatch(/isacheck_qed/i);
});

test('a place that stands twice does not fit, and what needs its feature stays out too', () => {
  const files = sources();
  const { missing } = pureOf({
    ...files,
    'src/Pure/proofterm.ML': `${files['src/Pure/proofterm.ML']}\n`.repeat(2),
  });
  expect(missing).toEqual([
    { name: 'small memory', reason: 'our lines do not fit src/Pure/proofterm.ML' },
    { name: 'large goals', reason: 'it needs small memory' },
    { name: 'large rewrites', reason: 'it needs small memory' },
  ]);
});

test('an error of the compiler costs the feature that has the file, until the file changes', () => {
  const cache = fresh();
  const files = sources();
  markUnfit(pureOf(files, cache), '~~/src/Pure/Isar/experiment.ML', cache);
  expect(pureOf(files, cache).missing).toEqual([
    { name: 'experiments', reason: 'our lines do not compile' },
  ]);
  files['src/Pure/Isar/experiment.ML'] += ' (* another release *)';
  expect(pureOf(files, cache).missing).toEqual([]);
});

test('an error in no file of ours, or a Pure that nothing fits, leaves the stock Pure', () => {
  const cache = fresh();
  markUnfit(pureOf(sources(), cache), 'other.ML', cache);
  const strange = { ...sources(), 'src/Pure/ROOT.ML': 'ML_file "other.ML";' };
  expect([pureOf(sources(), cache).kind, pureOf(strange).kind]).toEqual(['stock', 'stock']);
});
