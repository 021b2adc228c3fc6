import { Buffer } from "node:buffer";
import { closeSync, openSync } from "node:fs";
import { isatty } from "node:tty";
import { HOST_PATHS } from "../runtime/paths.ts";
import { attempt, permitted } from "../runtime/platform.ts";

/** Descriptors of a terminal. Windows has one device to read, and another to write. */
export interface OpenTerminal {
  input: number;
  output: number;
  close(): void;
}

/** What finding the terminal needs of the system. */
export interface Devices {
  windows: boolean;
  isTerminal(descriptor: number): boolean;
  open(name: string): number | undefined;
  close(descriptor: number): void;
}

const DEVICES: Devices = {
  windows: HOST_PATHS.windows,
  isTerminal: isatty,
  open(path: string): number | undefined {
    if (!permitted({ name: "read", path }) || !permitted({ name: "write", path })) return undefined;
    // Node 20 adds a backslash to a Windows device's name, unless it is given as bytes.
    return attempt(() => openSync(path, "r+")) ?? attempt(() => openSync(Buffer.from(path), "r+"));
  },
  close: closeSync,
};

/** The terminal that the process belongs to, even if its stdin is a pipe. */
export function openTerminal(devices: Devices = DEVICES): OpenTerminal | undefined {
  const opened: number[] = [];
  function open(name: string): number | undefined {
    const descriptor = devices.open(name);
    if (descriptor !== undefined) opened.push(descriptor);
    return descriptor;
  }
  const close = (): void => opened.splice(0).forEach((descriptor) => devices.close(descriptor));
  let input: number | undefined, output: number | undefined;
  if (devices.windows) {
    const streams = [0, 1, 2].filter((stream) => devices.isTerminal(stream));
    // A service can have a hidden console, where a prompt would wait for ever.
    if (streams.length === 0) return undefined;
    input = streams.includes(0) ? 0 : open("\\\\.\\CONIN$");
    output = streams.find((stream) => stream > 0) ?? open("\\\\.\\CONOUT$");
  } else input = output = open("/dev/tty");
  return input === undefined || output === undefined ? void close() : { input, output, close };
}
