import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Decoder } from "../../src/reader/decoder.ts";
import { project, tempDir } from "../support/programs.ts";
import { sharedXdbg } from "../support/xdbg.ts";

const shared = sharedXdbg();
const record = (message: string) =>
  JSON.stringify({
    v: 1,
    time: "2026-01-02T03:04:05.000000Z",
    class: "L",
    id: "0x00000000",
    level: "INFO",
    name: "shop",
    message,
  }) + "\n";
const TORN = "-- START OF EXCEPTION (E 0x00000001) --\n";

test("warns of a log in a legacy code page", async () => {
  const cwd = tempDir();
  writeFileSync(join(cwd, "a.log"), Buffer.from(record("Zürich"), "latin1"));
  const { code, stdout, stderr } = await shared(["tail", "a.log"], { cwd });
  assert.equal(code, 0);
  assert.match(stdout, /Z\uFFFDrich/);
  assert.match(stderr, /a\.log has bytes that are not UTF-8.*iconv/);
});

test("does not take a logged U+FFFD for a wrong encoding, wherever a read ends", () => {
  for (const [encoding, expected] of [["utf8", 0], ["latin1", 1]] as const) {
    const bytes = Buffer.concat([
      Buffer.from("ab\uFFFD\uFFFD"),
      Buffer.from("é and é\n", encoding),
    ]);
    for (let cut = 2; cut < bytes.length; cut++) {
      let warnings = 0;
      const decoder = new Decoder(() => warnings++);
      decoder.push(bytes.subarray(0, cut));
      decoder.push(bytes.subarray(cut));
      assert.equal(warnings, expected, `${encoding} cut at ${cut}`);
    }
  }
});

test("exits 1 for a file with no valid record", async () => {
  const cwd = project({
    "torn.log": TORN,
    "edited.log": record("a").replace("INFO", "LOUD"),
    "blank.log": "\n\n",
  });
  for (
    const args of [
      ["errors", "torn.log"],
      ["errors", "edited.log"],
      ["tail", "edited.log"],
      ["report", "torn.log"],
      ["tail", "blank.log"],
    ]
  ) {
    const { code, stderr } = await shared(args, { cwd });
    assert.equal(code, 1, args.join(" "));
    assert.match(stderr, /has no record/);
  }
});

test("reads a log's backups when the only record of its newest file is cut short", async () => {
  const cwd = project({ "a.log": TORN, "a.log.1": record("kept") });
  const { code, stdout } = await shared(["tail", "a.log"], { cwd });
  assert.equal(code, 0);
  assert.match(stdout, /kept/);
});

test("run --log writes through links under Deno's restricted permissions", async () => {
  const cwd = project({ "main.ts": 'throw new Error("out of stock");' });
  mkdirSync(join(cwd, "disk"));
  symlinkSync("disk", join(cwd, "logs"));
  writeFileSync(join(cwd, "disk/b.log"), "");
  symlinkSync("logs/b.log", join(cwd, "link.log"));
  for (
    const [log, real] of [
      ["logs/a.log", "disk/a.log"],
      ["logs/new/a.log", "disk/new/a.log"],
      ["link.log", "disk/b.log"],
    ]
  ) {
    const args = ["run", "--runtime=deno", "--log", log, "--allow-env=HOME", "main.ts"];
    const { stderr } = await shared(args, { cwd });
    assert.match(stderr, /the crash report is in/);
    assert.match(readFileSync(join(cwd, real), "utf8"), /out of stock/);
  }
});
