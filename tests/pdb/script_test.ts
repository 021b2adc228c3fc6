import assert from "node:assert/strict";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { project, RUNTIME, tempDir } from "../support/programs.ts";
import { sharedXdbg } from "../support/xdbg.ts";
import { isOpen, LiveProcess, transcript, xdbg } from "./live_process.ts";

const shared = sharedXdbg();

const APP = `import process from "node:process";
function double(n: number): number {
  let twice = n * 2;
  console.error("twice", twice);
  return twice;
}
console.log(double(2), process.argv.slice(2).join());
`;
const FIRST_STOP =
  "> app.ts(7)<module>()\n-> console.log(double(2), process.argv.slice(2).join());\n";

function debugApp(input: string, args: string[] = ["app.ts"], files: Record<string, string> = {}) {
  return transcript(xdbg("pdb", ...args), project({ "app.ts": APP, ...files }), input);
}

test("a script stops at its first line, and its output is in order with the prompts", async () => {
  const { code, text } = await debugApp("b 4\nc\ntwice = 5\nc\n", ["app.ts", "-c", "--help"]);
  assert.equal(
    text,
    `${FIRST_STOP}(Pdb) Breakpoint 1 at app.ts:4
(Pdb) > app.ts(4)double()
-> console.error("twice", twice);
(Pdb) (Pdb) twice 5
5 -c,--help
The program finished and will be restarted
${FIRST_STOP}(Pdb) \n`,
  );
  assert.equal(code, 0);
});

test("start-up commands run in order, restart takes new arguments, and a death is reported", async () => {
  const files = {
    ".xdbgrc": "p 1\n",
    mine: "p 2\n",
    "app.ts": `import process from "node:process";
console.log("given", process.argv.slice(2).join());
process.argv[2] === "new" ? process.kill(process.pid, "SIGKILL") : process.exit(3);`,
  };
  const args = ["--rc", "mine", "-c", "p 3", "app.ts", "old"];
  const { code, text } = await debugApp("run new one\nc\nrun last\nc\n", args, files);
  assert.match(text, /^1\n2\n3\n/m);
  assert.doesNotMatch(text, /given old/);
  assert.match(text, /given new,one\n(?:.*\n)?The program was ended by SIGKILL/);
  assert.match(text, /given last\nThe program exited with status 3 and will be restarted/);
  assert.equal(code, 3);
});

test("piped commands take TypeScript, are not the script's input, and leave no history", async () => {
  const cwd = project({
    "app.ts": `import { readFileSync } from "node:fs";
import { breakpoint } from "@x/debug/pdb";
const input = readFileSync(0, "utf8");
breakpoint();
console.log(input);
for (const n of [1, 2, 3]) {
  console.log(n);
}`,
  });
  const input = "c\np input.length\nb 7, (n as number) === 2\nc\ndisplay n! * 10\n" +
    "[n].map((x: number): number => {\nreturn x + 1 })\nq\n";
  const { text } = await transcript(xdbg("pdb", "app.ts"), cwd, input);
  assert.match(text, /\(Pdb\) > app.ts\(5\)<module>\(\)\n-> console.log\(input\);\n\(Pdb\) 0\n/);
  assert.match(text, /display n! \* 10: 20\n[^]*\[3\]/);
  assert.equal(existsSync(join(cwd, ".xdbg_history")), false);
});

test("a script that does not parse gets the runtime's message and no prompt", async () => {
  const { code, text } = await debugApp("", ["app.ts"], { "app.ts": "const = ;" });
  assert.match(text, /error/i);
  assert.equal(code, 1);
});

test("a mistake on the command line gets one clear line", async () => {
  const cwd = project({ "app.ts": APP });
  const cases: [string[], number, RegExp][] = [
    [["gone.ts"], 1, /^xdbg pdb: gone.ts does not exist\n$/],
    [["--rc", "gone", "app.ts"], 1, /^xdbg pdb: gone does not exist\n$/],
    [["--runtime", "go", "app.ts"], 2, /^xdbg pdb: --runtime must be deno, bun or node, got go\n/],
    [["--inspect=127.0.0.1:0", "app.ts"], 2, /^xdbg pdb: leave out --inspect/],
  ];
  for (const [args, status, message] of cases) {
    const { code, stdout, stderr } = await shared(["pdb", ...args], { cwd });
    assert.match(stdout + stderr, message);
    assert.equal(code, status);
  }
});

test("a runtime that is not installed is named", async () => {
  const other = RUNTIME === "bun" ? "deno" : "bun";
  const options = { cwd: project({ "app.ts": APP }), env: { PATH: tempDir() } };
  const { code, stderr } = await shared(["pdb", "--runtime", other, "app.ts"], options);
  assert.match(stderr, new RegExp(`cannot find ${other} on the PATH`));
  assert.equal(code, 1);
});

test("one runtime debugs a script on another", async () => {
  const other = RUNTIME === "deno" ? "bun" : "deno";
  const { text } = await debugApp("p [typeof Deno, typeof Bun].join()\n", [
    "--runtime",
    other,
    "app.ts",
  ]);
  const expected = other === "deno" ? "object,undefined" : "undefined,object";
  assert.equal(text, `${FIRST_STOP}(Pdb) "${expected}"\n(Pdb) \n`);
});

test("on Deno the user's permissions and deno.json apply", async () => {
  const folder = project({
    "deno.json": '{ "imports": { "answer": "./answer.ts" } }',
    "answer.ts": "export default 42;",
    "app.ts": `import answer from "answer";
const may = (name) => Deno.permissions.querySync({ name }).state === "granted";
console.log(answer, ["read", "write", "net", "run"].filter(may).join());`,
  });
  rmSync(join(folder, "package.json"));
  const granted = async (...flags: string[]) => {
    const { text } = await transcript(
      xdbg("pdb", "--runtime=deno", ...flags, "app.ts"),
      folder,
      "c\n",
    );
    return /42 (.*)/.exec(text)?.[1] ?? text;
  };
  assert.equal(await granted(), "read,write,net,run");
  assert.equal(await granted("-RN", "--allow-sys=uid"), "read,net");
});

for (const state of ["paused", "running"]) {
  test(`a ${state} script, its children and its port end when the debugger is killed`, async () => {
    const folder = project({
      "app.ts": `import { spawn } from "node:child_process";
import { url } from "node:inspector";
spawn("sleep", ["600"], { stdio: "inherit" });
console.log("inspector", url());
${state === "paused" ? "debugger;" : ""}
while (true);`,
    });
    const TMPDIR = tempDir();
    const live = new LiveProcess(xdbg("pdb", "-c", "c", "app.ts"), folder, { TMPDIR });
    const [, url] = await live.expect(/inspector (\S+)\n/);
    if (state === "paused") await live.expect(/\(Pdb\) /);
    live.child.kill("SIGKILL");
    // The script and `sleep` hold the same output open, so this waits for them too.
    assert.equal(await live.ended(), "SIGKILL");
    assert.deepEqual(readdirSync(TMPDIR).filter((name) => name.startsWith("xdbg")), []);
    // On Node the port closed when the debugger connected.
    if (RUNTIME === "node") return assert.equal(url, "undefined");
    assert.equal(new URL(url).hostname, "127.0.0.1");
    assert.equal(await isOpen(Number(new URL(url).port)), false);
  });
}
