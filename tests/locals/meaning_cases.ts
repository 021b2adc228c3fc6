// Small programs whose output must not depend on the rewrite. `log` and `fails` are globals.

/** A program's text, or its files with the entry first. A bare text is an ES module. */
export type Program = string | Record<string, string>;

const cjs = (text: string) => ({ "main.cjs": text });
const ts = (text: string) => ({ "main.ts": text });
const repeat = (count: number, part: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => part(index)).join("");

export const JAVASCRIPT: Record<string, Program> = {
  "an arrow function whose body starts on the next line": `
    const make = (text) =>
      new RangeError(text);
    const count = () => { let n = 0; return [1].map(() =>
      n += 2); };
    log(make("far").message, count());`,
  "hoisting": `log(early(), v); var v = 1;
    function early() { log(inner(), w); var w = 2; return late; function inner() { return w; } function late() {} }`,
  "functions that share a name with a variable or parameter": `
    function a(f) { log(typeof f); function f() {} }
    function b() { log(typeof f); var f = 1; function f() {} log(f); }
    function c() { function f() { return 1; } function f() { return 2; } return f(); }
    a(1); b(); log(c());`,
  "temporal dead zones": `
    function f() { fails(() => a); fails(() => { a = 1; }); fails(() => typeof K); let a = 1; class K {} return a; }
    function g(n) { switch (n) { case 0: let z = 1; case 1: return z; } }
    function h() { const c = 1; try { c = 2; } catch (e) { log(e.name); } for (const x of [x]); }
    log(f(), g(0)); fails(() => g(1)); fails(h); fails(() => top); let top = 1;`,
  "messages that quote an assignment": `
    function f(a) { let i = 0; try { a[i++].foo(); } catch (e) { log(e.message); } try { a[i++].x.y; } catch (e) { log(e.message, i); } }
    f([{}]);`,
  "per-iteration bindings": `
    function f() { const all = [];
      for (let i = 0, first = () => i; i < 3; i++) all.push(() => i++, first);
      for (const k in { a: 1, b: 2 }) all.push(() => k);
      for (let [a, b] of [[1, 2], [3, 4]]) { all.push(() => a += b); continue; }
      return all.map((read) => [read(), read()]); }
    log(f()); const all = []; for (let i = 0; i < 2; i++) all.push(() => i); log(all.map((f) => f()));`,
  "directives": cjs(`function strict() { "use strict"
      return this }
    function sloppy() { return typeof this }
    function not() { ("use strict"); return typeof this }
    function only() { "use strict" }
    log(strict(), sloppy(), not(), only()); exports.a = 1`),
  "use strict without a semicolon": cjs(`"use strict"
    log((function () { return this })()); fails(() => { undeclared = 1 }); module.exports = 1`),
  "arguments": cjs(
    `function mapped(a, b) { a = 5; arguments[1] = 6; return [arguments[0], b, arguments.length]; }
    function unmapped(a = 0) { a = 5; return (() => arguments[0])(); }
    function own() { var arguments; return arguments.length; }
    function named() { function arguments() {} return typeof arguments; }
    log(mapped(1, 2), unmapped(1), own(1, 2), named(), mapped.length); exports.a = 1;`,
  ),
  "inferred function names": `
    function f(d = () => {}) { let a = () => {}, b = function () {}, c = class {}, e, g; e = () => {};
      log(g ??= () => 1, (e = function () {}).name); const { h = () => {} } = {};
      return [a, b, c, d, e, g, h, { k: () => 1 }.k].map((one) => one.name); }
    log(f()); export default () => 1; import self from "./main.js"; log(self.name);`,
  "names of nested declarations": `const inner = 1;
    function f() { function inner() {} async function later() {} function* many() {} class K {}
      return [inner.name, later.name, many.name, K.name]; } log(f(), inner);`,
  "names of nested declarations in sloppy code": cjs(`
    function f() { function inner() { return inner; } const was = inner; inner = 2;
      function Point() {} return [was.name, was(), new Point().constructor.name]; }
    function g() { function g() {} return g.name; } log(f(), g()); exports.a = 1;`),
  "labels": `function f() { a: b: for (let i = 0; i < 3; i++) { c: for (const j of [0, 1]) {
        if (j) continue a; if (i == 2) break b; log(i, j); continue c; } }
      d: { log(1); break d; } e: if (log) break e; g: try { break g; } finally { log(2); }
      h: switch (1) { case 1: for (;;) break h; } let n = 0; k: do { continue k; } while (++n < 2); log(n); }
    f(); top: for (;;) { for (;;) break top; } block: { log(3); break block; }`,
  "dangling else": `function f(a, b) { if (a) if (b) return 1; else return 2
      if (b) for (;;) if (a) break; else return 3
      else if (a) ; else while (a) ; return 4 }
    log(f(1, 1), f(1, 0), f(0, 1), f(0, 0))`,
  "missing semicolons": `function f() {
      let a = 1, b = 2
      a
      ++b
      a++
      log(a)
      const g = () => a
      ;[a, b] = [b, a]
      do a++
      while (a < 5) log(a)
      if (a) b--
      else b++
      b = a
      { log(b) }
      class K { x = () => a
        y = () => b
        static z }
      log(g(), new K().y())
      return
      a
    }
    log(f())
    let t = 1
    t++
    log(t)`,
  "minified code":
    `function f(a){let b=0,c;for(const d of[1,2])if(d>1)b+=d;else++b;do++b;while(b<5);switch(b){case++b:default:c=typeof--b}try{throw++b}catch(e){c+=e}finally{b++}try{}catch(e){}return++b+c}log(f());for(let i=0;i<2;)log(i++);{let z=1;z**=2;log(z++**2)}`,
  "the value of an assignment": `function f() { let a = 1, b = "5", c = 1n, d; const o = [0, 0, 0];
      o[a++] = a++; log(o, b++, c--, a = b = 7, d ??= 3, d &&= 0); log([a, b] = [b + 1, a]); log({ a } = { a: 2, z: 1 });
      return (a += (b += (a *= 2))) + a; } log(f());`,
  "conversions run once":
    `function f() { let a = { valueOf() { log("valueOf"); return 1; } }, b = a;
      a++; b += 1; const { x, ...rest } = { get x() { log("x"); }, get y() { log("y"); } }, z = 1;
      throw new Proxy({}, new Proxy({}, { get: (_, trap) => void log(trap) })); }
    try { f(); } catch { log("caught"); }`,
  "try and finally": `function a() { try { return 1; } finally { log("a"); } }
    function b() { try { throw 1; } finally { return 2; } }
    function c() { for (let i = 0; i < 2; i++) try { throw i; } catch (e) { var e = 5; continue; } finally { log(i, e); } }
    function d() { try { throw { m: 1 }; } catch ({ m, n = m }) { return [m, n]; } }
    log(a(), b(), c(), d());
    for (const value of [undefined, null, NaN, Symbol.iterator, Object.freeze({})]) {
      try { (() => { throw value; })(); } catch (e) { log(Object.is(e, value)); } }`,
  "nothing is added to an error":
    `const error = new Error("x"); const keys = Reflect.ownKeys(error).join();
    try { (() => { throw error; })(); } catch (e) { log(Reflect.ownKeys(e).join() === keys); }`,
  "super":
    `class A { constructor(x) { this.x = x; log(new.target.name); } m() { return 1; } static s() { return 2; } }
    class B extends A { y = this.x; constructor(x) { fails(() => this); const go = () => super(x); if (!x) throw new RangeError(); go(); }
      m = () => super.m() + 1; static s() { return super.s() + 1; } }
    class C extends A { constructor() { return { other: 1 }; } } class D extends A { constructor() { log(0); } }
    log(new B(1), new B(1).m(), B.s(), new C(), { __proto__: { m: () => 3 }, m() { return super.m(); } }.m());
    fails(() => new B(0)); fails(() => new D());`,
  "class fields": `function f() { let n = 0;
      class K { [n++] = n++; #p = () => this; static s = n++; static { var v = n++; let w = v; log(w, this.s); }
        static {} get p() { return this.#p() === this; } static has(o) { return #p in o; } }
      return [new K(), new K().p, K.has({}), n]; } log(f());`,
  "parameters have a scope of their own": `const x = "outer";
    function f(a, read = () => [a, x]) { var a = 2; let x = "inner"; return [a, x, read()]; } log(f(1));`,
  "direct eval": cjs(
    `function f(a) { let b = 1; eval("var c = a + b; b = 5"); return [b, c, eval("b; if (a) 7")]; }
    function g() { function h() {} eval("var h = 1"); return h; }
    function k() { let z; eval("var z"); } log(f(1), g()); fails(k); exports.a = 1;`,
  ),
  "functions in blocks of sloppy code": cjs(
    `function f() { log(typeof g); { function g() { return 1; } }
      if (g) function h() { return 2; } switch (1) { case 1: function s() {} } return [g(), h(), typeof s]; }
    function two() { function g() { return 1; } { function g() { return 2; } } return g(); }
    function kept() { let g = 1; { function g() {} } return typeof g; }
    log(f(), two(), kept(), typeof top); { function top() {} } log(typeof top); exports.a = 1;`,
  ),
  "a return at the top level": cjs(`log(this === exports); if (log) return; log("unreachable");`),
  "generators":
    `function* g() { let a = 0; try { while (true) a += yield a++; } catch (e) { yield e; } finally { yield* [a]; } }
    const i = g(); log(i.next(), i.next(2), i.throw(9), i.return(1), i.next()); fails(() => g().throw(new Error()));`,
  "the order of microtasks": `const order = [];
    const clock = (async () => { for (let i = 0; i < 30; i++) { order.push(i); await 0; } })();
    const bad = async () => { await 0; throw new Error(); }, passes = async () => bad();
    async function* many() { try { yield 1; yield bad(); } finally { order.push("closed"); } }
    async function waits() { try { await passes(); } finally { order.push("finally"); } }
    await Promise.all([clock, waits().catch(() => order.push("waits")), passes().catch(() => order.push("passes")),
      (async () => { try { for await (const x of many()) order.push("x"); } catch { order.push("many"); } })()]);
    log(order);`,
  "a patched promise sees no more calls": `const { then } = Promise.prototype; let calls = 0;
    async function bad() { throw new Error(); }
    Promise.prototype.then = function (...all) { calls++; return then.apply(this, all); };
    const result = bad(); Promise.prototype.then = then; await result.catch(() => {}); log(calls);`,
  "top-level await":
    `const a = await 1; for await (const b of [a]) log(b); try { await Promise.reject(2); } catch (e) { log(e); }
    export {};`,
  "top-level await at the end of a line": { "main.mjs": `await\nlog(1)\nlog(2)` },
  "functions sent elsewhere as text": `
    function sent(a) { let b = a; const add = () => b++; add(); try { null.x; } catch (e) { b++; } finally { b++; }
      if (a) return { exception: (...all) => all.length + b }.exception(1); throw new RangeError(); }
    const copy = (code) => (0, eval)("(" + code + ")");
    log(copy(sent)(1), copy((x) => x + 1)(1), new (copy(class { m() { return 3; } }))().m()); fails(() => copy(sent)(0));`,
  "callees that share a name with the library's":
    `const o = { exception() { return arguments.length; } };
    function f() { return [o.exception(), o.exception(1,), o.exception(...[1, 2]), o.interact?.(log("never"))]; }
    log(f(), o.exception(/* none */));`,
  "the message of a failed call": `const o = {};
    function f() { let a; const all = [() => o.missing(1), () => o.exception(1), () => a.b.c];
      return all.map((one) => { try { one(); } catch (e) { return e.message.split(/[.] | [(]/)[0]; } }); }
    log(f());`,
  "lines in stacks": `const line = (e) => e.stack.match(/main\\.js:\\d+/g).slice(0, 2);
    function f(a) { let b = a,
        c = b.x.y;
    }
    const g = () =>
      [f({})];
    try { g(); } catch (e) { log(line(e)); }`,
  "a stack overflow": `function f(n) { const m = n + 1; return f(m) + 1; } fails(() => f(0));`,
  "an import cycle": {
    "main.js":
      `import { b } from "./b.js"; export function a(n) { const m = n; if (m) throw new RangeError(late); return 1; }
      export let late = 1; late++; log(b());`,
    "b.js":
      `import { a, late } from "./main.js"; log(a(0)); fails(() => a(1)); export const b = () => late;`,
  },
  "a module's exports":
    `import * as self from "./main.js"; export const a = 1, { b } = { b: 2 }; export default class {}
    export * as all from "./main.js"; log(Object.keys(self), self.default.name);`,
  "a shebang": `#!/usr/bin/env node\nlog(1)`,
  "a comment at the end": `log(1) // the end`,
  "a byte order mark, CRLF and wide characters":
    `\uFEFFconst é = "😀"\r\nfunction f() {\r\n let 𠮷 = é\r\n return 𠮷 }\r\nlog(f())`,
  "shadowed globals": `const globalThis = 1, Symbol = 2; function f(undefined) { throw undefined; }
    try { f(3); } catch (e) { log(e, globalThis, Symbol); } export {};`,
  "a long else-if chain": `function f(n) { if (n < 0) return; ${
    repeat(800, (i) => `else if (n === ${i}) return ${i};\n`)
  } } log(f(799));`,
  "deep expressions": `function f(a) { return a${" + a".repeat(800)}; }
    log(f(1), (${"() => ".repeat(280)}1)${"()".repeat(280)}, ${"[".repeat(150)}${
    "]".repeat(150)
  }.length);`,
};

