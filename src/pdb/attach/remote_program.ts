/** A program that called `listen()`, as the debugger finds it. */
import { get } from "node:http";
import type { Program } from "../inspector/program.ts";

const PATIENCE_MS = 5000;
const MAX_ANSWER = 65_536;

function targetList(port: number): Promise<string> {
  return new Promise((resolve, reject) => {
    const fail = (error: Error): void => {
      clearTimeout(timer);
      request.destroy();
      reject(error);
    };
    const timer = setTimeout(() => fail(new Error("no answer")), PATIENCE_MS);
    const request = get({ host: "127.0.0.1", port, path: "/json/list", agent: false }, (answer) => {
      let text = "";
      answer.setEncoding("utf8").on("error", fail).on("data", (chunk: string) => {
        if ((text += chunk).length > MAX_ANSWER) fail(new Error("too long an answer"));
      }).on("end", () => {
        clearTimeout(timer);
        resolve(text);
      });
    }).on("error", fail);
  });
}

/** The program at a loopback port, or in words why there is none. */
export async function remoteProgram(port: number): Promise<Program | string> {
  try {
    const [{ webSocketDebuggerUrl }] = JSON.parse(await targetList(port));
    // Only the path is taken on trust. Through a tunnel, the port that it names is the far one.
    const url = `ws://127.0.0.1:${port}${new URL(webSocketDebuggerUrl).pathname}`;
    return {
      url: () => Promise.resolve(url),
      pauseOnStart: true,
      ended: () => Promise.resolve(undefined),
    };
  } catch (error) {
    const { code, name, message } = error as NodeJS.ErrnoException;
    if (name === "NotCapable") return message;
    return code === "ECONNREFUSED"
      ? `nothing is listening on 127.0.0.1:${port}. Has the program called listen(${port})?`
      : `what listens on 127.0.0.1:${port} does not answer as a debuggable program`;
  }
}
