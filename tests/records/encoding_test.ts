// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { FileHandler, getLogger, RollingFileHandler } from "../../mod.ts";
import { limits, newSnapshot } from "../../src/core/state.ts";
import { literalContext, takeContext } from "../../src/records/context.ts";
import { fieldsOf } from "../../src/records/fields.ts";
import { FileSink } from "../../src/records/file_sink.ts";
import { addJson, contextJson, formatJson, toJson } from "../../src/records/json_format.ts";
import { levelName } from "../../src/records/levels.ts";
import { compileStrftime } from "../../src/records/pattern/strftime.ts";
import { PLAIN } from "../../src/records/presentation.ts";
import { newRecord } from "../../src/records/record.ts";
import { addRecordText, formatText } from "../../src/records/text_format.ts";
import { escapeText } from "../../src/values/escape.ts";
import { Utf8Buffer } from "../../src/values/utf8_buffer.ts";
import { valueText } from "../../src/values/value_text.ts";
import { tempDir } from "../support/programs.ts";

let seed = 1;
const below = (limit) => Math.floor((seed = seed * 48271 % 0x7fffffff) / 0x7fffffff * limit);
const pick = (list) => list[below(list.length)];
const some = (most, make) => Array.from({ length: below(most + 1) }, make);

const PIECES = [
  ...'aZ7 ~"\\|<(]\n\t\0\x7f\x85é\u2028\ufeff😀',
  ...[
    "\ud800",
    "WARNING: ",
    "<INFO>",
    '| {"',
    ") ->",
    "\\x41",
    "token=abc",
    "order",
    "x".repeat(61),
  ],
];
const NUMBERS = [0, -0, 9, 10, -1, 0.5, 1e9 - 1, 1e9, 2 ** 31, 2 ** 53, 1e21, NaN, -Infinity];
const text = () => below(300) ? some(3, () => pick(PIECES)).join("") : "é\n".repeat(below(20_000));
const primitive = () =>
  pick([text(), text(), pick(NUMBERS), below(10 ** below(10)), true, false, null]);
const fields = (key, value) => Object.fromEntries(some(4, () => [key(), value()]));

function record() {
  return {
    ...newRecord(pick([10, 10, 20, 25, 30, 50, 99]), text(), text()),
    time: 1.8e15 + below(3) * 1e6 + below(10 ** below(7)),
    id: below(2 ** below(33)),
    context: below(3) ? fields(text, () => below(9) ? primitive() : [primitive()]) : undefined,
    ...below(9) === 0 && { class: pick(["E", "C"]), bug: below(2 ** 32), repeats: 1 + below(9) },
    ...below(9) === 0 && { value: { name: text(), type: "string", text: text() } },
  };
}

test("a JSON line is what JSON.stringify makes of the record", () => {
  const iso = compileStrftime("%FT%T.%f%:z");
  const hex = (id) => id === undefined ? id : "0x" + (2 ** 32 + id).toString(16).slice(1);
  for (let round = 0; round < 1500; round++) {
    const one = record();
    const { name, message, context, repeats, value } = one;
    const pid = pick([process.pid, process.pid, 7, null]);
    const head = { v: 1, time: iso(one.time), class: one.class, id: hex(one.id) };
    const rest = { name, message, pid, bug: hex(one.bug), context, repeats, value };
    assert.equal(
      formatJson(one, pid),
      toJson({ ...head, level: levelName(one.level), ...rest }) + "\n",
    );
  }
});

test("each character is written as JSON.stringify writes it, or escaped for a terminal", () => {
  for (let code = 0; code <= 0xffff; code += code < 0x2100 ? 1 : 0x20) {
    const context = { text: String.fromCharCode(code) };
    assert.equal(contextJson(context), toJson(context));
  }
});

test("a text record's bytes and count of lines are those of the way that colours take", () => {
  const out = new Utf8Buffer();
  for (let round = 0; round < 1500; round++) {
    const one = record();
    const style = { timestamp: pick(["classic", "iso"]), palette: PLAIN, brief: false };
    const expected = formatText(one, { ...style, palette: { ...PLAIN } });
    out.clear();
    const lines = addRecordText(out, one, style);
    assert.deepEqual([out.text(), lines], [expected, expected.split("\n").length - 1]);
  }
});

