import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import type { Page } from "playwright-core";
import { ROOT, tempDir } from "../support/programs.ts";
import { xdbg } from "../support/xdbg.ts";
import { launch, visit } from "./chromium.ts";
import { failure, record, reportOf, sampleRecords } from "./sample_log.ts";

const browser = await launch();
after(() => browser.close());

const records = sampleRecords();
const sample = reportOf(records);
const text = (page: Page, selector: string) => page.locator(selector).first().innerText();
const focused = (page: Page) => page.locator(":focus").getAttribute("id");
const style = (page: Page, selector: string, property: string) =>
  page.evaluate(`getComputedStyle(document.querySelector("${selector}")).${property}`);

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

test("opens at the most frequent error, with its source, bytes and neighbours", () =>
  visit(browser, sample, async (page) => {
    const counts = [0x7c41e9a2, 0x19b0d3f4, 0xe25a6c07, 0x5fd8820b]
      .map((id) => `${records.filter((each) => each.id === id).length}`);
    assert.deepEqual(await page.locator(".count").allInnerTexts(), counts);
    assert.ok(await page.locator("#timeline path + path").isVisible());
    assert.match(await text(page, ".origin .source"), /view\.getUint32/);
    assert.match(await text(page, ".hexdump"), /00000000 {2}53 43 41 4E/);
    assert.equal(await page.locator(".neighbours button").count(), 16);
  }));

test("works by keyboard, with the focus in sight", () =>
  visit(browser, sample, async (page) => {
    await press(page, "ArrowDown", "j");
    assert.match(await text(page, "h2"), /^TypeError/);
    assert.equal(await style(page, "[aria-selected=true]", "outlineStyle"), "solid");
    await press(page, "Home", "Enter");
    assert.equal(await focused(page), "detail");
    await press(page, "Tab", "Tab", "Tab", "Enter");
    await page.getByText('"north"').waitFor();
    assert.equal(await style(page, "summary:focus", "outlineStyle"), "solid");
    await press(page, "x");
    assert.match(await text(page, "#detail"), /token string \[REDACTED\]/);
    await press(page, "Escape", "r", "End");
    assert.match(await text(page, ".message"), /PX-21399-NL/);
    await press(page, "e", "/");
    await page.keyboard.type("px-19007");
    await press(page, "Enter");
    assert.match(await text(page, "#status"), /^1 of [\d,]+ records$/);
    assert.equal(await focused(page), "list");
  }));

test("a search finds a nested variable and opens the way to it", () =>
  visit(browser, sample, async (page) => {
    await page.fill("#search", "2.4.0-RC1");
    assert.equal(await text(page, "#status"), "1 of 4 error IDs");
    assert.ok(await page.locator(".leaf mark").isVisible());
    await page.fill("#search", "(.*[");
    assert.equal(await text(page, "#list"), "Nothing matches.");
  }));

test("leads from an ID in the address to older records and into the log", () =>
  visit(browser, sample, async (page) => {
    await page.evaluate("location.hash = '0x5fd8'");
    await page.getByText("record 2 of 2").waitFor();
    await page.getByText("Older").click();
    assert.match(await text(page, ".actions"), /record 1 of 2/);
    await page.locator(".neighbours button", { hasText: "PX-19410-NL" }).click();
    assert.match(await text(page, "[aria-selected=true]"), /PX-19410-NL/);
    await page.selectOption("#level", "40");
    const errors = records.filter(({ error }) => error).length;
    assert.equal(await text(page, "#records span"), `${errors}`);
  }));

test("follows the system's dark scheme, and fits a phone", () =>
  visit(browser, sample, async (page) => {
    assert.equal(await style(page, "body", "backgroundColor"), "rgb(20, 23, 28)");
    await page.click("#theme");
    assert.equal(await style(page, "body", "backgroundColor"), "rgb(255, 255, 255)");
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 375);
  }, { colorScheme: "dark", viewport: { width: 375, height: 700 } }));

test("all logged text stays text", () => {
  const markup = '</script><!--<script><img src=x onerror="ran=1"><a href="javascript:ran=1">$&';
  const node = { name: markup, type: markup, text: markup, hexdump: markup, warning: markup };
  const place = { file: markup, line: 1, column: 1, function: markup, source: markup };
  const error = { type: markup, message: markup, frames: [{ ...place, variables: [node] }] };
  const path = reportOf([
    record(0, { name: markup, message: `${markup}\u202e`, context: { [markup]: markup } }),
    failure(1, 1, { ...error, related: [{ relation: "cause", error }], modules: [markup] }),
  ]);
  return visit(browser, path, async (page) => {
    assert.equal(await text(page, "h2"), `${markup}: ${markup}`);
    assert.equal(await page.locator("img, a").count(), 0);
    await press(page, "r");
    assert.equal(await text(page, ".message"), `${markup}\\u202e`);
    assert.equal(await page.locator("img, a").count(), 0);
    assert.equal(await page.evaluate("typeof ran"), "undefined");
  });
});

