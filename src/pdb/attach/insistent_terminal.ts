/** A way out when Ctrl-C cannot pause: in a blocking call, or on Bun in a loop with no `await`. */
import type { Terminal } from "../terminal.ts";

const PATIENCE_MS = 1000;

/** `terminal`, but after a Ctrl-C that has brought no stop it offers `giveUp` for the next one. */
export function insistentTerminal(terminal: Terminal, offer: string, giveUp: () => void): Terminal {
  function onInterrupt(handler: () => void): () => void {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let isOffered = false;
    const release = terminal.onInterrupt((): void => {
      if (isOffered) return giveUp();
      timer ??= setTimeout((): void => {
        isOffered = true;
        terminal.write(`\nThe program is too busy to pause. Wait, or Ctrl-C again to ${offer}\n`);
      }, PATIENCE_MS);
      handler();
    });
    return (): void => {
      clearTimeout(timer);
      release();
    };
  }
  return {
    colour: terminal.colour,
    readLine: (prompt, complete) => terminal.readLine(prompt, complete),
    show: terminal.show?.bind(terminal),
    write: (text) => terminal.write(text),
    close: () => terminal.close(),
    onInterrupt,
  };
}
