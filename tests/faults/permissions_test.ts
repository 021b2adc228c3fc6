import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { testOnce } from "../support/programs.ts";
import { inShell, KINDS, messagesIn, notices, victim } from "./victims.ts";

const EXTRAS = `
  Debug.logUncaught();
  Debug.debugCritical(new Error("critical"));
  Debug.inspect([globalThis, process, process.env, Deno, import.meta]);
  Debug.inspectGlobals();
  Debug.inspectModules();
  Debug.getSystemInfo();
  x.traced((n) => x.ic(n + 1))(1);
  x.describe(open);
  x.printStack();
  x.basicConfig({ format: "%(pathname)s %(process)d %(processName)s %(threadName)s %(message)s" });
  x.getLogger().error("failed", new Error("logged"));
  console.log("went on");
`;
const FILES = `
  for (const kind of KINDS) {
    const log = open(kind, "logs/" + kind, 2);
    for (const n of "12345") log(kind + n);
  }
`;
const PERMISSIONS = ["read", "write", "env", "sys", "net", "run", "ffi", "import"];

for (const denied of PERMISSIONS) {
  testOnce(`with --deny-${denied} the program goes on, and only what needs it is missing`, () => {
    const permissions = PERMISSIONS.map((name) =>
      `--${name === denied ? "deny" : "allow"}-${name}`
    );
    const { code, stdout, stderr, folder } = inShell('"$@"', victim(FILES + EXTRAS), {
      runtime: "deno",
      permissions,
    });
    assert.deepEqual([code, stdout], [0, "went on\n"], stderr);
    const noFiles = denied === "read" || denied === "write";
    assert.equal(notices(stderr).length, noFiles ? KINDS.length : 0, stderr);
    for (const notice of notices(stderr)) assert.ok(notice.includes(`--allow-${denied}`), notice);
    assert.equal(existsSync(join(folder, "logs/rotated.1")), !noFiles);
    const last = KINDS.map((kind) => `${kind}5`);
    assert.deepEqual(messagesIn(stderr).filter((text) => last.includes(text)), noFiles ? last : []);
  });
}

/** What a terminal shows of a run under Deno, where each prompt is answered with no. */
function onTerminal(script: string, permissions: string[], preload = false) {
  // Deno shows a prompt only once the input has been quiet for a moment.
  const line = `unset DENO_NO_PROMPT
    while sleep 0.4 && echo n; do :; done | SHELL=bash script -qec "$(printf "%q " "$@")" /dev/null`;
  return inShell(line, script, { runtime: "deno", permissions, preload }).stdout;
}

testOnce("on a terminal, no optional extra asks for a permission", () => {
  const asks = `try { Deno.hostname(); } catch {} console.log("went on");`;
  assert.match(onTerminal(victim(asks), []), /Deno requests/);
  for (const preload of [false, true]) {
    const shown = onTerminal(victim(EXTRAS), [], preload);
    assert.doesNotMatch(shown, /Deno requests|^@x\/debug: /m);
    assert.match(shown, /CRITICAL ERROR[^]*went on/);
  }
});

testOnce("on a terminal, log files ask for nothing beyond their folder", () => {
  const script = victim(FILES + EXTRAS);
  const logs = join(dirname(script), "logs");
  const shown = onTerminal(script, [`--allow-read=${logs}`, `--allow-write=${logs}`]);
  assert.doesNotMatch(shown, /Deno requests|^@x\/debug: /m);
  assert.match(readFileSync(join(logs, "plain"), "utf8"), /plain5/);
});
