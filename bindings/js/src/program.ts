import type { Engine } from "./engine.js";

/** A `Date`, or Unix milliseconds. */
export type Time = Date | number;

/** From `start` up to, but not including, `end`. */
export interface Window {
  start: Date;
  end: Date;
}

const TIMES_AT_ONCE = 1 << 18;
const WINDOWS_AT_ONCE = 256;

function millis(time: Time): number {
  if (typeof time === "number" || time instanceof Date) return Number(time);
  throw new TypeError(`expected a Date or Unix milliseconds, not ${typeof time}`);
}

function validMillis(time: Time): number {
  if (Number.isNaN(millis(time))) throw new RangeError("the time is NaN or an invalid Date");
  return millis(time);
}

/** A schedule that can be run: a set of instants, divided into windows. */
export class Program {
  #handle: number | null;
  /** @internal */
  protected readonly engine: Engine;

  /** @internal */
  constructor(engine: Engine, handle: number) {
    this.engine = engine;
    this.#handle = handle;
    engine.collector.register(this, handle, this);
  }

  /** @internal */
  protected get handle(): number {
    if (this.#handle === null) throw new Error("this schedule has been freed");
    return this.#handle;
  }

  /** Whether a time is in a window. NaN and an invalid `Date` are in none. */
  contains(time: Time): boolean;
  /** Checks Unix milliseconds, giving 1 or 0 for each. */
  contains(times: Float64Array | BigInt64Array): Uint8Array;
  contains(times: Time | Float64Array | BigInt64Array): boolean | Uint8Array {
    const { engine } = this;
    if (!(times instanceof Float64Array || times instanceof BigInt64Array)) {
      return engine.wasm.contains(this.handle, millis(times)) !== 0;
    }
    const found = new Uint8Array(times.length);
    for (let done = 0; done < times.length; done += TIMES_AT_ONCE) {
      const part = times.subarray(done, done + TIMES_AT_ONCE);
      if (part instanceof Float64Array)
        engine.view(Float64Array, engine.wasm.floats(part.length), part.length).set(part);
      else engine.view(BigInt64Array, engine.wasm.integers(part.length), part.length).set(part);
      found.set(engine.view(Uint8Array, engine.wasm.contains_batch(this.handle), part.length), done);
    }
    return found;
  }

  /** The first window start strictly after a time, or null if there is none, ever. */
  next(after: Time): Date | null {
    return this.#startNear(after, 1);
  }

  /** The last window start strictly before a time, or null. */
  prev(before: Time): Date | null {
    return this.#startNear(before, 0);
  }

  /** The windows from one time up to another, clipped to that range. */
  *windows(from: Time, to: Time): Generator<Window, void> {
    const { engine } = this;
    for (let position = validMillis(from); ; ) {
      const count = engine.wasm.windows(this.handle, position, validMillis(to), WINDOWS_AT_ONCE);
      if (count === 0) return;
      const bounds = engine.view(Float64Array, engine.wasm.floats(count), count).slice();
      for (let at = 0; at < count; at += 2)
        yield { start: new Date(bounds[at]), end: new Date(bounds[at + 1]) };
      position = bounds[count - 1];
    }
  }

  /** Frees the schedule's memory now, rather than when it is collected. */
  free(): void {
    if (this.#handle === null) return;
    this.engine.collector.unregister(this);
    this.engine.wasm.release(this.#handle);
    this.#handle = null;
  }

  #startNear(time: Time, isAfter: number): Date | null {
    const start = this.engine.wasm.start_near(this.handle, validMillis(time), isAfter);
    return Number.isNaN(start) ? null : new Date(start);
  }
}
