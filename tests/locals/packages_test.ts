import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { rewrite } from "../../src/locals/rewrite/rewrite.ts";
import { project, ROOT, run, type Runtime, RUNTIMES, testOnce } from "../support/programs.ts";

const installed = (path: string) => join(ROOT, "node_modules", path);
const read = (path: string) => readFileSync(path, "utf8");
const SOURCES = ["rewrite", "plan", "scopes", "walk_statements"]
  .map((name) => read(join(ROOT, `src/locals/rewrite/${name}.ts`)));

/**
 * Runs `work`, the text of a function, on a package, and returns what it gave. The rewritten copy
 * must give the same on each runtime. `files` maps the name of each copy to its original, with the
 * entry first. The runtimes share one rewrite, which is the larger part of the work.
 */
function sameWork(files: Record<string, string>, work: string) {
  const [[entry, original]] = Object.entries(files);
  const folder = project({
    "sources.json": JSON.stringify(SOURCES),
    "main.js": `
      import { readFileSync } from "node:fs";
      import { createRequire } from "node:module";
      import process from "node:process";
      import { installLocalsStore, localsStore } from "@x/debug/src/captures/locals_store.ts";
      installLocalsStore();
      const load = ${
      entry.endsWith(".cjs") ? "createRequire(import.meta.url)" : "(path) => import(path)"
    };
      const sources = JSON.parse(readFileSync("sources.json", "utf8"));
      let failure;
      const fails = (action) => { try { action(); } catch (error) { return String(failure = error); } };
      const result = (${work})(await load(process.argv[2]), sources, fails);
      console.log(JSON.stringify({ result, captured: localsStore().trailOf(failure) !== undefined }));`,
  });
  for (const [name, path] of Object.entries(files)) {
    const url = join(folder, name);
    writeFileSync(url, rewrite({ source: read(path), url, syntax: "js", emitMap: false }).code);
  }
  function resultOn(runtime: Runtime, path: string) {
    const { stdout, stderr } = run(join(folder, "main.js"), { runtime, args: [path] });
    assert.equal(stderr, "", runtime);
    const { result, captured } = JSON.parse(stdout);
    assert.equal(captured, path !== original, runtime);
    return result;
  }
  const plain = resultOn(RUNTIMES[0], original);
  for (const runtime of RUNTIMES) {
    assert.deepEqual({ [runtime]: resultOn(runtime, `./${entry}`) }, { [runtime]: plain });
  }
  return plain;
}

testOnce("the TypeScript compiler checks and emits the same when rewritten", () => {
  const { emitted, errors } = sameWork(
    { "typescript.cjs": installed("typescript/lib/typescript.js") },
    `(ts, sources, fails) => {
      const files = Object.fromEntries(sources.map((text, index) => ["/" + index + ".ts", text]));
      files["/lib.d.ts"] = readFileSync(${
      JSON.stringify(installed("typescript/lib/lib.es5.d.ts"))
    }, "utf8");
      const options = { target: ts.ScriptTarget.ES5, strict: true, sourceMap: true, noLib: true, types: [] };
      const emitted = {};
      const program = ts.createProgram(Object.keys(files), options, {
        ...ts.createCompilerHost(options),
        fileExists: (name) => name in files,
        getSourceFile: (name, version) => ts.createSourceFile(name, files[name], version),
        writeFile: (name, text) => emitted[name] = text,
      });
      const errors = ts.getPreEmitDiagnostics(program)
        .map(({ start, messageText }) => start + ts.flattenDiagnosticMessageText(messageText, " "));
      program.emit();
      return { emitted, errors, failure: fails(() => ts.Debug.fail("on purpose")) };
    }`,
  );
  assert.match(emitted["/1.js"], /Plan\.prototype\.within = function/);
  assert.ok(errors.length > 10);
});

testOnce("Babel's parser gives the same trees and errors when rewritten", () => {
  const { trees, errors } = sameWork(
    { "parser.cjs": installed("@babel/parser/lib/index.js") },
    `({ parse }, sources, fails) => {
      const tree = (text) => parse(text, { sourceType: "module", plugins: ["typescript"] });
      const cut = (text) => [0.3, 0.5, 0.7, 0.9].map((part) => text.slice(0, text.length * part) + "}}(");
      return { trees: sources.map(tree), errors: sources.flatMap(cut).map((text) => fails(() => tree(text))) };
    }`,
  );
  assert.equal(trees[0].program.body[0].type, "ImportDeclaration");
  assert.match(errors[0], /^SyntaxError/);
});

testOnce("lodash gives the same results when rewritten", () => {
  const modules = readdirSync(installed("lodash-es")).filter((name) => name.endsWith(".js"));
  const { calls, page } = sameWork(
    Object.fromEntries(
      ["lodash.js", ...modules].map((name) => [name, installed(`lodash-es/${name}`)]),
    ),
    `({ default: _ }, sources, fails) => {
      const unsteady = /^(now|random|sample|shuffle|uniqueId|defer|delay|mixin|templateSettings)/;
      const inputs = () => [[[3, 1, [2, 1], null], 2], [{ a: { b: [1] }, c: 2 }, "a.b"], ["Déjà vu_now", 4],
        [[{ n: 2 }, { n: 1 }], (item) => item?.n], [7.25, 1, 9]];
      const calls = _.functions(_).filter((name) => !unsteady.test(name)).flatMap((name) =>
        inputs().map((input) => {
          try { return [name, JSON.stringify(_[name](...input))]; } catch (error) { return [name, error.name]; }
        }));
      const counts = _(sources).flatMap((text) => _.words(text)).countBy(_.camelCase).toPairs().sortBy(1).value();
      const page = _.template("<% rows.forEach((row) => { %><%- row %>;<% }) %>")({ rows: ["<", 1] });
      return { calls, counts, page, failure: fails(() => _.debounce(1)) };
    }`,
  );
  assert.ok(calls.length > 1000);
  assert.equal(page, "&lt;;1;");
});
