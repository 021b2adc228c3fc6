// A React page in Chromium, from Vite's dev server and from its production build.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, it } from "node:test";
import type { Page } from "playwright-core";
import { launch as launchChromium } from "../browser/chromium.ts";
import { launch } from "./support/launch.ts";
import { project } from "./support/project.ts";

const browser = await launchChromium();
after(() => browser.close());

function edit(file: string, before: string, after: string) {
  const text = readFileSync(file, "utf8");
  assert.ok(text.includes(before), `No ${before} in ${file}`);
  writeFileSync(file, text.replace(before, after));
}

/** Starts a server of Vite's, and opens its page for `use`. Gives the page's uncaught errors. */
async function withPage(mode: string, options, use: (page: Page) => Promise<void>) {
  const errors: string[] = [];
  const { responses, stdout, stderr } = await launch(["vite", mode], {
    ...options,
    env: { NO_COLOR: "1", ...options.env },
    async visit(origin) {
      const page = await browser.newPage();
      page.setDefaultTimeout(20_000);
      page.on("pageerror", (error) => errors.push(error.message));
      try {
        await page.goto(origin);
        await use(page);
        return errors;
      } finally {
        await page.close();
      }
    },
  });
  assert.ok(responses, stdout + stderr);
  return responses;
}

const click = (page: Page, name: string) => page.getByRole("button", { name }).click();
const shows = (page: Page, text: string) => page.getByText(text, { exact: true }).waitFor();

async function blockAfter(page: Page, button: string) {
  const [message] = await Promise.all([
    page.waitForEvent("console", (one) => one.text().includes("START OF CRITICAL ERROR")),
    click(page, button),
  ]);
  assert.doesNotMatch(message.text(), /\$xd_/);
  return message.text();
}

/** Makes the page throw and reject, with a count of 2. Gives the first block. */
async function assertBlocks(page: Page) {
  const thrown = await blockAfter(page, "Pay");
  assert.match(thrown, /prices\.ts", line 3, in priceOf\n[^]*local: cents \(number\) -> 500\n/);
  assert.match(thrown, /till\.tsx", line 23, in [^]*count \(number\) -> 2\n[^]*in priceOf/);
  const rejected = await blockAfter(page, "Refund");
  assert.match(rejected, /prices\.ts", line 9, in refund\n[^]*receipt \(string\) -> "R-2"/);
  return thrown;
}

async function countToTwo(page: Page) {
  await click(page, "Add");
  await click(page, "Add");
  await shows(page, "Items: 2");
}

const UNCAUGHT = ["The till is closed", "Cannot refund 3 items"];

for (const [order, env] of Object.entries({ before: {}, after: { REACT_FIRST: "1" } })) {
  it(`the dev server gives blocks and fast refresh, with our plugin ${order} React's`, async () => {
    const cwd = await project("react_page");
    const till = join(cwd, "till.tsx");
    const errors = await withPage("dev", { cwd, env }, async (page) => {
      await countToTwo(page);
      await page.getByRole("textbox").fill("gift");
      assert.match(await assertBlocks(page), /if \(cents > 0\) throw new RangeError/);

      // A new statement renumbers all that the rewrite adds below it.
      edit(till, "function useCount", 'const unit = String("Goods");\n\nfunction useCount');
      await page.waitForResponse(/till\.tsx/);
      edit(till, "Items: {count}", "{unit}: {count}");
      await shows(page, "Goods: 2");
      assert.match(await blockAfter(page, "Pay"), /till\.tsx", line 25, in /);

      // Other hooks make another signature, and the state of their users starts anew.
      edit(till, "  return [count,", "  useState(1);\n  return [count,");
      await shows(page, "Goods: 0");
    });
    assert.deepEqual(errors, [...UNCAUGHT, UNCAUGHT[0]]);
  });
}

async function build(cwd: string) {
  const { code, stderr } = await launch(["vite", "build"], { cwd });
  assert.deepEqual({ code, stderr }, { code: 0, stderr: "" });
}

it("a production build gives blocks with the source's names and lines, and not its text", async () => {
  const cwd = await project("react_page");
  await build(cwd);
  const errors = await withPage("preview", { cwd }, async (page) => {
    await countToTwo(page);
    assert.doesNotMatch(await assertBlocks(page), /cents > 0/);
  });
  assert.deepEqual(errors, UNCAUGHT);
});

for (const mode of ["dev", "preview"]) {
  it(`a handler of the page's takes the record, under vite ${mode}`, async () => {
    const cwd = await project("react_page");
    edit(join(cwd, "main.tsx"), "import {", 'import "./handler.ts";\nimport {');
    if (mode === "preview") await build(cwd);
    await withPage(mode, { cwd }, async (page) => {
      await countToTwo(page);
      await click(page, "Pay");
      const { error } = JSON.parse(await page.locator("[data-record]").getAttribute("data-record"));
      assert.equal(error.message, "The till is closed");
      assert.match(JSON.stringify(error.frames), /"priceOf".*"cents".*500/);
    });
  });
}
