/** Works out everything that the page shows, as plain data. */

import {
  type CompileOptions,
  compile,
  type Instruction,
  type Schedule,
  ScheduleError,
  type Span,
} from "daymask";
import { DAY, dateOf, HOUR, instantOf, offsetName, readingAt, timeOf, WEEKDAYS, weekdayOf } from "./clock.js";
import type { State } from "./state.js";

export interface Question {
  state: State;
  now: number;
}

export interface Day {
  date: string;
  /** How much of each hour is scheduled, from 0 to 1. */
  hours: number[];
  millis: number;
}

export interface Findings {
  english: string;
  warnings: readonly string[];
  notes: string[];
  zone: string;
  holdsNow: boolean;
  next: { start: string; end: string }[];
  today: string;
  month: string;
  days: Day[];
  instructions: Instruction[];
  trace: string;
}

export interface Fault {
  error: string;
  span: Span | null;
}

export type Report = Findings | Fault;

const NEXT_COUNT = 8;
const LONGEST_WINDOW = 3660 * DAY;

export function report({ state, now }: Question): Report {
  const notes: string[] = [];
  let schedule: Schedule | undefined;
  try {
    schedule = compile(state.expression, {
      zone: state.zone,
      dialect: (state.language || undefined) as CompileOptions["dialect"],
      seed: state.job,
      library: state.holidays ? { PH: `HOLIDAYS[${state.holidays}]` } : {},
      onNote: (note) => notes.push(note),
    });
    return { ...findings(schedule, state, now), notes };
  } catch (error) {
    if (error instanceof ScheduleError) return { error: error.message, span: error.span };
    throw error;
  } finally {
    schedule?.free();
  }
}

function findings(schedule: Schedule, state: State, now: number): Omit<Findings, "notes"> {
  const nearest = schedule.roll(now) ?? schedule.roll(now, { back: true }) ?? now;
  const month = state.month || dateOf(readingAt(schedule, Number(nearest))).slice(0, 7);
  return {
    english: schedule.explain(),
    warnings: schedule.warnings,
    zone: schedule.zone,
    holdsNow: schedule.contains(now),
    next: nextWindows(schedule, now),
    today: dateOf(readingAt(schedule, now)),
    month,
    days: daysOf(schedule, month),
    instructions: schedule.instructions(),
    trace: state.day && schedule.trace(state.day),
  };
}

function nextWindows(schedule: Schedule, now: number): Findings["next"] {
  const windows: Findings["next"] = [];
  for (let start = schedule.next(now); start && windows.length < NEXT_COUNT; start = schedule.next(start)) {
    const horizon = Number(start) + LONGEST_WINDOW;
    const [{ end }] = schedule.windows(start, horizon);
    const [first, last] = [start, end].map((time) => readingAt(schedule, Number(time)));
    const until = dateOf(first) === dateOf(last - 1) ? (last % DAY ? timeOf(last) : "24:00") : moment(last);
    windows.push({
      start: `${moment(first)} ${offsetName(schedule.offsetAt(start))}`,
      end: Number(end) === horizon ? "for over ten years" : `until ${until}`,
    });
  }
  return windows;
}

function moment(reading: number): string {
  return `${WEEKDAYS[weekdayOf(reading)]} ${dateOf(reading)} ${timeOf(reading)}`;
}

function daysOf(schedule: Schedule, month: string): Day[] {
  const days: Day[] = [];
  for (let midnight = Date.parse(`${month}-01`); dateOf(midnight).startsWith(month); midnight += DAY) {
    const edges = Array.from({ length: 25 }, (_, hour) => instantOf(schedule, midnight + hour * HOUR));
    const hours = edges
      .slice(1)
      .map((end, hour) => (end > edges[hour] ? schedule.elapsed(edges[hour], end) / (end - edges[hour]) : 0));
    days.push({ date: dateOf(midnight), hours, millis: schedule.elapsed(edges[0], edges[24]) });
  }
  return days;
}