test("a value's lines hold each name and text, escaped", () => {
  for (let round = 0; round < 500; round++) {
    const type = () => pick(["string", "number", "boolean", text()]);
    const children = some(5, () => ({ name: text(), type: type(), text: text() }));
    const lines = children.map((child) => {
      const [name, type, text] = Object.values(child).map((part) => escapeText(part, "      "));
      return `  ${name} (${type}) -> ${type === "string" ? `"${text}"` : text}\n`;
    });
    const end = lines.length > 0 ? "END of local: \ufeff\n" : "";
    const node = { name: "\ufeff", type: "Map", children };
    assert.equal(valueText(node, ""), `\ufeff (Map) ->\n${lines.join("")}`);
    assert.equal(valueText(node, "", "local"), `local: \ufeff (Map) ->\n${lines.join("")}${end}`);
  }
});

test("fields that are read straight from a literal are those that a snapshot gives", () => {
  const key = () =>
    pick([text(), "a", "b", "0", "password", "name", "value", "__proto__", Symbol()]);
  let straight = 0;
  for (let round = 0; round < 1500; round++) {
    const given = fields(key, () => below(9) ? primitive() : pick([undefined, 1n, {}, "API_KEY"]));
    if (below(9) === 0) {
      const accessor = { [pick(["get", "set"])]: () => assert.fail("an accessor ran") };
      Object.defineProperty(given, key(), { ...accessor, enumerable: below(2) === 0 });
    }
    const context = literalContext(given, limits());
    if (!context) continue;
    straight++;
    const expected = takeContext(newSnapshot("test"), fieldsOf([given]));
    assert.notEqual(context, given);
    assert.deepEqual(Reflect.ownKeys(context), Reflect.ownKeys(expected));
    assert.deepEqual(context, expected);
  }
  assert.ok(straight > 100);
  const trapped = new Proxy({ a: 1 }, new Proxy({}, { get: () => assert.fail("a trap ran") }));
  assert.equal(literalContext(trapped, limits()), undefined);
});

test("a file holds what its handler's format() gives, buffered or not", () => {
  const folder = tempDir();
  for (const Kind of [FileHandler, RollingFileHandler]) {
    for (const [index, format] of ["json", "text", "%(message)s"].entries()) {
      for (const buffered of [false, true]) {
        const path = join(folder, `${Kind.name}-${index}-${buffered}`);
        const handler = new Kind(path, { format: "%(name)s", buffered });
        handler.setFormat(format);
        const records = Array.from({ length: 60 }, record);
        for (const one of records) handler.emit(one);
        handler.close();
        const whole = records.map((one) => handler.format(one)).join("");
        const written = readFileSync(path, "utf8");
        assert.ok(
          written === whole || (whole.split("\n").length > 50_000 && whole.endsWith(written)),
        );
      }
    }
  }
});

test("a record that cannot be encoded leaves no part of itself in the batch", () => {
  const path = join(tempDir(), "log");
  const handler = new FileHandler(path, { format: "json", buffered: true });
  const good = newRecord(20, "app", "kept");
  handler.emit(good);
  assert.throws(() => handler.emit({ ...good, context: { big: 1n } }), TypeError);
  handler.emit(good);
  handler.close();
  assert.equal(readFileSync(path, "utf8"), formatJson(good).repeat(2));
});

test("a record that is logged while another is being written spoils neither", () => {
  const [outer, inner] = [newRecord(20, "app", "outer"), newRecord(20, "adapter", "inner")];
  const written = [];
  let calls = 0;
  const append = (bytes) => {
    if (calls++ === 0) sink.write(inner, addJson);
    written.push(new TextDecoder().decode(bytes));
  };
  const sink = new FileSink({ append }, "log", false);
  sink.write(outer, addJson);
  assert.deepEqual(written, [formatJson(inner), formatJson(outer)]);
});

test("a logger's record keeps its fields as they were at the call", () => {
  const seen = [];
  const log = getLogger("copied");
  log.addHandler({ emit: ({ context }) => seen.push(context) });
  const given = { count: 1 };
  log.warning("first", given);
  given.count++;
  assert.deepEqual(seen, [{ count: 1 }]);
});
