// Two sessions may each have a theory of one name.
import { auditText } from '../../dist/daemon/audit/terminal.js';
import { StreamBuilder } from '../support/streams.js';
import { ct, pAxm, prop } from '../support/trees.js';
import { auditor } from './support.js';

const { audit } = auditor();
const c = ct('Util.c', prop);

function twins(sessions = ['A', 'B'], evidence = { proof: pAxm('Util.given') }) {
  const stream = new StreamBuilder();
  for (const session of sessions) {
    const declarations = { constants: [['Util.c', prop]], axioms: [['Util.given', c]] };
    const theory = stream.theory(`${session}.Util`, [0], declarations);
    stream.messages.at(-1).session = session;
    stream.fact(theory, 'Util.main', c, evidence);
    stream.messages.at(-1).file = `${session}/Util.thy`;
  }
  return stream;
}

test('their theorems and axioms are told apart', async () => {
  const report = await audit(twins(), { allow: ['A.Util.given'] });
  expect(report).toMatchObject({
    warnings: [],
    theorems: [
      { name: 'Util.main', session: 'A', file: 'A/Util.thy', line: 1, passed: true },
      { name: 'Util.main', session: 'B', file: 'B/Util.thy', line: 2, passed: false },
    ],
  });
  expect(auditText(report, {}).split('\n')).toEqual(
    expect.arrayContaining([
      'pass A.Util.main (verified) at A/Util.thy:1',
      'FAIL B.Util.main (verified) at B/Util.thy:2',
      '    Util.given in B.Util: c',
    ]),
  );
});

test.each([
  ['Util.main', ['A', 'B']],
  ['A.Util.main', ['A']],
  ['B.Util.main', ['B']],
  ['B.Util', ['B']],
])('%s selects from %j', async (name, sessions) => {
  const { theorems } = await audit(twins(), { names: [name] });
  expect(theorems.map(({ session }) => session)).toEqual(sessions);
});

test('a theorem without a twin is shown by its name alone', async () => {
  expect(auditText(await audit(twins(['A'])), {})).toMatch(/^FAIL Util\.main \(verified\) at /);
});

test('an answer cannot claim the session whose axiom is allowed', async () => {
  const against = twins(['B'], { oracle: 'Pure.skip_proof' });
  const passes = async (session, rule) =>
    (await audit(twins([session]), { against, allow: [rule] })).passed;
  expect(await passes('A', 'A.Util.given')).toBe(false);
  expect(await passes('A', 'Util.given')).toBe(true);
  expect(await passes('B', 'B.Util.given')).toBe(true);
});
