/** Text from a stream must not move the cursor, start a line of its own or reorder one. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Cs}\p{Noncharacter_Code_Point}]/gu,
    character => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
}
