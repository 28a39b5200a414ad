/** Compiles schedules to bytecode and checks millions of timestamps against them. */

import { asBytes, Engine, read } from "./engine.js";
import { Program } from "./program.js";

export type { Time, Window } from "./program.js";

export interface CompileOptions {
  /** The zone of whatever has none of its own: an IANA name, or an offset such as `+05:30`. */
  zone?: string;
  /** The language. Without it the language is recognised. */
  dialect?: "ptw" | "cron" | "timeslot" | "rule" | "quartz" | "spring" | "aws" | "jenkins" | "rrule" | "hours";
  /** The job's full name, from which Jenkins' `H` is drawn. */
  seed?: string;
  /** Expressions by id, for `REF[id]`. */
  library?: Record<string, string>;
}

const engine = await Engine.start(await read(new URL("./compiler.wasm", import.meta.url)));

class Schedule extends Program {
  /** What in the expression is valid, but probably not what was meant. */
  readonly warnings: readonly string[];

  /** @internal */
  constructor(handle: number, warnings: string[]) {
    super(engine, handle);
    this.warnings = warnings;
  }

  /** The schedule in plain English. */
  explain(): string {
    engine.wasm.explain(this.handle);
    return engine.text();
  }

  /** The bytecode, for people to read. */
  dump(): string {
    engine.wasm.dump(this.handle);
    return engine.text();
  }

  /** The contents of a `.dmk` file. */
  toBytes(): Uint8Array {
    engine.wasm.to_bytes(this.handle);
    return engine.result().slice();
  }
}

export type { Schedule };

/** Compiles an expression. A bad one throws an `Error` whose message underlines the place. */
export function compile(expression: string, options: CompileOptions = {}): Schedule {
  const { zone = "", dialect = "", seed = "", library = {} } = options;
  const handle = engine.make("compile", [expression, zone, dialect, seed, ...Object.entries(library).flat()]);
  return new Schedule(handle, engine.text().split("\0").slice(0, -1));
}

/** Verifies and loads the contents of a `.dmk` file. */
export function load(bytes: Uint8Array | ArrayBuffer): Schedule {
  return new Schedule(engine.make("load", [asBytes(bytes)]), []);
}

/** Which zone data is in use: its version, and where it is from. */
export function zoneData(): string {
  engine.wasm.zone_data();
  return engine.text();
}
