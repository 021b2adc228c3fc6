import type {
  CodeMap,
  Link,
  MapPart,
  MappedFunction,
  Point,
  Site,
} from "../../captures/code_map.ts";
import type { RuntimeName } from "../../runtime/platform.ts";
import { type Dialect, dialectOf, type HandOver, handOver } from "./generated_code.ts";
import type { OriginalSource } from "./original_source.ts";
import type { RunnerPath } from "./runner_names.ts";
import { type Binding, type BindingKind, Frame, lexicalNames, Scope } from "./scopes.ts";
import { boundNames, hoisted, type Node, type Position } from "./syntax_tree.ts";

/** The rewrite adds levels of nesting, which must not exhaust the stack of the runtime's parser. */
const MAX_DEPTH = 300;

/** Text to put around a range of the source. It is made late, when all about a frame is known. */
export interface Edit {
  start: number;
  end: number;
  text(): readonly [before: string, after: string];
  /** The frame whose other edits depend on this one. */
  frame?: Frame;
  /** Its last brace closes a function. */
  endsFunction?: boolean;
}

/** How a module is built in. */
export interface Built {
  /** Its path from the project's root. */
  file: string;
  /** Its text as it was written, if that is to be built in. */
  text?: string;
  /** Whether declarations must keep their shape, as for React's fast refresh. */
  keepsDeclarations?: boolean;
}

/** The module that a plan is for. */
export interface Subject {
  text: string;
  source: OriginalSource;
  typescript: boolean;
  host: RuntimeName;
  tag: string;
  built?: Built;
}

/** Where in the module a walk is. */
export interface Cursor {
  frame: Frame;
  scope: Scope;
  /** The newest link of the variables in scope. */
  link: number;
  /** The index of the point that is being read. */
  point: number;
  /** The frame, if any, in which this is part of a callee or of the object before a dot. */
  quoted?: Frame;
  /** The point of the nearest `if` of this frame that leads here. */
  guard?: Point;
  /** For each enclosing loop, its labels and the point that `continue` leads to. */
  loops: readonly { labels: readonly string[]; point: number }[];
}

/** What a walk over one module has learnt: its map, and the edits to make, innermost first. */
export class Plan {
  readonly text: string;
  readonly source: OriginalSource;
  readonly typescript: boolean;
  readonly host: RuntimeName;
  readonly dialect: Dialect;
  readonly built: Built | undefined;
  /** For a built module, what makes the part of each top-level statement, once all is known. */
  readonly parts: (() => MapPart)[] = [];
  /** Whether the module has an `export`. */
  exports = false;
  /** The imports of whole modules. To read one as a value would keep all its exports in a bundle. */
  readonly namespaces: Set<string> = new Set();
  readonly #builtTag: string;
  assertNames: ReadonlySet<string> = new Set();
  runnerNames: ReadonlyMap<string, RunnerPath> = new Map();
  /** The expressions that are whole statements of a block or of the top level. */
  readonly standalone: Set<Node> = new Set();
  /** The arguments of calls to a test runner. */
  readonly testArguments: Set<Node> = new Set();
  /** Whether a call to a test runner has been seen. */
  hasTests = false;
  /** The module's classes that extend an error. */
  readonly errorClasses: Set<string> = new Set();
  /** The functions that are given to a promise, and which of them handle its rejection. */
  readonly handlers: Map<Node, MappedFunction["handles"]> = new Map();
  /** The operands of `throw` statements. */
  readonly thrown: Set<Node> = new Set();
  /** The ranges of offsets at which nothing may be added. */
  readonly kept: [start: number, end: number][] = [];
  readonly map: CodeMap;
  /** The frame of each of the map's points. */
  readonly pointFrames: Frame[] = [];
  readonly edits: Edit[] = [];
  /** Where each function ends that takes no name from its place. */
  readonly anonymousEnds: number[] = [];
  readonly bindings: Binding[] = [];
  /** Those of the top level that the module's reader must know. */
  readonly topLevel: Set<Binding> = new Set();
  at: Cursor = { frame: new Frame(0, false), scope: new Scope(), link: -1, point: -1, loops: [] };
  #depth = 0;

