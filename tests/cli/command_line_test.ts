// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { parseArguments } from "../../src/cli/command.ts";
import { COMMANDS } from "../../src/cli/commands.ts";
import { ROOT } from "../support/programs.ts";
import { sharedXdbg, xdbg } from "../support/xdbg.ts";

const shared = sharedXdbg();

test("tells the package's version, and has help for every command", async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  assert.equal(xdbg(["--version"]).stdout, `xdbg ${version}\n`);
  const overview = (await shared(["--help"])).stdout;
  for (const name of Object.keys(COMMANDS)) {
    const { stdout, code } = await shared([name, "--help"]);
    assert.match(overview, new RegExp(`^ {2}${name} `, "m"));
    assert.deepEqual([stdout.startsWith(`Usage: xdbg ${name} `), code], [true, 0]);
  }
});

test("misuse gets a suggestion and exit code 2, with no stack trace", async () => {
  for (
    const [args, text] of [
      [[], /^Usage: xdbg/],
      [["pbd"], /unknown command pbd. Did you mean pdb\?/],
      [["frobnicate"], /unknown command frobnicate\.\n/],
      [["attach", "--hlep"], /unknown option --hlep. Did you mean --help\?/],
      [["pdb", "--runtime"], /--runtime needs /],
    ]
  ) {
    const { stderr, code } = await shared(args);
    assert.match(stderr, text);
    assert.deepEqual([code, /^ +at /m.test(stderr)], [2, false]);
  }
  assert.equal(xdbg(["pbd"]).code, 2);
});

test("a script's own arguments and the runtime's flags pass through", () => {
  const flags = { command: { short: "c", value: "<text>", help: "" } };
  const parsed = parseArguments(
    { flags, runsScript: true },
    ["-c", "b 3", "-RW", "--config", "a.json", "--x=1", "-c", "c", "app.ts", "-c", "--", "--help"],
  );
  assert.deepEqual(parsed.values("command"), ["b 3", "c"]);
  assert.deepEqual(parsed.foreign, ["-RW", "--config", "a.json", "--x=1"]);
  assert.deepEqual(parsed.positionals, ["app.ts", "-c", "--", "--help"]);
  assert.equal(parsed.has("help"), false);
});
