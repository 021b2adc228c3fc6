import assert from "node:assert/strict";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { test } from "node:test";
import { context, trace } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import { OTLPLogExporter } from "@opentelemetry/exporter-logs-otlp-http";
import { BatchLogRecordProcessor, LoggerProvider } from "@opentelemetry/sdk-logs";
import { BasicTracerProvider } from "@opentelemetry/sdk-trace-base";
import { Debug, getLogger, type Logger, withContext } from "../../mod.ts";
import { OtelHandler, type OtelHandlerOptions } from "../../src/otel/otel_handler.ts";
import { newRecord } from "../../src/records/record.ts";
import { logOf } from "../support/logs.ts";
import { runSource } from "../support/programs.ts";

// deno-lint-ignore no-explicit-any
type Json = any;

function decode(value: Json): Json {
  if (value.kvlistValue) return decodePairs(value.kvlistValue.values);
  if (value.arrayValue) return value.arrayValue.values.map(decode);
  return Object.values(value)[0] ?? null;
}

function decodePairs(pairs: Json[]) {
  return Object.fromEntries(pairs.map(({ key, value }) => [key, decode(value)]));
}

async function startReceiver() {
  const bodies: string[] = [];
  const server = createServer((request, response) => {
    let body = "";
    request.setEncoding("utf8").on("data", (chunk) => body += chunk).on("end", () => {
      bodies.push(body);
      response.writeHead(200, { connection: "close" }).end("{}");
    });
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1/logs`;
  return { url, bodies, stop: () => new Promise((resolve) => server.close(resolve)) };
}

/** What a receiver gets over OTLP/HTTP while `work` logs. */
async function received(
  work: (log: Logger, handler: OtelHandler) => unknown,
  options: OtelHandlerOptions = {},
) {
  const { url, bodies, stop } = await startReceiver();
  const exporter = new OTLPLogExporter({ url });
  const loggerProvider = new LoggerProvider({
    processors: [new BatchLogRecordProcessor({ exporter })],
  });
  const handler = new OtelHandler({ ...options, loggerProvider });
  const log = getLogger("otel.shop");
  log.setLevel(1);
  log.propagate = false;
  log.addHandler(handler);
  try {
    await work(log, handler);
  } finally {
    log.removeHandler(handler);
    await loggerProvider.shutdown().finally(stop);
  }
  const records: Json[] = bodies.flatMap((body) => JSON.parse(body).resourceLogs)
    .flatMap((resource) => resource.scopeLogs)
    .flatMap(({ scope, logRecords }) =>
      logRecords.map((record: Json) => ({
        ...record,
        scope: scope.name,
        body: decode(record.body),
        attributes: decodePairs(record.attributes),
      }))
    );
  return { records, wire: bodies.join("") };
}

/** A specifier that a program outside the checkout can import. */
const installed = (name: string) => JSON.stringify(import.meta.resolve(`@opentelemetry/${name}`));

test("a record arrives with its scope, time, body and fields", async () => {
  const before = Date.now();
  const fields = { n: 7, ratio: 0.5, ok: true, user: { roles: ["a"], constructor: "x" } };
  const { records: [record] } = await received((log) =>
    withContext({ request: "r1" }, () => log.info("paid", fields))
  );
  assert.deepEqual([record.scope, record.body, record.severityText], ["otel.shop", "paid", "INFO"]);
  assert.deepEqual(record.attributes, {
    ...fields,
    request: "r1",
    user: { roles: ["a"], "[constructor]": "x" },
  });
  const time = Number(record.timeUnixNano) / 1e6;
  assert.ok(time >= before - 2 && time <= Date.now() + 3);
});

test("levels map to severity numbers, and the handler's level holds", async () => {
  const levels = [1, 5, 10, 20, 25, 30, 40, 50, 99];
  const { records } = await received(
    (log) => levels.forEach((level) => log.log(level, "m")),
    { level: 5 },
  );
  assert.deepEqual(records.map((record) => record.severityNumber), [3, 5, 9, 11, 13, 17, 21, 24]);
});

test("a record carries the active trace and span across an await", async () => {
  context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
  const span = new BasicTracerProvider().getTracer("test").startSpan("checkout");
  const { records: [inside, outside] } = await received(async (log) => {
    await context.with(trace.setSpan(context.active(), span), async () => {
      await Promise.resolve();
      log.info("inside");
    });
    log.info("outside");
  }).finally(() => context.disable());
  const { traceId, spanId } = span.spanContext();
  assert.deepEqual([inside.traceId, inside.spanId, outside.traceId], [traceId, spanId, undefined]);
});

test("an exception arrives with its ID and stack, and with no secret", async () => {
  const password = "correct-horse-battery";
  const many = Object.fromEntries(Array.from({ length: 90 }, (_, index) => [`f${index}`, index]));
  let id = 0;
  const { records: [{ attributes, body }], wire } = await received((log) => {
    const error = new RangeError(`refused ${password}`, { cause: new TypeError("inner") });
    id = log.exception(error, "login failed", { password, "exception.type": "Forged", ...many });
  });
  assert.equal(body, "login failed");
  assert.equal(attributes["exception.type"], "RangeError");
  assert.equal(attributes["exception.message"], "refused [REDACTED]");
  assert.match(
    attributes["exception.stacktrace"],
    /^RangeError: refused \[REDACTED\]\n {4}at .*otel_handler_test\.ts:\d+:\d+\)[^]*\[cause\]: TypeError: inner/,
  );
  assert.equal(Number(attributes["xdbg.error.id"]), id);
  assert.match(attributes["xdbg.error.report"], /^Traceback/);
  assert.equal(attributes["code.file.path"], "tests/otel/otel_handler_test.ts");
  assert.ok(!wire.includes(password));
});

test("Debug's records arrive with their redacted variables and values", async () => {
  const { records, wire } = await received((_, handler) =>
    logOf(() => {
      Debug.addHandler(handler);
      Debug.debugException(new Error("no stock"), { locals: { count: 3, token: "tok-12345678" } });
      Debug.debugDict({ size: 2 });
    })
  );
  const failure = records.find((record) => record.body === "no stock");
  assert.deepEqual(failure.attributes["xdbg.error.variables"].at(-1).variables, {
    count: 3,
    token: "[REDACTED]",
  });
  const inspection = records.find((record) => record !== failure);
  assert.deepEqual(inspection.attributes["xdbg.value"], { size: 2 });
  assert.ok(!wire.includes("tok-12345678"));
});

test("a format shapes the body", async () => {
  const { records } = await received((log) => log.info("hi"), { format: "%(name)s: %(message)s" });
  assert.equal(records[0].body, "otel.shop: hi");
});

test("names made from data cannot create scopes without bound", () => {
  const scopes: string[] = [];
  let last: Json;
  const handler = new OtelHandler({
    loggerProvider: {
      getLogger(name) {
        scopes.push(name);
        return { emit: (record) => last = record };
      },
    },
  });
  for (let n = 0; n < 1500; n++) {
    handler.emit({ time: 0, level: 10, name: `job ${n}`, message: "m" } as Json);
  }
  assert.deepEqual([scopes.length, scopes.at(-1)], [1001, "@x/debug"]);
  assert.equal(last.attributes["xdbg.name"], "job 1499");
});

test("a bad option is refused at once", () => {
  assert.throws(() => new OtelHandler({ loggerProvider: {} as Json }), /LoggerProvider/);
  assert.throws(() => new OtelHandler({ logProvider: 1 } as Json), /Did you mean loggerProvider/);
});

test("a global provider that is registered later gets each frame's variables", () => {
  const { stdout, stderr } = runSource(
    `import { getLogger } from "@x/debug";
    import { OtelHandler } from "@x/debug/otel";
    import { logs } from ${installed("api-logs")};
    import * as sdk from ${installed("sdk-logs")};
    const log = getLogger("app");
    log.addHandler(new OtelHandler());
    log.error("too early");
    const exporter = new sdk.InMemoryLogRecordExporter();
    const processors = [new sdk.SimpleLogRecordProcessor({ exporter })];
    const provider = logs.setGlobalLoggerProvider(new sdk.LoggerProvider({ processors }));
    function charge(amount, apiKey) { throw new Error("declined"); }
    try { charge(5, "key-12345678"); } catch (error) { log.exception(error); }
    await provider.forceFlush();
    console.log(JSON.stringify(exporter.getFinishedLogRecords().map((r) => r.attributes)));`,
    { preload: true },
  );
  assert.equal(stderr, "");
  const records = JSON.parse(stdout);
  assert.equal(records.length, 1);
  assert.deepEqual(records[0]["xdbg.error.variables"][0], {
    file: "main.ts",
    line: 11,
    function: "charge",
    source: 'function charge(amount, apiKey) { throw new Error("declined"); }',
    mark: `${" ".repeat(44)}~~~~~^^^^^^^^^^^^`,
    variables: { amount: 5, apiKey: "[REDACTED]" },
  });
});

test("with the receiver down, the program and its other handlers carry on", async () => {
  const { url, stop } = await startReceiver();
  await stop();
  const { code, stdout } = runSource(
    `import { ConsoleHandler, getLogger } from "@x/debug";
    import { OtelHandler } from "@x/debug/otel";
    import { OTLPLogExporter } from ${installed("exporter-logs-otlp-http")};
    import * as sdk from ${installed("sdk-logs")};
    const exporter = new OTLPLogExporter({ url: "${url}", timeoutMillis: 200 });
    const send = exporter.export.bind(exporter);
    const refused = new Promise((resolve) => {
      exporter.export = (batch, done) => send(batch, (result) => (done(result), setTimeout(resolve)));
    });
    const processors = [new sdk.BatchLogRecordProcessor({ exporter })];
    const handler = new OtelHandler({ loggerProvider: new sdk.LoggerProvider({ processors }) });
    const log = getLogger("app");
    log.addHandler(handler);
    log.addHandler(new ConsoleHandler({ stream: "stdout", format: "%(message)s" }));
    log.error("first");
    handler.flush();
    await refused;
    log.error("second");
    handler.close();`,
  );
  assert.deepEqual([code, stdout], [0, "first\nsecond\n"]);
});

test("a block and its folded repeats carry one bug", async () => {
  const { records } = await received((log) => {
    for (let n = 0; n < 6; n++) log.error("failed", { error: new Error(`lane ${n} is shut`) });
  });
  const bugs = records.map(({ attributes }) => attributes["xdbg.error.bug"]);
  assert.match(bugs[0], /^0x[\da-f]{8}$/);
  assert.deepEqual(bugs, Array(6).fill(bugs[0]));
});

test("a focused block's facts arrive as data", async () => {
  const facts = {
    source: "row.price",
    mark: "~~~^^^^^^",
    statement: { line: 2, lines: ["sum +=", "  row.price"] },
    values: [{ expression: "row", value: "null" }],
    moreVariables: 2,
  };
  const place = { file: "a.ts", line: 3, function: "total" };
  const frames = [{ ...place, column: 1, ...facts }];
  const error = { type: "TypeError", message: "", frames, leftOut: "2 variables" };
  const { records: [{ attributes }] } = await received((_, handler) =>
    handler.emit({ ...newRecord(40, "shop", ""), class: "E", error })
  );
  assert.deepEqual(attributes["xdbg.error.variables"], [{ ...place, variables: {}, ...facts }]);
  assert.equal(attributes["xdbg.error.left_out"], "2 variables");
});
