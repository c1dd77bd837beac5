import type { IncomingMessage, RequestListener } from 'node:http';
import { messageOf } from '../base/errors.js';
import type { Ledger } from '../ledger/ledger.js';
import { livePage, type Page } from './html.js';
import { newestTheories } from './selection.js';
import { buildDashboard, type Dashboard } from './snapshot.js';

/** The main thread also serves Isabelle, so it rests this many times as long as a snapshot took. */
const REST_FACTOR = 10;
/** A page may ask for the statements of a snapshot that is a little out of date. */
const KEPT_VERSIONS = 4;
const MAX_STATEMENTS = 200;

interface Answer {
  readonly status: number;
  readonly body?: string;
  readonly headers?: Record<string, string>;
}

const json = (body: string): Answer => ({
  status: 200,
  body,
  headers: { 'Content-Type': 'application/json' },
});

/** Numbered snapshots of the ledgers. A new one is made only when it is asked for and something has changed. */
class Snapshots {
  version = 0;
  json = '';
  readonly statements = new Map<number, Dashboard['statements']>();
  private readonly ledgerNumbers = new WeakMap<Ledger, number>();
  private ledgerCount = 0;
  private progress?: string;
  private restUntil = 0;

  refresh(ledgers: readonly Ledger[]): void {
    const start = performance.now();
    for (const ledger of ledgers.filter(some => !this.ledgerNumbers.has(some))) {
      this.ledgerNumbers.set(ledger, this.ledgerCount);
      this.ledgerCount++;
    }
    const progress = ledgers
      .map(ledger => [
        this.ledgerNumbers.get(ledger),
        ledger.theories.length,
        ledger.entries.length,
        ledger.settledCount,
      ])
      .join();
    if (progress === this.progress || start < this.restUntil) return;
    const { snapshot, statements } = buildDashboard(newestTheories(ledgers), { kind: 'live' });
    this.version++;
    this.json = JSON.stringify({ version: this.version, snapshot });
    this.statements.set(this.version, statements).delete(this.version - KEPT_VERSIONS);
    this.progress = progress;
    this.restUntil = performance.now() + REST_FACTOR * (performance.now() - start);
  }
}

/** The token is in the fragment, which a browser sends nowhere. A cookie would go to every other port of this host. */
export function dashboardUrl(host: string, token: string): string {
  return `http://${host}/#token=${token}`;
}

/** Serves the page to anyone, and results only for the token. Of theories with one name, that of the later ledger counts. */
export function dashboardHandler(
  ledgers: () => Ledger[],
  isToken: (candidate: string) => boolean,
): RequestListener {
  const snapshots = new Snapshots();
  let page: Page | undefined;

  function statements(query: URLSearchParams): Answer {
    const printers = snapshots.statements.get(Number(query.get('version')));
    if (!printers) return { status: 410, body: 'This snapshot is gone.' };
    const numbers = (query.get('numbers') ?? '').split(',');
    if (
      numbers.length > MAX_STATEMENTS ||
      !numbers.every(number => /^\d+$/.test(number) && Number(number) < printers.length)
    ) {
      return { status: 400, body: `Up to ${MAX_STATEMENTS} numbers of statements are expected.` };
    }
    return json(JSON.stringify(numbers.map(number => printers[Number(number)]())));
  }

  function answer({ method, url = '', headers }: IncomingMessage): Answer {
    if (method !== 'GET') return { status: 405, headers: { Allow: 'GET' } };
    const [path, search] = url.split('?');
    const query = new URLSearchParams(search);
    if (path === '/') {
      page ??= livePage();
      const policy = `${page.policy}; frame-ancestors 'none'`;
      return {
        status: 200,
        body: page.html,
        headers: { 'Content-Type': 'text/html; charset=utf-8', 'Content-Security-Policy': policy },
      };
    }
    if (!isToken(headers.authorization?.replace(/^Bearer /, '') ?? ''))
      return { status: 401, body: 'Open the address that isacheck serve printed.' };
    if (path === '/statements') return statements(query);
    if (path !== '/snapshot') return { status: 404 };
    snapshots.refresh(ledgers());
    return Number(query.get('version')) === snapshots.version
      ? { status: 204 }
      : json(snapshots.json);
  }

  return (request, response) => {
    let reply: Answer;
    try {
      reply = answer(request);
    } catch (error) {
      reply = { status: 500, body: messageOf(error) }; // the daemon goes on checking
    }
    response
      .writeHead(reply.status, {
        'Content-Type': 'text/plain; charset=utf-8',
        'Content-Security-Policy': "default-src 'none'; frame-ancestors 'none'",
        'Cache-Control': 'no-store',
        'Cross-Origin-Resource-Policy': 'same-origin',
        'Referrer-Policy': 'no-referrer',
        'X-Content-Type-Options': 'nosniff',
        ...reply.headers,
      })
      .end(reply.body);
  };
}
