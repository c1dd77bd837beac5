// The same answers, built by ML alone and by `isabelle build`.
import { join } from 'node:path';
import { describeWithIsabelle, LIVE_CACHE, scratchDirectory } from '../support/cli.js';
import { grade, hasSandbox, theory, writeFiles } from './support.js';

const PATIENCE = 1_800_000;
const FLAGS = ['-v', ...(hasSandbox ? [] : ['--no-sandbox'])];
const run = (cache, directory, args) => grade(cache, directory, [...args, ...FLAGS], {}, []);
const ml = code => String.raw`ML \<open>${code}\<close>`;
const builtByJava = ({ stderr }) =>
  [...stderr.matchAll(/^isacheck: building (.*) with isabelle build$/gm)].map(([, path]) => path);

const ORACLE = String.raw`oracle guess = \<open>I\<close>
  method_setup guess_twin = \<open>Scan.succeed (SIMPLE_METHOD' o blast_tac)\<close>`;
const GUESS = String.raw`by (tactic \<open>CSUBGOAL (fn (g, i) => resolve_tac \<^context> [guess g] i) 1\<close>)`;
const SHOW_SETTINGS = ml(String.raw`
  File.read (Path.explode "/proc/self/environ") |> space_explode "\000"
  |> List.app (fn s => Output.physical_stderr ("SETTING " ^ implode (take 1 (split_lines s)) ^ "\n"))`);
/** Only Java sets it. */
const NEEDS_JAVA = ml('getenv_strict "POLYSTATSDIR"');

/** The first goal is on line 5. */
const exercise = (name, first, second, more = '') =>
  theory(
    name,
    'Defs options [condition = "$UNSET", condition_proofs = false]',
    `definition c where "c == red" ${more}
    lemma first: "c <-> red" ${first}
    ${ORACLE}
    lemma second: "ALL x. P(x) --> P(x)" ${second}`,
  );

function settingsOf({ stderr }) {
  const all = Object.fromEntries(
    [...stderr.matchAll(/SETTING (\w+)=(.*)/g)].map(([, name, value]) => [name, value]),
  );
  const entries = Object.entries(all).map(([name, value]) => [
    name,
    value.replaceAll(all.ISACHECK_RUN, 'RUN'),
  ]);
  // Those of a shell, of Java's own start, and of one ML process.
  const isOwn =
    /^(_|SHLVL|(OLD)?PWD|POLYSTATSDIR|POLYML_EXE|.*(JAVA|CLASS|SCALA).*|ISABELLE_(TMP|PROCESS_OPTIONS|INIT_SESSION|ML_DEBUGGER))$/;
  return Object.fromEntries(entries.filter(([name]) => !isOwn.test(name)));
}

