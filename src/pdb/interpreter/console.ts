/** The plain `>>> ` console. */
import type { Target } from "../target.ts";
import type { Terminal } from "../terminal.ts";
import { codeCompleter } from "./completion.ts";
import { complain, say } from "./output.ts";

const LEAVE = /^\s*(?:\.exit|(?:exit|quit)\(\);?)\s*$/;

/** Reads on until code is whole. Two empty lines, or the end of input, give up on it. */
export async function finishCode(
  code: string,
  more: () => Promise<string | undefined>,
): Promise<string> {
  const { isUnfinished } = await import("./outline.ts");
  while (!code.endsWith("\n\n") && isUnfinished(code)) {
    const line = await more();
    if (line === undefined) break;
    code += `\n${line}`;
  }
  return code;
}

/** Evaluates lines in a frame until the end of input, `.exit`, `exit()` or `quit()`. */
export async function interactOn(target: Target, terminal: Terminal, frame: number): Promise<void> {
  const complete = codeCompleter(target, frame);
  for (;;) {
    const line = await terminal.readLine(">>> ", complete);
    if (line === undefined) return say(terminal, "");
    if (LEAVE.test(line)) return;
    if (line.trim() === "") continue;
    try {
      const code = await finishCode(line, () => terminal.readLine("... ", complete));
      const result = await target.evaluate(frame, code, "result");
      if (result !== "") say(terminal, result);
    } catch (failure) {
      complain(terminal, failure);
    }
  }
}
