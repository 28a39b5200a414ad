/** A program written against each release, which must keep working in every later one. It is added to and never edited. */

import { type CompileOptions, compile, load, type Schedule, type Time, type Window } from "daymask";
import { instantiate, type LoadOptions, type Program, type Runtime } from "daymask/runtime";

function same(found: unknown, expected: unknown): void {
  const [left, right] = [JSON.stringify(found), JSON.stringify(expected)];
  if (left !== right) throw new Error(`found ${left}, expected ${right}`);
}

function throws(call: () => unknown): boolean {
  try {
    call();
    return false;
  } catch (error) {
    return error instanceof Error;
  }
}

function monday(hour: number): Date {
  return new Date(Date.UTC(2026, 2, 2, hour));
}

function ask(office: Program): void {
  const times: Time[] = [monday(7), monday(8).getTime()];
  const singly: boolean[] = times.map((time) => office.contains(time));
  same(singly, [false, true]);
  const floats: Uint8Array = office.contains(Float64Array.from(times, Number));
  const integers: Uint8Array = office.contains(BigInt64Array.from(times, (time) => BigInt(Number(time))));
  same([...floats, ...integers], [0, 1, 0, 1]);
  const starts: (Date | null)[] = [office.next(monday(0)), office.prev(monday(24))];
  same(starts, [monday(8), monday(8)]);
  const windows: Window[] = [...office.windows(monday(10), monday(24))];
  same([windows.length, windows[0].start, windows[0].end], [1, monday(10), monday(16)]);
  office.free();
}

const options: CompileOptions = { zone: "+01:00", dialect: "ptw", library: { days: "WD[MON..FRI]" } };
const office: Schedule = compile("T[9..<17] AND REF[days]", options);
const bytes: Uint8Array = office.toBytes();
same([office.explain().includes("17:00"), office.dump().includes("17:00")], [true, true]);
ask(office);
ask(load(bytes));
ask(load(new Uint8Array(bytes).buffer));

const runtime: Runtime = await instantiate();
const noZones: LoadOptions = { zones: {} };
ask(runtime.load(bytes, noZones));

same(compile("0 9 * * *", { dialect: "cron" }).next(monday(0)), monday(9));
same(compile("Tuesdays", { dialect: "timeslot" }).next(monday(0)), monday(24));
same(compile("t.year = 2000", { dialect: "rule" }).next(monday(0)), null);
const warnings: readonly string[] = compile("M[2] AND MD[30]").warnings;
same(warnings.length, 1);
same([throws(() => compile("WD[8]")), throws(() => load(bytes.subarray(1)))], [true, true]);
same(import.meta.resolve("daymask/runtime.wasm").endsWith(".wasm"), true);
