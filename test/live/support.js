import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { execa } from 'execa';
import { requestFor } from '../../dist/daemon/cli/request.js';
import { buildsFor } from '../../dist/daemon/isabelle/run/check.js';
import { findIsabelle } from '../../dist/daemon/isabelle/sessions/installation.js';
import { isacheck, LIVE_CACHE, MAIN } from '../support/cli.js';

/** An environment in which Isabelle and isacheck keep all their files under this directory. */
export function privateEnvironment(directory) {
  mkdirSync(join(directory, 'home'), { recursive: true });
  return {
    USER_HOME: join(directory, 'home'),
    ISACHECK_CACHE: join(directory, 'cache'),
    ISACHECK_DAEMON: '',
  };
}

/** Java's second compiler does not pay in so short a run. */
const SETTINGS =
  'ISABELLE_TOOL_JAVA_OPTIONS="$ISABELLE_TOOL_JAVA_OPTIONS -XX:TieredStopAtLevel=1"\n';

/** Registers the hook in a private environment, and gives it the stock Pure if the shared cache has one. */
export async function furnish(env) {
  const request = await requestFor(['Pure'], { stockPure: true }, LIVE_CACHE);
  const home = join(
    env.USER_HOME,
    '.isabelle',
    request.isabelle.settings.get('ISABELLE_IDENTIFIER') ?? '',
  );
  const pure = buildsFor(request).kept.get('Pure');
  if (pure) cpSync(join(pure.directory, 'heaps'), join(home, 'heaps'), { recursive: true });
  writeFiles(join(home, 'etc'), { settings: SETTINGS });
  await isacheck(env.ISACHECK_CACHE, ['component', 'add'], { env });
}

export function writeFiles(directory, files) {
  mkdirSync(directory, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(directory, name), text);
}

/** Resolves with the first match in what a process prints. */
function printed(child, pattern) {
  return new Promise((resolve, reject) => {
    let text = '';
    child.stdout.on('data', data => {
      if (pattern.test((text += data))) resolve(pattern.exec(text));
    });
    void child.then(({ stderr }) => reject(new Error(`it ended early: ${text}${stderr}`)));
  });
}

/** A running `isacheck serve`. */
export async function startDaemon(env, ...flags) {
  const child = execa(process.execPath, [MAIN, 'serve', '--workers', '1', ...flags], {
    env,
    reject: false,
  });
  const [, host] = await printed(child, /Listening at (\S+)\. /);
  return {
    host,
    signal: name => child.kill(name),
    stop(name = 'SIGTERM') {
      child.kill('SIGCONT');
      child.kill(name);
      return child;
    },
  };
}

/** A session of `isabelle server`, which is the PIDE interface that the editors use. */
export class Editor {
  #waiting = [];
  #replies = [];

  static async start(env, sessionArguments, isabelle = findIsabelle()) {
    const editor = new Editor();
    editor.server = execa(isabelle, ['server', '-n', `isacheck-${process.pid}`], {
      env,
      reject: false,
      detached: true,
    });
    const [, port, password] = await printed(editor.server, /:(\d+) \(password "(.*)"\)/);
    editor.socket = connect(Number(port), '127.0.0.1').setEncoding('utf8');
    editor.closed = new Promise(resolve =>
      editor.socket.on('close', resolve).on('error', () => undefined),
    );
    let rest = '';
    editor.socket.on('data', data => {
      const lines = (rest + data).split('\n');
      rest = lines.pop();
      for (const line of lines.filter(text => /^(FINISHED|FAILED|ERROR)\b/.test(text)))
        editor.#replies.push(line);
      while (editor.#waiting.length > 0 && editor.#replies.length > 0)
        editor.#waiting.shift()(editor.#replies.shift());
    });
    editor.socket.write(`${password}\n`);
    try {
      editor.session = (
        await editor.#task('session_start', { include_sessions: ['Isacheck'], ...sessionArguments })
      ).session_id;
    } catch (error) {
      throw new Error(`${error.message}\n${(await editor.stop()).stderr.slice(0, 300)}`, {
        cause: error,
      });
    }
    return editor;
  }

  async #task(command, argument) {
    this.socket.write(`${command} ${JSON.stringify(argument)}\n`);
    const reply = await Promise.race([
      new Promise(resolve => this.#waiting.push(resolve)),
      this.closed.then(() => 'isabelle server closed the connection'),
    ]);
    if (!reply.startsWith('FINISHED')) throw new Error(reply);
    return JSON.parse(reply.slice('FINISHED'.length));
  }

  /** Runs a theory as it now stands, and gives its errors and what isacheck says in it, by line. */
  async run(directory, name) {
    const { nodes } = await this.#task('use_theories', {
      session_id: this.session,
      theories: [name],
      master_dir: directory,
      check_delay: 0.1,
    });
    return nodes
      .find(node => node.theory_name === `Draft.${name}`)
      .messages.map(({ kind, message, pos }) => ({ kind, line: pos?.line, text: message }))
      .filter(({ kind, text }) => kind === 'error' || text.startsWith('isacheck'));
  }

  stop() {
    if (this.socket.writable) this.socket.write('shutdown\n');
    else process.kill(-this.server.pid); // its own group, with the JVM
    return this.server;
  }
}
