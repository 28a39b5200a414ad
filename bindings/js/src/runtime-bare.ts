/** Runs daymask bytecode on a module that the host passes in. */

import { Engine } from "./engine.js";
import { Program } from "./program.js";

export type { Program, Window } from "./program.js";
export type { Time } from "./time.js";

export interface LoadOptions {
  /** TZif data for each IANA zone that the schedule names. UTC and fixed offsets need none. */
  zones?: Record<string, Uint8Array>;
}

export interface Runtime {
  /** Verifies and loads the contents of a `.dmk` file. */
  load(bytes: Uint8Array | ArrayBuffer, options?: LoadOptions): Program;
}

/** Starts the runtime from `daymask/runtime.wasm`. */
export async function instantiate(wasm: WebAssembly.Module | BufferSource): Promise<Runtime> {
  if (!wasm) throw new TypeError("import daymask/runtime.wasm, and pass it to instantiate");
  const module = wasm instanceof WebAssembly.Module ? wasm : await WebAssembly.compile(wasm);
  const engine = new Engine(await WebAssembly.instantiate(module));
  return { load: (bytes, { zones } = {}) => new Program(engine, engine.load(bytes, zones)) };
}
