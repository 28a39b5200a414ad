import { fullEngine } from "./full-engine.js";
import { Program } from "./program.js";
import { type Span, spansIn } from "./span.js";
import { dateOrNull, type Time, validMillis } from "./time.js";

export interface CompareOptions {
  /** The range to compare over, which leaves out `to`. It is all supported time by default. */
  from?: Time;
  to?: Time;
  /** Compares only the instants at which windows start. */
  starts?: boolean;
}

/** How two schedules relate, with an example of each kind of instant that there is. */
export interface Comparison {
  /** The first of these that holds. */
  relation: "equal" | "subset" | "superset" | "disjoint" | "overlap";
  onlyInFirst: Date | null;
  onlyInSecond: Date | null;
  inBoth: Date | null;
}

/** One line of the bytecode. The texts are for people, and may change between releases. */
export interface Instruction {
  /** Null in the main routine. */
  routine: number | null;
  offset: number;
  opcode: string;
  operands: string;
  /** The height of the stack after it. */
  depth: number;
  /** Where in the expression it comes from. Null in a library's entry, or in a schedule that was loaded. */
  span: Span | null;
}

const FIELDS_OF_INSTRUCTION = 7;

/** The fields that a call left, unless it failed and left its error. */
function outcome(isOk: number): string[] {
  const fields = fullEngine().fields();
  if (!isOk) throw new RangeError(fields[0]);
  return fields;
}

export function handleOf(schedule: Schedule): number {
  if (!(schedule instanceof Schedule)) throw new TypeError(`expected a schedule, not ${typeof schedule}`);
  return schedule.handle;
}

export class Schedule extends Program {
  /** What in the expression is valid, but probably not what was meant. */
  readonly warnings: readonly string[];
  readonly #engine = fullEngine();
  readonly #expression: string | null;

  /** @internal */
  constructor(handle: number, expression: string | null, warnings: string[]) {
    super(fullEngine(), handle);
    this.#expression = expression;
    this.warnings = warnings;
  }

  /** The name of the zone in which its days are counted and drawn. */
  get zone(): string {
    this.#engine.wasm.zone(this.handle);
    return this.#engine.text();
  }

  /** How many milliseconds that zone's clock is ahead of UTC. */
  offsetAt(time: Time): number {
    return this.#engine.wasm.offset_at(this.handle, validMillis(time));
  }

  /** The scheduled milliseconds from one time up to another, negative if that is earlier. */
  elapsed(from: Time, to: Time): number {
    return this.#engine.wasm.elapsed(this.handle, validMillis(from), validMillis(to));
  }

  /** When so many scheduled milliseconds have passed, or null if they never have. A negative number goes back. */
  advance(from: Time, milliseconds: number): Date | null {
    if (!Number.isFinite(milliseconds)) throw new TypeError("expected a finite number of milliseconds");
    return dateOrNull(this.#engine.wasm.advance(this.handle, validMillis(from), milliseconds));
  }

  /** How many of its days there are from one time's date up to, but not including, another's. */
  elapsedDays(from: Time, to: Time): number {
    return this.#engine.wasm.elapsed_days(this.handle, validMillis(from), validMillis(to));
  }

  /** The same time of day, so many of its days later or earlier; or null if there are not so many. */
  advanceDays(from: Time, days: number): Date | null {
    if (!Number.isSafeInteger(days)) throw new TypeError("expected a whole number of days");
    return dateOrNull(this.#engine.wasm.advance_days(this.handle, validMillis(from), days));
  }

  /** The time if it is in a window; or else the next that is, or with `back` the latest millisecond. */
  roll(time: Time, { back = false }: { back?: boolean } = {}): Date | null {
    return dateOrNull(this.#engine.wasm.roll(this.handle, validMillis(time), Number(back)));
  }

  /** How its instants relate to another schedule's. */
  compare(
    other: Schedule,
    { from = -Infinity, to = Infinity, starts = false }: CompareOptions = {},
  ): Comparison {
    const range = [validMillis(from), validMillis(to)] as const;
    const [relation, ...examples] = outcome(
      this.#engine.wasm.compare(this.handle, handleOf(other), ...range, Number(starts)),
    );
    const [onlyInFirst, onlyInSecond, inBoth] = examples.map((time) =>
      time ? new Date(Number(time)) : null,
    );
    return { relation: relation as Comparison["relation"], onlyInFirst, onlyInSecond, inBoth };
  }

  /** The schedule in plain English. */
  explain(): string {
    this.#engine.wasm.explain(this.handle);
    return this.#engine.text();
  }

  /** The bytecode, for people to read. */
  dump(): string {
    this.#engine.wasm.dump(this.handle);
    return this.#engine.text();
  }

  /** The bytecode, line by line. */
  instructions(): Instruction[] {
    this.#engine.wasm.instructions(this.handle);
    const fields = this.#engine.fields();
    const spanOf = this.#expression === null ? () => null : spansIn(this.#expression);
    return Array.from({ length: fields.length / FIELDS_OF_INSTRUCTION }, (_, index) => {
      const first = index * FIELDS_OF_INSTRUCTION;
      const [routine, offset, opcode, operands, depth, start, end] = fields.slice(
        first,
        first + FIELDS_OF_INSTRUCTION,
      );
      return {
        routine: routine ? Number(routine) : null,
        offset: Number(offset),
        opcode,
        operands,
        depth: Number(depth),
        span: spanOf(start, end),
      };
    });
  }

  /** The stack after each instruction, for a day such as `2026-03-02`. */
  trace(date: string): string {
    const { handle } = this;
    this.#engine.pass([date]);
    if (!this.#engine.wasm.trace(handle))
      throw new RangeError(`expected a date such as 2026-03-02, not ${JSON.stringify(date)}`);
    return this.#engine.text();
  }

  /** A picture of days by hours for up to 15 days, and of months beyond that. */
  svg(from: Time, to: Time): string {
    return outcome(this.#engine.wasm.svg(this.handle, validMillis(from), validMillis(to)))[0];
  }

  /** The contents of a `.dmk` file. */
  toBytes(): Uint8Array {
    this.#engine.wasm.to_bytes(this.handle);
    return this.#engine.result().slice();
  }
}
