import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { dictConfig } from "../../mod.ts";
import { project, run } from "../support/programs.ts";

const FILES = {
  "log.yaml": `version: 1
formatters:
  f: { format: "%(ip)s %(message)s", defaults: { ip: nobody } }
handlers:
  held: { class: logging.handlers.MemoryHandler, capacity: 10, flushLevel: ERROR, target: disk }
  disk:
    class: logging.handlers.TimedRotatingFileHandler
    filename: app.log
    when: midnight
    atTime: 12:30
    formatter: f
root: { handlers: [held] }
`,
  "log.ini": `[loggers]
keys=root
[handlers]
keys=held,disk
[formatters]
keys=f
[logger_root]
handlers=held
[handler_held]
class=handlers.MemoryHandler
args=(10, ERROR)
target=disk
[handler_disk]
class=handlers.TimedRotatingFileHandler
args=('app.log', 'midnight', 1, 7)
formatter=f
[formatter_f]
format=%(ip)s %(message)s
defaults={'ip': 'nobody'}
`,
};

for (const [name, text] of Object.entries(FILES)) {
  test(`${name} can name a timed file, a memory handler and defaults`, () => {
    const folder = project({
      [name]: text,
      "main.ts": `import { getLogger } from "@x/debug";
        import { loadConfig } from "@x/debug/config";
        await loadConfig("${name}");
        getLogger("a").warning("one");
        getLogger("a").warning("two", { ip: "here" });`,
    });
    assert.equal(run(join(folder, "main.ts")).stderr, "");
    assert.equal(readFileSync(join(folder, "app.log"), "utf8"), "nobody one\nhere two\n");
  });
}

test("a target that is missing or leads in a circle is refused", () => {
  const held = (target: string) => ({ class: "memory", capacity: 1, target });
  assert.throws(
    () => dictConfig({ version: 1, handlers: { a: held("b") } }),
    /not among the handlers/,
  );
  assert.throws(
    () => dictConfig({ version: 1, handlers: { a: held("b"), b: held("a") } }),
    /b.target: it leads back/,
  );
});
