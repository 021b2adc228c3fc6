/** What goes into a block. */
import { callerVariables, type LiveFrame } from "../captures/captured_locals.ts";
import { originalFrame } from "../captures/original_frame.ts";
import { ambientFields, type Context, toContext } from "../records/context.ts";
import type { ExceptionReport } from "../records/report.ts";
import { systemInfo } from "../runtime/system_info.ts";
import { innermostUserFrame } from "../stacks/frame_origin.ts";
import { isObject } from "../values/properties.ts";
import type { Snapshot } from "../values/snapshot.ts";
import { preloadHint } from "./preload_hint.ts";
import { ReportBuilder } from "./report_builder.ts";
import type { BlockRequest } from "./request.ts";
import {
  globalVariables,
  moduleLines,
  reporterLocals,
  select,
  type Selection,
  variablesOf,
} from "./scopes.ts";

/** A block's data, and the fields of its record. */
export function buildReport(
  thrown: unknown,
  frames: LiveFrame[],
  request: BlockRequest,
  snapshot: Snapshot,
): [ExceptionReport, Context | undefined] {
  const { critical, site } = request;
  const options = request.options ?? {};
  const { inspectLocals = true, inspectLocalVars, inspectGlobalVars } = options;
  const { inspectGlobals = critical || inspectGlobalVars !== undefined } = options;
  const builder = new ReportBuilder(snapshot, inspectLocals);
  const own = [...callerVariables(site) ?? [], ...variablesOf(options.locals)]
    .filter(([, value]) => value !== thrown || !isObject(thrown));
  const locals = reporterLocals(frames, own, request.variables ?? [], inspectLocalVars);
  const report: ExceptionReport = builder.error(thrown, frames);
  const warnings: string[] = [];
  const addSection = (key: "locals" | "globals", selection: Selection): void => {
    report[key] = builder.values(selection.variables);
    if (selection.warning) warnings.push(selection.warning);
  };

  if (site) report.from = builder.place(originalFrame(site));
  if (inspectLocals && (locals.variables.length > 0 || locals.warning)) {
    addSection("locals", locals);
  }
  if (inspectGlobals) {
    const file = (site ?? innermostUserFrame(frames))?.file;
    addSection("globals", select(globalVariables(file), inspectGlobalVars));
  }
  if (critical) {
    report.modules = moduleLines();
    report.system = builder.values(Object.entries(systemInfo()));
  }
  if (inspectLocals) report.hint = preloadHint();
  const fields = builder.values(request.fields ?? ambientFields() ?? [], true);
  builder.finish();
  if (warnings.length > 0) report.warnings = warnings.map((text) => snapshot.text(text));
  return [report, fields.length > 0 ? toContext(fields) : undefined];
}
