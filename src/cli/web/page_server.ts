/** The port that the browser talks to. Whoever passes `refusal` can run code in the program. */
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { attempt } from "../../runtime/platform.ts";
import { reportHtml } from "../report/html.ts";
import { LOOPBACK } from "./channel.ts";
import type { LiveReport } from "./live_report.ts";
import type { ProgramLink } from "./program_link.ts";
import { isSecret } from "./secrets.ts";

const MAX_BODY = 100_000;
const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "frame-ancestors 'none'",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

function refusal({ headers, method, socket }: IncomingMessage, url: URL, token: string): string {
  const { host, origin, authorization = "" } = headers;
  // Any other name may be one that a site has pointed at this machine.
  if (![LOOPBACK, "localhost"].some((name) => host === `${name}:${socket.localPort}`)) {
    return "the Host is not the address that xdbg printed";
  }
  if (origin === undefined ? method !== "GET" : origin !== `http://${host}`) {
    return "the Origin is not the debugger's own page";
  }
  // Not a cookie, which the browser would send to the application's port too.
  const given = url.searchParams.get("token") ?? authorization.replace(/^Bearer /, "");
  return isSecret(given, token) ? "" : "open the whole address that xdbg printed, with its token";
}

function reply(response: ServerResponse, status: number, type: string, body: string): void {
  response.writeHead(status, { ...HEADERS, "content-type": `${type}; charset=utf-8` }).end(body);
}

function bodyOf(request: IncomingMessage): Promise<string | undefined> {
  let body = "";
  request.setEncoding("utf8").on("data", (chunk: string): void => {
    if (body.length <= MAX_BODY) body += chunk;
  });
  return new Promise((done, fail) =>
    request.on("error", fail).on("end", () => done(body.length > MAX_BODY ? undefined : body))
  );
}

/** Serves the page, its data as that changes, and the consoles. */
export function pageServer(token: string, report: LiveReport, program: ProgramLink): Server {
  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const say = (status: number, text: string): void =>
      reply(response, status, "text/plain", `${text}\n`);
    const json = (data: unknown): void =>
      reply(response, 200, "application/json", JSON.stringify(data));
    const url = attempt(() => new URL(request.url!, `http://${LOOPBACK}`));
    const reason = url ? refusal(request, url, token) : "the address is malformed";
    if (!url || reason) return say(403, `Refused: ${reason}.`);

    const route = `${request.method} ${url.pathname}`;
    if (route === "GET /") {
      return reply(response, 200, "text/html", reportHtml(report.data(), true));
    }
    if (route === "GET /data") {
      const version = Number(url.searchParams.get("after") ?? -1);
      return void response.on("close", report.after(version, () => json(report.data())));
    }
    if (route !== "POST /evaluate") return say(404, "Not found.");
    const body = await bodyOf(request);
    if (body === undefined) return say(413, `The limit is ${MAX_BODY} characters.`);
    const { key, source } = attempt(() => JSON.parse(body)) ?? {};
    if (typeof key !== "string" || typeof source !== "string") {
      return say(400, "Expected JSON with the strings key and source.");
    }
    json(await program.ask(key, source));
  }
  return createServer((request, response) =>
    serve(request, response).catch(() => response.destroy())
  );
}
