// The words and signs of a printed statement.
const LETTER = String.raw`(?:[A-Za-z_α-κμ-ωΓ-Ω]|\\<\^?[A-Za-z]+>)`;
const WORD = String.raw`${LETTER}(?:${LETTER}|[0-9'₀-₉])*`;
const SIGNS = [
  ...'<..< <.. ..< .. :: := ∃! &&& ^^ *ᵣ ⁻¹ ++ ** #+ #- #* $+ $- $* $< $≤'.split(' '),
  ...['-``', '``', '-`'],
].sort((a, b) => b.length - a.length);
const KINDS = Object.entries({
  string: "''[^']+''",
  quoted: '(?:const|type)‹[^›]*›',
  typeVariable: String.raw`\??'${WORD}`,
  sign: SIGNS.map(sign => sign.replace(/[.*+^$]/g, '\\$&')).join('|'),
  name: String.raw`\??${WORD}(?:\.${WORD})*`,
  number: '0x[0-9A-F]{2}|[0-9]+',
  other: String.raw`\S`,
});
const TOKEN = new RegExp(`( *)(?:${KINDS.map(([, pattern]) => `(${pattern})`).join('|')})`, 'guy');

/** A token is `glued` if no space stands before it. */
export function tokensOf(text) {
  return [...text.matchAll(TOKEN)].map(([, space, ...groups]) => {
    const index = groups.findIndex(group => group !== undefined);
    return { kind: KINDS[index][0], text: groups[index], glued: space === '' };
  });
}
