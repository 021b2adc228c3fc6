/** The scopes of a module, and the frames that own their variables. */
import type { Point } from "../../captures/code_map.ts";
import { boundNames, type Node, withoutExport } from "./syntax_tree.ts";

/**
 * `direct` is in sight of its function's `catch`, as a parameter or a `var`. `block` is not, so a
 * shadow variable mirrors it. `code` is a function, a class or a transpiler's own, and is not shown.
 */
export type BindingKind = "direct" | "block" | "top" | "import" | "code";

/** A declared name. */
export interface Binding {
  /** Its index in the module's map. */
  id: number;
  /** Its name in the code, which a transpiler may have changed. */
  name: string;
  kind: BindingKind;
  frame: Frame;
  /** Code in another frame assigns it, so its shadow is a function that reads it. */
  lazy: boolean;
  /** It is a function that is only ever called by its name, and so gets no `this`. */
  onlyCalled: boolean;
}

/** Code that one `try` wraps: a function's body, or one statement of the top level. */
export class Frame {
  /** Its function's index in the module's map. */
  readonly fn: number;
  /** Its parameters and variables, in order of declaration. */
  readonly bindings: Binding[] = [];
  readonly points: Point[] = [];
  /** The index of its first point in the module's map; -1 if it has none. */
  firstPoint = -1;
  /** False where code must stay as it is, or cannot be wrapped. */
  wrapped: boolean;
  /** `unsure` where reading `this` can throw, before `super()`. */
  self: "none" | "plain" | "unsure" = "none";
  /** For an arrow function, what `self` becomes if it uses `this`. */
  inheritedSelf: "none" | "plain" | "unsure" = "none";
  /** For a declared function, its name. */
  declaredAs: Binding | undefined;
  hasInnerSites = false;
  /** The site of its short call, which is looked up by the point; inverted if a reader comes last. */
  shortSite = 0;
  /** It notes when it began, as an async function does. */
  notesStart = false;
  /** It notes when each statement that awaits began. */
  notesWaits = false;
  /** Such a statement may run after its first. */
  waitsLater = false;
  makesErrors = false;
  disposesAsync = false;
  /** The name of its first parameter, unless that is a pattern. */
  firstParameter: string | undefined;
  hasLoop = false;
  needsTemporary = false;
  usesEval = false;
  /** The tag of its module, if that is being built into a bundle. */
  builtTag = "";

  constructor(fn: number, wrapped: boolean) {
    this.fn = fn;
    this.wrapped = wrapped;
  }

  /** Whether it hands `this` over, to read which slows a small function on Bun. */
  get showsSelf(): boolean {
    return this.self !== "none" && !this.declaredAs?.onlyCalled;
  }
}

/** One level of names. */
export class Scope {
  readonly parent: Scope | undefined;
  readonly bindings: Map<string, Binding> = new Map();

  constructor(parent?: Scope) {
    this.parent = parent;
  }

  /** What a name means here; `undefined` for a global. */
  lookup(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.lookup(name);
  }

  /** The declared names that a pattern, a declaration or an assignment's left side binds. */
  boundBy(pattern: Node | null): Binding[] {
    return boundNames(pattern).map(({ name }) => this.lookup(name)).filter((one) => !!one);
  }
}

const DECLARES_CODE = /^(?:Function|Class|TSEnum|TSModule|TSImportEquals)Declaration$/;

/** A name that a block declares, and as what. */
type LexicalName = [identifier: Node, kind: "variable" | "import" | "code"];

/** The names that some statements declare in their own block. */
export function lexicalNames(statements: readonly Node[]): LexicalName[] {
  const names: LexicalName[] = [];
  for (const statement of statements) {
    const node = withoutExport(statement);
    if (node.declare || node.importKind === "type") continue;
    if (node.type === "ImportDeclaration") {
      for (const { local, importKind } of node.specifiers) {
        if (importKind !== "type") names.push([local, "import"]);
      }
    } else if (node.type === "VariableDeclaration" && node.kind !== "var") {
      for (const name of boundNames(node)) names.push([name, "variable"]);
    } else if (node.id?.type === "Identifier" && DECLARES_CODE.test(node.type)) {
      names.push([node.id, "code"]);
    }
  }
  return names;
}
