import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { project, run } from "../support/programs.ts";

const SHOW = `
import { Debug } from "@x/debug";
import { VIEWS, variableLine } from "@x/debug/src/pdb/views.ts";
const show = (value) => console.log(variableLine("value", value));
`;

function output(source: string, preload = true, files: Record<string, string> = {}, end = "ts") {
  const folder = project({ [`main.${end}`]: SHOW + source, ...files });
  const { stdout, stderr, code } = run(join(folder, `main.${end}`), { preload });
  assert.equal(code, 0, stderr);
  return stdout.trimEnd().split("\n");
}

const BASKET = `
class Basket {
  #lines = [1]; #password = "opensesame"; static #made = 0;
  note = "says opensesame";
  get #total() { throw new Error("ran"); }
  #tidy() {}
  size() { return this.#lines.length; }
}
class Gift extends Basket { #lines = "own"; }
class Counter { #count = 2; next() { return ++this.#count; } }
`;

test("private fields are shown, masked by name, and a subclass's stay apart", () => {
  assert.deepEqual(
    output(`${BASKET}
    class Bag extends Map { #limit = 3; }
    show(new Basket()); show(new Gift()); show(new Bag([["a", 1]]));
    show(Object.create(Counter.prototype));
    console.log(VIEWS.line(new Counter()));
    Debug.setConfig({ PRIVATE_FIELDS: false });
    show(new Counter());`),
    [
      'Basket { note: "says [REDACTED]", #lines: [1], #password: [REDACTED] }',
      'Gift { note: "says [REDACTED]", #lines: [1], #password: [REDACTED], #lines: "own" }',
      "Bag { #limit: 3, a: 1 }",
      "Counter [#private fields]",
      "Counter { #count: 2 }",
      "Counter [#private fields]",
    ],
  );
});

test("a class that is a secret, or describes itself, shows none of its private fields", () => {
  assert.deepEqual(
    output(`
    class SecretBox { #value = "abc"; }
    class Inner extends SecretBox { #more = "def"; }
    class Pin { #digits = "1234"; toString() { return "****"; } }
    class Money { #cents = 5; [Debug.repr]() { return "5 cents"; } }
    class Shy { #deep = 1; open = 2; [Debug.repr]() { return this; } }
    for (const type of [SecretBox, Inner, Pin, Money, Shy]) show(new type());`),
    [
      ...["SecretBox", "Inner", "Pin"].map((name) => `${name} [#private fields]`),
      "5 cents",
      "Shy { open: 2 }",
    ],
  );
});

test("without the preload, only a class that has no private fields is empty", () => {
  const source = `${BASKET} class Bare {} show(new Counter()); show(new Bare());`;
  assert.deepEqual(output(source, false), ["Counter [#private fields]", "Bare {}"]);
});

test("fields that a compiler has lowered are read too", () => {
  const compilerOptions = { target: ts.ScriptTarget.ES2020, module: ts.ModuleKind.ESNext };
  const lowered = ts.transpileModule(`${BASKET} show(new Counter());`, { compilerOptions });
  assert.deepEqual(output(lowered.outputText, true, {}, "js"), ["Counter { #count: 2 }"]);
  assert.deepEqual(output(lowered.outputText, false, {}, "js"), ["Counter [#private fields]"]);
});

for (const experimentalDecorators of [false, true]) {
  test(`a decorated class shows its fields (experimental: ${experimentalDecorators})`, () => {
    const config = JSON.stringify({ compilerOptions: { experimentalDecorators } });
    const source = `
      function mark(..._: unknown[]): any {}
      @mark class Till { #sum = 4; @mark add() { return this.#sum; } }
      @mark class Safe { #kept = 1; }
      show(new Till()); show(new Safe());
      console.log(Till.name, /xd_|privateReaders/.test(String(Till) + Safe));`;
    assert.deepEqual(output(source, true, { "tsconfig.json": config }), [
      "Till { #sum: 4 }",
      "Safe { #kept: 1 }",
      "Till false",
    ]);
  });
}

test("a class with private fields keeps its text, name and keys", () => {
  const source = `${BASKET}
    const Nameless = class { #a = () => 1; static first = new this(); };
    function make() { return class Local { #b; constructor(b) { this.#b = b; } }; }
    for (const type of [Basket, Gift, Counter, Nameless, make(), make]) {
      console.log(type.name, String(type), Reflect.ownKeys(type), Reflect.ownKeys(new type()));
    }
    try { console.log(new Late().read()); } catch (error) { console.log(error.name); }
    export class Late { #c = 3; read() { return this.#c; } }`;
  assert.deepEqual(output(source, true), output(source, false));
});
