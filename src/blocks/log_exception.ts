/** Exception blocks: what goes into one, and under which ID. */
import {
  callerVariables,
  crashFrames,
  type LiveFrame,
  liveFrames,
  type Variable,
} from "../captures/captured_locals.ts";
import { hashId, placeId } from "./error_id.ts";
import { innermostUserFrame } from "../stacks/frame_origin.ts";
import { originalFrame } from "../captures/original_frame.ts";
import type { ExceptionReport } from "../records/report.ts";
import { ReportBuilder } from "./report_builder.ts";
import { type StackFrame, stackOf } from "../stacks/stack.ts";
import { ambientFields, type Context, toContext } from "../records/context.ts";
import { safely } from "../records/failures.ts";
import { LEVELS } from "../records/levels.ts";
import { type LogRecord, newRecord } from "../records/record.ts";
import { systemInfo } from "../runtime/system_info.ts";
import { typeName } from "../values/members.ts";
import { isObject } from "../values/properties.ts";
import type { Snapshot } from "../values/snapshot.ts";
import { type Masks, snapshotFor } from "./extra_masks.ts";
import { noteError } from "./last_error.ts";
import { preloadHint } from "./preload_hint.ts";
import { type Occurrence, writeOrFold } from "./repeats.ts";
import {
  globalVariables,
  moduleLines,
  reporterLocals,
  select,
  type Selection,
  variablesOf,
} from "./scopes.ts";
import { config, emit } from "../core/state.ts";

/** What an exception block shows besides the traceback. */
export interface ExceptionOptions {
  /** More variables to show, as in `{ locals: { order, total } }`. The preload finds them itself. */
  locals?: object;
  /** With false, the block has no variables. Default true. */
  inspectLocals?: boolean;
  /** Shows only these variables of the reporting place. */
  inspectLocalVars?: readonly string[];
  /** Shows the globals and the module's top level. Default false; true in a critical block. */
  inspectGlobals?: boolean;
  /** Shows only these globals. */
  inspectGlobalVars?: readonly string[];
  /** Groups errors by this, not by their place. A text is hashed; a number is the ID itself. */
  fingerprint?: string | number;
}

/** Who reports an error, and how. */
export interface Reporter {
  /** The public function that the user called. */
  caller: string;
  critical: boolean;
  /** The reporting place. */
  site: StackFrame | undefined;
  /** Nothing caught the error. */
  uncaught?: boolean;
  /** Stands in for the error's own stack. */
  stack?: StackFrame[];
  /** The arguments of a failed call. They are shown unless a frame shows them. */
  variables?: readonly Variable[];
  options?: ExceptionOptions;
  /** The record's fields; by default, those of `withContext`. */
  fields?: readonly Variable[];
  /** More to mask than the setting asks for. */
  masks?: Masks;
  /** For a reporter that masks a message of its own with the secrets of the block. */
  snapshot?: Snapshot;
}

/** An error's ID. It comes from the stack alone, to be the same with and without the preload. */
export function errorId(thrown: unknown, stack: readonly StackFrame[], reporter: Reporter): number {
  const fingerprint = reporter.options?.fingerprint;
  if (typeof fingerprint === "number" && fingerprint === fingerprint >>> 0) return fingerprint;
  if (fingerprint !== undefined) return hashId(String(fingerprint));
  const place = innermostUserFrame(stack.map(originalFrame)) ??
    (reporter.site && originalFrame(reporter.site));
  return place ? placeId(place) : hashId(typeName(thrown));
}

function buildReport(
  thrown: unknown,
  frames: LiveFrame[],
  reporter: Reporter,
): [ExceptionReport, Context | undefined] {
  const { caller, critical, site } = reporter;
  const options = reporter.options ?? {};
  const { inspectLocals = true, inspectLocalVars, inspectGlobalVars } = options;
  const { inspectGlobals = critical || inspectGlobalVars !== undefined } = options;
  const snapshot = reporter.snapshot ?? snapshotFor(thrown, caller, reporter.masks);
  const builder = new ReportBuilder(snapshot, inspectLocals);
  const own = [...callerVariables(site) ?? [], ...variablesOf(options.locals)]
    .filter(([, value]) => value !== thrown || !isObject(thrown));
  const locals = reporterLocals(frames, own, reporter.variables ?? [], inspectLocalVars);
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
  const fields = builder.values(reporter.fields ?? ambientFields() ?? [], true);
  builder.finish();
  if (warnings.length > 0) report.warnings = warnings.map((text) => snapshot.text(text));
  return [report, fields.length > 0 ? toContext(fields) : undefined];
}

/** Where an error's records go, for a reporter that does not use the `Debug` log. */
export interface Destination extends Omit<Occurrence, "block"> {
  /** Adds to the record that has the block. */
  complete?(record: LogRecord): void;
}

const DEBUG_LOG: Destination = { key: "", write: emit };

/** Logs a block unless logging is off, and returns the error's ID either way. Never throws. */
export function logException(
  thrown: unknown,
  reporter: Reporter,
  destination: Destination = DEBUG_LOG,
): number {
  return safely(reporter.caller, () => {
    const stack = reporter.stack ?? stackOf(thrown);
    const id = errorId(thrown, stack, reporter);
    if (!config.ENABLED) return id;
    noteError(thrown);
    const kind = reporter.critical ? "C" : "E";
    function block(): LogRecord {
      const frames = (reporter.uncaught ? crashFrames : liveFrames)(thrown, stack);
      const [error, context] = buildReport(thrown, frames, reporter);
      const level = reporter.critical ? LEVELS.CRITICAL : LEVELS.ERROR;
      const record: LogRecord = {
        ...newRecord(level, error.type, error.message),
        class: kind,
        id,
        error,
        context,
      };
      destination.complete?.(record);
      return record;
    }
    if (!config.FOLD_REPEATS) destination.write(block());
    else writeOrFold({ ...destination, key: `${kind}${id} ${destination.key}`, block });
    return id;
  }) ?? 0;
}
