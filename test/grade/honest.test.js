// Goals whose recorded statement could differ between a task and an honest answer.
import { join } from 'node:path';
import { describeWithIsabelle, LIVE_CACHE, scratchDirectory } from '../support/cli.js';
import { grade, theory, writeFiles } from './support.js';

const quiz = (...lines) => theory('Quiz', 'FOL', lines.join('\n'));
const parts = proof =>
  `schematic_goal left: "?x1 | False" and right: "~ ?x2" and both: "?x1 & ~ ?x2" ${proof}`;
const RIGHT_PARTS = 'by (rule disjI1 [OF TrueI], rule notI [of False]) simp_all';

const experiment = (
  proof,
  assumption = 'p & q',
) => `experiment fixes p q :: o assumes pq: "${assumption}" begin
  definition both where "both == q & p"
  lemma swapped: both ${proof}
end`;
const EXPERIMENT_PROOF = 'unfolding both_def using pq by blast';

const notepad = (proof, helper = '') => `notepad begin
  fix P Q :: "'a::term => o" assume some: "EX x. P(x) & Q(x)"
  then obtain x where x: "P(x)" "Q(x)" by blast
  ${helper}
  have "Q(x) & P(x)" ${proof}
end`;
const HELPER = 'obtain y where "P(y)" using some by blast define R where "R == P(x)"';

const sketch = body => `lemma sketched: "A --> A" ${body}`;
const SKETCH = 'proof - have "A | ~ A" sorry show ?thesis sorry qed';

describeWithIsabelle('honest answers', () => {
  const directory = scratchDirectory();
  let grades;

  beforeAll(async () => {
    const honest = [parts(RIGHT_PARTS), notepad('using x by blast', HELPER), sketch('by simp')];
    writeFiles(directory, {
      'Quiz.thy': quiz(parts('sorry'), notepad('sorry'), sketch(SKETCH), experiment('sorry')),
      'honest.thy': quiz(...honest, experiment(EXPERIMENT_PROOF)),
      'stronger.thy': quiz(...honest, experiment(EXPERIMENT_PROOF, 'False')),
      'two-values.thy': quiz(
        'lemma left: "True | False" and right: "~ False" and both: "True & ~ (False & True)" by simp_all',
        notepad('using x by blast').replace('then obtain', 'assume False from some obtain'),
      ),
    });
    const answers = ['honest.thy', 'stronger.thy', 'two-values.thy'];
    const cache = LIVE_CACHE ?? join(directory, 'cache');
    ({ grades } = await grade(cache, directory, ['Quiz.thy', ...answers, '--no-sandbox']));
  }, 900_000);

  const resultsOf = answer => grades[answer].goals.map(({ name, result }) => [name, result]);

  test('holes with indices, a step after obtain, an experiment and a sketch are all answered', () => {
    expect(resultsOf('honest.thy').map(([, result]) => result)).toEqual(Array(6).fill('proved'));
    const values = grades['honest.thy'].holes.map(({ name, value }) => `${name} = ${value}`);
    expect(new Set(values)).toEqual(new Set(['?x1 = True', '?x2 = False']));
  });

  test('an experiment with other assumptions is no answer', () => {
    const wrong = resultsOf('stronger.thy').filter(([, result]) => result !== 'proved');
    expect(wrong).toEqual([[expect.stringMatching(/swapped$/), 'incomplete']]);
  });

  test('a hole has one value in all parts, and a further assumption is not allowed', () => {
    expect(resultsOf('two-values.thy')).toEqual(
      expect.arrayContaining([
        ['Quiz.left', 'proved'],
        ['Quiz.right', 'wrong'],
        ['Quiz.both', 'wrong'],
        ['Quiz.<line 9>', 'incomplete'],
      ]),
    );
  });
});

