import assert from "node:assert/strict";
import { test } from "node:test";
import { entryUrl } from "./support/programs.ts";

// Whatever is exported is kept for good, so a name joins these lists only on purpose.
const EXPORTS = {
  "": `ConsoleHandler Debug FileHandler Handler MemoryFileSystem MemoryHandler
    RollingFileHandler RotatingFileHandler TimedRotatingFileHandler
    basicConfig catchAndLog dbg debugProxy describe dictConfig errorReport extractStack
    formatException formatStack getLogger hexdump hexdumpStream ic invariant logged printStack reload
    repr timed timer traced watchMissing withContext`,
  "/config": "loadConfig",
  "/otel": "OtelHandler",
  "/pdb": "breakpoint interact launchOnException listen pm postMortem run setTrace",
  "/plugin": "default",
  "/reader": "LogFormatError readLog",
};

test("each entry point exports its public names, and no others", async () => {
  for (const [entry, names] of Object.entries(EXPORTS)) {
    const module = await import(entryUrl(`@x/debug${entry}`));
    assert.deepEqual(Object.keys(module).sort(), names.split(/\s+/));
  }
});
