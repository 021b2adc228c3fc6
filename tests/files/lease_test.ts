import assert from "node:assert/strict";
import { test } from "node:test";
import { RollingFile } from "../../src/files/rolling_file.ts";
import { MemoryFileSystem } from "../../src/runtime/memory_file_system.ts";

test("a roller that is held up after its count keeps what a lease holder wrote meanwhile", () => {
  const files = new MemoryFileSystem();
  const [holder, roller] = [0, 1].map(() => new RollingFile(files, "/a.log", 1000));
  const [realNow, realStat] = [performance.now, files.stat];
  let now = 0;
  performance.now = () => now;
  try {
    holder.append("old\n".repeat(700), 700);
    roller.append("seen\n", 1);
    files.stat = (path) => {
      const info = realStat.call(files, path);
      if (path === "/a.log" && now === 0 && realStat.call(files, "/.a.log.roll")) {
        now = 1;
        holder.append("leased\n", 1);
        now = 3;
      }
      return info;
    };
    roller.append("new\n".repeat(400), 400);
  } finally {
    performance.now = realNow;
  }
  assert.equal(now, 3);
  assert.match(files.readText("/a.log"), /^seen\nleased\nnew\n/m);
});
