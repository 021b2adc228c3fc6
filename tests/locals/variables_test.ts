// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { framesOf, recordsOf, variablesOf } from "../support/blocks.ts";
import { caseCount } from "../support/case_count.ts";
import { occurrences, steady } from "../support/logs.ts";
import { project, run, runSource, RUNTIME } from "../support/programs.ts";

/** Each case is the body of an async function, and the frames below that function. */
const CASES = {
  "shows block scopes, but nothing out of scope or not yet initialised": [
    `function f(p) {
      { const gone = 1; }
      const a = 1, b = 2;
      for (let i = 0; i < 3; i++) {
        const twice = i * 2;
        if (i === 2) fail();
        const later = 1;
      }
      let after = 1; var hoisted = 2;
    }
    f(0);`,
    ["f: p=0 a=1 b=2 i=2 twice=4", "fail:"],
  ],
  "shows the declarators before the one that fails": [
    `function f() { const a = 1, b = fail(), c = 3; }
    f();`,
    ["f: a=1", "fail:"],
  ],
  "shows the innermost of a name, as the source spells it": [
    `function f(x, y) {
      { const x = "inner"; fail(); const y = 0; }
    }
    f("outer", "shadowed");`,
    ["f: x=inner", "fail:"],
  ],
  "follows assignments, also by closures and patterns": [
    `function f() {
      let a = 1, b = 2, n = 0, viaClosure = 0;
      [a, b] = [b, a];
      if (n++ === 0) n += 10;
      [1, 2].forEach((v) => { viaClosure += v; });
      fail();
    }
    f();`,
    ["f: a=2 b=1 n=11 viaClosure=3", "fail:"],
  ],
  "shows this, and only the outer variables that the line names": [
    `const named = 1, unnamed = 2;
    class Box {
      size = 3;
      open() {
        String(unnamed);
        fail(named);
      }
    }
    new Box().open();`,
    ["open: this=Box(size=3) named=1", "fail:"],
  ],
  "shows constructors, before super() too": [
    `class Base { constructor(n) { fail(); } }
    class Derived extends Base { constructor(n) { const m = n + 1; super(m); } }
    new Derived(1);`,
    ["Derived: n=1 m=2", "Base: n=2 this=Derived()", "fail:"],
  ],
  "shows the receiver of a declared function, however it came to have one": [
    `function stored() { called(); }
    function called() { applied.call([1]); }
    function applied() { ({ n: 2, late }).late(); }
    function late() { fail(); }
    const holder = [];
    holder.run = stored;
    holder.run();`,
    [
      "stored: this=Array",
      "called:",
      "applied: this=Array",
      "late: this=Object(n=2 late=[Function late])",
      "fail:",
    ],
  ],
  "shows awaiting callers, generators and callbacks": [
    `function* steps(from) { for (const step of [from]) yield [7].map((item) => fail()); }
    async function inner(id) { await null; const all = [...steps(id)]; }
    async function outer() { const job = "a"; await inner(5); }
    await outer();`,
    ["outer: job=a", "inner: id=5", "steps: from=5 step=5", "<anonymous>: item=7", "fail:"],
  ],
  "gives each turn of a recursion its own values": [
    `function down(n) { const half = n / 2; if (n === 2) fail(); down(n - 2); }
    down(6);`,
    ["down: n=6 half=3", "down: n=4 half=2", "down: n=2 half=1", "fail:"],
  ],
  "gives each turn of an async recursion its own values": [
    `async function down(n) { await null; if (n === 1) fail(); await down(n - 1); }
    await down(3);`,
    ["down: n=3", "down: n=2", "down: n=1", "fail:"],
  ],
  "keeps the values of the failure through finally and a rethrow": [
    `function f() {
      let state = "failing";
      try {
        try { const inside = 1; fail(); } finally { state = "tidied"; }
      } catch (error) { state = "caught"; throw error; }
    }
    f();`,
    ["f: state=failing inside=1", "fail:"],
  ],
  "leaves a loop's body out when its head fails": [
    `function f() { let n = 0; while (n < 1 || fail()) { const body = 1; n++; continue; } }
    f();`,
    ["f: n=1", "fail:"],
  ],
  "gives a thrown primitive a traceback": [
    `function f(code) { throw code; }
    function g(base) { f(base + 1); }
    try { g(403); } catch (earlier) {}
    g(403 + 0);`,
    ["g: base=403", "f: code=404"],
  ],
  "forgets an earlier throw of the same error object": [
    `const shared = new Error("shared"); shared.stack = "";
    function f(turn) { throw shared; }
    try { f(1); } catch {}
    f(2);`,
    ["f: turn=2 shared=shared"],
  ],
  "shows the variables of a factory that made the error": [
    `function make(text) { const error = new Error(text); return error; }
    function f(id) { throw make("no"); }
    f(1);`,
    ["f: id=1", "make: text=no"],
  ],
  "shows the variables of a callback that rejects": [
    `function wait(ms) {
      return new Promise((_, reject) => queueMicrotask(function expire() {
        const late = ms + 1;
        reject(new RangeError("after " + ms));
      }));
    }
    await wait(3);`,
    ["expire: late=4 ms=3"],
  ],
  "shows the maker of a returned error of the program's own class": [
    `function check(age) {
      const least = 18;
      return age < least ? new Refusal("young") : undefined;
    }
    function admit(name) {
      const problem = check(7);
      if (problem) throw problem;
    }
    admit("ann");`,
    ["admit: name=ann problem=Refusal", "check: age=7 least=18"],
  ],
  "shows a call once that makes an error and throws it further down": [
    `function f(id) {
      let step = "making";
      const error = new Error("no");
      step = "throwing";
      throw error;
    }
    f(1);`,
    ["f: id=1 step=making"],
  ],
  "keeps apart the call that made an error and a later one that throws it": [
    `const kept = [];
    function put(who) {
      if (kept.length) throw kept[0];
      void kept.push(new Error("full"));
    }
    function early() { put("ann"); }
    early();
    put("bob");`,
    ["put: who=bob kept=Array", "put: who=ann kept=Array"],
  ],
  "shows the last try when a catch tries again": [
    `function attempt(n) { throw "busy"; }
    function f() {
      try { attempt(1); } catch (first) { attempt(2); }
    }
    f();`,
    ["f: first=busy", "attempt: n=2"],
  ],
  "follows an error through a handler that throws it on": [
    `async function load(id) { await null; throw 404; }
    await load(1).catch(function tidy(code) { throw code; });`,
    ["tidy: code=404", "load: id=1"],
  ],
  "follows an error that a catch hands to reject": [
    `function parse(text) { throw 400; }
    await new Promise((_, reject) => queueMicrotask(function read() {
      try { parse("x"); } catch (error) { reject(error); }
    }));`,
    ["read:", "parse: text=x"],
  ],
  "follows an error out of a promise's callbacks": [
    `function parse(text) { throw 400; }
    await Promise.resolve(1).then(function step(n) { parse("x"); }).finally(() => {});`,
    ["step: n=1", "parse: text=x"],
  ],
  "follows a promise that is awaited later, or by another function": [
    `async function low(id) { await null; throw 404; }
    async function load(id) { await low(id + 1); }
    async function limit(work) { await work; }
    const pending = limit(load(1));
    await null;
    await pending;`,
    ["limit: work=Promise", "load: id=1", "low: id=2"],
  ],
  "shows a variable of an earlier case only if that case ran": [
    `function f(kinds) {
      for (const kind of kinds) {
        switch (kind) {
          case 1: const first = "set"; if (kinds.length > 1) break;
          case 2: fail();
        }
      }
    }
    f([1, 2]);`,
    ["f: kinds=Array kind=2", "fail:"],
  ],
  "shows a variable of the case that fell through": [
    `function f(kind) { switch (kind) { case 1: const first = "set"; case 2: fail(); } }
    f(1);`,
    ["f: kind=1 first=set", "fail:"],
  ],
  "shows the outer variables of the condition that leads to a throw": [
    `const most = 3, other = 4;
    function f(n) {
      if (n > most) {
        throw new Error("many");
      }
    }
    f(9);`,
    ["f: n=9 most=3"],
  ],
};

