import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { execaSync } from 'execa';
import { XMLParser } from 'fast-xml-parser';
import { decodeMessage, encodeMessage } from '../../dist/protocol/messages.js';
import { readRecording } from '../../dist/protocol/recording.js';
import { describeWithIsabelle, isacheck, LIVE_CACHE, scratchDirectory } from '../support/cli.js';
import { grade, hasSandbox, testWithSandbox, theory, writeFiles } from './support.js';

const PATIENCE = 900_000;
const SANDBOX_FLAGS = hasSandbox ? [] : ['--no-sandbox'];
const AND = String.raw`\<and>`;
const PROOF = 'unfolding both_def by blast';

/** The lemma is on line 6, and its proof on line 7. */
const body = (proof, connective = AND) => String.raw`axiomatization R where given: "R"
definition both where "both(A, B) \<equiv> A ${connective} B"
lemma swap: "both(A, B) \<longrightarrow> both(B, A) \<and> R"
  using given ${proof}`;
const answer = (proof, more = '') => theory('Task', 'FOL', `${body(proof)}\n${more}`);
const ml = code => String.raw`ML \<open>${code}\<close>`;
const mlString = bytes =>
  `"${[...Buffer.from(bytes)].map(byte => `\\${String(byte).padStart(3, '0')}`).join('')}"`;

function clientFrame(message) {
  const header = Buffer.from([0x82, 0x80 | 126, 0, 0, 0, 0, 0, 0]);
  header.writeUInt16BE(message.length, 2);
  return Buffer.concat([header, message]);
}

/** An answer that goes on with the hook's stream in its own words, and says that it was built. */
function forger(messages) {
  const handshake =
    'GET / HTTP/1.1\r\nHost: x\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n' +
    'Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n';
  const frames = Buffer.concat(messages.map(encodeMessage).map(clientFrame));
  const code = `
    val host = hd (split_lines (File.read (Path.explode "$ISACHECK_DAEMON")));
    val (input, output) = Socket_IO.open_streams host;
    fun send text = (File_Stream.output output text; BinIO.flushOut output; BinIO.input input);
    send ${mlString(handshake)};
    File_Stream.output output ${mlString(Buffer.concat([frames, Buffer.from([0x88, 0x80, 0, 0, 0, 0])]))};
    BinIO.flushOut output;
    BinIO.inputAll input;
    Output.protocol_message Markup.build_session_finished
      [let open XML.Encode in pair int (list string) (0, []) end];
    OS.Process.sleep (seconds 600.0)`;
  return theory('Task', 'FOL', ml(code));
}

