import type { Engine } from "./engine.js";
import { Handle } from "./handle.js";
import { dateOrNull, millis, type Time, validMillis } from "./time.js";

/** From `start` up to, but not including, `end`. */
export interface Window {
  start: Date;
  end: Date;
}

const TIMES_AT_ONCE = 1 << 18;
const WINDOWS_AT_ONCE = 256;

/** A schedule that can be run: a set of instants, divided into windows. */
export class Program {
  readonly #engine: Engine;
  readonly #handle: Handle;

  /** @internal */
  constructor(engine: Engine, handle: number) {
    this.#engine = engine;
    this.#handle = new Handle(this, handle, engine.wasm.release);
  }

  /** @internal */
  get handle(): number {
    return this.#handle.number;
  }

  /** Whether a time is in a window. NaN and an invalid `Date` are in none. */
  contains(time: Time): boolean;
  /** Checks Unix milliseconds, giving 1 or 0 for each. */
  contains(times: Float64Array | BigInt64Array): Uint8Array;
  contains(times: Time | Float64Array | BigInt64Array): boolean | Uint8Array {
    const engine = this.#engine;
    if (!(times instanceof Float64Array || times instanceof BigInt64Array)) {
      return engine.wasm.contains(this.handle, millis(times)) !== 0;
    }
    const found = new Uint8Array(times.length);
    for (let done = 0; done < times.length; done += TIMES_AT_ONCE) {
      const part = times.subarray(done, done + TIMES_AT_ONCE);
      if (part instanceof Float64Array) engine.floats(part.length).set(part);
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
    const engine = this.#engine;
    for (let position = validMillis(from); ; ) {
      const count = engine.wasm.windows(this.handle, position, validMillis(to), WINDOWS_AT_ONCE);
      if (count === 0) return;
      const bounds = engine.floats(count).slice();
      for (let at = 0; at < count; at += 2)
        yield { start: new Date(bounds[at]), end: new Date(bounds[at + 1]) };
      position = bounds[count - 1];
    }
  }

  /** Frees the schedule's memory now, rather than when it is collected. */
  free(): void {
    this.#handle.free();
  }

  #startNear(time: Time, isAfter: number): Date | null {
    return dateOrNull(this.#engine.wasm.start_near(this.handle, validMillis(time), isAfter));
  }
}
