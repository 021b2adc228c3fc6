import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { reasonOf } from "../../src/blocks/error_reason.ts";
import { project, run, runSource, RUNTIME } from "../support/programs.ts";

const names = (error: object) => reasonOf(error, []).fields.map(([name]) => name);

function withMessage(get: () => unknown) {
  class Lazy extends Error {}
  Object.defineProperty(Lazy.prototype, "message", { get });
  return new Lazy();
}

test("a message that is a getter is read, even one that throws or reads its own error", () => {
  assert.equal(reasonOf(withMessage(() => "out of tea"), []).message, "out of tea");
  assert.equal(reasonOf(withMessage(() => assert.fail()), []).message, "[its getter threw]");
  const looping: Error = withMessage(() => `<${reasonOf(looping, []).message}>`);
  assert.equal(reasonOf(looping, []).message, "<>");
});

test("a validator's issues say which field failed and why, once", () => {
  const issues = [
    { path: ["lines", 2, { key: "price" }], message: "Too small" },
    { path: [], message: "Unknown key" },
  ];
  for (const error of [new Error(JSON.stringify(issues, null, 2)), withMessage(assert.fail)]) {
    Object.defineProperty(error, "issues", { value: issues });
    const { message, fields } = reasonOf(error, []);
    assert.equal(message, "Too small (at lines[2].price); Unknown key");
    assert.deepEqual(fields, []);
    assert.deepEqual(reasonOf(error, [], { full: true }).fields, [["issues", issues]]);
  }
  const worded = Object.assign(new Error("Bad order"), { issues });
  assert.deepEqual([reasonOf(worded, []).message, names(worded)], ["Bad order", ["issues"]]);
});

test("an HTTP client's error starts with the status and the body", () => {
  const config = { method: "get", url: "/pay", adapter() {} };
  const response = { status: 402, data: { why: "no funds" }, headers: {}, config };
  const error = Object.assign(new Error("Failed"), { config, code: "BAD", response, status: 402 });
  assert.deepEqual(names(error), [
    "response.status",
    "response.data",
    "code",
    "config",
    "response",
  ]);
  const fetched = Object.assign(new Error("No"), { response: new Response("", { status: 410 }) });
  assert.deepEqual(reasonOf(fetched, []).fields[0], ["response.status", 410]);
  assert.equal(fetched.response.bodyUsed, false);
});

test("fields that are not enumerable are shown, but no internals", () => {
  const error = Object.defineProperties(new Error("No"), {
    detail: { value: "key is taken" },
    _state: { value: {} },
    retry: { value() {} },
    lazy: { get: assert.fail },
  });
  assert.deepEqual(names(error), ["detail"]);
});

test("a failed import says what was missing or wrong", () => {
  const folder = project({
    "broken.js": "let a = ;",
    "main.js": `import { Debug } from "@x/debug";
      for (const name of ["absent", "broken"]) {
        await import("./" + name + ".js").catch((error) => Debug.debugException(error));
      }`,
  });
  const { stdout, stderr } = run(join(folder, "main.js"));
  assert.match(stdout + stderr, /^\w+(?:Error|Message)?: .*(?:find|found).*absent\.js/m);
  assert.match(stdout + stderr, RUNTIME === "bun" ? /^BuildMessage: Unexpected ;/m : /SyntaxError/);
});

test("a getter that logs its own error is not run until the stack overflows", () => {
  const { stdout } = runSource(`import { Debug } from "@x/debug";
    let depth = 0, deepest = 0;
    class Lazy extends Error {
      get message() {
        deepest = Math.max(deepest, ++depth);
        Debug.debugException(this);
        depth--;
        return "late";
      }
    }
    Debug.setDebugFile("app.log");
    Debug.debugException(new Lazy());
    console.log("depth", deepest);`);
  assert.match(stdout, /^depth [12]$/m);
});
