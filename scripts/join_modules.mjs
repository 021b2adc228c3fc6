// A runtime pays for each module that it loads, so those of the main entry point and the preload are
// joined into a few files. Each keeps its path, as a module that exports its part of a joined file:
// however a program reaches it, there is one copy.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, posix, relative } from "node:path";
import { build } from "esbuild";
import { asAscii } from "./as_ascii.mjs";

const MAIN = "mod.js";
const PRELOAD = "src/locals/register.js";
/** It reads the environment and may warn, which the command and a loader's thread must not do. */
const SETTINGS = "src/core/state.js";
const VERSION = "src/locals/loading/rewriter_version.js";
const PACKAGE_LOADER = "src/locals/loading/private_packages.js";
/** CommonJS that only a rewrite needs, and so a start with a warm cache does not. */
const LATE_PACKAGE = /^@(?:babel|jridgewell)\//;
const FOLDER = "src/joined";
/** Tells Bun to run a file without transpiling it. It then takes the file for Latin-1. */
const READY = "// @bun\n";

/** For each module that the two entry points load: what it imports and what it exports. */
async function survey(dist) {
  const options = { absWorkingDir: dist, format: "esm", outdir: ".", write: false, metafile: true };
  const entryPoints = [MAIN, PRELOAD, PACKAGE_LOADER];
  const { inputs } =
    (await build({ ...options, entryPoints, bundle: true, packages: "external" })).metafile;
  const files = Object.keys(inputs);
  const { outputs } = (await build({ ...options, entryPoints: files, outdir: "each" })).metafile;
  const exportsOf = (file) => outputs[`each/${file}`].exports;
  const all = files.filter((file) => file !== MAIN).flatMap(exportsOf);
  const isTaken = (name) => all.indexOf(name) !== all.lastIndexOf(name);
  return new Map(files.map((file, index) => [file, {
    imports: inputs[file].imports.filter(({ external }) => !external).map(({ path }) => path),
    names: exportsOf(file).map((name) => [name, isTaken(name) ? `${name}_${index}` : name]),
  }]));
}

/** The modules that an entry point loads, in the order in which they run. */
function reach(modules, file, found = new Set()) {
  if (found.has(file)) return found;
  for (const imported of modules.get(file).imports) reach(modules, imported, found);
  return found.add(file);
}

/** The file that each module goes into. The entry points stay where they are. */
function homesOf(modules) {
  const [main, preload] = [MAIN, PRELOAD].map((entry) => reach(modules, entry));
  reach(modules, PACKAGE_LOADER, preload);
  return new Map([...main, ...preload].map((file) => {
    if (file === MAIN || file === PRELOAD) return [file, file];
    // Bun's bundler gets these files too, and can drop only whole ones.
    if (file.startsWith("src/hexdump/")) return [file, `${FOLDER}/hexdump.js`];
    const user = !preload.has(file) ? "main" : main.has(file) ? "shared" : "preload";
    return [file, `${FOLDER}/${user}${reach(modules, file).has(SETTINGS) ? "" : "_base"}.js`];
  }));
}

function reexport(pairs, from, to) {
  const list = pairs.map((pair) => pair.join(" as ")).join(", ");
  return `export { ${list} } from "./${posix.relative(posix.dirname(from), to)}";\n`;
}

/** A module with a package's functions and classes, which loads the package at their first use. */
function latePackage(name) {
  const standIns = Object.entries(createRequire(import.meta.url)(name))
    .filter(([key, value]) => typeof value === "function" && key !== "default")
    .map(([key]) =>
      `export const ${key} = function (...args) {
        const real = privatePackage("${name}").${key};
        return new.target ? new real(...args) : real(...args);
      };`
    );
  return [`import { privatePackage } from "./${PACKAGE_LOADER}";`, ...standIns].join("\n");
}

