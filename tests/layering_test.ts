import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";
import { VERSION } from "../src/cli/version.ts";
import { HAS_ONCE, ROOT, testOnce as test } from "./support/programs.ts";

/** From the top down. A folder imports only from itself and from the rows below its own. */
const ROWS = [
  ["cli"],
  ["pdb", "plugin"],
  ["probes", "locals"],
  ["decorators"],
  ["config", "otel", "reader"],
  ["debug"],
  ["failures"],
  ["loggers"],
  ["blocks"],
  ["core"],
  ["records"],
  ["captures"],
  ["stacks"],
  ["values", "files"],
  ["runtime", "hexdump"],
];
const HOST_NAMES = ["Deno", "Bun", "process"];

const read = (file: string) => readFileSync(join(ROOT, file), "utf8");
const folderOf = (file: string) => file.split("/")[1];
const rowOf = (file: string) => ROWS.findIndex((row) => row.includes(folderOf(file)));

function specifierOf(node: ts.Node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isImportTypeNode(node)) return (node.argument as ts.LiteralTypeNode).literal;
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
    return node.arguments[0];
  }
}

/** Whether an identifier is only the name of a member of something other than the global object. */
function isMemberName(node: ts.Identifier) {
  const { parent } = node;
  if ((parent as ts.NamedDeclaration).name !== node) return false;
  if (ts.isPropertyAccessExpression(parent)) {
    return !/\bglobalThis\b/.test(parent.expression.getText());
  }
  return ts.isPropertyAssignment(parent) || ts.isClassElement(parent) || ts.isTypeElement(parent);
}

function scan(file: string, source: string) {
  const facts = {
    files: [] as string[],
    external: [] as { name: string; typeOnly: boolean }[],
    hostNames: [] as string[],
    topLevelAwait: false,
  };
  function visit(node: ts.Node, inFunction: boolean) {
    const specifier = specifierOf(node);
    if (specifier && ts.isStringLiteralLike(specifier)) {
      const name = specifier.text;
      const typeOnly = ts.isImportTypeNode(node) ||
        ts.isImportDeclaration(node) && !!node.importClause?.isTypeOnly;
      if (name.startsWith(".")) facts.files.push(posix.join(posix.dirname(file), name));
      else facts.external.push({ name, typeOnly });
      if (name.startsWith("node:")) facts.hostNames.push(name);
    }
    if (ts.isIdentifier(node) && HOST_NAMES.includes(node.text) && !isMemberName(node)) {
      facts.hostNames.push(node.text);
    }
    const awaits = ts.isAwaitExpression(node) || ts.isForOfStatement(node) && node.awaitModifier ||
      ts.isVariableDeclarationList(node) && node.getText().startsWith("await ");
    if (awaits && !inFunction) facts.topLevelAwait = true;
    ts.forEachChild(node, (child) => visit(child, inFunction || ts.isFunctionLike(node)));
  }
  visit(ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true), false);
  return facts;
}

const sources = readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => "src/" + name.replaceAll("\\", "/"));
const scanned = HAS_ONCE ? ["mod.ts", ...sources] : [];
const modules = new Map(scanned.map((file) => [file, scan(file, read(file))]));
const importsOf = (file: string) => modules.get(file)?.files ?? [];

const core = new Set(["mod.ts"]);
for (const file of core) for (const imported of importsOf(file)) core.add(imported);

function inCore(find: (facts: ReturnType<typeof scan>, file: string) => string[]) {
  return [...modules].filter(([file]) => core.has(file))
    .flatMap(([file, facts]) => find(facts, file).map((found) => `${file}: ${found}`));
}

test("the scan tells code from comments, strings and members", () => {
  const harmless = scan(
    "a.ts",
    `/* Deno */ f("Bun", x.process, { process: 1 }, async () => await 1);`,
  );
  assert.deepEqual([harmless.hostNames, harmless.topLevelAwait], [[], false]);
  const guilty = scan(
    "a.ts",
    `import "node:fs"; Deno.pid; globalThis.Bun; await import("./b.ts");`,
  );
  assert.deepEqual(guilty.hostNames, ["node:fs", "Deno", "Bun"]);
  assert.deepEqual([guilty.files, guilty.topLevelAwait], [["b.ts"], true]);
});

