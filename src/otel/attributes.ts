/** A record's fields, place and error as OpenTelemetry attributes. */
import type { AnyValue, AnyValueMap } from "@opentelemetry/api-logs";
import { toContext } from "../records/context.ts";
import { exceptionText } from "../records/exception_text.ts";
import { formatId, PLAIN } from "../records/presentation.ts";
import type { LogRecord } from "../records/record.ts";
import type { ErrorReport, ExceptionReport, ReportFrame } from "../records/report.ts";
import { projectPath } from "../stacks/project_path.ts";
import type { ValueNode } from "../values/value_node.ts";
import { stackTrace } from "./stack_trace.ts";

/** The SDK drops a whole attribute for a key `constructor` anywhere in it, and loses `__proto__`. */
function safeKey(key: string): string {
  return key === "constructor" || key === "__proto__" ? `[${key}]` : key;
}

function anyValue(data: unknown): AnyValue {
  if (typeof data !== "object" || data === null) return data as AnyValue;
  if (Array.isArray(data)) return data.map(anyValue);
  return Object.fromEntries(Object.entries(data).map(([k, v]) => [safeKey(k), anyValue(v)]));
}

function scopeOf(frame: ReportFrame, variables: ValueNode[] | undefined): AnyValue[] {
  const { file, line, source, statement, mark, values, moreVariables } = frame;
  if (!variables?.length && !values?.length && !moreVariables) return [];
  return [anyValue({
    file,
    line,
    function: frame.function,
    variables: toContext(variables ?? []),
    ...mark && { source, mark },
    ...statement && { statement },
    ...values && { values },
    ...moreVariables && { moreVariables },
  })];
}

/** Innermost first, and then those of the errors that it holds. */
function frameVariables({ frames, related = [] }: ErrorReport): AnyValue[] {
  const own = frames.flatMap((frame) => "folded" in frame ? [] : scopeOf(frame, frame.variables));
  return [...own.reverse(), ...related.flatMap(({ error }) => error ? frameVariables(error) : [])];
}

function errorAttributes(error: ExceptionReport, id: number): AnyValueMap {
  const scopes = [...frameVariables(error), ...error.from ? scopeOf(error.from, error.locals) : []];
  return {
    "exception.type": error.type,
    "exception.message": error.message,
    "exception.stacktrace": stackTrace(error),
    "xdbg.error.id": formatId(id),
    "xdbg.error.report": exceptionText(error, { palette: PLAIN, brief: false }),
    ...error.leftOut && { "xdbg.error.left_out": error.leftOut },
    ...error.history && { "xdbg.error.history": anyValue(error.history) },
    ...scopes.length > 0 && { "xdbg.error.variables": scopes },
  };
}

/** The attributes of a record. Ours come first, so that the SDK's limit on their number spares them. */
export function attributesOf(record: LogRecord): AnyValueMap {
  const { id, bug, error, site, value, context, repeats } = record;
  const attributes = error ? errorAttributes(error, id) : {};
  if (bug !== undefined) attributes["xdbg.error.bug"] = formatId(bug);
  if (repeats) {
    attributes["xdbg.error.id"] = formatId(id);
    attributes["xdbg.error.repeats"] = repeats;
  }
  const place = error?.from ?? (site && { ...site, file: projectPath(site.file) });
  if (place) {
    attributes["code.file.path"] = place.file;
    attributes["code.line.number"] = place.line;
    attributes["code.function.name"] = place.function;
  }
  if (value) attributes["xdbg.value"] = anyValue(toContext([value])[value.name]);
  for (const [name, field] of Object.entries(context ?? {})) {
    const key = safeKey(name);
    if (!Object.hasOwn(attributes, key)) attributes[key] = anyValue(field);
  }
  return attributes;
}