let results;
function resultOf(index) {
  results ??= recordsOf(
    `function fail() { throw new Error("boom"); }\nclass Refusal extends Error {}\n` +
      Object.values(CASES).map(([body]) =>
        `try { await (async function start() {\n${body}\n})(); } catch (e) { Debug.debugException(e); }`
      ).join("\n"),
  );
  const frames = framesOf(results[index].error);
  return frames.slice(frames.findLastIndex((frame) => /^start:/.test(frame)) + 1)
    .map((frame) => frame.replace(/shared=.*/, "shared=shared"))
    .map((frame) =>
      frame.replace(/\b(Array|Promise|Refusal)\(.*?\)+/g, "$1").replace("<rejected>", "Promise")
        .replace("same as kept", "Array")
    );
}

Object.entries(CASES).forEach(([promise, [, expected]], index) => {
  test(promise, () => assert.deepEqual(resultOf(index), expected));
});

test("writes the block of the log format, with no variable twice", () => {
  const folder = project({
    "src/bill.ts": `export function share(total: bigint, people: bigint): bigint {
  if (!people) throw new RangeError("nobody");
  return total / people;
}`,
    "src/main.ts": `import { Debug } from "@x/debug";
import { share } from "./bill.ts";
const bill = { total: 5n };
try {
  const tip = 1n;
  const each = share(bill.total + tip, 0n);
} catch (exc) {
  Debug.debugException(exc);
}`,
  });
  const { stderr } = run(join(folder, "src/main.ts"), {
    preload: true,
    env: { XDBG_DETAIL: "full" },
  });
  assert.equal(
    steady(stderr).replace(/^ {2}\[.*\]\n/gm, ""),
    `-- START OF EXCEPTION (E) --
E [RangeError]
Traceback (most recent call last):
  File "src/main.ts", line 6, in <module>
    const each = share(bill.total + tip, 0n);
      local: tip (bigint) -> 1n
  File "src/bill.ts", line 2, in share
    if (!people) throw new RangeError("nobody");
      local: total (bigint) -> 6n
      local: people (bigint) -> 0n
RangeError: nobody
From: src/main.ts 8 <module>
Context: Debug.debugException(exc);
locals():
  local: bill (Object) ->
    total (bigint) -> 5n
  END of local: bill
-- END OF EXCEPTION --
`,
  );
  const plain = run(join(folder, "src/main.ts")).stderr;
  assert.equal(plain.split("\n")[0], stderr.split("\n")[0]);
  assert.match(plain, new RegExp(`^Hint: .* ${RUNTIME} .*/src/locals/register\\.ts`, "m"));
});

