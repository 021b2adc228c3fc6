/**
 * A signal to the process group, such as a terminal's Ctrl-C, reaches the program by itself, and one
 * to xdbg alone must be passed on. No runtime says who sent a signal, so a shell in the same group
 * tells whether it got one too. It also kills the program if xdbg is killed.
 */
import { type ChildProcessByStdio, spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";

// A trap interrupts `read`, which then fails just as at the end of its input.
const SCRIPT = `
for name; do trap "got_$name=1 woken=1" "$name"; done
while woken=; read -r line || [ -n "$woken" ]; do
  case $line in
    [0-9]*) program=$line ;;
    ?*) eval "printf %s \\"\\\${got_$line:-0}\\"; got_$line=" ;;
  esac
done
[ -z "$program" ] || kill -s KILL "$program"`;

const shellName = (signal: NodeJS.Signals): string => signal.slice("SIG".length);

/** A process beside the program, which gets the signals that their group does. */
export class Witness {
  readonly #shell: ChildProcessByStdio<Writable, Readable, null>;
  readonly #waiting: ((answer: boolean) => void)[] = [];
  #gone = false;

  constructor(signals: readonly NodeJS.Signals[]) {
    this.#shell = spawn("/bin/sh", ["-c", SCRIPT, "xdbg-witness", ...signals.map(shellName)], {
      stdio: ["pipe", "pipe", "ignore"],
    });
    const leave = (): void => {
      this.#gone = true;
      for (const answer of this.#waiting.splice(0)) answer(false);
    };
    this.#shell.on("error", leave).on("exit", leave);
    this.#shell.stdin?.on("error", leave);
    this.#shell.stdout?.on("data", (answers: Uint8Array): void => {
      for (const digit of String(answers)) this.#waiting.shift()?.(digit === "1");
    });
  }

  /** Names the process that must not outlive this one. */
  guard(pid: number): void {
    this.#shell.stdin?.write(`${pid}\n`);
  }

  /** Whether it got this signal since it was last asked. False where there is no shell. */
  alsoGot(signal: NodeJS.Signals): Promise<boolean> {
    if (this.#gone) return Promise.resolve(false);
    this.#shell.stdin?.write(`${shellName(signal)}\n`);
    return new Promise((answer) => this.#waiting.push(answer));
  }

  dismiss(): void {
    this.#shell.kill("SIGKILL");
  }
}
