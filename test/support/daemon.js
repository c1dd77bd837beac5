// A daemon on loopback that gives each client a ledger of its own, and a client for it.
import { on, once } from 'node:events';
import { WebSocket } from 'ws';
import { Ledger } from '../../dist/daemon/ledger/ledger.js';
import { Streams } from '../../dist/daemon/ledger/stream.js';
import { Daemon } from '../../dist/daemon/server/server.js';
import { decodeValue } from '../../dist/protocol/messages.js';
import { verdictsReply } from '../../dist/daemon/report/reply.js';

/** `clients` gets a record for each connection. Its `closed` resolves to the error that ended it, if any. */
export async function startDaemon(pool, { cache, onRequest } = {}) {
  const clients = [];
  const newClient = () => {
    const ledger = new Ledger(pool, { cache });
    const client = {
      ledger,
      verdicts: facts => verdictsReply(facts, ledger),
      open: async begin => new Streams(ledger).open(begin),
    };
    clients.push({
      ledger,
      closed: new Promise(resolve => {
        client.closed = async error => resolve(error);
      }),
    });
    return client;
  };
  return { daemon: await Daemon.start({ newClient, onRequest }), clients };
}

export async function connect(daemon) {
  const socket = new WebSocket(`ws://${daemon.host}/stream`, {
    headers: { authorization: `Bearer ${daemon.token}` },
  });
  await once(socket, 'open');
  return socket;
}

/** Sends frames, and returns the last reply before the daemon closes the connection. */
export async function lastReply(daemon, frames) {
  const socket = await connect(daemon);
  for (const frame of frames) socket.send(frame);
  let last;
  for await (const [bytes] of on(socket, 'message', { close: ['close'] })) last = bytes;
  return last && decodeValue(last);
}
