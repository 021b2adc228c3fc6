// The expected output is what Python 3.11 writes for the same files and calls.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runSource } from "../support/programs.ts";
import { SAMPLES } from "./setup.ts";

const CALLS = `
  getLogger("old").error("disabled");
  getLogger("app.db").debug("query");
  for (const word of ["one", "two", "three", "four"]) getLogger("app.web").info(word);
  getLogger("audit").warning("login");
  getLogger("new").info("below");
  getLogger("new").error("failed");`;

const STDOUT = ["one", "two", "three", "four"].map((word) => `INFO     app.web: ${word}\n`)
  .join("") + "ERROR    new: failed\n";
const ROTATED = {
  "app.log": "app.web é three\napp.web é four\n",
  "app.log.1": "app.web é one\napp.web é two\n",
};

for (const format of ["yaml", "json", "ini"]) {
  test(`a Python project's ${format} file gives the output that Python gives`, () => {
    const { folder, stdout, stderr } = runSource(
      `import { getLogger } from "@x/debug";
      import { loadConfig } from "@x/debug/config";
      getLogger("old");
      getLogger("app.db").setLevel("critical");
      loadConfig(${JSON.stringify(join(SAMPLES, `logging.${format}`))});
      ${CALLS}`,
      { permissions: ["--allow-read", "--allow-write"] },
    );
    assert.deepEqual({ stdout, stderr }, { stdout: STDOUT, stderr: "login\n" });
    const logs = readdirSync(folder).filter((name) => /\.log(?:\.\d)?$/.test(name))
      .map((name) => [name, readFileSync(join(folder, name), "utf8")]);
    const filtered = format === "ini" ? {} : { "db.log": "app.db é query\n" };
    assert.deepEqual(Object.fromEntries(logs), { ...ROTATED, ...filtered });
  });
}

test("loading needs only to read the file, and neither heeds nor changes the environment", () => {
  const path = join(SAMPLES, "logging.yaml");
  const { stdout, stderr } = runSource(
    `import process from "node:process";
    import { getLogger } from "@x/debug";
    import { loadConfig } from "@x/debug/config";
    const { env } = process;
    loadConfig(${JSON.stringify(path)});
    getLogger().error(String(env === process.env));`,
    { permissions: [`--allow-read=${path}`], env: { LOG_STREAM: "1", LOG_TOKENS: "1" } },
  );
  assert.deepEqual({ stdout, stderr }, { stdout: "ERROR    root: true\n", stderr: "" });
});
