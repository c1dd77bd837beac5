// The program in the sandbox. It runs Isabelle, and passes the hook's messages to standard output
// as frames, unchecked. Isabelle's errors go to standard error. Its argument is the workspace.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createWebSocketStream, type WebSocket, WebSocketServer } from 'ws';
import { MAX_MESSAGE_BYTES } from '../../protocol/limits.js';
import { ORDERS_FILE, type Orders, STATUS } from './orders.js';
import { openChannel } from './channel.js';

const [workspace] = process.argv.slice(2);
const orders = JSON.parse(readFileSync(join(workspace, ORDERS_FILE), 'utf8')) as Orders;

async function pass(socket: WebSocket): Promise<void> {
  for (const reply of orders.replies) socket.send(Buffer.from(reply, 'base64'));
  for await (const message of createWebSocketStream(socket, { readableObjectMode: true })) {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(message.length);
    await new Promise(resolve => process.stdout.write(Buffer.concat([length, message]), resolve));
  }
}

async function runIsabelle(): Promise<number> {
  const { executable, args, env, direct, directory } = orders;
  const channel = direct && (await openChannel(direct, env.ISABELLE_PROCESS_OPTIONS));
  const isabelle = spawn(executable, args, { env, cwd: directory, stdio: ['pipe', 2, 2] });
  isabelle.stdin?.on('error', () => undefined).end(channel?.input);
  const ended = async (): Promise<number> => {
    const [status, signal] = await once(isabelle, 'exit');
    if (status === 0 && !channel) return STATUS.built;
    console.error(`Isabelle ended with ${signal ?? `status ${status}`}`);
    return channel ? STATUS.needsJava : STATUS.failed;
  };
  const status = await Promise.race([ended(), ...(channel ? [channel.status] : [])]);
  isabelle.removeAllListeners('exit').kill('SIGKILL');
  return status;
}

// Without a sandbox, only this ends Isabelle when the grader is killed.
process.stdin.resume().on('end', () => process.kill(0, 'SIGINT'));
if (workspace !== orders.directory)
  cpSync(workspace, orders.directory, { recursive: true, verbatimSymlinks: true });
const server = new WebSocketServer({ host: '127.0.0.1', port: 0, maxPayload: MAX_MESSAGE_BYTES });
await once(server, 'listening');
const { port } = server.address() as AddressInfo;
writeFileSync(orders.addressFile, `127.0.0.1:${port}\nrelay\n`);
const streams: Promise<void>[] = [];
server.on('connection', socket => streams.push(pass(socket).catch(() => undefined)));
const status = await runIsabelle();
if (status === STATUS.built) await Promise.all(streams);
process.stderr.write('', () => process.exit(status));
