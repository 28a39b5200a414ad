/** The full package, on a module that the host passes in. */

import { fullEngine, provide } from "./full-engine.js";

export * from "./api.js";

/** Starts from `daymask/compiler.wasm`. Once it has started, another call does nothing. */
export function init(wasm: WebAssembly.Module | BufferSource): void {
  provide(() => wasm);
  fullEngine();
}
