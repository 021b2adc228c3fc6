import process from "node:process";

/** Takes a preload, under any of its names, out of the flags that `fork` passes on. */
export function leaveOutOfForks(...names: string[]): void {
  const at = process.execArgv.findIndex((flag) => names.includes(flag));
  if (at > 0) process.execArgv.splice(at - 1, 2);
}