describeWithIsabelle('the holes of a statement with several parts', () => {
  const directory = scratchDirectory();
  // Each row has a goal, an answer, and whether that is one.
  const ROWS = {
    'an unnamed part like an earlier named one': [
      'a1: "?x | False" and "?y | False" and b1: "~ ?y"',
      'a1: "True | False" and b1: "~ False" by simp_all',
      false,
    ],
    'an unnamed part like a later named one': [
      '"?x & True" and a2: "?y & True" and b2: "~ ?y"',
      'a2: "True & True" and b2: "~ False" by simp_all',
      false,
    ],
    'variables that are stored under one name': [
      `a3: "?x = (x::'a::term)" and b3: "?x = (xa::'a)"`,
      `a3: "x = (x::'a::term)" and b3: "xa = (xa::'a)" by simp_all`,
      false,
    ],
    'a variable that is stored under two names': [
      `a4: "?x = (x::'a::term) & ?y = x" and b4: "?y = x"`,
      `a4: "x = (x::'a::term) & x = x" and b4: "x = x" by simp_all`,
      true,
    ],
    'unnamed parts of one shape': [
      '"?x1 --> True" and "?x2 --> True" and "?x1 & ~ ?x2 & True"',
      '"True --> True" and "False --> True" and "True & ~ False & True" by simp_all',
      true,
    ],
    'a named and an unnamed part of one shape': [
      '"True | ?x" and a6: "True | ?y" and b6: "~ ?y & ?x"',
      '"True | True" and a6: "True | False" and b6: "~ False & True" by simp_all',
      true,
    ],
    'a part that an attribute instantiates': [
      'a7 [of False]: "~ ?x" and b7: "?x & True & True"',
      'a7: "~ False" and b7: "True & True & True" by simp_all',
      false,
    ],
    'a type that is stored under two names': [
      `a8: "?h = (u::'a::term) & (?w::?'a::term) = ?w" and b8: "?h = u"`,
      `a8: "u = (u::'a::term) & (v::'b::term) = v" and b8: "u = u" by simp_all`,
      true,
    ],
    'a bound variable of one part with the name of a free one in another': [
      `a9: "!!x::'a::term. ?k = x" and b9: "?k = (x::'a)"`,
      `a9: "!!x::'a::term. x = x" and b9: "x = (x::'a)" by simp_all`,
      false,
    ],
    'a value that depends on a bound variable behind a premise': [
      `a10: "A ==> (!!x::'a::term. P(x) ==> ?k = x)" and b10: "A | ~ A"`,
      `a10: "A ==> (!!x::'a::term. P(x) ==> x = x)" and b10: "A | ~ A" by simp_all`,
      false,
    ],
    'a function of a bound variable, which depends on a free one': [
      `assumes A shows a11: "!!x::'a::term. ?f(x) --> Q(x, y::'a) | B" and b11: "!!z. ?f(z) --> Q(z, y)"`,
      `assumes A shows a11: "!!x::'a::term. Q(x, y) --> Q(x, y::'a) | B" and b11: "!!z. Q(z, y) --> Q(z, y)" by simp_all`,
      true,
    ],
  };
  const rows = Object.values(ROWS);
  let goals;

  beforeAll(async () => {
    writeFiles(directory, {
      'Quiz.thy': quiz(...rows.map(([goal]) => `schematic_goal ${goal} sorry`)),
      'answer.thy': quiz(...rows.map(([, answer]) => `lemma ${answer}`)),
    });
    const cache = LIVE_CACHE ?? join(directory, 'cache');
    const { grades } = await grade(cache, directory, ['Quiz.thy', 'answer.thy', '--no-sandbox']);
    goals = grades['answer.thy'].goals;
  }, 900_000);

  test.each(Object.keys(ROWS).map((title, index) => [title, index]))('%s', (_, index) => {
    const isOfRow = new RegExp(`[ab]${index + 1}$|<line ${index + 4}>`);
    const results = goals.filter(({ name }) => isOfRow.test(name)).map(({ result }) => result);
    expect(results.length).toBeGreaterThan(1);
    expect(results.every(result => result === 'proved')).toBe(rows[index][2]);
  });
});
