/** Part of an expression, as `slice` takes it. */
export interface Span {
  start: number;
  end: number;
}

/** Turns the module's spans, which count bytes of UTF-8, into a string's. Empty fields are no span. */
export function spansIn(text: string): (start?: string, end?: string) => Span | null {
  const indexes: number[] = [];
  let index = 0;
  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;
    const bytes = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (let byte = 0; byte < bytes; byte++) indexes.push(index);
    index += character.length;
  }
  const at = (byte: string) => indexes[Number(byte)] ?? text.length;
  return (start, end) => (start && end ? { start: at(start), end: at(end) } : null);
}
