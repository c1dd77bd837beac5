// Finds a phrase in ML source by its tokens, so that neither spacing nor a comment matters.

interface Token {
  readonly text: string;
  readonly start: number;
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The start of a comment, a string, a word, or one other sign. */
const TOKEN = /\(\*|"(?:\\[^]|[^"\\])*"|[\w']+|\S/g;
const COMMENT_BRACKET = /\(\*|\*\)/g;

function endOfComment(source: string, start: number): number {
  let depth = 0;
  COMMENT_BRACKET.lastIndex = start;
  do {
    const bracket = COMMENT_BRACKET.exec(source);
    if (!bracket) return source.length;
    depth += bracket[0] === '(*' ? 1 : -1;
  } while (depth > 0);
  return COMMENT_BRACKET.lastIndex;
}

export function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let found = TOKEN.exec(source); found; found = TOKEN.exec(source)) {
    if (found[0] === '(*') TOKEN.lastIndex = endOfComment(source, found.index);
    else tokens.push({ text: found[0], start: found.index });
  }
  return tokens;
}

/** Every place at which the tokens of the phrase follow one another. */
export function placesOf(phrase: string, tokens: readonly Token[]): Range[] {
  const wanted = tokensOf(phrase);
  const places: Range[] = [];
  for (let first = 0; first + wanted.length <= tokens.length; first++) {
    if (!wanted.every(({ text }, offset) => tokens[first + offset].text === text)) continue;
    const last = tokens[first + wanted.length - 1];
    places.push({ start: tokens[first].start, end: last.start + last.text.length });
  }
  return places;
}