export const TYPESCRIPT: Record<string, Program> = {
  "using": ts(`const dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");
    const open = (name: string) => ({ [dispose]() { log(name); } });
    function f(bad: boolean) { using a = open("a"), b = open("b"); for (using c of [open("c")]) log("body");
      if (bad) throw new RangeError(); return log("return"); }
    async function g() { await using d = open("d"); log("g"); }
    f(false); fails(() => f(true)); await g(); using top = open("top"); log("end"); export {};`),
  "parameter properties": ts(
    `class A { z = 1; constructor(public a: number, private b = a + 1) { log(this.a, this.b, this.z); } }
    class B extends A { y = 2; constructor(readonly c: number) { super(c); log(this.c, this.y); } }
    class C extends A { constructor(public d: number) { const e = d * 2; log(e); super(e); log(this.d); } }
    class D extends A { constructor(public f: number) { super(f) } }
    class E extends A { constructor(public g: number) { super(late()); log(this.g); function late() { return 1; } } }
    log(new A(1), new B(2), new C(3), new D(4), new E(5));`,
  ),
  "enums": ts(`enum E { A, B = A + 2, C = "c".length } const enum K { X = 4 } enum E { D = 9 }
    function f() { const base = 1; enum L { P = base, Q } enum L { R = 7 } return [L, K.X]; } log(E, f());`),
  "namespaces": ts(
    `namespace N { export let a = 1; const b = 2; export function f() { a++; if (a > 2) throw new RangeError(); return a + b; }
      export namespace M.O { export const c = () => a; } } namespace Types { export type T = 1; }
    function g() { return 1; } namespace g { export const h = 2; } import M = N.M;
    log(N.f(), M.O.c(), g.h); fails(N.f);`,
  ),
  "statements in a namespace": ts(
    `namespace N { export let sum = 0; for (const a of [1, 2]) if (a) { sum += a; }
      try { (null as any).a; } catch (error) { log(sum); } finally { do sum++; while (sum < 5); } } log(N.sum);`,
  ),
  "overloads": ts(`export function f(a: string): string
    export function f(a: number): number
    export function f(a: unknown) { function g(): void; function g(b?: 1) { return a; } return g(); }
    class K { constructor(); constructor(a?: 1) {} m(): void; m(this: K, a?: 1) { return 2; } } log(f(1), new K().m());`),
  "standard decorators": ts(
    `const d = (name: string) => (_: unknown, context: any) => { log(name, context.kind); };
    @d("a") export class A { @d("m") m() { return 1; } @d("f") f = 1; @d("x") accessor x = 2; }
    export @d("b") class B extends A { @d("g") g = 3; constructor() { super(); log(this.g); } }
    function f() { @d("c") class C {} return C.name; } log(new B().x, f());`,
  ),
  "abstract and declare members": ts(
    `declare const absent: number; declare function nothing(): void;
    declare global { var other: 1; } abstract class A { abstract a: number; abstract m(): void; declare d: 1; [key: string]: unknown; o?(): void; }
    class B extends A { a = 1; m() { let x!: number, y: string; type T = 1; interface I {} x = 2; return x; } }
    log(new B(), new B().m(), typeof absent); export {};`,
  ),
  "assertions and generic arrows": ts(
    `const id = <T,>(x: T): T => x, pick = (a: boolean) => a ? (b: number): number => b : null;
    function f() { let a = <number> 1, b = { k: 1 } satisfies object; (a as any) = 2; a!++; (<any> a) += 1;
      const g = (() => 1) as Function, h = id<number>; return [a, b, g.name, h(1)]; }
    log(f(), pick(true)!(2), (async <T,>(x: T) => x as T).length);`,
  ),
  "imports that are only types": {
    "main.ts":
      `import { Shape, Kind } from "./types.ts"; import { type Other, one } from "./value.ts";
      function f(a: Shape) { const b = a as Shape satisfies Shape, c: typeof Kind | Other = one; class K implements Shape {} return [b, c]; } log(f(1));`,
    "types.ts": `log("loaded"); export interface Shape {} export const Kind = 1;`,
    "value.ts": `export type Other = 1; export const one = 1;`,
  },
  "TSX": {
    "main.tsx": `/** @jsxRuntime classic */ /** @jsx h */
      const h = (tag: any, props: any, ...children: unknown[]) => typeof tag === "string" ? [tag, props?.a, children] : tag(props);
      const Item = <T,>({ a }: { a: T }) => <i a={a}>text</i>;
      function f() { let n = 0; return <b a={n++}>{[1].map((x) => <Item a={x + n++} />)} it's {n}</b>; } log(f());`,
  },
};

/** These need `experimentalDecorators`, or a runtime that compiles TypeScript to CommonJS. */
export const LEGACY_TYPESCRIPT: Record<string, Program> = {
  "legacy decorators": ts(
    `const d = (name: string) => (...all: unknown[]) => { log(name, all.length); };
    class Base {} @d("class") export class A extends Base { @d("field") f = 1;
      constructor(@d("parameter") public p: number) { super(); log(this.p, this.f); }
      @d("method") m(@d("argument") a: number) { return a; } } log(new A(2).m(3));`,
  ),
  "export =": {
    "main.ts": `import f from "./f.cts"; log(f(1));`,
    "f.cts":
      `import path = require("node:path"); function f(a: number) { const b = path.sep; return a + b; } export = f;`,
  },
};
