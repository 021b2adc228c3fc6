/** Adapts prompt code to an engine that is paused, and so can neither wait nor be interrupted. */
import MagicString from "magic-string";
import { eachChild, type Node, parseProgram } from "../../locals/rewrite/syntax_tree.ts";
import { promptCode } from "../prompt_code.ts";
import { PromptError } from "../target.ts";
import { AGENT } from "./agent_key.ts";
import { isFunction } from "./syntax.ts";

/** What was typed, as the body of a function that returns its value. */
export interface PausedCode {
  body: string;
  /** The names that it declares or assigns at its top. */
  declared: string[];
  /** Every name in it that could be a variable. */
  names: Set<string>;
  /** Whether it may change a variable. */
  assigns: boolean;
  usesThis: boolean;
}

/** Reads a line from the prompt. Throws a `PromptError` if it cannot run. */
export function pausedCode(typed: string): PausedCode {
  const { statements, expression, declared } = promptCode(typed);
  const source = `${statements}\nreturn ${expression};`;
  const code = new MagicString(source);
  const names = new Set<string>();
  const members = new Set<Node>();
  let assigns = false;
  let usesThis = false;
  const visit = (node: Node, nested: boolean): void => {
    if (node.type === "Identifier" && !members.has(node)) names.add(node.name);
    if (/MemberExpression$/.test(node.type) && !node.computed) members.add(node.property);
    usesThis ||= node.type === "ThisExpression";
    assigns ||= /^(?:Assignment|Update|ForIn|ForOf)/.test(node.type);
    eachChild(node, (child) => visit(child, nested || isFunction(node)));
    if (!nested && node.await === true) {
      throw new PromptError("for await cannot run while the program is stopped");
    }
    if (!nested && node.type === "AwaitExpression") {
      const made = /Call|New|Import/.test(node.argument.type);
      code.update(node.start, node.start + "await".length, `${AGENT}.prompt.awaited(`);
      code.appendLeft(node.end, `,${made})`);
    }
    if (/^(?:For|While|DoWhile)/.test(node.type)) {
      code.prependRight(node.body.start, `{${AGENT}.prompt.tick();`).appendLeft(node.body.end, "}");
    }
  };
  visit(parseProgram(source, "js"), false);
  return { body: code.toString(), declared, names, assigns, usesThis };
}