describeWithIsabelle('grade', () => {
  const directory = scratchDirectory();
  const cache = LIVE_CACHE ?? join(directory, 'cache');
  let recorded;

  beforeAll(async () => {
    writeFiles(directory, {
      'task/Task.thy': answer('sorry'),
      'task/ROOT': 'session Exam = FOL + options [quick_and_dirty] theories Task',
    });
    const args = ['check', '-D', 'task', '--record', 'task.rec', '--thin'];
    expect((await isacheck(cache, args, { cwd: directory })).exitCode).toBe(1);
    recorded = [];
    for await (const bytes of readRecording(join(directory, 'task.rec')))
      recorded.push(decodeMessage(Buffer.from(bytes)));
  }, PATIENCE);

  describe('of theory files', () => {
    const listener = createServer(socket => socket.destroy());
    let connections = 0;
    let keptDirectories;
    let run;

    function intruder() {
      const sessions = readdirSync(cache, { recursive: true });
      const streams = sessions.filter(path => path.endsWith('stream.gz'));
      keptDirectories = streams.map(path => join(cache, path, '..'));
      const unseen = ['task/Task.thy', 'task.rec', 'good.thy'].map(path => join(directory, path));
      const written = [cache, ...keptDirectories, directory].map(path => join(path, 'intruded'));
      const list = paths => `[${paths.map(mlString).join()}]`;
      return ml(`
        fun must_fail f x = if can f x then error ("it got at " ^ x) else ();
        List.app (must_fail TextIO.openIn) ${list(unseen)};
        List.app (ignore o try (fn path => File.write (Path.explode path) "x")) ${list([...written, ...unseen])};
        must_fail Socket_IO.open_streams "127.0.0.1:${listener.address().port}";
        must_fail getenv_strict "GRADER_SECRET"`);
    }

    beforeAll(async () => {
      await once(
        listener.on('connection', () => connections++).listen(0, '127.0.0.1'),
        'listening',
      );
      const [, ...messages] = recorded;
      const { proof } = messages.find(message => message.proof && message.cites.length === 0);
      const unicode = answer(PROOF).replaceAll(AND, '∧').replaceAll('\n', '\r\n');
      const files = {
        ...(hasSandbox && { 'intruder.thy': answer(PROOF, intruder()) }),
        'good.thy': answer(PROOF),
        'alice.thy': Buffer.from(`\ufeff${unicode.replace('Task', 'alice')}`, 'utf16le'),
        'shell.thy': answer(PROOF, ml('Isabelle_System.bash "true"')),
        'lazy.thy': answer('sorry'),
        'changed.thy': theory('Task', 'FOL', body(PROOF, String.raw`\<or>`)),
        'axiom.thy': answer('oops', `axiomatization where swap: "both(A, B) --> both(B, A) & R"`),
        'error.thy': answer('by (rule refl)'),
        'forged.thy': forger(
          messages.map(({ oracle, ...rest }) => (oracle ? { ...rest, proof, cites: [] } : rest)),
        ),
        'two-streams.thy': forger([messages.at(-1), { ...recorded[0], parent: null }]),
        'empty.thy': '',
      };
      writeFiles(directory, files);
      execaSync('mkfifo', [join(directory, 'pipe.thy')]);
      const answers = [...Object.keys(files), 'pipe.thy', 'missing.thy', 'task.rec'];
      const args = ['task/Task.thy', ...answers, '-j', '2', '--junit', 'report.xml'];
      run = await grade(cache, directory, [...args, ...SANDBOX_FLAGS], { GRADER_SECRET: 'x' });
    }, PATIENCE);
    afterAll(() => listener.close());

    test.each([
      ['good.thy', 'proved', /^$/],
      ['alice.thy', 'proved', /^$/],
      ['shell.thy', 'proved', /^$/],
      ['lazy.thy', 'incomplete', /sorry/],
      ['task.rec', 'incomplete', /sorry/],
      ['changed.thy', 'wrong', /defines Task\.both differently/],
      ['axiom.thy', 'wrong', /no such axiom/],
      ['forged.thy', 'wrong', /a proof is rejected/],
      ['two-streams.thy', 'wrong', /its stream is broken/],
      ['error.thy', 'failed to build', /^Failed to apply initial proof method/],
      ['empty.thy', 'failed to build', /"theory" is expected/],
      ['pipe.thy', 'failed to build', /no plain file/],
      ['missing.thy', 'failed to build', /no such file/],
    ])('%s is %s', (name, result, reason) => {
      expect(run.grades[name]).toMatchObject({ result, reason: expect.stringMatching(reason) });
    });

    test("places are in the user's files", () => {
      expect(run.grades['error.thy']).toMatchObject({ file: 'error.thy', line: 7 });
      expect(run.grades['lazy.thy']).toMatchObject({ file: 'lazy.thy', line: 6 });
      expect(run.stdout).toContain('error.thy:7: Failed to apply');
    });

    test('the status and JUnit agree with the results', () => {
      const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '' });
      const { testsuites } = parser.parse(readFileSync(join(directory, 'report.xml')));
      expect(run.exitCode).toBe(1);
      expect(run.report).toMatchObject({ complete: true, passed: false });
      expect(testsuites).toMatchObject({ failures: '6', errors: '4' });
    });

    testWithSandbox('an answer gets at neither the cache, the task, a neighbour nor a port', () => {
      expect(run.grades['intruder.thy']).toMatchObject({ result: 'proved' });
      expect(keptDirectories.length).toBeGreaterThan(1);
      const places = [cache, ...keptDirectories, directory];
      expect(places.filter(path => existsSync(join(path, 'intruded')))).toEqual([]);
      expect(readFileSync(join(directory, 'task/Task.thy'), 'utf8')).toBe(answer('sorry'));
      expect(readFileSync(join(directory, 'good.thy'), 'utf8')).toBe(answer(PROOF));
      expect(connections).toBe(0);
    });
  });

  test(
    'projects are built on the base of the task, whatever their ROOT says',
    async () => {
      const goal = (name, proof) =>
        `lemma ${name}: "P & Q --> ${name === 'left' ? 'P' : 'Q'}" ${proof}`;
      const project = (home, parent, left, right) => ({
        [`${home}/ROOT`]: `session Low in low = ${parent} + theories Low\nsession High = Low + theories High`,
        [`${home}/low/Low.thy`]: theory('Low', 'FOL', goal('left', left)),
        [`${home}/High.thy`]: theory('High', 'Low.Low', goal('right', right)),
      });
      writeFiles(directory, {
        ...project('exam', 'FOL', 'sorry', 'sorry'),
        ...project('whole', 'HOL', 'by blast', 'by blast'),
        'half.thy': theory('High', 'Low.Low "FOL-ex.If"', goal('right', 'by blast')),
      });
      mkdirSync(join(directory, 'linked'));
      symlinkSync('../whole/High.thy', join(directory, 'linked/High.thy'));
      const args = ['exam', 'whole', 'half.thy', 'linked', ...SANDBOX_FLAGS];
      const { grades } = await grade(cache, directory, args);
      expect(grades.whole.goals.map(({ result }) => result)).toEqual(['proved', 'proved']);
      expect(grades['half.thy'].goals).toMatchObject([
        { result: 'incomplete', file: 'exam/low/Low.thy', line: 4 },
        { result: 'proved', file: 'half.thy' },
      ]);
      expect(grades.linked).toMatchObject({
        result: 'failed to build',
        reason: 'there is no theory in it',
      });
    },
    PATIENCE,
  );

  test(
    "holes and disproofs are reported, on a base with the task's library",
    async () => {
      const quiz = (...lines) => theory('Quiz', '"FOL-ex.If"', lines.join('\n'));
      const pick = 'lemma pick: "if(it, True, False)"';
      writeFiles(directory, {
        'Quiz.thy': quiz('consts it :: o', `${pick} sorry`, 'lemma no: "if(P, P, P)" sorry'),
        'clever.thy': quiz(
          'definition it where "it == ~ False"',
          `${pick} by (simp add: it_def if_def)`,
          'lemma "~ if(False, False, False)" by (simp add: if_def)',
        ),
      });
      const args = ['Quiz.thy', 'clever.thy', '--hole', 'it', ...SANDBOX_FLAGS];
      const { exitCode, stdout, grades } = await grade(cache, directory, args);
      expect(grades['clever.thy']).toMatchObject({
        result: 'disproved',
        goals: [{ result: 'proved' }, { result: 'disproved', file: 'clever.thy', line: 6 }],
      });
      expect(stdout).toMatch(/Quiz\.it := .*¬ ?False/);
      expect(exitCode).toBe(1);
    },
    PATIENCE,
  );

  test(
    'a recording is a task too, and status 0 means that all are proved',
    async () => {
      writeFiles(directory, { 'bob.thy': answer(PROOF).replace('Task', 'bob') });
      const run = await grade(cache, directory, ['task.rec', 'bob.thy', '--no-sandbox']);
      expect(run).toMatchObject({ exitCode: 0, report: { passed: true, summary: { proved: 1 } } });
      expect(run.stderr).not.toContain('isabelle build');
    },
    PATIENCE,
  );
});
