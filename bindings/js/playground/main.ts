/** Ties the controls to the state, and the state to what is shown. */

import { showBytecode } from "./bytecode.js";
import { showCalendar } from "./calendar.js";
import { byId, element } from "./dom.js";
import { input, mark } from "./editor.js";
import { EXAMPLES, HOLIDAYS } from "./examples.js";
import type { Findings, Report } from "./report.js";
import { Reporter } from "./reporter.js";
import { fromLink, isDate, type State, stateOf, toLink } from "./state.js";

const CONTROLS = ["expression", "zone", "language", "holidays", "job"] as const;

const reporter = new Reporter(show);
let state = stateOf({ ...EXAMPLES.ptw[1], zone: Intl.DateTimeFormat().resolvedOptions().timeZone });
let shownMonth = "";

function change(changes: Partial<State>): void {
  state = { ...state, ...changes };
  for (const key of CONTROLS) {
    const control = byId<HTMLInputElement | HTMLSelectElement>(key);
    if (control.value === state[key]) continue;
    // A link may name what the list lacks.
    if (
      control instanceof HTMLSelectElement &&
      ![...control.options].some(({ value }) => value === state[key])
    )
      control.add(new Option(state[key], state[key]));
    control.value = state[key];
    // A text area changes line ends, and spans must count what it shows.
    state[key] = control.value;
  }
  mark(null);
  document.body.ariaBusy = "true";
  reporter.ask({ state, now: Date.now() });
}

function show(report: Report): void {
  const isBlank = state.expression.trim() === "";
  const panels = byId("panels");
  panels.inert = "error" in report;
  panels.hidden = panels.inert && (isBlank || !shownMonth);
  if (!("error" in report)) showFindings(report);
  else if (isBlank) byId("verdict").replaceChildren();
  else {
    mark(report.span, "fault");
    byId("verdict").replaceChildren(message("error", report.error));
  }
  document.body.ariaBusy = null;
  history.replaceState(null, "", toLink(state));
}

function message(kind: "error" | "warning" | "note", text: string): HTMLElement {
  return element("pre", kind, `${kind}: ${text}`);
}

function showFindings(found: Findings): void {
  byId("verdict").replaceChildren(
    element("p", "english", found.english),
    ...found.warnings.map((warning) => message("warning", warning)),
    ...found.notes.map((note) => message("note", note)),
  );
  byId("now").textContent =
    `It ${found.holdsNow ? "holds" : "does not hold"} now. Times are in ${found.zone}.`;
  const windows = found.next.map(({ start, end }) =>
    element("li", "", element("span", "", start), " ", element("span", "until", end)),
  );
  byId("next").replaceChildren(
    ...(windows.length ? windows : [element("li", "", "No window starts after now.")]),
  );
  shownMonth = found.month;
  showCalendar(found, state.day, (day) => change({ day, month: shownMonth }));
  showBytecode(found.instructions);
  byId("trace").textContent = found.trace || "Choose a day in the calendar.";
}

function turnMonth(by: number): void {
  const first = new Date(`${state.month || shownMonth}-01`);
  first.setUTCMonth(first.getUTCMonth() + by);
  const month = first.toISOString().slice(0, 7);
  if (isDate(`${month}-01`)) change({ month });
}

async function copyLink(): Promise<void> {
  const button = byId("share");
  try {
    await navigator.clipboard.writeText(new URL(toLink(state), location.href).href);
    button.textContent = "Copied";
  } catch {
    button.textContent = "Copy the address instead";
  }
  setTimeout(() => button.replaceChildren("Copy link"), 2000);
}

function offer(id: string, choices: string[][]): void {
  byId(id).append(...choices.map(([value, name = value]) => new Option(name, value)));
}

offer(
  "zone",
  [...new Set(["UTC", ...Intl.supportedValuesOf("timeZone")])].map((zone) => [zone]),
);
offer("language", [
  ["", "Recognise it"],
  ...Object.entries(EXAMPLES).map(([dialect, [title]]) => [dialect, title]),
]);
offer("holidays", [["", "None"], ...HOLIDAYS.map((calendar) => [calendar])]);
for (const [title, example] of Object.values(EXAMPLES)) {
  const button = element("button", "", title);
  button.onclick = () => change(stateOf({ ...example, zone: state.zone }));
  byId("examples").append(button);
}
for (const key of CONTROLS) byId(key).oninput = () => change({ [key]: byId<HTMLInputElement>(key).value });
byId("earlier").onclick = () => turnMonth(-1);
byId("later").onclick = () => turnMonth(1);
byId("share").onclick = copyLink;
window.onhashchange = () => change(fromLink(location.hash) ?? {});

change(fromLink(location.hash) ?? {});
if (!location.hash) input.focus();
