// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { catchAndLog, Debug, extractStack, traced } from "../../mod.ts";
import { logOf } from "../support/logs.ts";
import { runSource } from "../support/programs.ts";

const HIDDEN = ["s3", "cr3t", "-text"].join("");

test("masks what a call's name or key marks as secret", async () => {
  class Account {
    @traced
    set password(_v) {}
    @traced({ redact: ["pin"] })
    get pin() {
      return HIDDEN;
    }
    @traced
    getToken(_user) {
      return HIDDEN;
    }
    @traced
    header(_name, _text) {
      return HIDDEN;
    }
    @traced
    put(..._parts) {}
    @catchAndLog
    setApiKey(v) {
      throw new Error(`refused ${v}`);
    }
  }
  const log = await logOf(() => {
    const account = new Account();
    account.password = HIDDEN;
    account.pin;
    account.getToken("ada");
    account.header("Authorization", HIDDEN);
    account.put("cookie", HIDDEN);
    account.setApiKey(HIDDEN);
  });
  assert.ok(!log.includes(HIDDEN), log);
  assert.match(log, /getToken\(_user="ada"\)/);
  assert.match(log, /header\(_name="Authorization", _text=\[REDACTED\]\)/);
  assert.match(log, /Error: refused \[REDACTED\]/);
});

test("takes no sentence for a key", async () => {
  const log = await logOf(() => traced((_text, user) => user)("reset the password", "ada"));
  assert.match(log, /user="ada"\)\n.* = "ada"/);
});

test("masks the source line of a frame that is returned as data", () => {
  const [info, stack] = [Debug.getFrameInfo(), extractStack(), { password: "in the source" }];
  assert.match(info.context, /password: "\[REDACTED\]"/);
  assert.equal(stack.at(-1).context, info.context);
});

test("masks what a trace hides when its error is held by another", () => {
  const { stderr } = runSource(
    `import { Debug, traced } from "@x/debug";
    const open = traced((pin) => {
      throw new Error("refused " + pin);
    }, { redact: ["pin"] });
    try {
      open(["s3", "cr3t"].join(""));
    } catch (cause) {
      Debug.debugException(new AggregateError([new Error("outer", { cause })]));
    }`,
    { preload: true },
  );
  assert.match(stderr, /cause:[^]*local: pin \(string\) -> \[REDACTED\]/);
  assert.doesNotMatch(stderr, /s3cr3t/);
});
