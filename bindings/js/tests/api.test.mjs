import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { compile, load, zoneData } from "daymask";
import { instantiate } from "daymask/runtime";

const zone = "America/New_York";
const office = compile("T[9..<17] AND WD[1..5]", { zone });
const friday = new Date("2026-03-06T20:00:00Z");

test("single times and typed arrays agree with Intl", () => {
  const wall = new Intl.DateTimeFormat("en", {
    timeZone: zone,
    weekday: "short",
    hour: "2-digit",
    hourCycle: "h23",
  });
  const times = Float64Array.from({ length: 300_000 }, (_, index) => -1e11 + index * 7_777_777.25);
  const found = office.contains(times);
  assert.deepEqual(office.contains(BigInt64Array.from(times, (time) => BigInt(Math.floor(time)))), found);
  for (let index = 0; index < times.length; index += 37) {
    const expected = /^[MTWF]\D+(09|1[0-6])$/.test(wall.format(times[index]));
    assert.deepEqual([office.contains(times[index]), found[index]], [expected, Number(expected)]);
  }
});

test("what is no time is in no window, or is refused", () => {
  const always = compile("WD[1..7]");
  assert.deepEqual([...always.contains(Float64Array.of(Number.NaN, Infinity, -0.5))], [0, 0, 1]);
  assert.equal(always.contains(new Date("soon")), false);
  assert.throws(() => always.next(new Date("soon")), RangeError);
  for (const wrong of ["2026-03-02", null, Int32Array.of(1)])
    assert.throws(() => always.contains(wrong), TypeError);
});

test("searches cross a clock change", () => {
  assert.equal(office.next(friday).toISOString(), "2026-03-09T13:00:00.000Z");
  assert.equal(office.prev(friday).toISOString(), "2026-03-06T14:00:00.000Z");
  assert.equal(compile("Y[2020]").next(friday), null);
  const minutes = [...compile("* * * * *").windows(0, 86_400_000)];
  assert.deepEqual(
    [minutes.length, minutes[300]],
    [1440, { start: new Date(18_000_000), end: new Date(18_060_000) }],
  );
});

test("errors underline, and warnings are kept", () => {
  assert.throws(() => compile("WD[0]"), /from 1 to 7.*WD\[0\].*\^/s);
  assert.throws(() => compile("5", { dialect: "cron" }), /5, 6 or 7 fields/);
  assert.throws(() => compile("a", { library: { a: 5 } }), TypeError);
  assert.throws(() => load(office.toBytes().slice(0, -1)), /cut off/);
  assert.match(compile("M[2] AND REF[late]", { library: { late: "MD[30]" } }).warnings[0], /never matches/);
  assert.deepEqual(office.warnings, []);
});

test("bytes load again, and a freed schedule says so", () => {
  const copy = load(office.toBytes().buffer);
  assert.deepEqual(
    [copy.explain(), copy.dump()],
    ["From 09:00 until 17:00, Monday to Friday (America/New_York)", office.dump()],
  );
  copy.free();
  copy.free();
  assert.throws(() => copy.contains(0), /freed/);
});

test("the runtime takes its module and its zones from the host", async () => {
  const runtime = await instantiate(
    new WebAssembly.Module(readFileSync(new URL(import.meta.resolve("daymask/runtime.wasm")))),
  );
  assert.throws(() => runtime.load(office.toBytes()), /no zone named "America\/New_York"/);
  const program = runtime.load(office.toBytes(), {
    zones: { [zone]: readFileSync(`/usr/share/zoneinfo/${zone}`) },
  });
  assert.deepEqual([...program.windows(friday, +friday + 4e10)], [...office.windows(friday, +friday + 4e10)]);
});

test("the zone data says which it is", () => {
  assert.match(zoneData(), /^20\d\d[a-z]+, bundled$/);
});

test("other crons and their seed", () => {
  assert.equal(compile("0 0 9 ? * 2", { dialect: "quartz" }).next(0).getUTCDay(), 1);
  assert.equal(compile("H * * * *", { seed: "junk" }).next(0).getUTCMinutes(), 20);
});
