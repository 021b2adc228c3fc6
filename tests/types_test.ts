// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { childEnv, project, ROOT, testOnce } from "./support/programs.ts";

const USAGE = `
  import * as x from "@x/debug";
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? true : false;
  const is = <Expected>() => <Actual>(_: Actual, ..._same: Same<Actual, Expected> extends true ? [] : [never]) => {};
  class HttpError extends Error { constructor(readonly status: number) { super(); } }
  @x.traced @x.timed("store") @x.catchAndLog({ errors: HttpError })
  class Store<T> {
    @x.traced static async open(url: string): Promise<number> { return await Promise.resolve(url.length); }
    @x.catchAndLog({ default: -1, errors: [TypeError, HttpError] }) get size(): number { return 0; }
    @x.timed @x.logged("info", "adding") @x.catchAndLog add(_item: T): this { return this; }
    @x.traced({ redact: ["pin", /\\d{4}/] }) *items(): Generator<T> {}
  }
  is<Store<string>>()(new Store<string>().add("a"));
  is<Promise<number>>()(Store.open("a"));
  is<string>()(x.traced(<T>(value: T): T => value)(String(1)));
  is<number>()(x.catchAndLog((text: string) => text.length, { default: 0 })("a"));
  is<Promise<number>>()(x.timer("a", () => Store.open("a")));
  is<[number, string]>()(x.ic(Number(1), String(1)));
  is<Map<string, number>>()(x.watchMissing(x.debugProxy(new Map<string, number>())));
  x.logged(Math.abs, "debug").setLevel(20);
  x.getLogger(import.meta).bind({ a: 1 }).addHandler(new x.FileHandler("a.log", { level: "info" }));
  x.Debug.addHandler({ emit: (record) => record.error?.frames.length });
  export function narrow(value?: string) { x.invariant(value); is<string>()(value); }
  class Money { [x.Debug.repr]() { return "5 EUR"; } }
  x.repr(new Money());
  // @ts-expect-error: a misspelt key
  x.Debug.setConfig({ ROLER: true });
`;

function check(files, compilerOptions) {
  const folder = project({ ...files, "deno.json": JSON.stringify({ compilerOptions }) }, ROOT);
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  const { status, stderr } = spawnSync(
    "deno",
    ["check", "--quiet", "--no-lock", "--node-modules-dir=manual", ...Object.keys(files)],
    { cwd: folder, env: childEnv(), encoding: "utf8" },
  );
  assert.equal(status, 0, stderr);
}

// Together, since checking the library is most of the work.
testOnce("the types keep what passes through, and the docs' examples have no type errors", () => {
  const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
  const examples = pages.filter((page) => page.endsWith(".md")).flatMap((page) =>
    [...readFileSync(join(ROOT, page), "utf8").matchAll(/^```ts\n([^]*?)^```/gm)]
      .map(([, source], index) => [`${page}.${index}.ts`, source])
  );
  check({ "usage.ts": USAGE, ...Object.fromEntries(examples) }, {});
});

testOnce("the types keep what passes through under the older convention for decorators", () => {
  check({ "usage.ts": USAGE }, { experimentalDecorators: true });
});
