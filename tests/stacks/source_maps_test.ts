// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { toPath } from "../../src/runtime/paths.ts";
import { originOf } from "../../src/stacks/frame_origin.ts";
import { asFile, mapOf } from "../../src/stacks/mapped_sources.ts";
import { noteLoad } from "../../src/stacks/loaded_files.ts";
import { project } from "../support/programs.ts";
import { namesOf, placeOf, tracebacks } from "./tracebacks.ts";

const CODE = `function pay(sum) {
throw new Error("as built");
}
try { pay(1); } catch (error) { Debug.debugException(error); }`;

/** For `CODE` below one added line, from a source that has two lines above it. */
const plain = (source, more = {}) => ({
  version: 3,
  names: [],
  sources: [source],
  sourcesContent: [`\n\n${CODE}`],
  mappings: ";AAEA;AACA;AACA;AACA",
  ...more,
});

const built = (map, more = {}) =>
  project({
    "dist/app.mjs": `import { Debug } from "@x/debug";\n${CODE}\n//# sourceMappingURL=app.mjs.map`,
    "dist/app.mjs.map": typeof map === "string" ? map : JSON.stringify(map),
    ...more,
  });

const MAPS = {
  "webpack's names": plain("webpack://shop/./src/pay.js"),
  "a scoped package's names": plain("webpack://@acme/shop/./src/pay.js"),
  "a sourceRoot": plain("pay.js", { sourceRoot: "../src/" }),
  "sections": {
    version: 3,
    sections: [{
      offset: { line: 1, column: 0 },
      map: plain("../src/pay.js", { mappings: "AAEA;AACA;AACA;AACA" }),
    }],
  },
};

for (const [name, map] of Object.entries(MAPS)) {
  test(`follows a map with ${name}, and quotes the source that was built`, () => {
    const folder = built(map, { "src/pay.js": "// edited since\n".repeat(9) });
    for (const preload of [false, true]) {
      const [{ frames }] = tracebacks(folder, "dist/app.mjs", { preload });
      assert.deepEqual(frames.map(placeOf), ["src/pay.js:6", "src/pay.js:4"]);
      assert.equal(frames[1].source, 'throw new Error("as built");');
      assert.deepEqual(namesOf(frames[1]), preload ? ["sum"] : []);
    }
  });
}

test("reads a map behind a byte-order mark or a guard line, with any name of a source", () => {
  for (
    const [prefix, source, expected] of [
      ["\uFEFF", "../src/a#b.js", "src/a#b.js"],
      [")]}'\r\n", "../src/a%20b.js", "src/a b.js"],
      ["", "webpack:///./src/a.js?1f2e", "src/a.js"],
    ]
  ) {
    const folder = toPath(built(prefix + JSON.stringify(plain(source))));
    const path = `${folder}/dist/app.mjs`;
    noteLoad(path);
    assert.equal(placeOf(asFile(mapOf(path).find(3, 1), path)), `${folder}/${expected}:4`);
  }
});

test("of a bundle's sources, the dependencies and the bundler's code are not the program's", () => {
  const origins = ["src/a.js", "node_modules/b/c.js", "webpack/bootstrap", "webpack/runtime/x.y"]
    .map((path) => originOf({ file: `webpack://shop/${path}`, line: 1 }));
  assert.deepEqual(origins, ["user", "library", "library", "library"]);
});

test("a bundle's top level is one frame, in the source that its line came from", () => {
  const folder = built({
    version: 3,
    names: [],
    sources: ["../src/pay.js", "../src/main.js"],
    mappings: ";AAAA;AACA;AACA;ACOA",
  });
  const [{ frames }] = tracebacks(folder, "dist/app.mjs", { preload: true });
  assert.deepEqual(frames.map(placeOf), ["src/main.js:10", "src/pay.js:2"]);
});
