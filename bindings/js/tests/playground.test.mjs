/** The playground in Chromium, from a file. With SCREENSHOT=FILE it also takes the README's picture. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { browser } from "./chromium.mjs";

/** It never starts again, which takes a search of all time to find out. */
const SLOW =
  'FOR[1h](CRON["*/7 * * * * *"] AND EVERY[7min from 2026-01-01]) AND NOT FOR[2h](EVERY[11min from 2026-01-01])';
const address = pathToFileURL("playground.html").href;

async function open(context, { link = "", ...options } = {}) {
  const page = await browser.newPage({
    timezoneId: "America/New_York",
    viewport: { width: 1280, height: 900 },
    ...options,
  });
  const surprises = [];
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on("console", (message) => surprises.push(message.text()));
  page.on("request", (request) => /^(file|blob):/.test(request.url()) || surprises.push(request.url()));
  context.after(async () => {
    await page.close();
    assert.deepEqual(surprises, []);
  });
  await page.clock.setFixedTime("2026-10-30T20:00:00Z");
  await page.goto(address + link);
  return page;
}

/** The text of each such element, once the page has caught up. */
async function texts(page, selector) {
  await page.waitForSelector("body:not([aria-busy])");
  return page.locator(selector).allTextContents();
}

test("each language's example is explained, and fires", async (context) => {
  const page = await open(context);
  const explanations = new Set();
  for (const button of await page.locator("#examples button").all()) {
    await button.click();
    const verdict = await texts(page, "#verdict > *");
    assert.deepEqual(verdict, await texts(page, ".english"));
    assert.equal((await texts(page, "#next li")).length, 8, verdict[0]);
    explanations.add(verdict[0]);
  }
  assert.equal(explanations.size, (await page.locator("#language option").count()) - 1);
});

test("typing underlines the fault, until it is mended", async (context) => {
  const page = await open(context);
  await page.fill("#expression", "");
  assert.deepEqual(await texts(page, "#verdict > *"), []);
  await page.keyboard.type("30 25");
  await page.keyboard.type(" * * *");
  assert.match((await texts(page, ".error"))[0], /from 0 to 23/);
  assert.deepEqual(await texts(page, "mark.fault"), ["25"]);
  await page.fill("#expression", "30 1 * * *");
  assert.deepEqual(await texts(page, "mark, .error"), []);
  assert.deepEqual((await texts(page, "#next li")).slice(1, 3), [
    "Sun 2026-11-01 01:30 -04:00 until 01:31",
    "Mon 2026-11-02 01:30 -05:00 until 01:31",
  ]);
});

test("an instruction marks its source, and a day shows its trace", async (context) => {
  const page = await open(context);
  await page.click("#later");
  await page.click('[aria-label="2026-11-26: none"]');
  assert.match((await texts(page, "#trace"))[0], /^; Thursday 2026-11-26.*\[none\]\n$/s);
  await page.hover('#bytecode tr:has-text("MON..FRI")');
  assert.deepEqual(await texts(page, "mark"), ["WD[MON..FRI]"]);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
});

test("the link holds the state", async (context) => {
  const first = await open(context);
  await first.fill("#expression", "Mo-Su 00:00-24:00; PH off");
  await first.selectOption("#zone", "Europe/London");
  await first.selectOption("#holidays", "GB-ENG");
  await first.click('[aria-label="2026-10-25: 25 h"]');
  const shown = await texts(first, "#verdict, #panels");
  const second = await open(context, { link: new URL(first.url()).hash, timezoneId: "Asia/Tokyo" });
  assert.deepEqual(await texts(second, "#verdict, #panels"), shown);
  assert.equal(await second.inputValue("#zone"), "Europe/London");
});

test("users' text stays text, and a broken link is survived", async (context) => {
  const markup = "</textarea><img src=x onerror=alert(1)>";
  for (const state of [
    { expression: `Mo 09:00-10:00 "${markup}"` },
    { expression: markup },
    { expression: "T[9]", zone: markup, month: markup, day: "2026-02-30" },
  ]) {
    const page = await open(context, { link: `#${new URLSearchParams(state)}` });
    assert.ok((await texts(page, "#verdict"))[0].includes(markup));
    assert.equal(await page.locator("img").count(), 0);
  }
  for (const month of ["0001-01", "9999-12"]) {
    const page = await open(context, {
      link: `#expression=NOT+T[9]&zone=Asia/Tokyo&month=${month}&day=${month}-31`,
    });
    assert.equal((await texts(page, "#calendar button")).length, 31);
  }
});

test("the keyboard reaches the bytecode and the days", async (context) => {
  const page = await open(context);
  const press = async (...keys) => {
    await texts(page, "body");
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Tab", "Tab", "Tab", "Tab", "Tab", "ArrowDown");
  assert.deepEqual(await texts(page, "mark"), ["WD[MON..FRI]"]);
  await press("Tab", "Tab", "Enter");
  await press("Tab", "ArrowDown", "ArrowRight", "Enter");
  assert.match((await texts(page, "#trace"))[0], /2026-11-09/);
  assert.deepEqual(await texts(page, ":focus"), ["9"]);
});

test("a slow schedule is given up, and does not hold up the next", async (context) => {
  const page = await open(context);
  await texts(page, "body");
  await page.clock.pauseAt("2026-10-31T00:00:00Z");
  await page.fill("#expression", SLOW);
  await page.clock.runFor(10_000);
  assert.match((await texts(page, ".error"))[0], /takes too long/);
  await page.fill("#expression", `${SLOW} `);
  await page.fill("#expression", "T[9]");
  await page.clock.runFor(400);
  assert.match((await texts(page, ".english"))[0], /^From 09:00 until 10:00/);
});

test("it fits a phone, in the dark", async (context) => {
  const page = await open(context, {
    viewport: { width: 320, height: 640 },
    colorScheme: "dark",
    hasTouch: true,
  });
  await page.tap("text=RRULE");
  await texts(page, "body");
  await page.tap("#calendar .holds");
  await texts(page, "body");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  const [ink, paper] = await page.evaluate(() =>
    ["color", "backgroundColor"].map((name) => Number(getComputedStyle(document.body)[name].match(/\d+/))),
  );
  assert.ok(ink > 200 && paper < 50);
});
