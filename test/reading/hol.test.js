// Readings and definitions of a project on HOL. Building HOL takes too long for CI, so these need a cache that has it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { isacheck, ROOT, scratchDirectory } from '../support/cli.js';

const CACHE = process.env.ISACHECK_TEST_HOL_CACHE;
if (!CACHE)
  process.stderr.write('Skipped, because ISACHECK_TEST_HOL_CACHE is not set: readings on HOL\n');

const READINGS = {
  'Reading.gauss': '2 * (∑i ≤ n. i) = n * (n + 1)  for n :: nat',
  'Reading.year': '(2026 :: int) mod 4 = 2',
  'Reading.example': 'palindrome [1, 2, 1 :: nat]',
  'Reading.bounded': '∀x ∈ {1..<10 :: nat}. (if x < 5 then x else 10 - x) ≤ 5',
  'Reading.truncated': '(3 :: nat) - 5 = 0',
  'Reading.disguised': 'bent 2 2 = 5',
  'Disguises.instance_of_plus':
    'plus x y = x  for x y :: clock  [with instances from Reading.Disguises]',
  'Disguises.built_on_plus':
    'sum (λy. x) {..n} = x  for x :: clock, n :: nat  [with instances from Reading.Disguises]',
  'Disguises.beside_instance': '(∑(x :: clock) ∈ {}. (1 :: nat)) = 0',
  'Disguises.shadowed':
    "Disguises.rev (List.rev xs) = List.rev xs ∧ Disguises.length xs ≤ size xs  for xs :: 'a list",
};

const EQUATIONS = 'determined by the equations';
const RULES = 'the least that satisfies the rules';
const DATATYPE = 'a datatype';
const AXIOM = 'defined by';
const all = (names, manner) => Object.fromEntries(names.split(' ').map(name => [name, manner]));

/** All the definitions behind each theorem, by the base name of the first thing that each is about. */
const ACCOUNTS = {
  'Reading.example': { palindrome: AXIOM, mirror: EQUATIONS },
  'Definitions.recursive': {
    ...all('leaves double total euclid ack height', EQUATIONS),
    ...all('tree rose', DATATYPE),
  },
  'Definitions.mutual': { ping: EQUATIONS },
  'Definitions.sorted': { put: EQUATIONS },
  'Definitions.partial': { head: AXIOM, head_sumC: AXIOM, head_graph: RULES },
  'Definitions.least': { ...all('ev wellfounded hereditary paths', RULES), rose: DATATYPE },
  'Definitions.greatest': { forever: AXIOM },
  'Definitions.generated': { ...all('size map_tree set_tree', EQUATIONS), tree: DATATYPE },
  'Disguises.open_rules': all('gap loop all one assumed', AXIOM),
  'Disguises.outside_class': { small: AXIOM },
  'Disguises.inside_class': { small: EQUATIONS },
};

(CACHE ? describe : describe.skip)('a project on HOL', () => {
  jest.setTimeout(60 * 60_000);
  const [recording, json] = ['cases.rec', 'audit.json'].map(name => join(scratchDirectory(), name));
  let theorems;
  const theorem = name => theorems.find(one => one.name === name);

  beforeAll(async () => {
    const project = join(ROOT, 'test/reading/cases');
    await isacheck(CACHE, ['check', '-D', project, '--thin', '--record', recording]);
    const names = Object.keys({ ...READINGS, ...ACCOUNTS });
    await isacheck(CACHE, ['audit', recording, ...names, '--json', json]);
    ({ theorems } = JSON.parse(readFileSync(json, 'utf8')));
  });

  test.each(Object.entries(READINGS))('%s reads plainly', (name, reading) => {
    expect(theorem(name).reading).toBe(reading);
  });

  test.each(Object.entries(ACCOUNTS))('%s has rules only where they determine', (name, manners) => {
    const found = theorem(name).definitions.map(one => [
      one.names[0].split('.').at(-1),
      one.manner,
    ]);
    expect(Object.fromEntries(found)).toEqual(manners);
  });

  test('two theorems take under 40 lines', async () => {
    const { stdout } = await isacheck(CACHE, [
      'audit',
      recording,
      'Reading.gauss',
      'Reading.example',
    ]);
    expect(stdout).toContain('    mirror [] = []\n    mirror (x # xs) = mirror xs @ [x]\n');
    expect(stdout.split('\n').length).toBeLessThan(40);
  });
});
