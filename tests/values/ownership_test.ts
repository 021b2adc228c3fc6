import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { project, run } from "../support/programs.ts";

const shapes = (owner: string) => `
  export class ${owner}State { _a = 1; _b = 2; _c = 3; idle() {} }
  export const literal = {
    _${owner}1: 1, _${owner}2: 2, _${owner}3: 3, _${owner}4: 4, _${owner}5: 5,
    start() {}, stop() {}, size: () => 0, ready: () => true,
  };`;

test("the program's objects are its own though none of their functions can throw", () => {
  const folder = project({
    "main.js": `
      import { lineageOf } from "@x/debug/src/values/lineage.ts";
      import { belongsToLibrary } from "@x/debug/src/values/ownership.ts";
      for (const name of ["node_modules/kit/index", "early", "late"]) {
        const exports = Object.values(await import("./" + name + ".js"));
        const objects = exports.map((one) => typeof one === "function" ? new one() : one);
        console.log(objects.map((one) => belongsToLibrary(one, lineageOf(one))).join());
      }`,
    "early.js": shapes("Early"),
    "late.js": shapes("Late"),
    "node_modules/kit/package.json": '{"type":"module"}',
    "node_modules/kit/index.js": shapes("Kit"),
  });
  const { stdout, stderr } = run(join(folder, "main.js"), { preload: true });
  assert.equal(stdout, "true,true\nfalse,false\nfalse,false\n", stderr);
});
