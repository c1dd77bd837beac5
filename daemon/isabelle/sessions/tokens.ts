// Isabelle's outer tokens. Each symbol may be written in ASCII or in Unicode.
import { RunError } from '../../base/errors.js';

/** A `word` is an identifier or a run of signs. `other` is punctuation, or is valid nowhere. */
export type TokenKind =
  'word' | 'natural' | 'float' | 'variable' | 'string' | 'cartouche' | 'other';

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  /** A string or cartouche, which is never a keyword. */
  readonly quoted: boolean;
  readonly line: number;
  /** Its place in the source. */
  readonly start: number;
  readonly end: number;
}

const OPEN = String.raw`\\<open>|‹`;
const CLOSE = String.raw`\\<close>|›`;
const BLANK = String.raw`[ \t\n\v\f\r]`;
const GREEK = [
  'alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|mu|nu|xi|pi|rho|sigma|tau|upsilon',
  'phi|chi|psi|omega|Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Upsilon|Phi|Psi|Omega',
].join('|');
const DOUBLED = [...'abcdefghijklmnopqrstuvwxyz']
  .flatMap(letter => [letter.repeat(2), letter.toUpperCase().repeat(2)])
  .join('|');
const UNICODE_LETTERS = String.raw`α-κμ-ξπρσ-ωΓΔΘΛΞΠΣΥΦΨΩℬℰℱℋℐℒℳℛℭℌℑℜℨ\u{1d49c}-\u{1d537}\u{1d5ba}-\u{1d5d3}`;
const LETTER = String.raw`(?:[A-Za-z${UNICODE_LETTERS}]|\\<(?:[A-Za-z]|${DOUBLED}|${GREEK})>)`;
const IDENTIFIER = String.raw`${LETTER}(?:(?:\\<\^sub>|⇩)?(?:${LETTER}|[\d_']))*`;
const CONTROL = '[⌦✐⇩⇧❙]';
/** Users can define symbols, so this takes more characters than Isabelle's own table has. */
const SYMBOL = String.raw`(?!${CLOSE}|${CONTROL})(?:\\<[A-Za-z][\w']*>|[^\0-\x7f\p{Z}\p{C}À-ÖØ-öø-ÿ])`;
const FORMAL_COMMENT = String.raw`(?:\\<comment>|―)${BLANK}*|\\<\^(?:cancel|latex|marker)>|[⌦✐]`;

type Lexeme = TokenKind | 'blank' | 'comment' | 'formal comment';

/** The first that matches counts. Of a nested lexeme, the pattern matches the opening. */
const LEXEMES = (
  [
    ['blank', `${BLANK}+`],
    ['comment', String.raw`\(\*`],
    ['formal comment', `(?:${FORMAL_COMMENT})(?:${OPEN})`],
    ['cartouche', OPEN],
    ['string', String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"`],
    ['word', String.raw`${IDENTIFIER}(?:\.${IDENTIFIER})*`],
    ['variable', String.raw`\?'?${IDENTIFIER}(?:\.\d+)?|'${IDENTIFIER}`],
    ['float', String.raw`-?\d+\.\d+`],
    ['natural', String.raw`\d+`],
    ['word', `[-!#$%&*+/<=>?@^_|~]+|${SYMBOL}`],
    ['other', String.raw`\x60[^\x60\\]*(?:\\[^][^\x60\\]*)*\x60|::|\\<\^?[\w']*>?|[^"]`],
  ] satisfies [Lexeme, string][]
).map(([lexeme, pattern]) => ({ lexeme, pattern: new RegExp(pattern, 'uy') }));

/** The first group opens. */
const COMMENT_DELIMITER = /(\(\*)|\*\)/g;
const CARTOUCHE_DELIMITER = new RegExp(`(${OPEN})|${CLOSE}`, 'g');

interface Span {
  readonly lexeme: Lexeme;
  readonly text: string;
  readonly end: number;
}

/** The body that begins at `start`, inside one level. Nothing, if it is not closed. */
function scanNested(source: string, start: number, lexeme: Lexeme): Span | undefined {
  const delimiter = lexeme === 'comment' ? COMMENT_DELIMITER : CARTOUCHE_DELIMITER;
  delimiter.lastIndex = start;
  let depth = 1;
  for (let match = delimiter.exec(source); match; match = delimiter.exec(source)) {
    depth += match[1] ? 1 : -1;
    if (depth === 0)
      return { lexeme, text: source.slice(start, match.index), end: delimiter.lastIndex };
  }
  return undefined;
}

/** Where the comment that opens at `start` ends, in a ROOT file, a theory or ML. */
export function endOfComment(source: string, start: number): number | undefined {
  return scanNested(source, start + 2, 'comment')?.end;
}

/** Nothing, if what begins at `start` is not closed. */
function scan(source: string, start: number): Span | undefined {
  for (const { lexeme, pattern } of LEXEMES) {
    pattern.lastIndex = start;
    if (!pattern.test(source)) continue;
    const end = pattern.lastIndex;
    if (lexeme === 'comment' || lexeme === 'formal comment' || lexeme === 'cartouche')
      return scanNested(source, end, lexeme);
    return { lexeme, text: source.slice(start, end), end };
  }
  return undefined;
}

const ESCAPE = /\\(?:([01]\d\d|2[0-4]\d|25[0-5])|(["\\]))/g;

function stringToken(literal: string, line: number): Omit<Token, 'start' | 'end'> {
  const body = literal.slice(1, -1);
  const hasStrayBackslash = /\\(?!<)/.test(body.replace(ESCAPE, ' '));
  if (hasStrayBackslash) return { kind: 'other', text: body, quoted: true, line };
  const text = body.replace(ESCAPE, (_, code: string | undefined, character: string) =>
    code ? String.fromCharCode(Number(code)) : character,
  );
  return { kind: 'string', text, quoted: true, line };
}

/** The tokens of a ROOT file or theory. Comments of all kinds are left out. */
export function* tokenise(source: string, file: string, firstLine = 1): Generator<Token, void> {
  let at = 0;
  let line = firstLine;
  while (at < source.length) {
    const span = scan(source, at);
    if (!span) {
      const what = source[at] === '"' ? 'a string' : 'a comment or cartouche';
      throw new RunError(`${file}:${line}: ${what} is not closed`);
    }
    const { lexeme, text, end } = span;
    if (lexeme === 'string') yield { ...stringToken(text, line), start: at, end };
    else if (lexeme !== 'blank' && lexeme !== 'comment' && lexeme !== 'formal comment')
      yield { kind: lexeme, text, quoted: lexeme === 'cartouche', line, start: at, end };
    for (; at < end; at++) if (source[at] === '\n') line++;
  }
}

/** Any text as one string token of a generated file. A symbol such as `\<alpha>` stays a symbol. */
export function quote(text: string): string {
  return `"${text.replace(/"|\\(?!<\^?\w+>)/g, '\\$&')}"`;
}
