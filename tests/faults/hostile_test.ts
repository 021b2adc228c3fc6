import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { capped, PATIENT, readAll, victim } from "./victims.ts";

const nest = (first: string, next: string, levels: number) =>
  `let value = ${first}; for (let n = 0; n < ${levels}; n++) value = ${next}; return value;`;

/** The body of a function that makes each value, and what a log of it must say. */
const VALUES: Record<string, Record<string, [string, RegExp]>> = {
  "deep and wide values": {
    deep: [nest("{}", "{ value }", 1e6), /Recursion limit/],
    causes: [nest("{}", "{ __proto__: Error.prototype, cause: value }", 1e6), /limit|left out/],
    doubling: [nest("{}", "({ left: value, right: [value] })", 200), /Recursion limit/],
    items: ["return new Array(1e7).fill(1);", /more members/],
    bytes: ["return new Uint8Array(1e8);", /100000000 bytes/],
  },
  "100 MB strings": {
    string: ["return huge;", /more characters/],
    key: ["return new Map([[huge, huge]]);", /more characters/],
    message: ["return Object.assign(new Error(), { message: huge, stack: huge });", /more char/],
    described: ["return { [Debug.repr]: () => huge };", /more characters/],
  },
  "values that fight back": {
    throwing: ["return { [Debug.repr]() { throw this; } };", /repr threw/],
    logging: [
      `return { [Debug.repr]() { Debug.inspect(this); logger.warning("in", { self: this }); return "told"; } };`,
      /told/,
    ],
    recursing: ["return { [Debug.repr]() { return [this[Debug.repr]()]; } };", /repr threw/],
    ownCause: [`const error = new Error("own"); return error.cause = error;`, /own/],
    errors: [
      nest(
        `new Error("leaf")`,
        "new AggregateError([value, value], 'both', { cause: value })",
        200,
      ),
      /limit|left out/,
    ],
  },
};

const WAYS = `
  const huge = Buffer.alloc(HUGE, "a").toString("latin1");
  const logger = x.getLogger("app");
  const WAYS = {
    inspect: (value) => Debug.inspect(value),
    message: (value) => Debug.debugLog(value),
    thrown: (value) => Debug.debugException(value, { fingerprint: String(Math.random()) }),
    locals: (value) =>
      Debug.debugException(new Error(), { locals: { value }, fingerprint: String(Math.random()) }),
    field: (value) => logger.warning("with", { value }),
    context: (value) => x.withContext({ value }, () => logger.warning("within")),
    trace: (value) => x.traced((given) => given)(value),
    ic: (value) => x.ic(value),
  };
`;

for (const [group, values] of Object.entries(VALUES)) {
  test(`${group} are logged in every way, in bounded memory and space`, PATIENT, async () => {
    const makers = Object.entries(values).map(([name, [body]]) => `${name}() { ${body} }`);
    const { folder, stderr } = await capped(
      victim(`import { Buffer } from "node:buffer";
        const HUGE = ${"string" in values ? 1e8 : 0}; ${WAYS}
        for (const [name, make] of Object.entries({ ${makers.join(",\n")} })) {
          const value = make();
          for (const FORMAT of ["text", "json"]) {
            Debug.setConfig({ DEBUG_FILE: name + "." + FORMAT, FORMAT, ROLLER: false });
            for (const [way, log] of Object.entries(WAYS)) {
              console.log(name, FORMAT, way);
              log(value);
              Debug.debugLog(way, "after");
            }
          }
        }
      `),
      700,
    );
    assert.equal(stderr, "");
    for (const [name, [, says]] of Object.entries(values)) {
      assert.match(readFileSync(join(folder, `${name}.text`), "utf8"), says, name);
      for (const format of ["text", "json"]) {
        const { records, skipped } = await readAll(join(folder, `${name}.${format}`));
        const outline = records.map((record) => record.name === "after" ? "," : "r").join("");
        assert.match(outline, /^(?:r+,){8}$/, `${name}.${format}: ${outline}`);
        assert.equal(skipped, 0, name);
        for (const { text } of records) assert.ok(text.length < 2e6, `${name}: ${text.length}`);
      }
    }
  });
}

test(
  "redaction gets through long strings that are built to make it backtrack",
  PATIENT,
  async () => {
    // At this length, work that grows with the square takes more than the minute allowed.
    const { stdout, stderr } = await capped(
      victim(String.raw`
      const UNITS = [
        "eyJ", "eyJaaaaaaaa.", "-eyJ", "://", "://a:", "a:b@", "Bearer ", "Bearer a", "Basic Aa",
        "sk-", "SG.aaaaaaaaaaaaaaaa", "hooks.slack.com/services/", "-----BEGIN PRIVATE KEY",
        "-----END ", "token:", "token=", "token=(", "token: f(", "token=['", "token: ]", 'token="\\',
        "token=null ", "token: a = ", "cookie: a(", "token=)", ":", "=", " ", "\\", "\n", "\x1b", "aaab",
      ];
      const secret = "ghp_" + "a1".repeat(18);
      Debug.setConfig({ DEBUG_FILE: "/dev/null", MAX_STRING: 1e7 });
      let record;
      Debug.addHandler({ emit: (emitted) => record = emitted });
      for (const unit of UNITS) {
        const text = unit.repeat(5e5 / unit.length) + " " + secret;
        // A secret that nearly matches everywhere is the worst case for finding its repeats.
        Debug.inspect({ password: unit.repeat(50) + "!", text });
        const shown = JSON.stringify(record.value);
        console.log(shown.includes(secret) || !shown.includes("text") ? "missed" : "masked", JSON.stringify(unit));
      }
    `),
      700,
    );
    assert.equal(stderr, "");
    assert.match(stdout, /^(?:masked .*\n){32}$/);
  },
);
