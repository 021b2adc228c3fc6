// `xdbg run --web`, as its user meets it.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { debugged, SHOP } from "../support/web_debugger.ts";
import { launch } from "./chromium.ts";

const browser = await launch();
after(() => browser.close());

async function open(t, runtime) {
  const program = await debugged({ "app.mjs": SHOP }, [], runtime);
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 } });
  t.after(() => Promise.all([page.close(), program.stop()]));
  return { ...program, page };
}

for (const runtime of ["deno", "bun", "node"] as const) {
  test(`errors appear as they happen, and a frame's console runs code, on ${runtime}`, async (t) => {
    const { address, said, page, stop } = await open(t, runtime);
    const problems: unknown[] = [];
    page.on("pageerror", (error) => problems.push(error));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    await page.goto(address);
    await page.getByText("No errors yet").waitFor();
    await fetch(said + "tea");
    const input = page.getByLabel("Console of total");
    await input.pressSequentially("order.items.join(' / ')");
    await fetch(said + "jam");
    await page.locator("#summary", { hasText: "2 errors" }).waitFor();
    await page.keyboard.press("Enter");
    assert.match((await page.locator(".answer").textContent())!, /tea \/ <b>milk<\/b>/);
    await page.keyboard.press("ArrowUp");
    assert.equal(await input.inputValue(), "order.items.join(' / ')");
    await input.fill("order.price.net");
    await page.keyboard.press("Enter");
    assert.match((await page.locator(".answer.error").textContent())!, /^TypeError/);
    await stop();
    await page.getByText("The program has ended").waitFor();
    assert.equal(await input.isVisible(), false);
    assert.deepEqual(problems, []);
  });
}

test("refuses a page without the token, and another origin that has it", async (t) => {
  const { address, said, page } = await open(t, "bun");
  const { origin, search } = new URL(address);
  for (const wrong of [origin, `${origin}/?token=guess`]) {
    assert.equal((await page.goto(wrong))!.status(), 403);
    assert.match((await page.textContent("body"))!, /with its token/);
  }
  await page.goto(said);
  const target = `${origin}/evaluate${search}`;
  const session = await page.context().newCDPSession(page);
  await session.send("Network.enable");
  const status = new Promise((done) =>
    session.on("Network.responseReceivedExtraInfo", ({ statusCode }) => {
      if (statusCode !== 500) done(statusCode);
    })
  );
  await page.evaluate(async (url) => {
    const body = JSON.stringify({ key: "", source: "1" });
    await fetch(url, { method: "POST", mode: "no-cors", body }).catch(() => {});
  }, target);
  assert.equal(await status, 403);
});

test("a link followed from the page does not carry the token", async (t) => {
  const { address, said, page } = await open(t, "bun");
  await page.goto(address);
  const arrived = page.waitForURL(said);
  await page.evaluate(`location.href = ${JSON.stringify(said)}`);
  await arrived;
  assert.equal(await page.evaluate("document.referrer"), "");
});
