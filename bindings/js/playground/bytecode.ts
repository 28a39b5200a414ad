import type { Instruction } from "daymask";
import { asOneStop, byId, element } from "./dom.js";
import { mark } from "./editor.js";

const MOST_ROWS = 500;

export function showBytecode(instructions: Instruction[]): void {
  const rows = [
    element("tr", "", ...["offset", "opcode", "operands", "stack"].map((name) => element("th", "", name))),
  ];
  const stops: HTMLElement[] = [];
  let routine: number | null = null;
  for (const instruction of instructions.slice(0, MOST_ROWS)) {
    if (instruction.routine !== routine) {
      routine = instruction.routine;
      rows.push(heading(routine === null ? "main:" : `routine ${routine}:`));
    }
    const made = row(instruction);
    rows.push(made);
    stops.push(made);
  }
  asOneStop(stops, stops[0], { ArrowUp: -1, ArrowDown: 1 });
  if (instructions.length > MOST_ROWS) rows.push(heading(`and ${instructions.length - MOST_ROWS} more`));
  byId("bytecode").replaceChildren(element("tbody", "", ...rows));
}

function heading(text: string): HTMLTableRowElement {
  const cell = element("th", "", text);
  cell.colSpan = 4;
  return element("tr", "", cell);
}

function row({ offset, opcode, operands, depth, span }: Instruction): HTMLTableRowElement {
  const cells = [String(offset).padStart(4, "0"), opcode, operands, String(depth)];
  const made = element("tr", "", ...cells.map((cell) => element("td", "", cell)));
  made.onmouseenter = made.onfocus = () => mark(span);
  made.onmouseleave = made.onblur = () => mark(null);
  return made;
}
