/** SQL counts text in code points, and JavaScript in UTF-16 units. They differ only where there are surrogates. */
const SURROGATE = /[\ud800-\udfff]/;

export function textLength(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (const _ of text) count++;
  return count;
}

/** As `slice`, in code points. */
export function sliceText(text: string, start: number, end?: number): string {
  return SURROGATE.test(text) ? Array.from(text).slice(start, end).join("") : text.slice(start, end);
}

/** The place, from 1, of the code point at a UTF-16 offset; 0 for -1. */
export function placeOf(text: string, offset: number): number {
  return offset < 0 ? 0 : textLength(text.slice(0, offset)) + 1;
}
