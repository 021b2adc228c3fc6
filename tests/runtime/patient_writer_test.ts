import assert from "node:assert/strict";
import { test } from "node:test";
import { PatientWriter } from "../../src/runtime/patient_writer.ts";

test("a stalled reader gets the backlog, then the count of what was dropped", async () => {
  let open = false;
  let read = "";
  const writer = new PatientWriter((bytes) => {
    if (open) read += String.fromCharCode(bytes[0]);
    return open ? 1 : 0;
  }, { waitMs: 1, lastChanceMs: 2, backlogBytes: 200 });
  for (const text of "abcde") writer.write(text + "\n");
  open = true;
  while (read === "") await new Promise((done) => setTimeout(done, 10));
  writer.write("f\n");
  assert.equal(read, "a\nb\n@x/debug: dropped 3 writes while nothing was reading this stream\nf\n");
});
