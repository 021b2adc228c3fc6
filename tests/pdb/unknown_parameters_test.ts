import assert from "node:assert/strict";
import { test } from "node:test";
import { SavedTarget } from "../../src/pdb/saved/saved_target.ts";
import { debugAt, scriptedTerminal } from "./scripted_terminal.ts";

test("args says so when a function's source is missing, and nothing in a module", async () => {
  const place = { file: "gone.ts", column: 1 };
  const variables = [{ name: "total", type: "number", text: "5" }];
  const frames = [
    { ...place, line: 9, function: "<module>" },
    { ...place, line: 3, function: "share", variables },
  ];
  const terminal = scriptedTerminal(["args", "locals", "up", "args", "q"]);
  await debugAt(new SavedTarget({ error: { type: "Error", message: "no", frames } }), terminal);
  assert.match(terminal.text, /args\n\*\*\* The parameters are unknown.*locals\n.*\ntotal = 5\n/);
  assert.match(terminal.text, /args\n\(Pdb\) q\n/);
});
