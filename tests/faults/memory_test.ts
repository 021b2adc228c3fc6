import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { capped, PATIENT, readAll, victim } from "./victims.ts";

test("memory is flat over ten million records", PATIENT, async () => {
  const { stdout, stderr, folder } = await capped(
    victim(`
      import v8 from "node:v8";
      import vm from "node:vm";
      if (!globalThis.Bun) v8.setFlagsFromString("--expose-gc");
      const collect = globalThis.Bun ? () => Bun.gc(true) : vm.runInNewContext("gc");
      Debug.setConfig({ DEBUG_FILE: "/dev/null", BUFFERED: true });
      const logger = x.getLogger("app");
      // Only a share of the records reach the disk, which would otherwise take a gigabyte.
      logger.addHandler(new x.RollingFileHandler("log", { buffered: true, maxLines: 20000 }));
      const unique = (n) => String(n).padEnd(250, "x").toUpperCase();
      for (let n = 1; n <= 1e7; n++) {
        // Names, keys and texts that never repeat would fill any cache that has no bound.
        if (n % 50000 === 0) Debug.debugException(new Error("e" + n), { fingerprint: "f" + n });
        else if (n % 1000 === 0) Debug.inspect({ [unique(n)]: n, token: unique(-n) }, "v" + n);
        else if (n % 1000 === 1) logger.warning("fields", { [unique(n)]: n });
        else if (n % 20 === 19) logger.warning("record " + n);
        else Debug.debugLog("tick", n % 20 === 2 ? "name" + n : "name");
        if (n % 1e6 > 0) continue;
        await sleep(0);
        collect();
        const { heapUsed, external } = process.memoryUsage();
        console.log(heapUsed + external);
      }
    `),
    400,
  );
  assert.equal(stderr, "");
  const sizes = stdout.trim().split("\n").map(Number);
  assert.equal(sizes.length, 10);
  // Under a third of a byte a record. The least of three evens out the collector's moods.
  assert.ok(Math.min(...sizes.slice(-3)) - Math.min(...sizes.slice(1, 4)) < 2e6, stdout);
  assert.equal((await readAll(join(folder, "log"))).messages.at(-1), "record 9999999");
});
