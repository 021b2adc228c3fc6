import { KERNEL_BASE64 } from "./kernel_bytes.ts";

/** The exports of `kernel.wat`. */
export interface Kernel {
  readonly memory: { readonly buffer: ArrayBuffer };
  /** Formats the 16-byte rows in `from..to` at address `at`, and returns the end of the output. */
  readonly rows: (
    from: number,
    to: number,
    at: number,
    offset: number,
    digits: number,
    text: number,
  ) => number;
}

/** A new instance of the kernel, or `undefined` where WebAssembly or SIMD is missing or forbidden. */
export function loadKernel(): Kernel | undefined {
  try {
    const code = Uint8Array.from(atob(KERNEL_BASE64), (char) => char.charCodeAt(0));
    const { memory, rows } = new WebAssembly.Instance(new WebAssembly.Module(code)).exports;
    return { memory, rows } as unknown as Kernel;
  } catch {
    return undefined;
  }
}
