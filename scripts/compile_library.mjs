// Compiles a copy of the library for the processes of one test run, since loading hundreds of
// modules takes far longer than most tests do. Each file of the copy keeps its path and only asks
// tests/support/linker/ for its exports. The code is in one script, with a function to a module.
import { parse } from "@babel/parser";
import { build } from "esbuild";
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, posix, relative, resolve } from "node:path";
import { promisify } from "node:util";
import { asAscii } from "./as_ascii.mjs";
import { withBinaries } from "./binaries.mjs";

/** What the preload and the debugger need. Other packages are imported as they are. */
const JOINED_PACKAGES = [
  "@babel/parser",
  "@jridgewell/remapping",
  "@jridgewell/trace-mapping",
  "magic-string",
];
/** The library knows the frames of these modules by file name, so each is a script of its own. */
const KNOWN_BY_NAME = /\/(?:pauses|test_stand_in|fetch_requests|request_scope)\.ts$/;
const OPTIONS = { target: "node20", tsconfigRaw: {}, write: false, logLevel: "error" };
/** Under `src/`, so that the library takes these frames for its own. */
const LINKER = "src/linker";
const NODE_LOADER = new URL("../tests/support/node_typescript.mjs", import.meta.url).href;
const quoted = JSON.stringify;

function patternOf(specifiers) {
  if (specifiers[0]?.type === "ImportNamespaceSpecifier") return specifiers[0].local.name;
  return `{ ${
    specifiers.map(({ imported, local }) => `${imported?.name ?? "default"}: ${local.name}`)
  } }`;
}

/** A module as the body of a function. With no cycles and no `export let`, values can be copied. */
function asFunctionBody(file, code) {
  const options = { sourceType: "module", tokens: /\bimport[.(]/.test(code) };
  const { program, tokens = [] } = parse(code, options);
  const [edits, imports, exports] = [[], [], []];
  function located(name) {
    imports.push(name.startsWith(".") ? posix.join(posix.dirname(file), name) : name);
    return quoted(imports.at(-1));
  }
  let head = "";
  for (const { type, start, end, specifiers, source } of program.body) {
    if (!/^(?:Import|Export)/.test(type)) continue;
    edits.push([start, end, ""]);
    if (!source) exports.push(...specifiers.map((one) => [one.exported.name, one.local.name]));
    else head += `const ${patternOf(specifiers)} = __link(${located(source.value)});`;
  }
  tokens.forEach(({ type, start, end }, at) => {
    if (type.keyword !== "import") return;
    if (code[end] === ".") edits.push([start, end + ".meta".length, "__meta"]);
    if (code[end] !== "(") return;
    edits.push([start, end, "__import"]);
    const target = tokens.slice(at + 2).find(({ type }) => type !== "CommentBlock");
    if (/^\.\.?\//.test(target.value)) {
      edits.push([target.start, target.end, located(target.value)]);
    }
  });
  const rest = edits.sort(([a], [b]) => b - a)
    .reduce((text, [start, end, put]) => text.slice(0, start) + put + text.slice(end), code);
  const body = `${head}\n${rest}\nreturn { ${exports.map((pair) => pair.join(": "))} };`;
  return { body, imports, names: exports.map(([name]) => name) };
}

async function compileSources() {
  const sources = readdirSync("src", { recursive: true })
    .filter((name) => /(?<!\.d)\.ts$/.test(name)).map((name) => join("src", name));
  const { outputFiles } = await build({
    ...OPTIONS,
    entryPoints: ["mod.ts", ...sources],
    outdir: ".",
    format: "esm",
  });
  return new Map(outputFiles.map(({ path, text }) => {
    const file = relative(".", path).replaceAll("\\", "/").replace(/js$/, "ts");
    return [file, asFunctionBody(file, text)];
  }));
}

async function compilePackage(name) {
  const options = { ...OPTIONS, entryPoints: [name], bundle: true, format: "cjs" };
  const [{ text }] = (await build(options)).outputFiles;
  return [name, {
    body: `const module = { exports: {} }, { exports } = module;\n${text}\nreturn module.exports;`,
  }];
}

/** The file that stands in a module's place. */
function standIn(file, modules) {
  const reached = new Set([file]);
  for (const one of reached) modules.get(one)?.imports.forEach((next) => reached.add(next));
  const packages = [...reached].filter((name) =>
    !modules.has(name) && !name.startsWith("node:") && !JOINED_PACKAGES.includes(name)
  );
  const { names } = modules.get(file);
  const linker = posix.relative(posix.dirname(file), `${LINKER}/link.mjs`);
  return [
    `import { link, provide } from "./${linker}";`,
    ...packages.map((name, n) => `import * as p${n} from "${name}"; provide("${name}", p${n});`),
    `const { ${names.map((name) => `${name}: $${name}`)} } = link(${quoted(file)});`,
    `export { ${names.map((name) => `$${name} as ${name}`)} };`,
  ].join("\n");
}

/** The commands that save bytecode. Deno's debuggees have a flag that calls for their own. */
const CACHE_COMMANDS = [
  ["deno", "run", "-A", "warm_up.mjs"],
  ["deno", "run", "-A", "--v8-flags=--no-ignition-reo", "warm_up.mjs"],
  ["bun", "build", "code.cjs", "--target=bun", "--bytecode", "--outdir=bytecode"],
  ["node", "--import", NODE_LOADER, "warm_up.mjs"],
];

async function writeCode(modules, cwd, env) {
  const functions = modules.map(([name, { body }]) => {
    const code = `(__link, __import, __meta) => {${body}}`;
    return `${quoted(name)}: ${KNOWN_BY_NAME.test(name) ? quoted(code) : code},\n`;
  });
  const table = asAscii(`{\n${functions.join("")}}`);
  cpSync("tests/support/linker", cwd, { recursive: true });
  writeFileSync(join(cwd, "the code.js"), `"use strict"; (${table});`);
  writeFileSync(join(cwd, "the%20code.js"), "");
  writeFileSync(join(cwd, "code.cjs"), `"use strict"; module.exports = ${table};`);
  const options = { cwd, env: withBinaries({ ...env, XDBG_CACHE_DIR: "off" }) };
  await Promise.all(
    CACHE_COMMANDS.map(([name, ...args]) => promisify(execFile)(name, args, options)),
  );
}

/** Writes the copy into `folder`. The runtimes get `env` as they make their caches. */
export async function compileLibrary(folder, env) {
  const [modules, ...packages] = await Promise.all([
    compileSources(),
    ...JOINED_PACKAGES.map(compilePackage),
  ]);
  for (const file of modules.keys()) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), standIn(file, modules));
  }
  for (const name of ["package.json", "deno.json"]) cpSync(name, join(folder, name));
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"), "junction");
  await writeCode([...modules, ...packages], join(folder, LINKER), {
    ...env,
    TEST_LIBRARY: folder,
  });
}
