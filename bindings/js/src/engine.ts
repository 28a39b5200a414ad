/** One instance of the WebAssembly module, and the buffers that carry values in and out. */

export interface Exports {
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
}

/** What the full module adds. */
export interface FullExports extends Exports {
  compile(wantsNotes: number): number;
  explain(handle: number): void;
  dump(handle: number): void;
  instructions(handle: number): void;
  trace(handle: number): number;
  svg(handle: number, from: number, to: number): number;
  to_bytes(handle: number): void;
  zone(handle: number): void;
  zone_data(): void;
  elapsed(handle: number, from: number, to: number): number;
  advance(handle: number, from: number, amount: number): number;
  elapsed_days(handle: number, from: number, to: number): number;
  advance_days(handle: number, from: number, days: number): number;
  roll(handle: number, time: number, goesBack: number): number;
  offset_at(handle: number, time: number): number;
  compare(first: number, second: number, from: number, to: number, ofStarts: number): number;
  set_new(): number;
  set_release(handle: number): void;
  set_matches(handle: number, time: number): number;
  set_next(handle: number, time: number): number;
}

export class Engine<Wasm extends Exports = Exports> {
  readonly wasm: Wasm;

  constructor(instance: WebAssembly.Instance) {
    this.wasm = instance.exports as unknown as Wasm;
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

  /** Texts that each end in a zero byte. */
  fields(): string[] {
    return this.text().split("\0").slice(0, -1);
  }

  /** A view of so many floats, which the last call left or the next will read. */
  floats(count: number): Float64Array {
    return this.view(Float64Array, this.wasm.floats(count), count);
  }

  /** Gives the next call its arguments. */
  pass(values: (string | Uint8Array)[]): void {
    const encoded = values.map((value) => {
      if (typeof value === "string") return new TextEncoder().encode(value);
      if (value instanceof Uint8Array) return value;
      throw new TypeError(`expected a string or bytes, not ${typeof value}`);
    });
    for (const bytes of encoded)
      this.view(Uint8Array, this.wasm.argument(bytes.length), bytes.length).set(bytes);
  }

  /** Returns the handle of the new schedule. */
  load(bytes: Uint8Array | ArrayBuffer, zones: Record<string, Uint8Array> = {}): number {
    this.pass([
      bytes instanceof ArrayBuffer ? new Uint8Array(bytes) : bytes,
      ...Object.entries(zones).flat(),
    ]);
    const handle = this.wasm.load();
    if (handle < 0) throw new Error(this.text());
    return handle;
  }
}
