// The cost of automatic locals: the same code, rewritten and as it is.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Socket } from "node:net";
import { join } from "node:path";
import process from "node:process";
import { installLocalsStore } from "../src/captures/locals_store.ts";
import { rewrite } from "../src/locals/rewrite/rewrite.ts";
import { ROOT, RUNTIME, tempDir } from "../tests/support/programs.ts";
import { compare } from "./compare.ts";
import { keepingParameters, keepingWithError, rethrowing, unguarded } from "./locals/floors.ts";

const THROWS = 10;
const WARM_UP_TURNS = 1000;
const target = { speedup: 1 / 1.1 };
const folder = tempDir();
const read = (path: string) => readFileSync(join(ROOT, path), "utf8");

type Workloads = Record<string, (times?: number) => unknown>;
type Versions = Record<string, (source: string, url: string) => string>;

const COMPARED: Versions = {
  rewritten: (source, url) => rewrite({ source, url, syntax: "js", emitMap: false }).code,
  plain: (source) => source,
};
const FUNCTION_FLOORS: Versions = {
  "floor: a catch that only rethrows": rethrowing,
  "floor: a catch that keeps the parameters": keepingParameters,
  "floor: all variables and the line, unguarded": (source, url) =>
    unguarded(COMPARED.rewritten(source, url)),
};

/** Writes each version of a file, so that none has been run by anything else. Gives their paths. */
function copies(path: string, name: string, floors: Versions): [label: string, path: string][] {
  return Object.entries({ ...COMPARED, ...floors }).map(([label, change], index) => {
    const copy = join(folder, `${index}_${name}`);
    writeFileSync(copy, change(read(path), copy));
    return [label, copy];
  });
}

/** The two cases and their floors, given what makes the work for one copy. */
function timed<Copy>(all: [label: string, copy: Copy][], workOf: (copy: Copy) => () => unknown) {
  const { rewritten, plain, ...references } = Object.fromEntries(
    all.map(([label, copy]) => [label, workOf(copy)]),
  );
  return { cases: { rewritten, plain }, references };
}

/** Throws in another process, because an attached debugger slows all code in its own. */
function inspectorCapture(): () => Promise<void> {
  const child = spawn(process.execPath, [join(ROOT, "bench/locals/inspected.js")], {
    stdio: ["pipe", "pipe", "ignore"],
  });
  const answers = child.stdout as Socket;
  for (const handle of [child, child.stdin as Socket, answers]) handle.unref?.();
  return async () => {
    answers.ref();
    child.stdin.write(`${THROWS}\n`);
    const [pauses] = await once(answers, "data");
    answers.unref();
    if (Number(pauses) < THROWS) throw new Error(`The inspector paused ${pauses} times only`);
  };
}

installLocalsStore();
const loadWorkloads = (name: string, floors: Versions) =>
  Promise.all(
    copies("bench/locals/workloads.js", name, floors)
      .map(async ([label, path]): Promise<[string, Workloads]> => [label, await import(path)]),
  );
const workloads = await loadWorkloads("workloads.mjs", FUNCTION_FLOORS);

const WORK = {
  "calls: recursion": "recursion",
  "calls: methods and callbacks": "methodsAndCallbacks",
  "loops: matrix product": "matrixProduct",
  "loops: scanning text": "scanText",
};
for (const [name, work] of Object.entries(WORK)) {
  compare({ name: `locals, ${name}`, ...timed(workloads, (copy) => () => copy[work]()), target });
}

compare({
  name: "locals, awaits",
  ...timed(workloads, (copy) => async () => await copy.awaits()),
  target,
});

let loads = 0;
const topLevels = copies("bench/locals/top_level_loop.js", "loop.mjs", {
  "floor: a catch that keeps the variables": () => read("bench/locals/top_level_floor.js"),
  "floor: the variables and the line": () => read("bench/locals/top_level_line_floor.js"),
});
compare({
  name: "locals, loops: a module's top level",
  ...timed(topLevels, (path) => async () => await import(`${path}?${loads++}`)),
  target,
});

const require = createRequire(import.meta.url);
// The parser backtracks by throwing, so this also times what is kept of the errors that it catches.
const text = read("src/locals/rewrite/walk_statements.ts");
const parsers = copies("node_modules/@babel/parser/lib/index.js", "parser.cjs", FUNCTION_FLOORS);
const parsing = timed(parsers, (path) => {
  const { parse } = require(path);
  return () => parse(text, { sourceType: "module", plugins: ["typescript"] });
});
// A large package takes longer to be optimised than the rounds last.
for (let turn = 0; turn < WARM_UP_TURNS; turn++) {
  Object.values({ ...parsing.cases, ...parsing.references }).forEach((work) => work());
}
compare({ name: "locals, a real package: @babel/parser", ...parsing, target });

const throwers = await loadWorkloads("throws.mjs", {
  ...FUNCTION_FLOORS,
  "floor: the parameters, in a WeakMap by error": keepingWithError,
});
const throwing = timed(throwers, (copy) => () => copy.throws(THROWS));
compare({
  name: "locals, a throw caught five frames up",
  cases: throwing.cases,
  references: {
    ...throwing.references,
    // On Deno nearly all of the inspector's time is a wait on its socket, which says nothing of its cost.
    ...RUNTIME === "bun" && { "inspector, pause on throw": inspectorCapture() },
  },
  operations: THROWS,
  target: { speedup: 1 / 3 },
});
