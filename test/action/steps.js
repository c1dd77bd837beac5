// Runs the shell steps of the action and the workflow, with the files and settings of GitHub's runner.
import { once } from 'node:events';
import { createReadStream, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { load } from 'js-yaml';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const readYaml = path => load(readFileSync(join(ROOT, path), 'utf8'));
export const ACTION = readYaml('action.yml');

/** Serves files on loopback, by their URLs' paths. */
export async function serve(files) {
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    if (files[url]) createReadStream(files[url]).pipe(response);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const site = `http://127.0.0.1:${server.address().port}`;
  return { site, requests, close: () => server.close() };
}

export class Runner {
  path = process.env.PATH;

  /** `site` comes by itself, so that no step falls back on the real one. */
  constructor(temp, site, context, steps = ACTION.runs.steps) {
    mkdirSync(temp, { recursive: true });
    const defaults = Object.entries(ACTION.inputs).map(([name, input]) => [
      `inputs.${name}`,
      input.default,
    ]);
    this.context = { ...Object.fromEntries(defaults), ...context };
    Object.assign(this.context, { 'inputs.site': site, 'runner.temp': temp });
    this.temp = temp;
    this.steps = steps;
  }

  async run(id, cwd = ROOT) {
    const step = this.steps.find(each => each.id === id);
    const expand = text =>
      text.replace(/\$\{\{ (\S+) .*?\}\}/g, (_, key) => this.context[key] ?? '');
    const settings = Object.entries(step.env ?? {}).map(([name, text]) => [name, expand(text)]);
    const [output, path] = ['output', 'path'].map(name => join(this.temp, name));
    for (const file of [output, path]) writeFileSync(file, '');
    const env = {
      ...Object.fromEntries(settings),
      ...{ GITHUB_ACTION_PATH: ROOT, GITHUB_OUTPUT: output, GITHUB_PATH: path },
      ...{ RUNNER_TEMP: this.temp, PATH: this.path, no_proxy: '127.0.0.1' },
    };
    const args = ['--noprofile', '--norc', '-eo', 'pipefail', '-c', step.run];
    const result = await execa('bash', args, { cwd, env, reject: false, stdin: 'ignore' });
    for (const [, name, value] of readFileSync(output, 'utf8').matchAll(/^([^=]+)=(.*)\n/gm))
      this.context[`steps.${id}.outputs.${name}`] = value;
    this.path = readFileSync(path, 'utf8').replaceAll('\n', ':') + this.path;
    return result;
  }
}
