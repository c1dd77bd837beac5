// Numerals, strings and enumerations, taken apart.
import { argumentsOf, type Term } from './terms.js';

/** The items of `c a (c b … rest)`. */
export function chain(term: Term, constant: string): [items: Term[], rest: Term] {
  const items: Term[] = [];
  let rest = term;
  for (let args = argumentsOf(rest, constant, 2); args; args = argumentsOf(rest, constant, 2)) {
    items.push(args[0]);
    rest = args[1];
  }
  return [items, rest];
}

/** The items of a chain that is not empty and ends in this constant. */
export function closedChain(term: Term, constant: string, end: string): Term[] | undefined {
  const [items, rest] = chain(term, constant);
  return items.length > 0 && argumentsOf(rest, end, 0) ? items : undefined;
}

/** From 2 on: HOL's 0 and 1 are constants of their own. */
function holNumeral(term: Term): string | undefined {
  let digits = '';
  let rest = argumentsOf(term, 'Num.numeral_class.numeral', 1)?.[0];
  while (rest && !argumentsOf(rest, 'Num.num.One', 0)) {
    const odd = argumentsOf(rest, 'Num.num.Bit1', 1);
    digits = `${odd ? 1 : 0}${digits}`;
    rest = (odd ?? argumentsOf(rest, 'Num.num.Bit0', 1))?.[0];
  }
  return rest && digits !== '' ? BigInt(`0b1${digits}`).toString() : undefined;
}

function zfNumeral(term: Term): string | undefined {
  let count = 0;
  let rest: Term | undefined = term;
  for (; rest && !argumentsOf(rest, 'ZF_Base.zero', 0); count++)
    rest = argumentsOf(rest, 'ZF_Base.succ', 1)?.[0];
  return rest && String(count);
}

export const numeralOf = (term: Term): string | undefined => holNumeral(term) ?? zfNumeral(term);

/** The lowest bit comes first. */
function codeOf(bits: readonly Term[] | undefined): number | undefined {
  const isSet = (bit: Term): boolean => argumentsOf(bit, 'HOL.True', 0) !== undefined;
  if (!bits?.every(bit => isSet(bit) || argumentsOf(bit, 'HOL.False', 0))) return undefined;
  return bits.reduceRight((code, bit) => 2 * code + Number(isSet(bit)), 0);
}

const characterOf = (term: Term): number | undefined =>
  codeOf(argumentsOf(term, 'String.char.Char', 8));

/** Only printable ASCII without quotes and backslashes stands between quotes. */
function quoted(codes: readonly (number | undefined)[]): string | undefined {
  const text = codes.map(code => String.fromCharCode(code ?? 0)).join('');
  return /^[ -~]+$/.test(text) && !/['\\]/.test(text) ? `''${text}''` : undefined;
}

/** `''abc''` */
export function stringOf(term: Term): string | undefined {
  const characters = closedChain(term, 'List.list.Cons', 'List.list.Nil');
  return characters && quoted(characters.map(characterOf));
}

/** `CHR ''a''`, `CHR 0x0A` or `STR ''abc''` */
export function prefixedLiteralOf(term: Term): string | undefined {
  const code = characterOf(term);
  if (code !== undefined)
    return `CHR ${quoted([code]) ?? `0x${code.toString(16).toUpperCase().padStart(2, '0')}`}`;
  const codes: (number | undefined)[] = [];
  let rest: Term | undefined = term;
  while (rest && !argumentsOf(rest, 'Groups.zero_class.zero', 0)) {
    const args: Term[] | undefined = argumentsOf(rest, 'String.Literal', 8);
    codes.push(codeOf(args?.slice(0, 7)));
    rest = args?.[7];
  }
  const text = rest && quoted(codes);
  return text && `STR ${text}`;
}
