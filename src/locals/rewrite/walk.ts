import type { Plan } from "./plan.ts";
import type { Node } from "./syntax_tree.ts";

/** One pass over a module's tree. The rules for each kind of node call back into it. */
export interface Walk {
  readonly plan: Plan;
  visit(node: Node): void;
  /** Visits an expression that gives `name` to an anonymous function or class. */
  visitNamed(node: Node, name: string): void;
  visitStatements(statements: readonly Node[]): void;
  /** Notes that the present point awaits. */
  noteAwait(): void;
}

/** What to do with a node, by its type. A node without a rule only has its children visited. */
export type Rules = Record<string, ((walk: Walk, node: Node) => void) | undefined>;
