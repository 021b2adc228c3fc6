import assert from "node:assert/strict";
import { test } from "node:test";
import { Redactor } from "../../src/values/redaction.ts";
import { Snapshot } from "../../src/values/snapshot.ts";
import { LIMITS, show } from "./show.ts";

const { redactor } = LIMITS;
const GITHUB = "ghp_" + "a1".repeat(18);

test("names of secrets are masked in any case and with any separator", () => {
  const secret = "password DB_PASSWORD PaSsWoRd x-api-key APIKey accessToken accesstoken " +
    "Authorization set-cookie private_key clientSecret secretValue auth token2";
  assert.deepEqual(secret.split(" ").filter((name) => !redactor.masksName(name)), []);
  const innocent = "tokenizer author secretary key passenger maxTokens tokenCount authUrl PWD";
  assert.deepEqual(innocent.split(" ").filter((name) => redactor.masksName(name)), []);
});

test("credentials are masked inside any text", () => {
  // What stands between « and » is the secret.
  for (
    const marked of [
      `got «${GITHUB}» back`,
      `«AKIA${"A".repeat(16)}»`,
      "«eyJhbGciOiJub25lIn0.eyJhIjoxfQ.c2ln» expired",
      "sent Bearer «abc123def456» twice",
      "«-----BEGIN RSA PRIVATE KEY-----\nabc\n-----END RSA PRIVATE KEY-----» ok",
      "postgres://app:«p@ss»@db/main",
      "redis://:«pw»@cache",
      "https://token:«pw»@example.com/a",
      "/login?user=a&password=«hunter2»&next=b",
      '{"token": "«a\\"b»", "n": 1}',
      '{\\"token\\":\\"«ab»\\"}',
      "password: «swordfish», user: bob",
      "Cookie: «a=1; b=2»\nHost: c",
      'const password = "«hunter2»";',
      'const password: string = "«hunter2»";',
      "if (password === '«hunter2»') {",
    ]
  ) {
    assert.equal(
      redactor.maskText(marked.replace(/[«»]/g, "")),
      marked.replace(/«[^»]*»/g, "[REDACTED]"),
    );
  }
});

test("source lines and prose stay readable", () => {
  for (
    const text of [
      "const token = await getToken()",
      "{ password: input }",
      "login({ user, password: form.password });",
      "function login(user: string, password: string) {",
      "this.token = token",
      "the bearer of bad news, Basic authentication",
      "http://localhost:8080/a@b",
      "password=[REDACTED]",
    ]
  ) assert.equal(redactor.maskText(text), text);
});

test("more names and patterns can be added, and masking can be turned off", () => {
  const custom = new Redactor(["petName", /ID-\d+/y]);
  assert.deepEqual(
    ["PET_NAME", "ID-1", "ID-1", "token", "pet"].map((name) => custom.masksName(name)),
    [true, true, true, true, false],
  );
  assert.equal(
    custom.maskText("ID-1 ID-2 pet_name=rex"),
    "[REDACTED] [REDACTED] pet_name=[REDACTED]",
  );
  assert.match(show({ token: GITHUB }, { redactor: new Redactor(false) }), /ghp_/);
});

test("a secret masked by name is masked wherever the record repeats it", () => {
  const text = show({
    before: "with hunter2 inside",
    keys: { hunter2: [] },
    bytes: new TextEncoder().encode("a hunter2"),
    others: ["swordfish", "abc123def456", 482913],
    deep: [new Map([["password", "hunter2"]])],
    credentials: { value: "swordfish" },
    authorization: "Custom abc123def456",
    otp: 482913,
  });
  assert.doesNotMatch(text, /hunter|68 75 6E|swordfish|abc123|482913/);
  assert.match(text, /"with \[REDACTED\] inside"/);
});

test("cutting never shows half a secret", () => {
  const limits = { maxString: 12, dumpBytesLength: 12 };
  const bytes = new TextEncoder().encode("1234567 swordfish");
  const text = show(
    { a: "1234567 swordfish", b: "1234 " + GITHUB, bytes, password: "swordfish" },
    limits,
  );
  assert.doesNotMatch(text, /\bswo|ghp/);
  const snapshot = new Snapshot({ ...LIMITS, ...limits }, "inspect");
  snapshot.take("password", "swordfish");
  assert.equal(
    snapshot.text("1234567 swordfish"),
    "1234567 [REDACTED]... 5 more characters (raise MAX_STRING)",
  );
});

test("texts built to make patterns backtrack are got through", () => {
  const units = [
    "eyJ",
    "eyJ-",
    "://a:",
    "token:",
    "token=(",
    "token: f(",
    "token=['",
    "-----BEGIN ",
    "Bearer ",
    "sk-",
    "=",
    " ",
  ];
  for (const unit of units) {
    assert.match(
      redactor.maskText(unit.repeat(300_000 / unit.length) + " " + GITHUB),
      /REDACTED\]$/,
    );
  }
});
