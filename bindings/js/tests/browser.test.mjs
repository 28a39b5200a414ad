import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";

const page = `<script type="module">
  const report = (text) => fetch("/report", { method: "POST", body: text });
  import("./index.js").then(({ compile }) => compile("0 9 * * *", { zone: "Asia/Tokyo" }).next(0).toISOString()).then(report, report);
</script>`;

test("the package runs in a browser", { timeout: 120_000 }, async (context) => {
  const server = createServer(async (request, response) => {
    const [, name] = request.url.match(/^\/(\w+\.(?:js|wasm))$/) ?? [];
    if (request.method === "POST") server.emit("report", (await request.toArray()).join(""));
    response.setHeader("content-type", name?.endsWith(".js") ? "text/javascript" : "text/html");
    response.end(name ? readFileSync(new URL(name, import.meta.resolve("daymask"))) : page);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");

  const quiet = ["gpu", "quic", "background-networking", "component-update", "sync"].map(
    (part) => `--disable-${part}`,
  );
  const asRoot = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  const flags = [
    "--headless",
    "--no-first-run",
    `--user-data-dir=${mkdtempSync("profile")}`,
    ...quiet,
    ...asRoot,
  ];
  const browser = execFile("chromium", [...flags, `http://127.0.0.1:${server.address().port}/`]);
  context.after(async () => {
    browser.kill();
    await once(browser, "close");
    server.close().closeAllConnections();
  });
  assert.deepEqual(await once(server, "report"), ["1970-01-02T00:00:00.000Z"]);
});
