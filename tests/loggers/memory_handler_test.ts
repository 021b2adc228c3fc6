import assert from "node:assert/strict";
import { test } from "node:test";
import { getLogger, type LogRecord, MemoryHandler } from "../../mod.ts";
import { runSource } from "../support/programs.ts";

test("records wait until the handler is full or a severe one comes", () => {
  const seen: string[] = [];
  const target = { emit: ({ message }: LogRecord) => void seen.push(message) };
  const handler = new MemoryHandler(3, { target, flushOnClose: false });
  const log = getLogger("memory.waits");
  log.addHandler(handler);
  const after = (call: () => unknown) => (call(), seen.join(""));
  assert.equal(after(() => log.warning("a")), "");
  assert.equal(after(() => log.error("b")), "ab");
  assert.equal(after(() => [..."cdef"].map((text) => log.warning(text))), "abcde");
  assert.equal(after(() => (handler.close(), handler.flush())), "abcde");
  assert.throws(() => handler.setTarget(handler), /leads back/);
});

test("what waits at the end of the program reaches a buffered file", () => {
  const { stdout } = runSource(`
    import { FileHandler, getLogger, MemoryHandler } from "@x/debug";
    const target = new FileHandler("/dev/stdout", { buffered: true, format: "%(lineno)d %(message)s" });
    getLogger("a").addHandler(new MemoryHandler(10, { target }));
    getLogger("a").warning("last words");`);
  assert.equal(stdout, "5 last words\n");
});
