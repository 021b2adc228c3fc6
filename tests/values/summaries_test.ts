import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { project, run } from "../support/programs.ts";
import { show } from "./show.ts";

const LIBRARY = `
import { EventEmitter } from "node:events";
export class Pool extends EventEmitter {
  _idle = [{ deep: {} }]; _queue = []; _timers = {};
  constructor({ password, ...options }) {
    super();
    this.options = Object.defineProperty(options, "password", { value: password });
  }
  get size() { console.log("a getter ran"); }
  acquire() {}
}
export class Call {
  constructor(raw) { Object.assign(this, { raw, id: 1, params: { id: "7" }, query: {}, body: [1] }); }
  get method() { console.log("a getter ran"); }
}
export class Entity { _a = 1; _b = 2; _c = { d: 3 }; toJSON() {} }
export const rule = (type) => ({ type, check: "lengthy", "~standard": { vendor: "kit" } });
export function app() {
  const made = { name: "shop" };
  for (const key of "abcdef") Object.assign(made, { [key]() {}, [Symbol(key)]: { key } });
  return made;
}`;

const START = `
import { app, Call, Entity, Pool, rule } from "./node_modules/kit/index.js";
import { limits } from "@x/debug/src/core/state.ts";
import { oneLine } from "@x/debug/src/values/one_line.ts";
import { Snapshot } from "@x/debug/src/values/snapshot.ts";
function show(values, take = "takeFocused") {
  const snapshot = new Snapshot(limits(), "test");
  const nodes = snapshot[take](Object.entries(values));
  snapshot.finish();
  for (const node of nodes) console.log(oneLine(node, 300).text);
  return nodes;
}
const pool = new Pool({ host: "db", max: 3, password: "plumtree" });
`;

function output(source: string, preload: boolean, files: Record<string, string> = {}) {
  const folder = project({
    "main.js": START + source,
    "node_modules/kit/package.json": '{"type":"module"}',
    "node_modules/kit/index.js": LIBRARY,
    ...files,
  });
  const { stdout, stderr, code } = run(join(folder, "main.js"), { preload });
  assert.equal(code, 0, stderr);
  return stdout.trimEnd().split("\n");
}

for (const preload of [false, true]) {
  test(`a library's object is summarised, and its secrets are learnt (preload: ${preload})`, () => {
    const source = `
      const headers = { authorization: "Bearer pearwood99" };
      const call = new Call(new Request("http://shop.test/a", { method: "PUT", headers }));
      const [{ children }] = show({ deep: { pool }, call, app: app(), note: "plumtree pearwood99" });
      console.log(children[0].omitted.limit);
      show({ rules: { name: rule("text"), password: rule("text") }, note: "lengthy text" });
      console.log(show({ app: app() }, "takeAll")[0].children.length);`;
    const lines = output(source, preload);
    assert.deepEqual(lines.slice(0, 7), [
      '{ pool: Pool { host: "db", ... } }',
      'Call { method: "PUT", url: "http://shop.test/a", params: { id: "7" }, body: [1], ' +
      "headers: Headers { authorization: [REDACTED] }, ... }",
      '{ name: "shop", ... }',
      '"[REDACTED] [REDACTED]"',
      "DETAIL",
      '{ name: { type: "text", check: "lengthy", ... }, password: [REDACTED] }',
      '"lengthy text"',
    ]);
    assert.equal(lines.at(-1), "13");
  });

  test(`the program's own objects and a library's data stay whole (preload: ${preload})`, () => {
    const own = `
      import { Pool } from "../node_modules/kit/index.js";
      export class Store { _a = 1; _b = [2]; _c = {}; constructor(pool) { this.pool = pool; } }
      export class Regional extends Pool { region = { code: "eu" }; }`;
    const source = `
      import { Regional, Store } from "./lib/own.js";
      const request = new Request("http://shop.test/");
      show({ store: new Store(pool), entity: new Entity() });
      const [regional, bag] = show({
        regional: new Regional({}),
        bag: { request, method: "GET", url: "/", cart: { lines: [1] } },
      });
      console.log(regional.children.at(-1).name, bag.children.at(-1).name);`;
    const lines = output(source, preload, { "lib/own.js": own });
    assert.deepEqual([lines[0], lines[1], lines.at(-1)], [
      'Store { _a: 1, _b: [2], _c: {}, pool: Pool { host: "db", ... } }',
      "Entity { _a: 1, _b: 2, _c: { d: 3 } }",
      "region cart",
    ]);
  });
}

test("a JSON schema under a secret's name does not make a secret of its type", () => {
  const text = show({ properties: { password: { type: "string" } }, note: "not a string" });
  assert.match(text, /"not a string"/);
});
