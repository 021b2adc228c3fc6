/**
 * `xdbg run --web`. The page is served from xdbg's process, so the program gains no server. Only a
 * private preload, written for this run, makes the program take part.
 */
import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import type { AddressInfo, Server } from "node:net";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { within } from "../../pdb/time_limit.ts";
import { deno } from "../../runtime/platform.ts";
import { CommandError } from "../command.ts";
import { moduleUrl, type Runtime } from "../runtime_command.ts";
import { type Invitation, LOOPBACK, TICKET_VARIABLE } from "./channel.ts";
import { LiveReport } from "./live_report.ts";
import { pageServer } from "./page_server.ts";
import { ProgramLink } from "./program_link.ts";
import { newSecret } from "./secrets.ts";

const LAST_WORDS_MS = 500;

/** A debugger that waits for its program. */
export interface WebDebugger {
  /** The page, with the token. */
  address: string;
  /** The URL of the module that the program must preload. */
  preload: string;
  /** The `host:port` that the preload connects to. */
  link: string;
  variables: Record<string, string>;
  close(): Promise<void>;
}

async function listen(server: Server): Promise<number> {
  // Deno's own refusal would come a tick later, where nothing can catch it.
  const asked = deno<{ permissions: { requestSync(wanted: object): { state: string } } }>()
    ?.permissions.requestSync({ name: "net", host: `${LOOPBACK}:0` });
  if (asked && asked.state !== "granted") {
    throw new CommandError(`the web debugger needs --allow-net=${LOOPBACK}`);
  }
  await once(server.listen(0, LOOPBACK), "listening").catch(({ message }): never => {
    throw new CommandError(`cannot start the web debugger: ${message}`);
  });
  return (server.address() as AddressInfo).port;
}

function briefly(work: Promise<unknown>): Promise<unknown> {
  return within(LAST_WORDS_MS, work, () => {});
}

/** Opens both ports and writes the preload. */
export async function startWebDebugger(script: string, runtime: Runtime): Promise<WebDebugger> {
  const agent = moduleUrl("cli/web/agent", runtime);
  const [token, ticket] = [newSecret(), newSecret()];
  const report = new LiveReport(basename(script));
  const program = new ProgramLink(report);
  const page = pageServer(token, report, program);
  const [port, pagePort] = [await listen(program.server), await listen(page)];
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "xdbg-web-")));
  const invitation: Invitation = { port, secret: program.secret, parent: process.pid, ticket };
  const preload = join(folder, ".xdbg-web.mjs");
  const text = `import { join } from ${JSON.stringify(agent)};\n` +
    `await join(${JSON.stringify(invitation)}, import.meta.url);\n`;
  writeFileSync(preload, text, { mode: 0o600 });
  return {
    address: `http://${LOOPBACK}:${pagePort}/?token=${token}`,
    preload: pathToFileURL(preload).href,
    link: `${LOOPBACK}:${port}`,
    variables: { [TICKET_VARIABLE]: ticket },
    async close(): Promise<void> {
      rmSync(folder, { recursive: true, force: true });
      await briefly(program.drained());
      program.close();
      report.end();
      // An open page asks again shortly after each change, and should get the last one.
      if (await new Promise((done) => page.getConnections((_, count) => done(count)))) {
        await briefly(new Promise(() => {}));
      }
      page.close();
      page.closeAllConnections();
    },
  };
}
