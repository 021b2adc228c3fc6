/** What a block says of its request. */
import type { IncomingMessage } from "node:http";
import type { Variable } from "../../captures/unit.ts";
import { attempt } from "../../runtime/platform.ts";

/** A request of either kind of server. */
export type AnyRequest = Request | IncomingMessage;

/** By field, the headers that can give it, and the part of each that is the ID. */
const IDS: Record<string, [header: string, part?: RegExp][]> = {
  requestId: [["x-request-id"], ["request-id"], ["x-correlation-id"], ["cf-ray"]],
  traceId: [
    ["traceparent", /^[\da-f]{2}-([\da-f]{32})-/],
    ["x-b3-traceid"],
    ["b3", /^([\da-f]{16,32})-/],
    ["x-amzn-trace-id", /Root=([^;]+)/],
    ["x-cloud-trace-context", /^([^/;]+)/],
    ["x-trace-id"],
  ],
};

function headerOf({ headers }: AnyRequest, name: string): string | undefined {
  const value = typeof headers.get === "function"
    ? headers.get(name)
    : (headers as Record<string, unknown>)[name];
  return typeof value === "string" ? value : undefined;
}

function idOf(request: AnyRequest, sources: [string, RegExp?][]): string | undefined {
  return sources.map(([name, part]) => {
    const value = headerOf(request, name);
    return part ? value?.match(part)?.[1] : value;
  }).find(Boolean);
}

/** With its query. A router may have cut `url` down to its own part. */
function pathOf(request: AnyRequest): string | undefined {
  const { originalUrl } = request as { originalUrl?: unknown };
  const url = typeof originalUrl === "string" ? originalUrl : request.url;
  return url?.replace(/^\w+:\/\/[^/]*/, "");
}

/** The method, path, status and IDs, less any that are unknown. They are masked as all fields are. */
export function requestFields(request: AnyRequest | undefined, status?: number): Variable[] {
  // Deno closes a request that was upgraded, and its getters then throw.
  const read = (part: (request: AnyRequest) => unknown): unknown =>
    request && attempt(() => part(request));
  const fields: Variable[] = [
    ["method", read(({ method }) => method)],
    ["path", read(pathOf)],
    ["status", status],
    ...Object.entries(IDS)
      .map(([name, sources]): Variable => [name, read((one) => idOf(one, sources))]),
  ];
  return fields.filter(([, value]) => value !== undefined);
}
