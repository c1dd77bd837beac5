import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { MAX_MESSAGE_BYTES } from '../../protocol/limits.js';
import { writeWhole } from '../base/whole-file.js';
import { type Client, serveClient } from './connection.js';

export interface ServerOptions {
  /** 0, the default, takes a free port. */
  readonly port?: number;
  readonly newClient: () => Client;
  /** Gets plain HTTP requests that name this server as their host and come from no other site. It must check the token itself. */
  readonly onRequest?: RequestListener;
}

/** The WebSocket server. It listens on loopback only, and admits only those who know its token. */
export class Daemon {
  readonly token = randomBytes(32).toString('hex');
  private readonly http: Server;
  private readonly sockets = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_MESSAGE_BYTES,
    perMessageDeflate: false,
  });
  private readonly clients = new Set<Promise<void>>();

  private constructor({ newClient, onRequest }: ServerOptions) {
    this.http = createServer((request, response) => {
      if (!this.isOwnHost(request) || this.isForeignPage(request)) response.writeHead(403).end();
      else if (onRequest) onRequest(request, response);
      else response.writeHead(404).end();
    });
    this.http.on('upgrade', (request, socket, head) => {
      const refusal = this.refusal(request);
      socket.on('error', () => socket.destroy());
      if (refusal)
        return void socket.end(`HTTP/1.1 ${refusal}\r\nConnection: close\r\n\r\n`, () =>
          socket.destroy(),
        );
      this.sockets.handleUpgrade(request, socket, head, (client: WebSocket) => {
        const served: Promise<void> = serveClient(client, newClient()).finally(() =>
          this.clients.delete(served),
        );
        this.clients.add(served);
      });
    });
  }

  static async start(options: ServerOptions): Promise<Daemon> {
    const daemon = new Daemon(options);
    await once(daemon.http.listen(options.port ?? 0, '127.0.0.1'), 'listening');
    return daemon;
  }

  get port(): number {
    return (this.http.address() as AddressInfo).port;
  }
  get host(): string {
    return `127.0.0.1:${this.port}`;
  }

  isToken(candidate: string): boolean {
    const given = Buffer.from(candidate),
      token = Buffer.from(this.token);
    return given.length === token.length && timingSafeEqual(given, token);
  }

  /** Any other name in `Host` is a page that has rebound its own name to loopback. */
  private isOwnHost({ headers }: IncomingMessage): boolean {
    return headers.host === this.host || headers.host === `localhost:${this.port}`;
  }

  private isForeignPage({ headers }: IncomingMessage): boolean {
    return headers.origin !== undefined && headers.origin !== `http://${headers.host}`;
  }

  /** Browsers always send `Origin` with a WebSocket handshake, and the hook never does. */
  private refusal(request: IncomingMessage): string | undefined {
    if (!this.isOwnHost(request) || request.headers.origin !== undefined) return '403 Forbidden';
    if (!this.isToken(request.headers.authorization?.replace(/^Bearer /, '') ?? ''))
      return '401 Unauthorized';
    return request.url === '/stream' ? undefined : '404 Not Found';
  }

  /** Tells the hook where to connect. A file keeps the token out of command lines and logs. */
  writeAddress(file: string): void {
    writeWhole(file, `${this.host}\n${this.token}\n`, 0o600);
  }

  /** With `drain`, what senders that have left had written is read first. */
  async close({ drain = false } = {}): Promise<void> {
    if (drain) await Promise.all(this.clients);
    for (const client of this.sockets.clients) client.terminate();
    this.http.close();
    this.http.closeAllConnections();
    await Promise.all(this.clients);
  }
}