/** Takes in the modules whose home is `home`, and leads every other import to its own home. */
function linker({ dist, modules, homes, version }, home) {
  const fileOf = (path) => relative(dist, path).replaceAll("\\", "/");
  function resolve({ path, resolveDir, namespace }) {
    if (LATE_PACKAGE.test(path)) return { path, namespace: "late" };
    if (!path.startsWith(".") || namespace === "joined") return { path, external: true };
    const file = fileOf(join(resolveDir, path));
    return homes.get(file) === home ? undefined : { path: file, namespace: "joined" };
  }
  function load({ path }) {
    const file = fileOf(path);
    if (file === VERSION) return { contents: `export const rewriterVersion = () => "${version}";` };
    // Each module goes on seeing its own URL, unless a bundler has moved it once more.
    const url = String.raw`import.meta.url?.replace(/src\/joined\/\w+\.js(?:\?.*)?$/, "${file}")`;
    return { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", () => url) };
  }
  function setup(builder) {
    builder.onResolve({ filter: /./ }, resolve);
    builder.onLoad({ filter: /./, namespace: "file" }, load);
    builder.onLoad({ filter: /./, namespace: "late" }, ({ path }) => ({
      contents: latePackage(path),
      resolveDir: dist,
    }));
    builder.onLoad({ filter: /./, namespace: "joined" }, ({ path }) => ({
      contents: reexport(swapped(modules.get(path).names), home, homes.get(path)),
    }));
  }
  return { name: "linker", setup };
}

const swapped = (pairs) => pairs.map((pair) => pair.toReversed());

/** esbuild renames a class that refers to itself, and what shares its name with something else. */
function withOwnNames(code, publicNames) {
  for (const [, name] of code.matchAll(/^var (\w+) = class _\1\b/gm)) {
    code = code.replace(new RegExp(String.raw`(?<![\w$#])_${name}\b`, "g"), name);
  }
  const numbered =
    /^(?:var (([A-Za-z]+)\d+) = class\b|(?:async )?function\*? (([A-Za-z]+)\d+)\()/gm;
  for (const [, ofClass, className, ofFunction, functionName] of code.matchAll(numbered)) {
    if (!ofClass && !publicNames.includes(functionName)) continue;
    const value = className ?? functionName;
    code += `Object.defineProperty(${ofClass ?? ofFunction}, "name", { value: "${value}" });\n`;
  }
  return code;
}

/** esbuild writes an import for each module of another joined file, with all of its names. */
function withFewImports(code) {
  const imports = {};
  const rest = code.replace(
    /^\/\/ joined:.*\nimport \{(.*)\} from (".*");\n/gm,
    (_, list, from) => {
      (imports[from] ??= []).push(...list.split(",").map((item) => item.trim()));
      return "";
    },
  );
  const words = new Set(rest.match(/[\w$]+/g));
  const statement = ([from, items]) =>
    `import { ${
      items.filter((item) => words.has(item.split(" ").at(-1))).join(", ")
    } } from ${from};\n`;
  return Object.entries(imports).map(statement).join("") + rest;
}

async function joinedFile(library, home) {
  const { dist, modules, homes } = library;
  const contents = homes.has(home)
    ? readFileSync(join(dist, home), "utf8")
    : [...homes.keys()].filter((file) => homes.get(file) === home)
      .map((file) => reexport(modules.get(file).names, home, file)).join("");
  const { outputFiles: [{ text }] } = await build({
    absWorkingDir: dist,
    stdin: { contents, resolveDir: join(dist, posix.dirname(home)) },
    bundle: true,
    format: "esm",
    ignoreAnnotations: true,
    write: false,
    plugins: [linker(library, home)],
  });
  const publicNames = modules.get(MAIN).names.map(([name]) => name);
  return READY + asAscii(withOwnNames(withFewImports(text), publicNames));
}

/** Joins the compiled modules in `dist`, in place. */
export async function joinModules(dist) {
  const modules = await survey(dist);
  const homes = homesOf(modules);
  const hash = createHash("sha256");
  for (const file of reach(modules, PRELOAD)) hash.update(readFileSync(join(dist, file)));
  const library = { dist, modules, homes, version: hash.digest("hex").slice(0, 16) };
  mkdirSync(join(dist, FOLDER));
  const joined = await Promise.all(
    [...new Set(homes.values())].map(async (home) => [home, await joinedFile(library, home)]),
  );
  for (const [file, home] of homes) {
    writeFileSync(join(dist, file), reexport(swapped(modules.get(file).names), file, home));
  }
  for (const [home, code] of joined) writeFileSync(join(dist, home), code);
}
