import { type Kernel, loadKernel } from "./kernel.ts";

/** Rows formatted at a time: few enough that their text stays in the processor's cache. */
export const BATCH_ROWS: number = 1024;

/**
 * The address of a batch's input. Its output starts at 0, and has room for the worst case of a
 * header before every row: 170 bytes a row.
 */
export const INPUT: number = BATCH_ROWS * 192;

/** The memory in which one batch is formatted. */
export interface Workspace {
  /** Absent where the tables do all the work. */
  readonly kernel: Kernel | undefined;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** The first `length` bytes, read as Latin-1. */
  decode(length: number): string;
}

interface BufferClass {
  from(memory: ArrayBuffer): { toString(encoding: string, start: number, end: number): string };
}

let shared: Workspace | undefined;

/** The workspace of all dumps, made on first use. Nothing is kept in it from batch to batch. */
export function sharedWorkspace(): Workspace {
  return shared ??= createWorkspace(loadKernel());
}

/** A workspace in the kernel's memory, or in memory of its own if there is no kernel. */
export function createWorkspace(kernel: Kernel | undefined): Workspace {
  const memory = kernel?.memory.buffer ?? new ArrayBuffer(INPUT + BATCH_ROWS * 16);
  return {
    kernel,
    bytes: new Uint8Array(memory),
    view: new DataView(memory),
    decode: latin1Decoder(memory),
  };
}

/** Gives a function that reads the first `length` bytes of `memory` as Latin-1. */
export function latin1Decoder(memory: ArrayBuffer): (length: number) => string {
  const buffer = (globalThis as { Buffer?: BufferClass }).Buffer?.from(memory);
  if (buffer) return (length) => buffer.toString("latin1", 0, length);
  // Much slower. It is really Windows-1252, which differs only in bytes that a dump never holds.
  const decoder = new TextDecoder("latin1");
  return (length) => decoder.decode(new Uint8Array(memory, 0, length));
}
