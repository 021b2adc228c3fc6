import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { incomingMap } from "../../src/runtime/incoming_map.ts";
import { project } from "../support/programs.ts";

const url = pathToFileURL(join(project({ "a.js.map": "{}" }), "a.js")).href;
const naming = (reference: string) => `f();\n//# ${"source"}MappingURL=${reference}\n`;

test("a map is read inline or from its file", () => {
  assert.deepEqual(incomingMap(naming("data:application/json;base64,e30="), url), {
    json: "{}",
    url,
  });
  assert.deepEqual(incomingMap(naming("data:application/json,%7B%7D"), url), { json: "{}", url });
  assert.deepEqual(incomingMap(naming("a.js.map") + "//# debugId=1\n", url), {
    json: "{}",
    url: `${url}.map`,
  });
});

test("a missing map, or one that a string only mentions, is no map", () => {
  for (const source of ["f();", naming("none.map"), `const text = \`${naming("a.js.map")}\`;`]) {
    assert.equal(incomingMap(source, url), undefined);
  }
});
