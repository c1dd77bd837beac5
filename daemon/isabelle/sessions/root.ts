import { dirname } from 'node:path';
import { RunError } from '../../base/errors.js';
import { TokenReader } from './token-reader.js';
import { endOfComment } from './tokens.js';

export interface Option {
  readonly name: string;
  readonly value?: string;
}

export interface TheoryGroup {
  readonly options: readonly Option[];
  readonly theories: readonly { readonly path: string; readonly global: boolean }[];
}

export interface Session {
  readonly name: string;
  readonly chapter: string;
  readonly groups: readonly string[];
  readonly rootDirectory: string;
  /** As written, relative to `rootDirectory`. */
  readonly path: string;
  readonly parent?: string;
  readonly options: readonly Option[];
  readonly imports: readonly string[];
  readonly directories: readonly string[];
  readonly theoryGroups: readonly TheoryGroup[];
  /** Relative to the session's directory. */
  readonly documentFiles: readonly string[];
  /** The file and line of the entry. */
  readonly place: string;
  /** If the entry could not be read to its end. The other fields then hold what came before. */
  readonly syntaxError?: string;
}

export interface Root {
  readonly sessions: Session[];
  /** The chapters that the file defines, with their groups. */
  readonly chapters: [string, string[]][];
}

type Draft = { -readonly [Field in keyof Session]: Session[Field] };

const ENTRIES = ['chapter_definition', 'chapter', 'session'];
const ENTRY_LINE = new RegExp(String.raw`^\s*(${ENTRIES.join('|')})(\s|"|$)`);
const KEYWORDS = new Set([
  ...ENTRIES,
  'description',
  'options',
  'sessions',
  'directories',
  'theories',
  'document_theories',
  'document_files',
  'export_files',
  'export_classpath',
  'in',
  'global',
  ...'()[],=+',
]);

function isBetweenEntries(reader: TokenReader): boolean {
  return !reader.peek() || ENTRIES.some(keyword => reader.isAt(keyword));
}

function groups(reader: TokenReader): string[] {
  if (!reader.accept('(')) return [];
  const names = reader.many(() => reader.name());
  reader.expect(')');
  return names;
}

function optionValue(reader: TokenReader): string {
  if (reader.isAt('-') && reader.peek(1)?.kind === 'natural') return reader.name() + reader.name();
  return reader.take(['word', 'natural', 'float', 'string'], 'a value');
}

export function optionList(reader: TokenReader): Option[] {
  reader.expect('[');
  const list = reader.separated(',', () => {
    const name = reader.name();
    return reader.accept('=') ? { name, value: optionValue(reader) } : { name };
  });
  reader.expect(']');
  return list;
}

function theoryGroup(reader: TokenReader): TheoryGroup {
  const options = reader.isAt('[') ? optionList(reader) : [];
  const theories = reader.many(() => {
    const path = reader.systemName();
    const global = reader.accept('(');
    if (global) {
      reader.expect('global');
      reader.expect(')');
    }
    return { path, global };
  });
  return { options, theories };
}

function inDirectory(reader: TokenReader): string | undefined {
  if (!reader.accept('(')) return undefined;
  reader.expect('in');
  const directory = reader.path();
  reader.expect(')');
  return directory;
}

function documentFiles(reader: TokenReader): string[] {
  const directory = inDirectory(reader) ?? 'document';
  const files = reader.many(() => reader.path());
  return files.map(file => (file.startsWith('/') ? file : `${directory || '.'}/${file}`));
}

function skipExports(reader: TokenReader): void {
  while (reader.accept('export_files')) {
    inDirectory(reader);
    if (reader.accept('[')) {
      reader.take(['natural'], 'a number');
      reader.expect(']');
    }
    reader.many(() => reader.text());
  }
  if (reader.accept('export_classpath')) while (reader.isAtText()) reader.skip();
}

