// What Isabelle reads of a theory file before a build starts.
import { RunError } from '../../base/errors.js';
import { optionList } from './root.js';
import { TokenReader } from './token-reader.js';

export interface Header {
  readonly name: string;
  /** Where the name stands. */
  readonly line: number;
  /** As they are written. */
  readonly imports: readonly string[];
}

const HEADINGS = [
  'chapter',
  'section',
  'subsection',
  'subsubsection',
  'paragraph',
  'subparagraph',
  'text',
  'txt',
  'text_raw',
];
const KEYWORDS = new Set([
  ...HEADINGS,
  ...['theory', 'imports', 'keywords', 'abbrevs', 'and', 'begin', 'ML', '::'],
  ...'%(),=',
]);

function skipTags(reader: TokenReader): void {
  while (reader.accept('%')) reader.name();
}

function skipKeywordDeclaration(reader: TokenReader): void {
  reader.many(() => reader.take(['string'], 'a string'));
  if (!reader.accept('::')) return;
  reader.name();
  if (reader.accept('(')) {
    reader.name();
    reader.expect(')');
  }
  skipTags(reader);
}

function skipAbbreviation(reader: TokenReader): void {
  reader.many(() => reader.text());
  reader.expect('=');
  reader.many(() => reader.text());
}

/** From Isabelle2026 on `options [...]` may follow the imports. The word alone names a theory. */
function isAtOptions(reader: TokenReader): boolean {
  return reader.isAt('options') && reader.isAt('[', 1);
}

export function parseHeader(source: string, file: string): Header {
  const reader = new TokenReader(source, file, KEYWORDS);
  while (HEADINGS.some(heading => reader.accept(heading))) {
    skipTags(reader);
    reader.text();
  }
  reader.expect('theory');
  skipTags(reader);
  const line = reader.peek()?.line ?? 1;
  const name = reader.systemName();
  const imports: string[] = [];
  if (reader.accept('imports')) {
    do imports.push(reader.systemName());
    while (reader.isAtName() && !isAtOptions(reader));
  }
  if (reader.accept('options')) optionList(reader);
  if (reader.accept('keywords')) reader.separated('and', () => skipKeywordDeclaration(reader));
  if (reader.accept('abbrevs')) reader.separated('and', () => skipAbbreviation(reader));
  reader.expect('begin');
  return { name, line, imports };
}

const LOAD_COMMAND = /S?ML_file(?:_debug|_no_debug)?|(?:external|bibtex|ROOTS)_file/;
const WHOLE_LOAD_COMMAND = new RegExp(`^(?:${LOAD_COMMAND.source})$`);

/** The paths that the theory gives to Pure's commands for loading a file, such as `ML_file`. */
export function loadedFiles(source: string, file: string): string[] {
  if (!LOAD_COMMAND.test(source)) return [];
  const reader = new TokenReader(source, file, KEYWORDS);
  const paths: string[] = [];
  try {
    for (let token = reader.peek(); token; token = reader.peek()) {
      reader.skip();
      if (token.quoted || !WHOLE_LOAD_COMMAND.test(token.text)) continue;
      skipTags(reader);
      if (reader.isAtText()) paths.push(reader.text());
    }
  } catch (error) {
    // A fault in the body fails that theory when it is built, and no other.
    if (!(error instanceof RunError)) throw error;
  }
  return paths;
}
