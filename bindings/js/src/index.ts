/** Compiles schedules to bytecode and checks millions of timestamps against them. */

import { decode } from "./base64.js";
import { base64 } from "./compiler-wasm.js";
import { provide } from "./full-engine.js";

export * from "./api.js";

provide(() => decode(base64));
