import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { occurrences } from "../support/logs.ts";
import { project, run } from "../support/programs.ts";

test("ic labels the calls of a reloaded module", () => {
  const folder = project({
    "step.ts": "",
    "main.ts": `import { reload } from "@x/debug";
      import { appendFileSync, readFileSync } from "node:fs";
      appendFileSync("step.ts", readFileSync("edit.txt"));
      await reload("./step.ts");`,
    "edit.txt": 'import { ic } from "@x/debug"; const n = 2; ic(n + 1);',
  });
  assert.match(run(join(folder, "main.ts")).stderr, /ic\| n \+ 1: 3\n/);
});

for (const preload of [false, true]) {
  test(`reload sees each edit, and survives a bad one${preload ? ", with the preload" : ""}`, () => {
    const folder = project({
      "rules.ts": "export const limit: number = 1;",
      "old.cjs": "exports.limit = 1;",
      "main.ts": `import { reload } from "@x/debug";
        import { writeFileSync } from "node:fs";
        import { limit } from "./rules.ts";
        import "./old.cjs";
        const seen = [];
        for (const text of ["2", "= oops", "3"]) {
          writeFileSync("rules.ts", "export const limit: number = " + text + ";");
          seen.push(await reload("./rules.ts").then((rules) => rules.limit, () => "failed"));
        }
        writeFileSync("old.cjs", "exports.limit = 4;");
        seen.push((await reload(new URL("./old.cjs", import.meta.url))).default.limit, limit);
        seen.push(await reload("rules").catch((error) => error.name));
        console.log(seen.join());`,
    });
    const { stdout, stderr } = run(join(folder, "main.ts"), { preload });
    assert.equal(stdout, "2,failed,3,4,1,TypeError\n", stderr);
    assert.equal(occurrences(stderr, "START OF EXCEPTION"), 1);
    assert.match(stderr, /^\w*(Error|Message): \S.*$/m);
  });
}
