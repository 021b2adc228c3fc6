// @ts-nocheck: tests are untyped
import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { promiseState } from "../../src/runtime/introspection.ts";
import { show } from "./show.ts";

/** Making one of these would start a thread, a process or a connection, or open a file. */
const ACTIVE =
  /Worker|Socket|EventSource|Channel|Client|SQL|Terminal|WebView|Process|Command|FsFile|Unsafe|Quic|Session|Router|ModuleGraph|^Function$/;
/** These hold nothing when made from the arguments below, or only what those arguments are. */
const CONTAINERS = /^(?:Object|Array|Map|Set|Headers|FormData|URLSearchParams)$/;
const ARGUMENTS = [
  [2026, 3, 1],
  [1n, "UTC"],
  [3, 1],
  ["en", { type: "region" }],
  ["http://localhost/a"],
  [["a"], "a.txt"],
  [{ highWaterMark: 1, initial: 1, element: "anyfunc", value: "i32", parameters: [] }],
  [() => {}],
  [new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])],
  [new ArrayBuffer(2)],
  ["gzip"],
  ["sha256"],
  [],
];

function* builtins() {
  for (const space of ["globalThis", "Intl", "Temporal", "WebAssembly", "Deno", "Bun"]) {
    for (const name of Object.getOwnPropertyNames(globalThis[space] ?? {})) {
      if (!/^[A-Z]/.test(name) || ACTIVE.test(name) || CONTAINERS.test(name)) continue;
      // The first warns when made with `new`, and Deno makes the second without its contents.
      if (name === "Buffer" || name === "ImageBitmap") continue;
      for (const args of ARGUMENTS) {
        try {
          yield [`${space}.${name}`, new globalThis[space][name](...args)];
          break;
        } catch {
          // The next arguments may suit it.
        }
      }
    }
  }
  for (const name of ["crypto", "performance", "navigator", "caches"]) {
    if (globalThis[name]) yield [name, globalThis[name]];
  }
}

test("no built-in of this runtime reads as empty or unreadable", () => {
  const texts = [...builtins()].map(([name, value]) => `${name}: ${show({ it: value })}`);
  assert.ok(texts.length > 55, `only ${texts.length} were made`);
  assert.deepEqual(texts.filter((text) => /^.*is empty|Unreadable|repr threw/.test(text)), []);
});

test("built-ins show what they hold", () => {
  const form = new FormData();
  form.append("photo", new Blob(["abc"], { type: "image/png" }), "cat.png");
  class Sale extends Event {
    total = 12;
  }
  for (
    const [value, expected] of [
      [new Intl.NumberFormat("de", { style: "currency", currency: "EUR" }), /currency .*"EUR"/],
      [new Intl.Locale("nb-NO"), /-> nb-NO/],
      [new Blob(["abc"]), /size \(number\) -> 3/],
      [form, /photo[^]*cat\.png/],
      [new CustomEvent("paid", { detail: { order: 7 } }), /"paid"[^]*order \(number\) -> 7/],
      [new MessageEvent("message", { data: "ping" }), /data \(string\) -> "ping"/],
      [new Sale("sale"), /"sale"[^]*total \(number\) -> 12/],
      [new WebAssembly.Global({ value: "i32" }, 5), /value \(number\) -> 5/],
      ...globalThis.Temporal
        ? [
          [Temporal.PlainDate.from("2031-07-09"), /-> 2031-07-09/],
          [Temporal.Duration.from({ hours: 2 }), /-> PT2H/],
        ]
        : [],
    ]
  ) assert.match(show({ it: value }), expected);
});

test("reading a built-in runs nothing of a subclass and consumes nothing", async () => {
  let runs = 0;
  class Place extends Intl.Locale {
    toString() {
      return String(runs++);
    }
  }
  class Note extends CustomEvent {
    get detail() {
      return runs++;
    }
  }
  const response = new Response("body");
  show({ place: new Place("en"), note: new Note("a", { detail: 1 }), response });
  assert.equal(runs, 0);
  assert.equal(await response.text(), "body");
  if (!globalThis.Bun) return;
  const folder = mkdtempSync(join(tmpdir(), "builtins-"));
  const path = join(folder, "grows.txt");
  writeFileSync(path, "a");
  const file = Bun.file(path);
  assert.match(show({ file }), /grows\.txt/);
  appendFileSync(path, "b");
  assert.equal(await file.text(), "ab");
  rmSync(folder, { recursive: true });
});

test("a promise's async context is never taken for its result", () => {
  const storage = new AsyncLocalStorage();
  storage.run({ context: true }, () => {
    for (const value of [42, -0, 5n, false, null, undefined, { a: 1 }]) {
      assert.deepEqual(promiseState(Promise.resolve(value)), { state: "fulfilled", value });
    }
    assert.equal(promiseState(Promise.resolve("text")).value ?? "text", "text");
    assert.deepEqual(promiseState(new Promise(() => {})), { state: "pending" });
  });
  storage.disable();
});