test("a parameter that cannot be destructured fails on its own line", () => {
  const records = recordsOf(`
    function greet({ name }, title) {
      return title + name;
    }
    function first([head]) {
      return head;
    }
    function page(user, part) { part(user, "Dr"); }
    for (const part of [greet, first]) try { page(null, part); } catch (e) { Debug.debugException(e); }`);
  assert.deepEqual(records.map(({ error }) => error.frames.at(-1).line), [2, 5]);
  assert.match(framesOf(records[0].error).at(-2), /^page: user=null/);
});

test("a frame that no stack has starts at its statement's column", () => {
  const folder = project({
    "main.js": `import { liveFrames } from "@x/debug/src/captures/captured_locals.ts";
import { originalFrame } from "@x/debug/src/captures/original_frame.ts";
function f(n) { const m = n; throw m; }
try { f(1); } catch (e) { console.log(liveFrames(e).map((one) => originalFrame(one).column).join()); }`,
  });
  const { stdout, stderr } = run(join(folder, "main.js"), { preload: true });
  assert.equal(stdout, "30,7\n", stderr);
});

test("keeps the values of concurrent calls, and of a cause, apart", () => {
  const records = recordsOf(`
    async function fetchOne(id) { await null; throw new Error("low"); }
    async function load(name) {
      try { await fetchOne(name + "!"); } catch (cause) { throw new Error("high", { cause }); }
    }
    await Promise.all(["a", "b"].map((name) => load(name).catch((e) => Debug.debugException(e))));`);
  records.forEach(({ error }, index) => {
    const name = "ab"[index];
    assert.match(framesOf(error).at(-1), new RegExp(`^load: name=${name} cause=`));
    assert.deepEqual(framesOf(error.related[0].error).slice(-2), [
      `load: name=${name}`,
      `fetchOne: id=${name}!`,
    ]);
  });
});

test("shows no caller the values of another that awaited the same promise", () => {
  const records = recordsOf(`
    async function connect(host) { await null; throw new Error("down"); }
    const shared = connect("db");
    async function query(user) { await shared; }
    async function handle(user) { try { await query(user); } catch (e) { Debug.debugException(e); } }
    await Promise.all([handle("ann"), handle("bob")]);`);
  records.forEach(({ error }, index) => {
    assert.equal(framesOf(error).at(-1), "connect: host=db");
    assert.equal(variablesOf(error.locals), `user=${["ann", "bob"][index]}`);
    assert.ok(
      !framesOf(error).join().includes(`=${["bob", "ann"][index]}`),
      framesOf(error).join(),
    );
  });
});