test("every source file is in a folder of a known row", () => {
  assert.deepEqual(sources.filter((file) => rowOf(file) < 0), []);
});

test("a folder imports only from the rows below its own", () => {
  const upward = sources.flatMap((file) =>
    importsOf(file)
      .filter((to) =>
        to.endsWith(".ts") && folderOf(to) !== folderOf(file) && rowOf(to) <= rowOf(file)
      )
      .map((to) => `${file} -> ${to}`)
  );
  assert.deepEqual(upward, []);
});

test("there are no import cycles", () => {
  const cycles: string[] = [];
  const finished = new Set<string>();
  function walk(file: string, path: string[]) {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" -> "));
    else if (!finished.has(file)) {
      for (const imported of importsOf(file)) walk(imported, [...path, file]);
      finished.add(file);
    }
  }
  for (const file of modules.keys()) walk(file, []);
  assert.deepEqual(cycles, []);
});

test("the core has no top-level await", () => {
  assert.deepEqual(inCore((facts) => facts.topLevelAwait ? ["await"] : []), []);
});

test("in the core, only runtime/ names a runtime", () => {
  assert.deepEqual(
    inCore((facts, file) => folderOf(file) === "runtime" ? [] : facts.hostNames),
    [],
  );
});

test("the core imports no package, and from node: modules only types", () => {
  const imported = inCore(({ external }) =>
    external.filter(({ name, typeOnly }) => !(typeOnly && name.startsWith("node:"))).map((
      { name },
    ) => name)
  );
  assert.deepEqual(imported, []);
});

test("deno.json and package.json have the same name, version and entry points", () => {
  const [deno, npm] = ["deno.json", "package.json"].map((file) => JSON.parse(read(file)));
  assert.deepEqual([npm.name, npm.version], [deno.name, deno.version]);
  const expected = Object.entries<string>(deno.exports).map(([entry, file]) => {
    const built = "./" + posix.join("dist", file).replace(/\.ts$/, "");
    // TypeScript goes on to the source where there is no build, as after Bun installs from git.
    const types = { types: `${built}.d.ts`, default: file };
    // Node itself sets "node-addons", and no bundler does. The plugin belongs with the bundlers.
    const joined = entry === "./plugin"
      ? {}
      : { deno: `${built}.js`, "node-addons": `${built}.js` };
    const unjoined = `${built.replace("dist", "dist/modules")}.js`;
    return [entry, { types, bun: file, ...joined, default: unjoined }];
  });
  assert.deepEqual(npm.exports, Object.fromEntries(expected));
});

test("TypeScript finds every entry point where it does not read exports", () => {
  const { exports: { ".": main, ...others }, types, typesVersions } = JSON.parse(
    read("package.json"),
  );
  const paths = Object.keys(others).map((entry) => [entry.slice(2), [others[entry].types.types]]);
  assert.deepEqual([types, typesVersions], [main.types.types, { "*": Object.fromEntries(paths) }]);
});

test("the lock file and the command have the package's version", () => {
  const [{ version }, lock] = ["package.json", "package-lock.json"].map((file) =>
    JSON.parse(read(file))
  );
  assert.deepEqual([lock.version, lock.packages[""].version, VERSION], [version, version, version]);
});

test("only the plugin's entry point leads to unplugin", () => {
  const users = [...modules].filter(([, { external }]) =>
    external.some(({ name, typeOnly }) => name === "unplugin" && !typeOnly)
  ).map(([file]) => file);
  assert.deepEqual(users, ["src/plugin/plugin.ts"]);
  assert.deepEqual(sources.filter((file) => importsOf(file).includes(users[0])), []);
});
