/** What goes into a block. */
import { callerVariables } from "../captures/captured_locals.ts";
import { localsStore } from "../captures/locals_store.ts";
import { originalFrame } from "../captures/original_frame.ts";
import { ambientFields, type Context, toContext } from "../records/context.ts";
import type { ExceptionReport } from "../records/report.ts";
import { pageBrowser, systemInfo } from "../runtime/system_info.ts";
import { innermostUserFrame } from "../stacks/frame_origin.ts";
import { isObject } from "../values/properties.ts";
import type { Snapshot } from "../values/snapshot.ts";
import type { Title } from "./error_title.ts";
import { fewFacts, fewGlobals, fewModules } from "./focus/crash_sections.ts";
import { type Role, withRepeatsOpened } from "./focus/group.ts";
import { preloadHint } from "./preload_hint.ts";
import { ReportBuilder } from "./report_builder.ts";
import type { BlockRequest } from "./request.ts";
import type { LiveParts } from "./saved/live_parts.ts";
import {
  type BlockFrame,
  globalVariables,
  moduleLines,
  reporterLocals,
  select,
  type Selection,
  variablesOf,
} from "./scopes.ts";

const IN_DOUBT = "the frames have no variables: this value was thrown more than once, and which " +
  "throw is meant is not known. Call debugException or exception in the catch itself.";

/** A block's data, the fields of its record, and what they were made from. */
export function buildReport(
  thrown: unknown,
  frames: BlockFrame[],
  request: BlockRequest,
  snapshot: Snapshot,
  title?: Title,
): [ExceptionReport, Context | undefined, LiveParts] {
  const { critical, site } = request;
  const options = request.options ?? {};
  const { inspectLocals = true, inspectLocalVars, inspectGlobalVars } = options;
  const { inspectGlobals = critical || inspectGlobalVars !== undefined } = options;
  const builder = new ReportBuilder(snapshot, inspectLocals);
  const passed = variablesOf(options.locals);
  const own = [...callerVariables(site) ?? [], ...passed]
    .filter(([, value]) => value !== thrown || !isObject(thrown));
  const locals = reporterLocals(frames, own, request.variables ?? [], inspectLocalVars);
  const report: ExceptionReport = builder.error(thrown, frames, title);
  const warnings: string[] = request.warning ? [request.warning] : [];
  if (inspectLocals && localsStore()?.trailOf(thrown)?.wasInDoubt) warnings.push(IN_DOUBT);
  const addSection = (key: "locals" | "globals", selection: Selection, role: Role): void => {
    report[key] = builder.values(selection.variables, role);
    if (selection.warning) warnings.push(selection.warning);
  };

  if (site) report.from = builder.place(originalFrame(site));
  if (inspectLocals && (locals.variables.length > 0 || locals.warning)) {
    // They are the innermost frame's own where that caught the error, or where no frame has any.
    const first = frames.find((frame) => (frame.inScope ?? frame.variables)?.length);
    const inner = !first || first.catching === true;
    const asked = new Set(passed.map(([name]) => name));
    const kind = inspectLocalVars ? "whole" : "locals";
    builder.live.locals = locals.variables;
    addSection("locals", locals, { kind, inner, depth: inner ? 0 : 1, asked });
  }
  if (inspectGlobals) {
    const file = (site ?? innermostUserFrame(frames))?.file;
    const globals = select(globalVariables(file), inspectGlobalVars);
    const isAsked = inspectGlobalVars !== undefined || options.inspectGlobals === true;
    if (builder.focused && !isAsked) {
      const shown = [...frames.flatMap((frame) => frame.variables ?? []), ...locals.variables];
      globals.variables = fewGlobals(globals.variables, inspectLocals ? shown : []);
    }
    const kind = inspectGlobalVars ? "whole" : "globals";
    addSection("globals", globals, { kind, inner: isAsked, depth: Number.MAX_SAFE_INTEGER });
  }
  if (critical) {
    if (!pageBrowser()) {
      report.modules = builder.focused ? fewModules(moduleLines(Infinity)) : moduleLines();
    }
    const facts = builder.focused ? fewFacts() : Object.entries(systemInfo());
    report.system = builder.values(facts, { kind: "whole" });
  }
  if (inspectLocals) report.hint = preloadHint();
  const given = request.fields ?? ambientFields() ?? [];
  const fields = builder.values(given, { kind: "whole" }, true);
  builder.finish();
  if (warnings.length > 0) report.warnings = warnings.map((text) => snapshot.text(text));
  const context = fields.length > 0 ? toContext(withRepeatsOpened(given, fields)) : undefined;
  return [report, context, builder.live];
}
