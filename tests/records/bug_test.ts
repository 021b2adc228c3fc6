import assert from "node:assert/strict";
import { test } from "node:test";
import { bugOf } from "../../src/records/bug.ts";

const call = (name: string, source: string, file = "a.ts", line = 1) => ({
  file,
  line,
  column: 1,
  function: name,
  source,
});
const THROW = call("check", "throw new Error(why);");
const bug = (message: string, frames = [THROW], type = "Error") => bugOf({ type, message, frames });

test("the data in a message does not count", () => {
  for (
    const [a, b] of [
      ["user 1 not found", "user 20417 not found"],
      ["1 row in 0.5s", "12 rows in 31.25s"],
      ["can't open '/srv/it's here'", "can't open 'b'"],
      ['unknown key "size"', 'unknown key "the \\"colour\\""'],
      ["no file at /var/a.txt", "no file at C:\\data\\b"],
      ["GET https://a.example/x?y=z failed", "GET http://127.0.0.1:80/ failed"],
      ["no order 3f2a9c1e-0b7d-4e55-9a10-5c6d7e8f9a0b", "no order deadbeefcafe"],
      ["no session V1StGXR8_Z5j", "no session xKqPzLWmnA"],
      ["mail to ann@a.example bounced", "mail to bo@b.example bounced"],
      ["missing ids: [1, 2, 3]", "missing ids: [4]"],
      ["denied for user=ann", "denied for user=bo"],
      ["expired Sat Dec 19 2026", "expired Mon Jan 04 2027"],
      ["bad key [REDACTED]", "bad key k-17"],
      ["用户1不存在", "用户22不存在"],
    ]
  ) assert.equal(bug(a), bug(b), a);
});

test("a message's words count, and so does the type", () => {
  const messages = ["user 1 not found", "user 1 is locked", "connect ECONNRESET", "connect EPIPE"];
  const more = ["isn't paid, won't ship", "isn't packed, won't ship", "用户1不存在", "用户1已锁定"];
  const bugs = [...messages, ...more].map((message) => bug(message));
  assert.equal(new Set([...bugs, bug(messages[0], [THROW], "TypeError")]).size, bugs.length + 1);
});

test("a bug survives moves, spacing, engines' names and depth, but not another caller", () => {
  const [pay, walk] = [call("Cart.pay", "check(a > 0);"), call("walk", "walk(node.next);")];
  const moved = call("pay", "check(a>0);", "dist/main-8f3a1c.js", 90);
  assert.equal(bug("", [moved, THROW]), bug("", [pay, THROW]));
  assert.equal(bug("", [pay, walk, walk, walk, THROW]), bug("", [pay, walk, THROW]));
  const included = call("parse", "fail();", "node_modules/orders/index.js");
  assert.equal(bug("", [pay, included]), bug("", [pay]));
  assert.notEqual(bug("", [call("ship", "check(a > 0);"), THROW]), bug("", [pay, THROW]));
  assert.notEqual(bug("", [call("pay", "check(b > 0);"), THROW]), bug("", [pay, THROW]));
});