  constructor({ text, source, typescript, host, tag, built }: Subject) {
    this.built = built;
    this.#builtTag = built ? tag : "";
    this.text = text;
    this.host = host;
    this.dialect = dialectOf(host, built ? "" : tag);
    this.source = source;
    this.typescript = typescript;
    const functions = [{ name: "", file: 0, line: 0, lastLine: 2 ** 30 }];
    const { files } = source;
    this.map = { files, names: [], topLevel: [], links: [], functions, points: [], sites: [] };
  }

  /** Runs `work` with a changed cursor, then puts the old one back. */
  within(changes: Partial<Cursor>, work: () => void): void {
    const before = this.at;
    if (++this.#depth > MAX_DEPTH) throw new RangeError("its code is nested too deeply");
    this.at = { ...before, ...changes };
    this.at.frame.builtTag = this.#builtTag;
    work();
    this.#depth--;
    this.at = before;
  }

  /** Runs `work` in a new scope. */
  inScope(work: () => void): void {
    this.within({ scope: new Scope(this.at.scope) }, work);
  }

  /** Plans an edit that is made only if the present frame gets wrapped. */
  edit(start: number, end: number, text: Edit["text"], endsFunction?: boolean): void {
    const { frame } = this.at;
    const ifWrapped: Edit["text"] = () => frame.wrapped ? text() : ["", ""];
    this.edits.push({ start, end, text: ifWrapped, frame, endsFunction });
  }

  /** Forbids additions from `start` up to `end`, at the price of the variables that need one. */
  keep(start: number, end: number): void {
    this.kept.push([start, end]);
  }

  /** Adds a name to the present scope, unless it has it. */
  declare(identifier: Node, wanted: BindingKind): Binding {
    const { scope, frame } = this.at;
    const known = scope.bindings.get(identifier.name);
    if (known) return known;
    const written = wanted === "code" ? undefined : this.source.name(identifier);
    const kind = written === undefined ? "code" : wanted;
    const id = this.bindings.length;
    const binding = { id, name: identifier.name, kind, frame, lazy: false, onlyCalled: false };
    this.bindings.push(binding);
    this.map.names.push(written ?? identifier.name);
    scope.bindings.set(binding.name, binding);
    if (kind === "direct" || kind === "block") frame.bindings.push(binding);
    if (kind === "top") {
      if (!this.built) this.topLevel.add(binding);
      this.map.topLevel.push(binding.id);
    }
    return binding;
  }

  /** Declares what some statements declare in their own block; none of it is initialised yet. */
  declareBlock(statements: readonly Node[], variables: BindingKind = "block"): void {
    for (const [identifier, kind] of lexicalNames(statements)) {
      const outer = this.at.scope.parent?.lookup(this.source.name(identifier) ?? identifier.name);
      if (outer && outer.kind !== "code") this.link(outer, "hide");
      this.declare(identifier, kind === "variable" ? variables : kind);
    }
  }

  /** Takes the functions of a body or of the top level for only called, until they are seen not to be. */
  watchFunctions(statements: readonly Node[]): void {
    for (const { type, id } of statements) {
      if (type === "FunctionDeclaration") this.at.scope.bindings.get(id.name)!.onlyCalled = true;
    }
  }

  /** Notes that the value of a name goes somewhere. */
  escape(name: string): void {
    const binding = this.at.scope.lookup(name);
    if (binding) binding.onlyCalled = false;
  }

  /** Declares the `var`s of a function's body or of the top level. */
  declareVars(statements: readonly Node[], kind: BindingKind): void {
    for (const node of hoisted(statements)) {
      if (node.declare || node.kind !== "var") continue;
      for (const name of boundNames(node)) {
        if (!this.at.scope.bindings.has(name.name)) this.link(this.declare(name, kind), "hoisted");
      }
    }
  }

  /** Brings what a pattern binds into scope from here on, and returns its bindings. */
  initialise(pattern: Node | null): Binding[] {
    const bindings = this.at.scope.boundBy(pattern);
    for (const binding of bindings) this.link(binding);
    return bindings;
  }

  /** Extends the chain of what is in scope. */
  link(binding: Binding, kind?: Link[2]): void {
    if (binding.kind === "code") return;
    const { link } = this.at;
    this.at.link = this.map.links.push(kind ? [binding.id, link, kind] : [binding.id, link]) - 1;
  }

  /** Moves on to a new point. False, staying at the old one, in a transpiler's code or a namespace's. */
  startPoint(from: Position, to: Position): boolean {
    const { frame, link } = this.at;
    const place = this.source.place(from);
    if (!place || frame.fn < 0) return false;
    const { file, line, column } = place;
    const point: Point = { fn: frame.fn, line, column, lastLine: this.lastLine(line, to), link };
    frame.points.push(point);
    this.pointFrames.push(frame);
    this.at.point = this.map.points.push(point) - 1;
    if (frame.firstPoint < 0) frame.firstPoint = this.at.point;
    const fn = this.map.functions[frame.fn];
    if (file !== fn.file) point.file = file;
    else {
      fn.lastLine = Math.max(fn.lastLine, point.lastLine);
      // A minifier folds earlier statements into a `return`, which keeps its own line.
      const first = frame.fn > 0 ? this.source.firstLine?.(from, to, fn) ?? line : line;
      if (first < line) Object.assign(point, { line: first, column: 0 });
    }
    return true;
  }

  /** The source's line for the end of a node that starts on `line`. */
  lastLine(line: number, end: Position): number {
    const last = this.source.place({ line: end.line, column: Math.max(0, end.column - 1) });
    return Math.max(line, last?.line ?? line);
  }

  /** Notes where a word that minifiers keep stands: `new`, or any in a statement of several lines. */
  spot(word: string, position: Position): void {
    const point = this.built && this.map.points[this.at.point];
    const place = point && (point.lastLine > point.line || word === "new") &&
      this.source.place(position);
    if (place) (point.spots ??= []).push([word, place.line, place.column]);
  }

  /** Notes that the present point reads a name, to call it or for anything else. */
  use(name: string, calls: boolean = false): void {
    const { scope, frame } = this.at;
    const binding = scope.lookup(name);
    if (binding && !calls) binding.onlyCalled = false;
    const point = this.map.points[this.at.point];
    if (!binding || !point || binding.kind === "code") return;
    const isTop = binding.kind === "top" || binding.kind === "import";
    if (binding.frame === frame && !isTop) return;
    if (this.built && isTop && this.namespaces.has(name)) return;
    // In a bundle, the module's reader may name only what is kept in any case.
    const isKept = !this.built || (frame.fn === 0 && frame.wrapped) ||
      (!this.exports && binding.kind === "top");
    if (isTop && isKept) this.topLevel.add(binding);
    if (!point.outers?.includes(binding.id)) (point.outers ??= []).push(binding.id);
  }

  /**
   * Adds a site, in the present scope, for some of the frame's points. Returns its index, and a
   * function for the code that hands the values over.
   */
  addSite(points: readonly Point[], details: Partial<Site> = {}): [number, () => HandOver] {
    const { frame, scope } = this.at;
    const inSight = (binding: Binding): boolean => scope.lookup(binding.name) === binding;
    const own = frame.bindings.filter((binding) => binding.kind === "block" || inSight(binding));
    const named = new Set<Binding>();
    for (const point of points) point.outers?.forEach((id) => named.add(this.bindings[id]));
    const outers = [...named]
      .filter((binding) => !this.topLevel.has(binding) && inSight(binding));
    const site: Site = { slots: [], ...details };
    return [this.map.sites.push(site) - 1, (): HandOver => {
      site.slots = own.map((binding) => binding.id);
      if (frame.showsSelf) site.slots.push(-1);
      const lazy = own.filter(({ kind, lazy }) => lazy && kind === "block");
      if (lazy.length > 0) site.lazy = lazy.map((binding) => own.indexOf(binding));
      return handOver(frame, own, outers);
    }];
  }
}
