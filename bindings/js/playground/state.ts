/** Everything that the user has chosen. The link holds it after `#`, which browsers send to no server. */

export interface State {
  expression: string;
  zone: string;
  /** Empty to recognise it. */
  language: string;
  /** A built-in calendar, or empty. */
  holidays: string;
  job: string;
  /** As `2026-03`, or empty for that of the next window. */
  month: string;
  /** The day to trace, as `2026-03-02`, or empty. */
  day: string;
}

const BLANK: State = { expression: "", zone: "UTC", language: "", holidays: "", job: "", month: "", day: "" };

export function isDate(text: string): boolean {
  const time = Date.parse(text);
  return (
    /^(?!0000)\d{4}-\d\d-\d\d$/.test(text) &&
    !Number.isNaN(time) &&
    new Date(time).toISOString().startsWith(text)
  );
}

export function fromLink(hash: string): State | null {
  const given = new URLSearchParams(hash.slice(1));
  if (!given.has("expression")) return null;
  const state = { ...BLANK };
  for (const key of Object.keys(BLANK) as (keyof State)[]) state[key] = given.get(key) ?? BLANK[key];
  if (!isDate(`${state.month}-01`)) state.month = "";
  if (!isDate(state.day)) state.day = "";
  return state;
}

export function toLink(state: State): string {
  const chosen = Object.entries(state).filter(([key, value]) => value || key === "expression");
  return `#${new URLSearchParams(chosen)}`;
}

export function stateOf(chosen: Partial<State>): State {
  return { ...BLANK, ...chosen };
}