test("inspects the caller's variables and its module's top level", () => {
  const [all, chosen, warning, globals, { error }] = recordsOf(`
    const top = 1;
    function f(a) {
      const b = 2;
      Debug.inspectLocals();
      Debug.inspectLocals(["b", "late"]);
      Debug.inspectGlobals();
      const late = 3;
      try { const inTry = 4; null.x; } catch (e) {
        Debug.debugException(e, { inspectLocalVars: ["a", "inTry"] });
      }
    }
    f(0);
    const unborn = 1;`);
  assert.equal(variablesOf(all.value.children), "a=0 b=2");
  assert.equal(variablesOf(chosen.value.children), "b=2");
  assert.equal(warning.message, "WARNING: 1 variables not assigned: late");
  assert.equal(variablesOf(globals.value.children), "top=1");
  assert.deepEqual([variablesOf(error.locals), framesOf(error).at(-1)], ["a=0 inTry=4", "f:"]);
});

test("reports a stack overflow in a declaration at the top level", () => {
  const [{ error, class: kind }] = recordsOf(`
    const start = 0;
    function dive(depth) { return dive(depth + 1) + 1; }
    const result = dive(start);`);
  const frames = framesOf(error);
  assert.deepEqual([kind, frames[0], frames[1]], ["C", "<module>: start=0", "dive: depth=0"]);
  assert.match(frames.at(-1), /^dive: depth=\d{4,}$/);
  assert.ok(frames.length < 15, `${frames.length} frames`);
});

test("a decorated method's variables show once, under their own names", () => {
  const { stderr } = runSource(
    `import { catchAndLog, traced } from "@x/debug";
     @traced class Bill {
       tip = 1n;
       @catchAndLog share(total, people) { const sum = total + this.tip; return sum / people; }
     }
     new Bill().share(5n, 0n);`,
    { preload: true },
  );
  assert.deepEqual(stderr.match(/(?<=^ +local: )\S+/gm), ["total", "people", "sum", "this"]);
  assert.match(stderr, /-> Bill.share\(total=5n, people=0n\)/);
});

test("the block of a live HTTP handler is short, and masks its credentials", () => {
  const { stderr } = runSource(
    `import { Debug } from "@x/debug";
     import { createServer } from "node:http";
     function route(request, response) { const socket = request.socket; null.x; }
     const server = createServer((request, response) => {
       try { route(request, response); } catch (error) { Debug.debugException(error); }
       response.end();
     }).listen(0, "127.0.0.1", async () => {
       const headers = { authorization: "Bearer " + "s3cr3t".repeat(4), connection: "close" };
       await (await fetch("http://127.0.0.1:" + server.address().port + "/a", { headers })).text();
       server.close();
     });`,
    { preload: true },
  );
  assert.match(stderr, /local: request[^]*local: response[^]*local: socket/);
  assert.ok(occurrences(stderr, "\n") < 300, stderr);
  assert.doesNotMatch(stderr, /s3cr3t/);
});

test("adds nothing to an error, frees its variables with it, and levels off", () => {
  const flags = { deno: ["--v8-flags=--expose-gc"], node: ["--expose-gc"], bun: [] }[RUNTIME];
  const { stdout, stderr } = runSource(
    `import process from "node:process";
     const collect = async () => {
       for (let i = 0; i < 3; i++) {
         await new Promise((done) => setTimeout(done, 5));
         globalThis.Bun ? Bun.gc(true) : gc();
       }
       return process.memoryUsage().heapUsed;
     };
     const [shared, refs] = [{}, []];
     function f(thrown, watch) { const held = [thrown]; if (watch) refs.push(new WeakRef(held)); throw thrown; }
     function storm(count, watch) {
       for (let i = 0; i < count; i++) try { f([{}, i, shared][watch ? i % 2 : i % 3], watch); } catch (e) {}
     }
     storm(100, true);
     storm(30_000);
     const before = await collect();
     storm(${caseCount(1_000_000)});
     const growth = await collect() - before;
     const alive = refs.filter((ref) => ref.deref()).length;
     console.log(JSON.stringify([Reflect.ownKeys(shared), alive < 5, growth < 4e6 || growth]));`,
    { preload: true, flags },
  );
  assert.equal(stdout, "[[],true,true]\n", stderr);
});