describeWithIsabelle('the two ways to start Isabelle', () => {
  const directory = scratchDirectory();
  const cache = LIVE_CACHE ?? join(directory, 'cache');
  const runs = {};

  beforeAll(async () => {
    const task = (home, more) => ({
      [`${home}/ROOT`]: 'session Exam = FOL + theories [condition = UNSET, skip_proofs] Task',
      [`${home}/Defs.thy`]: theory('Defs', 'FOL', 'definition red where "red == True"'),
      [`${home}/Task.thy`]: exercise('Task', 'sorry', 'sorry', more),
    });
    writeFiles(directory, {
      ...task('ML'),
      ...task('Java', NEEDS_JAVA),
      'good/ROOT':
        'session Homework = FOL + options [of_another_release] directories more theories Top',
      'good/Top.thy': theory('Top', 'Mine', SHOW_SETTINGS),
      'good/more/Mine.thy': exercise('Mine', 'by (simp add: c_def)', GUESS),
      'bad.thy': exercise('Mine', 'by (rule TrueI)', 'sorry'),
      'qualified.thy': exercise('Mine', 'by (simp add: Mine.c_def)', 'by blast'),
    });
    runs.ML = await run(cache, directory, ['ML', 'good', 'bad.thy', 'qualified.thy']);
    runs.Java = await run(cache, directory, ['Java', 'good', 'bad.thy', '-j', '2']);
  }, PATIENCE);

  describe.each(['ML', 'Java'])('by %s', way => {
    test('an oracle is proved again, in a theory of another name and under a false condition', () => {
      expect(runs[way].grades.good.goals).toMatchObject([
        { name: 'Task.first', result: 'proved', file: 'good/more/Mine.thy', line: 5 },
        { name: 'Task.second', result: 'proved' },
      ]);
    });

    test('a bad proof fails at its line, though its header asks to skip it', () => {
      expect(runs[way].grades['bad.thy']).toMatchObject({
        result: 'failed to build',
        reason: expect.stringMatching(/^Failed to apply initial proof method/),
        file: 'bad.thy',
        line: 5,
      });
    });
  });

  test('a name may be qualified by the name that the answer gave its theory', () => {
    expect(runs.ML.grades['qualified.thy'].result).toBe('proved');
  });

  test('Java is left out, unless the task builds only with it', () => {
    expect(builtByJava(runs.ML)).toEqual([]);
    expect(builtByJava(runs.Java).sort()).toEqual(['Java', 'bad.thy', 'good']);
    expect(runs.Java.stderr).toMatch(/Every answer takes a whole isabelle build.*POLYSTATSDIR/);
  });

  test('ML has the same settings', () => {
    expect(settingsOf(runs.ML)).toHaveProperty('ISACHECK_HOME');
    expect(settingsOf(runs.ML)).toHaveProperty('ISACHECK_REPROVE_SECONDS', '60');
    expect(settingsOf(runs.ML)).toEqual(settingsOf(runs.Java));
  });
});

const HOL_CACHE = process.env.ISACHECK_TEST_HOL_CACHE;
if (!HOL_CACHE)
  process.stderr.write('Skipped, because ISACHECK_TEST_HOL_CACHE is not set: grading on HOL\n');

(HOL_CACHE ? describe : describe.skip)('proofs by computation', () => {
  const directory = scratchDirectory();
  const GOALS = [
    ['rev [1, 2, 3::nat] = [3, 2, 1]', 'eval'],
    ['rev [a, b] = [b, a]', 'normalization'],
    ['length [Red, Green] = 2', 'code_simp'],
    ['fib 10 = 55', 'eval'],
    ['fib 7 = 13', 'normalization'],
    ['map next [Red, Green] = [Green, Red]', 'eval'],
    ['next Red ~= Red', 'normalization'],
    ['(2026::int) mod 4 = 2', 'eval'],
    ["length (''ab'' @ ''c'') = 3", 'eval'],
    ['ALL x : {1..5::int}. x * x <= 25', 'eval'],
    ['sort [3, 1, 2::int] = [1, 2, 3]', 'normalization'],
  ];
  const DEFINITIONS = `fun "next" where "next Red = Green" | "next Green = Red"
    fun fib :: "nat => nat" where
      "fib 0 = 0" | "fib (Suc 0) = 1" | "fib (Suc (Suc n)) = fib (Suc n) + fib n"`;
  const sheet = (name, proofOf) => {
    const lemmas = GOALS.map(([goal, method], i) => `lemma g${i}: "${goal}" ${proofOf(method)}`);
    return theory(name, 'Defs', [DEFINITIONS, ...lemmas].join('\n'));
  };
  writeFiles(directory, {
    'Defs.thy': theory('Defs', 'Main', 'datatype light = Red | Green'),
    'Task.thy': sheet('Task', () => 'sorry'),
    'mine.thy': sheet('Mine', method => `by ${method}`),
  });

  test.each([
    ['ML', [], []],
    ['Java', ['--no-direct-start'], ['Task.thy', 'mine.thy']],
  ])(
    'are proved by %s',
    async (_, flags, byJava) => {
      const graded = await run(HOL_CACHE, directory, ['Task.thy', 'mine.thy', ...flags]);
      const outcomes = graded.grades['mine.thy'].goals.map(({ result, reason }) => result + reason);
      expect(outcomes).toEqual(GOALS.map(() => 'proved'));
      expect(builtByJava(graded)).toEqual(byJava);
    },
    PATIENCE,
  );
});
