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
  hasInnerSites = false;
  /** It notes when it began, as an async function does. */
  notesStart = false;
  /** It notes when each statement that awaits began. */
  notesWaits = false;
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
}

/** The names that some statements declare in their own block, and whether each is a variable. */
export function lexicalNames(
  statements: readonly Node[],
): [Node, "variable" | "import" | "code"][] {
  return statements.map(withoutExport).flatMap((node): [Node, "variable" | "import" | "code"][] => {
    if (node.declare || node.importKind === "type") return [];
    if (node.type === "ImportDeclaration") {
      return node.specifiers.filter((specifier: Node) => specifier.importKind !== "type")
        .map((specifier: Node) => [specifier.local, "import"]);
    }
    if (node.type === "VariableDeclaration") {
      return node.kind === "var" ? [] : boundNames(node).map((name) => [name, "variable"]);
    }
    const declares = /^(?:Function|Class|TSEnum|TSModule|TSImportEquals)Declaration$/;
    return declares.test(node.type) && node.id?.type === "Identifier" ? [[node.id, "code"]] : [];
  });
}
