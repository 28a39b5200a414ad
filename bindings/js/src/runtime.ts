/** Runs daymask bytecode, with no compiler and no zone data. */

import { asBytes, Engine, read } from "./engine.js";
import { Program } from "./program.js";

export type { Program, Time, Window } from "./program.js";

export interface LoadOptions {
  /** TZif data for each IANA zone that the schedule names. UTC and fixed offsets need none. */
  zones?: Record<string, Uint8Array>;
}

export interface Runtime {
  /** Verifies and loads the contents of a `.dmk` file. */
  load(bytes: Uint8Array | ArrayBuffer, options?: LoadOptions): Program;
}

/** Starts the runtime. Where files cannot be read or fetched, pass in `daymask/runtime.wasm`. */
export async function instantiate(wasm?: WebAssembly.Module | BufferSource): Promise<Runtime> {
  const engine = await Engine.start(wasm ?? (await read(new URL("./runtime.wasm", import.meta.url))));
  return {
    load: (bytes, { zones = {} } = {}) =>
      new Program(engine, engine.make("load", [asBytes(bytes), ...Object.entries(zones).flat()])),
  };
}
