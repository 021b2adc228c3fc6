/** The program's own `try` statements: an error is recorded before a handler can move the frame on. */
import type { Site } from "../../captures/code_map.ts";
import { keepingPoint, mirrors, passOn, record } from "./generated_code.ts";
import { forwards } from "./promise_callbacks.ts";
import { boundNames, type Node } from "./syntax_tree.ts";
import type { Walk } from "./walk.ts";

function catchClause(walk: Walk, { param, body }: Node, firstPoint: number): void {
  const { plan } = walk;
  const { frame } = plan.at;
  const guarded = frame.points.slice(firstPoint);
  plan.inScope(() => {
    for (const identifier of boundNames(param)) plan.declare(identifier, "block");
    if (param) walk.visit(param);
    const bindings = plan.initialise(param);
    const handler: [number, number] = [plan.map.points.length, 0];
    // A transpiler's `catch`, as for `using`, only passes the error on.
    const details: Partial<Site> = bindings[0]?.kind === "block" ? { handler } : {};
    if (details.handler && forwards(body, param.name)) details.forwards = 1;
    const site = param?.type === "Identifier" ? plan.addSite(guarded, details) : undefined;
    frame.hasInnerSites ||= site !== undefined;
    walk.visit(body);
    handler[1] = plan.map.points.length;
    // Outside the body's own block, whose declarations could hide the variables to record.
    plan.edit(body.start, body.end, () => [
      `{${site ? record(frame, param.name, site[0], site[1]()) : ""}${mirrors(bindings).join()};`,
      "}",
    ]);
  });
}

/** For a `catch` with no name for its error, or with a pattern that reads the error at once. */
function recordAhead({ plan }: Walk, block: Node, firstPoint: number): void {
  const { frame } = plan.at;
  const handler: [number, number] = [0, 0];
  const [site, values] = plan.addSite(frame.points.slice(firstPoint), { handler });
  frame.hasInnerSites = true;
  plan.edit(block.start, block.end, () => [
    "{try",
    `${passOn(plan.dialect, frame, site, values())}}`,
  ]);
}

/** Visits a `try` with its `catch` and its `finally`. */
export function tryStatement(walk: Walk, node: Node): void {
  const { plan } = walk;
  const { frame } = plan.at;
  const firstPoint = frame.points.length;
  walk.visit(node.block);
  if (node.handler && node.handler.param?.type !== "Identifier") {
    recordAhead(walk, node.block, firstPoint);
  }
  if (node.handler) catchClause(walk, node.handler, firstPoint);
  if (!node.finalizer) return;
  // The `finally` block moves the frame's point on, so an error is recorded before it runs.
  const [site, values] = plan.addSite(frame.points.slice(firstPoint));
  frame.hasInnerSites = true;
  plan.edit(node.start, (node.handler ?? node.block).end, () => {
    const handler = passOn(plan.dialect, frame, site, values());
    return node.handler ? [";try{", `}${handler}`] : ["", handler];
  });
  walk.visit(node.finalizer);
  plan.edit(node.finalizer.start, node.finalizer.end, keepingPoint);
}
