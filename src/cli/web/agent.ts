/** The program's side of `xdbg run --web`. It listens on no port, and importing it starts nothing. */
import { connect } from "node:net";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";
import { blockWatcher } from "../../blocks/block_watcher.ts";
import type { LiveFrame } from "../../captures/captured_locals.ts";
import { addHandler } from "../../core/state.ts";
import { notify } from "../../records/failures.ts";
import { formatJson } from "../../records/json_format.ts";
import type { LogRecord } from "../../records/record.ts";
import { attempt, readEnv } from "../../runtime/platform.ts";
import { processState } from "../../runtime/process_state.ts";
import { leaveOutOfForks } from "../run/fork_flags.ts";
import {
  type Invitation,
  LOOPBACK,
  type News,
  onLines,
  type Question,
  TICKET_VARIABLE,
} from "./channel.ts";
import { Consoles } from "./consoles.ts";

/** Past this many unsent bytes, records do not reach the page. */
const MAX_BACKLOG = 16 << 20;

/** Sends the program's errors to xdbg, and answers its questions. `preload` is the caller's URL. */
export async function join(invitation: Invitation, preload: string): Promise<void> {
  const { port, secret, parent, ticket } = invitation;
  if (!isMainThread) return;
  // Deno's `--watch` starts again in the same process, where the ticket is used up.
  if (readEnv(TICKET_VARIABLE) !== ticket && process.ppid !== parent) return;
  const state = processState("web", (): { joined?: true } => ({}));
  if (state.joined) return;
  state.joined = true;
  attempt(() => delete process.env[TICKET_VARIABLE]);
  leaveOutOfForks(preload, fileURLToPath(preload));

  const socket = attempt(() => connect(port, LOOPBACK));
  const failure = await new Promise((done) =>
    socket ? socket.on("connect", done).on("error", done) : done("no connection")
  );
  if (!socket || failure) return notify("the web debugger will show nothing", failure);
  socket.setNoDelay(true).unref();
  socket.write(`${secret}\n`);

  const consoles = new Consoles();
  const send = (news: News): void => void socket.write(`${JSON.stringify(news)}\n`);
  function see(record: LogRecord, thrown?: unknown, frames: LiveFrame[] = []): void {
    if (socket!.destroyed || socket!.writableLength > MAX_BACKLOG) return;
    const { error } = record;
    const slots = error && attempt(() => consoles.open(error, thrown, frames));
    send({ record: formatJson(record), slots: slots ?? [] });
  }
  blockWatcher.see = see;
  addHandler({
    emit(record: LogRecord): void {
      if (record.class === "L") see(record);
    },
  });
  onLines(socket, async (line): Promise<void> => {
    const { id, key, source }: Question = JSON.parse(line);
    send({ id, answer: await consoles.evaluate(key, source) });
  });
}
