/** What the full package offers, wherever its module comes from. */

import { fullEngine } from "./full-engine.js";
import { Schedule } from "./schedule.js";
import { type Span, spansIn } from "./span.js";

export type { Window } from "./program.js";
export type { CompareOptions, Comparison, Instruction, Schedule } from "./schedule.js";
export { ScheduleSet } from "./set.js";
export type { Span } from "./span.js";
export type { Time } from "./time.js";

export interface CompileOptions {
  /** The zone of whatever has none of its own: an IANA name, or an offset such as `+05:30`. */
  zone?: string;
  /** The language. Without it the language is recognised. */
  dialect?:
    | "ptw"
    | "cron"
    | "timeslot"
    | "rule"
    | "quartz"
    | "spring"
    | "aws"
    | "jenkins"
    | "rrule"
    | "hours";
  /** The job's full name, from which Jenkins' `H` is drawn. */
  seed?: string;
  /** Expressions by id, for `REF[id]`. */
  library?: Record<string, string>;
  /** Is given each note: advice that is weaker than a warning, and takes longer to find. */
  onNote?: (note: string) => void;
}

/** An expression or a setting is invalid. The message underlines the place. */
export class ScheduleError extends Error {
  /** The part of the expression at fault, if that is where the fault is. */
  readonly span: Span | null;

  /** @internal */
  constructor(message: string, span: Span | null) {
    super(message);
    this.span = span;
  }
}

/** Compiles an expression. A bad one throws a `ScheduleError`. */
export function compile(expression: string, options: CompileOptions = {}): Schedule {
  const { zone = "", dialect = "", seed = "", library = {}, onNote } = options;
  const engine = fullEngine();
  engine.pass([expression, zone, dialect, seed, ...Object.entries(library).flat()]);
  const handle = engine.wasm.compile(onNote ? 1 : 0);
  const [first, ...rest] = engine.fields();
  if (handle < 0) throw new ScheduleError(first, spansIn(String(expression))(rest[0], rest[1]));
  const schedule = new Schedule(handle, expression, rest.slice(0, Number(first)));
  for (const note of rest.slice(Number(first))) onNote?.(note);
  return schedule;
}

/** Verifies and loads the contents of a `.dmk` file. */
export function load(bytes: Uint8Array | ArrayBuffer): Schedule {
  return new Schedule(fullEngine().load(bytes), null, []);
}

/** Which zone data is in use: its version, and where it is from. */
export function zoneData(): string {
  fullEngine().wasm.zone_data();
  return fullEngine().text();
}
