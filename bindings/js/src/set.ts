import { fullEngine } from "./full-engine.js";
import { Handle } from "./handle.js";
import { handleOf, type Schedule } from "./schedule.js";
import { millis, type Time, validMillis } from "./time.js";

/** Schedules by name, asked together. It does not depend on them once it is made. */
export class ScheduleSet {
  readonly #engine = fullEngine();
  readonly #names: string[];
  readonly #handle: Handle;

  constructor(schedules: Record<string, Schedule> | Iterable<readonly [string, Schedule]>) {
    const entries = Symbol.iterator in schedules ? [...schedules] : Object.entries(schedules);
    const handles = entries.map(([, schedule]) => handleOf(schedule));
    this.#names = entries.map(([name]) => name);
    this.#engine.floats(handles.length).set(handles);
    this.#handle = new Handle(this, this.#engine.wasm.set_new(), this.#engine.wasm.set_release);
  }

  /** The names of the schedules that hold a time. */
  matches(time: Time): string[] {
    return this.#named(this.#engine.floats(this.#engine.wasm.set_matches(this.#handle.number, millis(time))));
  }

  /** The first window start strictly after a time, and the names of those that start then. */
  next(after: Time): { time: Date; names: string[] } | null {
    const found = this.#engine.floats(this.#engine.wasm.set_next(this.#handle.number, validMillis(after)));
    return found.length ? { time: new Date(found[0]), names: this.#named(found.subarray(1)) } : null;
  }

  /** Frees the set's memory now, rather than when it is collected. */
  free(): void {
    this.#handle.free();
  }

  #named(positions: Float64Array): string[] {
    return Array.from(positions, (position) => this.#names[position]);
  }
}
