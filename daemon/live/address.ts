import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { WebSocket } from 'ws';
import { cacheDirectory } from '../base/paths.js';

const PATIENCE_MILLISECONDS = 3000;

export interface Address {
  readonly host: string;
  readonly token: string;
}

/** Where the hook looks for the daemon. glue-sml/live/link.ML has the same rule. */
export function addressFile(): string {
  return resolve(process.env.ISACHECK_DAEMON || join(cacheDirectory(), 'daemon'));
}

/** Undefined unless the file is one that a daemon wrote. */
export function readAddress(file: string): Address | undefined {
  try {
    const [, host, token] =
      /^(127\.0\.0\.1:\d{1,5})\n([0-9a-f]+)\n$/.exec(readFileSync(file, 'utf8')) ?? [];
    return host ? { host, token } : undefined;
  } catch {
    return undefined;
  }
}

/** `silent` is a daemon that is stopped; `gone` is one that left its file behind. */
export function probe({ host, token }: Address): Promise<'running' | 'silent' | 'gone'> {
  return new Promise(settle => {
    const socket = new WebSocket(`ws://${host}/stream`, {
      headers: { Authorization: `Bearer ${token}` },
    });
    const finish = (state: 'running' | 'silent' | 'gone'): void => {
      settle(state);
      clearTimeout(timer);
      socket.terminate();
    };
    const timer = setTimeout(() => finish('silent'), PATIENCE_MILLISECONDS);
    socket.on('open', () => finish('running')).on('error', () => finish('gone'));
  });
}