test("50,000 records and no error: all can be reached, and only those in view are drawn", () => {
  const many = Array.from({ length: 50_000 }, (_, at) => record(at, { message: `job ${at}.` }));
  return visit(browser, reportOf(many), async (page) => {
    assert.equal(await text(page, "#summary"), "50,000 records · No errors");
    await press(page, "End");
    assert.match(await text(page, "[aria-selected=true]"), /job 49999/);
    await page.evaluate("document.getElementById('list').scrollTop = 25000 * 24");
    await page.locator("#list").getByText("job 25000.").waitFor();
    assert.ok(await page.locator("*").count() < 1000);
    await page.fill("#search", "job 31337.");
    assert.equal(await text(page, ".message"), "job 31337.");
    await page.click("#errors");
    assert.equal(await text(page, "#list"), "No errors in this log.");
  });
});

test("an empty log gives a page that says so", () =>
  visit(browser, reportOf([]), async (page) => {
    await press(page, "j", "End", "x");
    assert.equal(await text(page, "#list"), "No records in this log.");
  }));

for (const [name, runtime] of [["v1.log", "bun"], ["v1.jsonl", "node"]] as const) {
  test(`shows every record of ${name}, in a page that ${runtime} wrote`, () => {
    const path = join(tempDir(), "page.html");
    xdbg(["report", join(ROOT, "tests/reader/fixtures", name), "-o", path], { runtime });
    return visit(browser, path, async (page) => {
      assert.equal(await text(page, ".count"), "38");
      await press(page, "r");
      let seen = "";
      for (let left = Number(await text(page, "#records span")); left > 0; left--) {
        await press(page, "x");
        seen += await text(page, "#detail");
        await press(page, "j");
      }
      for (const part of ["people bigint 0n", "48 69", "timeout", "ENOSPC", "37 repeats"]) {
        assert.ok(seen.includes(part), part);
      }
    });
  });
}

test("shows an ID's bugs apart, in an older log too, and leads from one to the other", () => {
  const path = join(tempDir(), "old.html");
  xdbg(["report", "-o", path, join(ROOT, "tests/reader/fixtures/first_release/classic.log")]);
  return visit(browser, path, async (page) => {
    assert.deepEqual(await page.locator(".count").allInnerTexts(), ["20", "1", "1", "1"]);
    assert.match(await text(page, ".place"), /^0x\w{8} {2}via shop\.mjs:15$/);
    assert.equal(await text(page, "#status"), "4 bugs");
    const other = await text(page, ".kin");
    await page.click(".kin");
    assert.equal(await text(page, "h2"), "RangeError: nothing to refund");
    await press(page, "Home");
    await page.evaluate(`location.hash = "${other}"`);
    await page.locator("h2", { hasText: "nothing to refund" }).waitFor();
  });
});

test("shows a focused block: the statement, its mark and values, and what is left out", () => {
  const frame = {
    file: "src/total.ts",
    line: 10,
    column: 5,
    function: "total",
    source: "rows[i].price.net;",
    statement: { line: 9, lines: ["sum +=", "  rows[i].price.net;"] },
    mark: "~~~~~~~~~~~~~^^^^",
    values: [{ expression: "rows[i].price", value: "null" }],
    variables: [{
      name: "rows",
      type: "Array",
      omitted: { count: 498, unit: "members", limit: "DETAIL" } as const,
    }],
    moreVariables: 3,
  };
  const error = { type: "TypeError", message: "no price", frames: [frame], leftOut: "3 variables" };
  return visit(browser, reportOf([failure(1, 1, error)]), async (page) => {
    assert.deepEqual((await text(page, ".source")).split("\n"), [
      " 9  sum +=",
      "10    rows[i].price.net;",
      "      ~~~~~~~~~~~~~^^^^",
    ]);
    assert.equal(await text(page, ".named"), "rows[i].price → null");
    assert.match(
      await text(page, ".origin"),
      /498 more members \(set DETAIL to full\)\n3 more var/,
    );
    assert.equal(await text(page, ".left-out"), "Left out: 3 variables");
  });
});

test("shows what led up to an error", () => {
  const event = { before: 2.5, level: "DEBUG", name: "db", message: "<b>query", context: { n: 1 } };
  const error = {
    type: "Error",
    message: "failed",
    frames: [],
    history: [event],
    earlierEvents: 4,
  };
  return visit(browser, reportOf([failure(1, 1, error)]), async (page) => {
    assert.equal(await text(page, ".event"), '-2.50 ms DEBUG db <b>query {"n":1}');
    assert.match(await text(page, "#detail"), /4 earlier events/);
  });
});
