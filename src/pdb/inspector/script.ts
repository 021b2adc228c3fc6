/** One of the user's modules as the engine runs it, tied to what the user wrote. */
import { decodedMappings, type TraceMap } from "@jridgewell/trace-mapping";
import { boundNames, type Node, type Position, unwrap } from "../../locals/rewrite/syntax_tree.ts";
import { toPath } from "../../runtime/paths.ts";
import { readSourceFile } from "../../runtime/source_files.ts";
import { lineStartsOf } from "../../stacks/line_breaks.ts";
import type { Place } from "../target.ts";
import type { Location } from "./protocol.ts";
import { isAdded, isFunction, isTopLevel, pathTo } from "./syntax.ts";

/** A position in a script, and all that is known of it. */
export interface Spot extends Place {
  script: Script;
  location: Location;
  offset: number;
  /** The nodes around it, outermost first. */
  path: Node[];
  /** The function, or the program, that it belongs to. */
  fn: Node;
  /** Whether it is code that a transpiler or the preload added to a function of the user's. */
  added: boolean;
}

/** Whether a path is a dependency's. */
export function isDependency(file: string): boolean {
  return /\/node_modules\/|\/deno\/npm\//.test(file);
}

/** Whether a spot is at the closing brace of its function, or past the last line of its module. */
export function isAtEnd({ fn, offset }: Spot): boolean {
  if (fn.type === "Program") return offset >= (fn.body.at(-1)?.end ?? 0);
  return offset >= (fn.body.type === "BlockStatement" ? fn.end - 1 : fn.end);
}

/** A loaded module. */
export class Script {
  /** The original files that it was made from. */
  readonly files: string[];
  readonly source: string;
  readonly program: Node;
  readonly #lineStarts: number[];
  readonly #map: TraceMap | undefined;
  readonly #lastLines: (number | undefined)[];
  readonly #words: Set<string> | undefined;

  constructor(url: string, source: string, program: Node, map?: TraceMap) {
    this.source = source;
    this.program = program;
    this.#map = map;
    this.files = (map?.resolvedSources ?? [url]).map((source) => toPath(source));
    const texts = this.files.map((file, at) => map?.sourcesContent?.[at] ?? readSourceFile(file));
    this.#lastLines = texts.map((text) => text?.trimEnd().split("\n").length);
    this.#lineStarts = lineStartsOf(source);
    if (map && texts.every(Boolean)) {
      this.#words = new Set(texts.join(" ").split(/[^\p{ID_Continue}$]+/u));
    }
  }

  /** The offset of a location in `source`. */
  offsetOf({ lineNumber, columnNumber }: Location): number {
    return (this.#lineStarts[lineNumber] ?? this.source.length) + columnNumber;
  }

  /** The original line of a position, if it has one. */
  placeOf({ line, column }: Position): Place | undefined {
    if (!this.#map) return { file: this.files[0], line };
    const segments = decodedMappings(this.#map)[line - 1]?.filter((one) => one.length > 1) ?? [];
    // Bun starts a line by repeating the last place of the line before.
    const before = decodedMappings(this.#map)[line - 2]?.at(-1);
    const repeats = segments.length > 1 && segments[0][0] === 0 && segments[0][2] === before?.[2] &&
      segments[0][3] === before?.[3];
    if (repeats) segments.shift();
    const segment = segments.findLast(([start]) => start <= column) ?? segments[0];
    return segment && { file: this.files[segment[1]!], line: segment[2]! + 1 };
  }

  /** Where a node starts. The `return(` that the preload gives an arrow function has no place. */
  startOf(node: Node): Place | undefined {
    const wraps = this.source.startsWith("return(", node.start);
    return this.placeOf(((wraps && node.argument?.expression) || node).loc.start);
  }

  /** The name that the user gave to a variable, or `undefined` if a transpiler made it up. */
  writtenName({ name, loc }: Node): string | undefined {
    if (!this.#map || !this.#words) return name;
    const segment = decodedMappings(this.#map)[loc.start.line - 1]
      ?.find(([start]) => start === loc.start.column);
    const recorded = segment?.[4] === undefined ? undefined : this.#map.names[segment[4]];
    if (recorded && !name.startsWith("_")) return recorded;
    // Transpilers number a variable to keep it apart from another of the same name.
    return [name, name.replace(/\$?\d+$/, "")].find((one) => this.#words!.has(one));
  }

  #isHelper(statement: Node | undefined): boolean {
    if (!/^(?:Function|Variable)Declaration$/.test(statement?.type ?? "")) return false;
    // A class that refers to itself is compiled to one under another name.
    if (statement!.declarations?.[0].init?.type === "ClassExpression") return false;
    const names = boundNames(statement!.id ?? statement);
    return names.length > 0 && names.every((one) => this.#isMadeUp(one));
  }

  #isMadeUp(node: Node | undefined): boolean {
    return node?.type === "Identifier" && node.name.startsWith("_") && !this.writtenName(node);
  }

  /** Whether a statement only sets up decorators or private members. */
  #isSetUp({ type, expression }: Node): boolean {
    if (type !== "ExpressionStatement") return false;
    const first: Node = expression.expressions?.[0] ?? expression;
    return this.#isMadeUp(first.left) ||
      /^_+(?:decor|runInit|init|apply|privateAdd)/.test(first.callee?.name) &&
        this.#isMadeUp(first.callee);
  }

  /**
   * What is at a location, or `undefined` if it is in no function of the user's. `fnOffset` tells
   * whose it is, where the engine knows: a function starts and ends at positions of its parent too.
   */
  spotAt(location: Location, fnOffset?: number): Spot | undefined {
    const offset = this.offsetOf(location);
    const whole = pathTo(this.program, offset);
    const isInner = (node: Node): boolean =>
      isFunction(node) &&
      ((node.computed && offset <= node.key.end) ||
        (fnOffset === undefined ? node.start === offset : fnOffset < node.start || fnOffset === 0));
    const inner = whole.findIndex(isInner);
    const path = inner < 0 ? whole : whole.slice(0, inner);
    const fn = path.findLast(isFunction) ?? this.program;
    const wrapper = unwrap(this.program.body[0]?.expression ?? this.program);
    if (fn === this.program && wrapper !== fn && isTopLevel(wrapper)) return undefined;
    const inHelper = this.#isHelper(path[1]);
    const around = path.slice(0, path.indexOf(fn) + 1);
    if (fn !== this.program && (inHelper || isAdded(around, fn.start))) return undefined;
    const node = path.at(-1)!;
    const own = node.type === "ReturnStatement" && node.start === offset
      ? this.startOf(node)
      : this.placeOf({ line: location.lineNumber + 1, column: location.columnNumber });
    const place = own ?? (fn === this.program ? this.#end() : this.placeOf(fn.loc.start));
    if (!place || isDependency(place.file)) return undefined;
    // JSC pauses at the start of a module, whatever stands there.
    const declares = whole[inner]?.type === "FunctionDeclaration" ||
      node.declaration?.type === "FunctionDeclaration" || path[1]?.type === "ImportDeclaration";
    const added = !own || declares || inHelper || isAdded(path, offset) ||
      path.slice(around.length).some((one) => this.#isSetUp(one));
    return { ...place, script: this, location, offset, path, fn, added };
  }

  #end(): Place {
    return { file: this.files.at(-1)!, line: this.#lastLines.at(-1) ?? 1 };
  }

  /** A place, held within its file: what the preload appends has lines beyond the last. */
  clamp({ file, line }: Place): Place {
    const last = this.#lastLines[this.files.indexOf(file)] ?? line;
    return { file, line: Math.min(line, last) };
  }
}
