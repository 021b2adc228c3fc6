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

const THROWS = 10;
const WARM_UP_TURNS = 1000;
const target = { speedup: 1 / 1.1 };
const folder = tempDir();
const read = (path: string) => readFileSync(join(ROOT, path), "utf8");

/** Writes a rewritten and a plain copy of a file, so that neither has been run by anything else. */
function copies(path: string, name: string): string[] {
  const source = read(path);
  const [url, plain] = [join(folder, `rewritten_${name}`), join(folder, name)];
  writeFileSync(url, rewrite({ source, url, syntax: "js", emitMap: false }).code);
  writeFileSync(plain, source);
  return [url, plain];
}

function cases<Copy>([rewritten, plain]: Copy[], work: (copy: Copy) => unknown) {
  return { rewritten: () => work(rewritten), plain: () => work(plain) };
}

function awaitedCases<Copy>([rewritten, plain]: Copy[], work: (copy: Copy) => Promise<unknown>) {
  return { rewritten: async () => await work(rewritten), plain: async () => await work(plain) };
}

/** Throws in another process, because an attached debugger slows all code in its own. */
function inspectorCapture(): () => Promise<void> {
  const flags = RUNTIME === "deno" ? ["run", "-A"] : [];
  const child = spawn(process.execPath, [...flags, join(ROOT, "bench/locals/inspected.js")], {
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
const workloads = await Promise.all(
  copies("bench/locals/workloads.js", "workloads.mjs").map((path) => import(path)),
);

const WORK = {
  "calls: recursion": "recursion",
  "calls: methods and callbacks": "methodsAndCallbacks",
  "loops: matrix product": "matrixProduct",
  "loops: scanning text": "scanText",
};
for (const [name, work] of Object.entries(WORK)) {
  compare({ name: `locals, ${name}`, cases: cases(workloads, (copy) => copy[work]()), target });
}

compare({
  name: "locals, awaits",
  cases: awaitedCases(workloads, (copy) => copy.awaits()),
  target,
});

let loads = 0;
compare({
  name: "locals, loops: a module's top level",
  cases: awaitedCases(
    copies("bench/locals/top_level_loop.js", "loop.mjs"),
    (path) => import(`${path}?${loads++}`),
  ),
  target,
});

const require = createRequire(import.meta.url);
const text = read("src/locals/rewrite/walk_statements.ts");
const parsing = cases(
  copies("node_modules/@babel/parser/lib/index.js", "parser.cjs").map((path) => require(path)),
  ({ parse }) => parse(text, { sourceType: "module", plugins: ["typescript"] }),
);
// A large package takes longer to be optimised than the rounds last.
for (let turn = 0; turn < WARM_UP_TURNS; turn++) Object.values(parsing).forEach((work) => work());
compare({ name: "locals, a real package: @babel/parser", cases: parsing, target });

compare({
  name: "locals, a throw caught five frames up",
  cases: cases(workloads, (copy) => copy.throws(THROWS)),
  references: { "inspector, pause on throw": inspectorCapture() },
  operations: THROWS,
  target: { speedup: 1 / 3 },
});
