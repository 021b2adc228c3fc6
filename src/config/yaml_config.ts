/** YAML as plain data that remembers its lines. */
import process from "node:process";
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, Lexer, parseDocument } from "yaml";
import type { ErrorCode, Node, YAMLMap } from "yaml";
import { keyPath } from "../loggers/dict_config/field.ts";
import { given } from "../records/options.ts";
import { lineAt, newMapping, type ParsedConfig, type Place, SourceError } from "./source.ts";

const MAX_VALUES = 100_000;
const MAX_TOKENS = 200_000;
const MAX_DEPTH = 64;
const PLAIN_TAG = /^tag:yaml\.org,2002:(?:str|int|float|bool|null|map|seq|merge)$/;
/** A line up to its value, where text pasted from a web page has no-break spaces. */
const LINE_START = /^[ \u00a0-]*(?:[\w.][\w.-]*:\u00a0+)?/gm;

const PLAINER_REASONS: Partial<Record<ErrorCode, string>> = {
  MULTIPLE_DOCS: "expected one document",
  MULTILINE_IMPLICIT_KEY: "expected a key, a colon and a space",
  RESOURCE_EXHAUSTION: "values are nested too deep",
};

/**
 * The parser reads LOG_TOKENS and LOG_STREAM, which needs a permission under Deno and makes it print
 * the file. It is synchronous, so nothing else sees the empty environment.
 */
function parseWithoutEnvironment(text: string): Document {
  const original = Object.getOwnPropertyDescriptor(process, "env")!;
  Object.defineProperty(process, "env", { value: {}, configurable: true });
  try {
    // As in Python, the last of two equal keys wins.
    return parseDocument(text, { uniqueKeys: false, prettyErrors: false, merge: false });
  } finally {
    Object.defineProperty(process, "env", original);
  }
}

/** A mebibyte of brackets would keep the parser busy for seconds, but not the lexer. */
function checkTokenCount(text: string): void {
  let count = 0;
  for (const token of new Lexer().lex(text)) {
    if (token[0] <= " " || token[0] === "#" || ++count <= MAX_TOKENS) continue;
    throw new SourceError(`it has more than ${MAX_TOKENS} keys, values and marks`);
  }
}

/** Builds the data itself, because the library's conversion keeps no positions. */
class Converter {
  /** For each mapping and list, the offset at which each of its keys was written. */
  readonly offsets: WeakMap<object, Map<string, number>> = new WeakMap();
  readonly #anchors = new Map<string, { value: unknown; size: number }>();
  readonly #text: string;
  #size = 0;

  constructor(text: string) {
    this.#text = text;
  }

  convert(node: unknown, depth: number): unknown {
    if (!isNode(node)) return null;
    if (depth > MAX_DEPTH) this.#fail(node, `values are nested more than ${MAX_DEPTH} deep`);
    if (isAlias(node)) {
      const anchor = this.#anchors.get(node.source) ??
        this.#fail(node, `the alias ${given(node.source)} has no complete anchor before it`);
      this.#count(node, anchor.size);
      return anchor.value;
    }
    if (node.tag && !PLAIN_TAG.test(node.tag)) {
      this.#fail(node, `the tag ${given(node.tag)} is not supported, as no code is ever run`);
    }
    const before = this.#size;
    this.#count(node, 1);
    const value = isMap(node)
      ? this.#mapping(node, depth + 1)
      : isSeq(node)
      ? this.#list(node.items, depth + 1)
      : node.value;
    if (node.anchor) this.#anchors.set(node.anchor, { value, size: this.#size - before });
    return value;
  }

  #list(items: unknown[], depth: number): unknown[] {
    const list = items.map((item) => this.convert(item, depth));
    this.offsets.set(list, new Map(items.map((item, index) => [String(index), offsetOf(item)])));
    return list;
  }

  #mapping(node: YAMLMap, depth: number): object {
    const [mapping, offsets] = [newMapping(), new Map<string, number>()];
    for (const pair of node.items) {
      const converted = this.convert(pair.key, depth);
      if (Object(converted) === converted) this.#fail(pair.key, "expected a key that is text");
      const key = isScalar(pair.key) ? pair.key.source ?? "" : String(converted);
      const value = this.convert(pair.value, depth);
      if (key !== "<<") {
        mapping[key] = value;
        offsets.set(key, offsetOf(pair.key));
        continue;
      }
      for (const base of Array.isArray(value) ? value : [value]) {
        const inherited = Array.isArray(base) ? undefined : this.offsets.get(base);
        for (const [name, offset] of inherited ?? this.#fail(pair.key, "<< takes only mappings")) {
          if (offsets.has(name)) continue;
          mapping[name] = base[name];
          offsets.set(name, offset);
        }
      }
    }
    this.offsets.set(mapping, offsets);
    return mapping;
  }

  #count(node: Node, values: number): void {
    this.#size += values;
    if (this.#size <= MAX_VALUES) return;
    this.#fail(node, `with its aliases expanded, the file has more than ${MAX_VALUES} values`);
  }

  #fail(node: unknown, reason: string): never {
    throw new SourceError(reason, { line: lineAt(this.#text, offsetOf(node)) });
  }
}

function offsetOf(node: unknown): number {
  return isNode(node) ? node.range?.[0] ?? 0 : 0;
}

/** Reads YAML. Throws a `SourceError` if it is malformed, or if its aliases explode. */
export function parseYaml(text: string): ParsedConfig {
  const spaced = text.replace(LINE_START, (start) => start.replaceAll("\u00a0", " "));
  checkTokenCount(spaced);
  const { contents, errors: [error] } = parseWithoutEnvironment(spaced);
  if (error) {
    const reason = PLAINER_REASONS[error.code] ?? error.message;
    throw new SourceError(reason.slice(0, 200), { line: lineAt(text, error.pos[0]) });
  }
  const converter = new Converter(text);
  const config = converter.convert(contents, 0);
  if (config === null) throw new SourceError("it is empty");
  function locate(path: readonly string[]): Place {
    let [value, offset] = [config, offsetOf(contents)];
    for (const key of path) {
      const found = converter.offsets.get(value as object)?.get(key);
      if (found === undefined) break;
      [value, offset] = [(value as Record<string, unknown>)[key], found];
    }
    return { line: lineAt(text, offset), key: keyPath(path) };
  }
  return { config, locate };
}
