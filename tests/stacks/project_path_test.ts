// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { toPath } from "../../src/runtime/paths.ts";
import { packagePath, projectPath } from "../../src/stacks/project_path.ts";
import { project, testOnce } from "../support/programs.ts";
import { namesOf, placeOf, tracebacks } from "./tracebacks.ts";

function pathsIn(manifests) {
  const root = toPath(project({
    "libs/pay/package.json": "{}",
    "libs/pay/dist/package.json": "{}",
    "demo/package.json": "{}",
    ...manifests,
  }));
  assert.equal(packagePath(`${root}/libs/pay/src/a.ts`), "src/a.ts");
  return ["libs/pay/src/a.ts", "libs/pay/dist/a.js", "demo/src/a.ts"]
    .map((file) => projectPath(`${root}/${file}`));
}

test("a member's paths start at its workspace's root, and no other package's do", () => {
  for (
    const manifests of [
      { "package.json": '\uFEFF{"workspaces": ["libs/*"]}' },
      { "package.json": '{"workspaces": {"nohoist": ["demo"], "packages": ["{apps,libs}/**"]}}' },
      { "deno.jsonc": '{"workspace": [\n// "./demo",\n"./libs/pay/"]}' },
      { "deno.json": '{"workspace": {"members": ["libs/pay"]}}' },
      { "pnpm-workspace.yaml": "packages:\r\n  # demo\r\n  - libs/*\r\nother:\r\n  - demo\r\n" },
      { "pnpm-workspace.yaml": `packages: ['**', "!demo"]` },
    ]
  ) assert.deepEqual(pathsIn(manifests), ["libs/pay/src/a.ts", "libs/pay/dist/a.js", "src/a.ts"]);
  assert.deepEqual(pathsIn({}), ["src/a.ts", "a.js", "src/a.ts"]);
});

const FAILS = "export function fail(count) {\n  throw new Error('no');\n}\n";
const calling = (...specifiers) =>
  `import { Debug } from "@x/debug";\n` +
  specifiers.map((specifier, at) =>
    `import * as m${at} from "${specifier}"; try { m${at}.fail(1); } catch (e) { Debug.debugException(e); }`
  ).join("\n");

test("two packages' errors on one line number have different IDs", () => {
  const folder = project({
    "package.json": '{"workspaces": ["libs/*"]}',
    "libs/a/package.json": "{}",
    "libs/a/index.mjs": FAILS,
    "libs/b#%25/package.json": "{}",
    "libs/b#%25/index.mjs": FAILS,
    "libs/b#%25/main.mjs": calling("../a/index.mjs", "./index.mjs"),
  });
  for (const preload of [false, true]) {
    const blocks = tracebacks(folder, "libs/b#%25/main.mjs", { preload, cwd: folder });
    const places = blocks.map(({ frames }) => placeOf(frames.at(-1)));
    assert.deepEqual(places, ["libs/a/index.mjs:2", "libs/b#%25/index.mjs:2"]);
    assert.notEqual(blocks[0].id, blocks[1].id);
  }
});

test("an included dependency's frames are shown, with their variables", () => {
  const folder = project({
    "node_modules/pay/package.json": "{}",
    "node_modules/pay/index.mjs": FAILS,
    "main.mjs": calling("./node_modules/pay/index.mjs"),
  });
  const env = { XDBG_INCLUDE: "**/node_modules/pay/**" };
  const [included] = tracebacks(folder, "main.mjs", { preload: true, env });
  assert.deepEqual(included.frames.map(placeOf), ["main.mjs:2", "node_modules/pay/index.mjs:2"]);
  assert.deepEqual(namesOf(included.frames[1])[0], "count");
  const [plain] = tracebacks(folder, "main.mjs", { preload: true });
  assert.deepEqual(plain.frames.map(placeOf), ["main.mjs:2"]);
  assert.equal(plain.id, included.id);
});

testOnce("the module through which Deno imports CommonJS is no frame", () => {
  const folder = project({
    "old.cjs": "throw new Error('no');",
    "main.mjs": `import { Debug } from "@x/debug";
      await import("./old.cjs").catch((error) => Debug.debugException(error));`,
  });
  const [{ frames }] = tracebacks(folder, "main.mjs", { runtime: "deno" });
  assert.deepEqual(frames.map(placeOf), ["old.cjs:1"]);
});
