import type { Ledger } from '../../ledger/ledger.js';
import { printable } from '../../base/printable.js';

type Terminal = Pick<NodeJS.WriteStream, 'isTTY' | 'columns'>;

const DRAW_INTERVAL_MILLISECONDS = 250;

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.round(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

const gigabytes = (megabytes: number): string => `${(megabytes / 1024).toFixed(1)} GB`;

/** A status line on standard error. Without a terminal there is a line for each session that is built. */
export class Progress {
  private readonly timer?: NodeJS.Timeout;
  private readonly start = performance.now();
  /** Facts get their verdicts in order, so those before this place have one. */
  private checked = 0;
  activity = '';
  /** 0 if it is not known. */
  expectedTheories = 0;
  /** Of all processes together, or 0 for this one alone. */
  megabytes = 0;
  secondsLeft = (): number | undefined => undefined;

  /** Errors that are kept for the end of a build. A run that breaks off tells them before its own. */
  heldBack = (): readonly string[] => [];

  constructor(
    private readonly ledger: Pick<Ledger, 'theories' | 'facts'>,
    private readonly stream: NodeJS.WritableStream & Partial<Terminal> = process.stderr,
  ) {
    if (stream.isTTY && process.env.TERM !== 'dumb') {
      this.timer = setInterval(() => this.draw(), DRAW_INTERVAL_MILLISECONDS).unref();
    }
  }

  private counts(): string[] {
    const { theories, facts } = this.ledger;
    while (facts.at(this.checked)?.entry.verdict) this.checked++;
    const all = Math.max(this.expectedTheories, theories.length);
    const left = this.secondsLeft();
    return [
      `${theories.length}${this.expectedTheories > 0 ? `/${all}` : ''} theories`,
      `${this.checked} theorems checked`,
      ...(left === undefined ? [] : [`about ${duration(left)} left`]),
    ];
  }

  private draw(): void {
    const line = [
      duration((performance.now() - this.start) / 1000),
      gigabytes(this.megabytes || process.memoryUsage.rss() / 2 ** 20),
      ...this.counts(),
      ...[this.activity, this.ledger.theories.at(-1)?.name].filter(Boolean),
    ].join(' · ');
    this.stream.write(`\r${printable(line).slice(0, (this.stream.columns || 80) - 1)}\x1b[K`);
  }

  private clear(): void {
    if (this.timer) this.stream.write('\r\x1b[K');
  }

  note(line: string): void {
    this.clear();
    this.stream.write(`${printable(line)}\n`);
  }

  sessionBuilt(session: string, seconds: number, megabytes: number): void {
    if (this.timer) return;
    const cost = `${duration(seconds)} and ${gigabytes(megabytes)}`;
    this.note(`Built ${session} in ${cost}: ${this.counts().join(', ')}`);
  }

  stop(): void {
    clearInterval(this.timer);
    this.clear();
  }
}
