// A bundled Worker on Cloudflare's runtime, at compatibility dates that differ in what they have.
import assert from "node:assert/strict";
import { test } from "node:test";
import { launch } from "./support/launch.ts";
import { project } from "./support/project.ts";

const WORKER = `
import { basicConfig, catchAndLog, Debug, getLogger, traced, withContext } from "@x/debug";
basicConfig({ level: "INFO" });
class Shop {
  @traced async total(price: number) {
    await new Promise((done) => setTimeout(done, 1));
    return this.tax(price);
  }
  @traced tax(price: number) { return price * 2; }
  @traced *steps() { yield this.tax(7); }
  @catchAndLog({ default: "fallback" }) parse(text: string) { return JSON.parse(text); }
}
withContext({ phase: "start" }, () => Debug.debugLog("loaded"));
// Enough to set the timer of folded repeats, which workerd refuses outside a request.
for (let turn = 0; turn < 20; turn++) Debug.debugException(new Error("early"));
export default {
  async test() {
    const shop = new Shop();
    await Promise.all([1, 2].map((id) => withContext({ id }, async () => {
      getLogger("shop").info("begun");
      Debug.debugLog("total " + await shop.total(id));
    })));
    console.log("results", [...shop.steps()].join(), shop.parse("{"));
    try {
      null.field;
    } catch (error) {
      Debug.debugException(error, { locals: { count: 3, password: "hunter2-hunter2" } });
    }
  },
};`;

const HOSTS = [
  { date: "2022-01-01", flags: [], followsAwait: false },
  { date: "2025-10-01", flags: [], followsAwait: false },
  { date: "2024-01-01", flags: ["nodejs_als"], followsAwait: true },
  { date: "2024-01-01", flags: ["nodejs_compat"], followsAwait: true },
  { date: "2024-09-23", flags: ["nodejs_compat"], followsAwait: true },
  { date: "2025-10-01", flags: ["nodejs_compat"], followsAwait: true },
  { date: "2026-11-01", flags: [], followsAwait: true },
];

for (const { date, flags, followsAwait } of HOSTS) {
  test(`workerd ${date} [${flags}] logs, traces and reports to the console`, async () => {
    const cwd = await project(undefined, {
      "worker.ts": WORKER,
      "config.capnp": `using Workerd = import "/workerd/workerd.capnp";
        const config :Workerd.Config = (services = [(name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "${date}", compatibilityFlags = ${JSON.stringify(flags)}))]);`,
    });
    const bundle = "worker.ts --bundle --format=esm --target=es2022 --outfile=worker.js";
    const built = await launch(["esbuild", ...bundle.split(" ")], { cwd });
    assert.equal(built.code, 0, built.stderr);
    const { code, stdout, stderr } = await launch(["workerd", "test", "config.capnp"], { cwd });
    const output = stdout + stderr;
    assert.equal(code, 0, output);
    assert.doesNotMatch(output, /@x\/debug:|^std(?:err|out): |hunter2/m);
    assert.match(output, /loaded \| \{"phase":"start"\}/);
    assert.match(output, /^INFO:shop:begun/m);
    assert.match(output, /^results 14 fallback$/m);
    assert.match(output, /\[trace\] -> Shop\.total\(price=2\) \| \{"id":2\}/);
    assert.match(output, /\[trace\] {3}-> Shop\.tax\(price=7\)/);
    assert.match(output, /^SyntaxError[^]*local: text \(string\) -> "\{"/m);
    assert.match(output, /^TypeError[^]*local: count \(number\) -> 3[^]*Hint: .* pass them as/m);
    assert.match(output, /File "worker\.js", line \d+, in \S*test\nTypeError/);
    for (const id of [1, 2]) {
      const context = followsAwait ? ` | {"id":${id}}` : "";
      assert.ok(output.includes(`total ${id * 2}${context}\n`), output);
      const indent = followsAwait ? "  " : "";
      assert.ok(output.includes(`[trace] ${indent}-> Shop.tax(price=${id})${context}\n`), output);
    }
  });
}
