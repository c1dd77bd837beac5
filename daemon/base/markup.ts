import { printable } from './printable.js';

/** One line of text for XML or HTML, in an element or an attribute. Characters that XML forbids are spelt out. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, character => `&#${character.charCodeAt(0)};`);
}