test("a minor collection frees the variables of an error that was caught", () => {
  const flags = { deno: ["--v8-flags=--expose-gc"], node: ["--expose-gc"], bun: [] }[RUNTIME];
  const { stdout, stderr } = runSource(
    `import process from "node:process";
     function parse(state) { state.error = new Error("no"); throw state.error; }
     function attempt() { try { parse({ tokens: new Array(2000).fill(0) }); } catch {} }
     function heapAfter(count) {
       for (let i = 0; i < count; i++) attempt();
       // Bun has no minor collection to ask for.
       globalThis.Bun ? Bun.gc(true) : gc({ type: "minor" });
       return process.memoryUsage().heapUsed;
     }
     const before = heapAfter(1);
     const growth = heapAfter(1000) - before;
     console.log(growth < 3e6 || growth);`,
    { preload: true, flags },
  );
  assert.equal(stdout, "true\n", stderr);
});

test("a thrown object of any kind has its variables, and looks as it did", () => {
  const { stdout, stderr } = runSource(
    `import { localsStore } from "@x/debug/src/captures/locals_store.ts";
     import { inspect, isDeepStrictEqual } from "node:util";
     const traps = [];
     const spy = new Proxy({}, { get: (_, trap) => void traps.push(trap) });
     const makers = [
       () => new Error("no"), () => ({ code: 1 }), () => [1], () => Object.freeze({ code: 1 }),
       () => Object.preventExtensions({}), () => Object.create(null), () => new Proxy({}, spy),
     ];
     const look = (value) =>
       inspect(value, { showHidden: true, showProxy: true }) + Object.isFrozen(value);
     function fail(thrown) { throw thrown; }
     console.log(JSON.stringify(makers.map((make) => {
       const [thrown, twin] = [0, 1].map(make);
       const before = look(thrown);
       traps.length = 0;
       try { fail(thrown); } catch {}
       const known = [thrown, twin, Object.create(thrown)].map((one) => localsStore().trailOf(one));
       return [
         known[0].captures[0].values[0] === thrown && !known[1] && !known[2],
         traps.length === 0 && look(thrown) === before && isDeepStrictEqual(thrown, twin),
         globalThis.Bun?.deepMatch(thrown, twin) ?? true,
       ];
     })));`,
    { preload: true },
  );
  assert.equal(stdout, `${JSON.stringify(Array(7).fill([true, true, true]))}\n`, stderr);
});

test("a traced failure shows the variables of the traced callers too, and is never lost", () => {
  const [outer, caught] = recordsOf(`
    import { traced } from "@x/debug";
    @traced class Job {
      async step(n) { await null; throw new Error("no"); }
      async run(name) { const tries = 2; await this.step(tries); }
      async bear() { try { await this.step(9); } catch { await new Promise(() => {}); } }
    }
    await new Job().run("a").catch(() => {});
    new Job().bear();`).filter((record) => record.error).map(({ error }) => framesOf(error));
  assert.deepEqual(outer.slice(-2), ["run: name=a tries=2 this=Job()", "step: n=2 this=Job()"]);
  assert.equal(caught.at(-1), "step: n=9 this=Job()");
});

test("a held block keeps its own context when another call's record releases it", () => {
  const { context } = recordsOf(`
    import { traced, withContext } from "@x/debug";
    const inner = traced(() => { throw new Error("no"); });
    traced(() => {
      try { withContext({ id: 1 }, inner); } catch {}
      withContext({ id: 2 }, () => Debug.debugLog("other"));
    })();`).find((record) => record.error);
  assert.deepEqual(context, { id: 1 });
});

test("what a trace hides stays hidden in every block of its errors", () => {
  const records = recordsOf(`
    import { catchAndLog, traced } from "@x/debug";
    const [first, second] = ["99" + "11", "77" + "33"].map((text) => () => text);
    @traced({ redact: ["code"] }) class Door {
      @catchAndLog open(code) { throw new Error("stuck"); }
    }
    new Door().open(first());
    const login = traced(function login(pin) { throw new Error("denied"); }, { args: false });
    try { login(second()); } catch (error) { Debug.debugException(error); }`);
  const frames = records.filter(({ error }) => error).map(({ error }) => framesOf(error).at(-1));
  assert.deepEqual(frames.map((frame) => frame.split(" ")[1]), [
    "code=[REDACTED]",
    "pin=[REDACTED]",
    "pin=[REDACTED]",
  ]);
});
