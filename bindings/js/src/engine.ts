/** One instance of the WebAssembly module, and the buffers that carry values in and out. */

interface Exports {
  memory: WebAssembly.Memory;
  argument(length: number): number;
  result_start(): number;
  result_length(): number;
  floats(count: number): number;
  integers(count: number): number;
  load(): number;
  release(handle: number): void;
  contains(handle: number, time: number): number;
  contains_batch(handle: number): number;
  start_near(handle: number, time: number, isAfter: number): number;
  windows(handle: number, from: number, to: number, most: number): number;
  // Only the full build has these.
  compile(): number;
  explain(handle: number): void;
  dump(handle: number): void;
  to_bytes(handle: number): void;
  zone_data(): void;
}

interface NodeProcess {
  getBuiltinModule?(name: "fs"): { readFileSync(file: URL): Uint8Array<ArrayBuffer> };
}

/** Asking the process for `fs`, instead of importing it, keeps bundlers for the browser quiet. */
export async function read(url: URL): Promise<BufferSource> {
  const node = (globalThis as { process?: NodeProcess }).process;
  if (url.protocol === "file:" && node?.getBuiltinModule)
    return node.getBuiltinModule("fs").readFileSync(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot fetch ${url}: status ${response.status}`);
  return response.arrayBuffer();
}

export class Engine {
  readonly collector = new FinalizationRegistry<number>((handle) => this.wasm.release(handle));

  private constructor(readonly wasm: Exports) {}

  static async start(source: WebAssembly.Module | BufferSource): Promise<Engine> {
    const module = source instanceof WebAssembly.Module ? source : await WebAssembly.compile(source);
    return new Engine((await WebAssembly.instantiate(module)).exports as unknown as Exports);
  }

  /** A view of memory. It is stale after the next call, which may grow the memory. */
  view<T>(
    type: new (buffer: ArrayBuffer, start: number, length: number) => T,
    start: number,
    length: number,
  ): T {
    return new type(this.wasm.memory.buffer, start >>> 0, length);
  }

  /** A view of what the last call left. */
  result(): Uint8Array {
    return this.view(Uint8Array, this.wasm.result_start(), this.wasm.result_length());
  }

  text(): string {
    return new TextDecoder().decode(this.result());
  }

  /** Returns the handle of the new schedule. */
  make(how: "load" | "compile", values: (string | Uint8Array)[]): number {
    const encoded = values.map((value) => {
      if (typeof value === "string") return new TextEncoder().encode(value);
      if (value instanceof Uint8Array) return value;
      throw new TypeError(`expected a string or bytes, not ${typeof value}`);
    });
    for (const bytes of encoded)
      this.view(Uint8Array, this.wasm.argument(bytes.length), bytes.length).set(bytes);
    const handle = this.wasm[how]();
    if (handle < 0) throw new Error(this.text());
    return handle;
  }
}

export function asBytes(bytes: Uint8Array | ArrayBuffer): Uint8Array {
  return bytes instanceof ArrayBuffer ? new Uint8Array(bytes) : bytes;
}