/** All that follows the session's name. */
function fillSession(reader: TokenReader, session: Draft): void {
  session.groups = groups(reader);
  if (reader.accept('in')) session.path = reader.path();
  reader.expect('=');
  if (reader.isAtName()) {
    session.parent = reader.systemName();
    reader.expect('+');
  }
  if (reader.accept('description')) reader.text();
  if (reader.accept('options')) session.options = optionList(reader);
  if (reader.accept('sessions')) session.imports = reader.many(() => reader.systemName());
  if (reader.accept('directories')) session.directories = reader.many(() => reader.path());
  while (reader.accept('theories'))
    session.theoryGroups = [...session.theoryGroups, theoryGroup(reader)];
  if (reader.accept('document_theories')) reader.many(() => reader.name());
  while (reader.accept('document_files'))
    session.documentFiles = [...session.documentFiles, ...documentFiles(reader)];
  skipExports(reader);
  if (!isBetweenEntries(reader)) reader.fail('"session"');
}

function emptySession(name: string, place: string, rootDirectory: string): Draft {
  return {
    place,
    name,
    chapter: 'Unsorted',
    rootDirectory,
    groups: [],
    path: '.',
    options: [],
    imports: [],
    directories: [],
    theoryGroups: [],
    documentFiles: [],
  };
}

/** Stands for the sessions that a fault may hide, so that a run which selects them cannot pass. */
export function unreadableEntry(place: string, rootDirectory: string, fault: string): Session {
  return { ...emptySession(`the entry at ${place}`, place, rootDirectory), syntaxError: fault };
}

/** Whatever the quotes say. The lines keep their numbers. */
function withoutComments(source: string): string {
  let text = '';
  for (const { index } of source.matchAll(/\(\*/g)) {
    const end = index >= text.length && endOfComment(source, index);
    if (!end) continue;
    text += source.slice(text.length, index) + source.slice(index, end).replace(/[^\n]/g, ' ');
  }
  return text + source.slice(text.length);
}

class RootReader {
  readonly root: Root = { sessions: [], chapters: [] };
  private reader: TokenReader;
  private chapter = 'Unsorted';
  /** Where the entry in hand begins, and what has been read of it if it is a session. */
  private line = 1;
  private session?: Draft;

  constructor(
    private readonly source: string,
    private readonly file: string,
  ) {
    this.reader = new TokenReader(source, file, KEYWORDS);
  }

  readAll(): void {
    for (;;) {
      try {
        while (this.reader.peek()) this.readEntry();
        return;
      } catch (error) {
        if (!(error instanceof RunError)) throw error;
        this.noteFault(error.message);
        this.skipEntry();
      }
    }
  }

  private readEntry(): void {
    const { reader, root } = this;
    this.line = reader.line();
    if (reader.accept('chapter')) {
      this.chapter = reader.systemName();
    } else if (reader.accept('chapter_definition')) {
      root.chapters.push([reader.systemName(), groups(reader)]);
      if (reader.accept('description')) reader.text();
    } else {
      reader.expect('session');
      const name = reader.peek()?.text ?? '';
      if (!reader.isAtName() || name.includes('\n')) reader.fail('a name');
      this.session = emptySession(name, reader.place(), dirname(this.file));
      this.session.chapter = this.chapter;
      root.sessions.push(this.session);
      reader.systemName();
      fillSession(reader, this.session);
      this.session = undefined;
    }
  }

  private noteFault(fault: string): void {
    const { file, line, session } = this;
    if (session) session.syntaxError = fault;
    else this.root.sessions.push(unreadableEntry(`${file}:${line}`, dirname(file), fault));
    this.session = undefined;
  }

  private skipEntry(): void {
    if (this.skipByTokens()) return;
    const next = withoutComments(this.source)
      .split('\n')
      .findIndex((text, index) => index >= this.line && ENTRY_LINE.test(text));
    const rest = next < 0 ? [] : this.source.split('\n').slice(next);
    this.line = next + 1;
    this.reader = new TokenReader(rest.join('\n'), this.file, KEYWORDS, this.line);
  }

  /** It fails after a missing quote, when no token can be believed. */
  private skipByTokens(): boolean {
    const { reader } = this;
    try {
      while (!isBetweenEntries(reader)) reader.skip();
    } catch (error) {
      if (error instanceof RunError) return false;
      throw error;
    }
    const swallowed = reader.longStrings
      .filter(({ line }) => line >= this.line)
      .flatMap(({ text }) => text.split('\n').slice(1));
    return !swallowed.some(text => ENTRY_LINE.test(text));
  }
}

/** A fault stays with its session. One outside any session is an `unreadableEntry`. */
export function readRoot(source: string, file: string): Root {
  const reader = new RootReader(source, file);
  reader.readAll();
  return reader.root;
}
