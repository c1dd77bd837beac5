import { RunError } from '../../base/errors.js';
import { type Token, tokenise, type TokenKind } from './tokens.js';

const NAMES: readonly TokenKind[] = ['word', 'natural', 'string'];
const TEXTS: readonly TokenKind[] = [...NAMES, 'cartouche', 'variable'];

/** A character that cannot be seen, such as a no-break space, is named by its code. */
function describe({ kind, text, quoted }: Token): string {
  if (kind === 'other' && quoted) return `the string "${text}", with a stray backslash,`;
  if (kind === 'cartouche') return `the cartouche ‹${text}›`;
  if (!/^[\p{Z}\p{C}]$/u.test(text)) return `"${text}"`;
  const code = text.codePointAt(0)?.toString(16).toUpperCase();
  return `the character U+${code?.padStart(4, '0')}`;
}

/** The steps of a parser. It scans no further than it is asked to. */
export class TokenReader {
  private readonly tokens: Generator<Token, void>;
  private readonly ahead: Token[] = [];
  /** The strings so far that span lines. */
  readonly longStrings: Token[] = [];
  /** What is not closed stays so: a generator that has thrown would seem to be at its end. */
  private failure?: Error;

  constructor(
    source: string,
    private readonly file: string,
    private readonly keywords: ReadonlySet<string>,
    private lastLine = 1,
  ) {
    this.tokens = tokenise(source, file, lastLine);
  }

  peek(distance = 0): Token | undefined {
    while (this.ahead.length <= distance) {
      const token = this.scan();
      if (!token) return undefined;
      this.ahead.push(token);
      if (token.quoted && token.text.includes('\n')) this.longStrings.push(token);
    }
    return this.ahead[distance];
  }

  private scan(): Token | undefined {
    if (this.failure) throw this.failure;
    try {
      return this.tokens.next().value ?? undefined;
    } catch (error) {
      this.failure = error as Error;
      throw error;
    }
  }

  skip(): void {
    this.lastLine = this.peek()?.line ?? this.lastLine;
    this.ahead.shift();
  }

  line(): number {
    return this.peek()?.line ?? this.lastLine;
  }

  place(): string {
    return `${this.file}:${this.line()}`;
  }

  fail(expected: string): never {
    const token = this.peek();
    const found = token ? `${describe(token)} is found` : 'the file ends';
    throw new RunError(`${this.place()}: ${expected} is expected, but ${found}`);
  }

  isAt(keyword: string, distance = 0): boolean {
    const token = this.peek(distance);
    return token !== undefined && !token.quoted && token.text === keyword;
  }

  accept(keyword: string): boolean {
    const found = this.isAt(keyword);
    if (found) this.skip();
    return found;
  }

  expect(keyword: string): void {
    if (!this.accept(keyword)) this.fail(`"${keyword}"`);
  }

  isAtKind(kinds: readonly TokenKind[]): boolean {
    const token = this.peek();
    if (!token || !kinds.includes(token.kind)) return false;
    return token.quoted || !this.keywords.has(token.text);
  }

  take(kinds: readonly TokenKind[], expected: string): string {
    const token = this.peek();
    if (!token || !this.isAtKind(kinds)) this.fail(expected);
    this.skip();
    return token.text;
  }

  isAtName(): boolean {
    return this.isAtKind(NAMES);
  }

  name(): string {
    return this.take(NAMES, 'a name');
  }

  /** A text is a name, or a cartouche. */
  isAtText(): boolean {
    return this.isAtKind(TEXTS);
  }

  text(): string {
    return this.take(TEXTS, 'a name or text');
  }

  path(): string {
    if (this.isAtText() && !isPath(this.peek()?.text ?? ''))
      this.fail('a path without any of \\ $ : " \' < > | ? *');
    return this.take(TEXTS, 'a path');
  }

  /** The name of a chapter, session or theory, which must do as a file name on every system. */
  systemName(): string {
    const text = this.peek()?.text ?? '';
    const isReserved = /(^|\.)(CON|PRN|AUX|NUL|COM[1-9]|LPT[1-9])(\.|$)/i.test(text);
    if (this.isAtName() && (isReserved || text.includes(' ') || !isPath(text)))
      this.fail('a name that has no blank and can be that of a file, on Windows too,');
    return this.name();
  }

  /** One item, and more while a name or text follows. */
  many<T>(item: () => T): T[] {
    const items = [item()];
    while (this.isAtText()) items.push(item());
    return items;
  }

  separated<T>(separator: string, item: () => T): T[] {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    return items;
  }
}

function isPath(text: string): boolean {
  return text
    .split('/')
    .every(part => !/[\\$:"'<>|?*]|[^ -\uffff]/.test(part.replace(/^\$(?=[^~.])/, '')));
}
