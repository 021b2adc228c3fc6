// Assembles src/hexdump/kernel.wat into kernel_bytes.ts. With --check, only compares the two.
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import loadWabt from "wabt";

const source = new URL("../src/hexdump/kernel.wat", import.meta.url);
const target = new URL("../src/hexdump/kernel_bytes.ts", import.meta.url);

const kernel = (await loadWabt()).parseWat("kernel.wat", readFileSync(source, "utf8"));
kernel.validate();
const lines = Buffer.from(kernel.toBinary({}).buffer).toString("base64").match(/.{1,92}/g);
const text = `// Generated from kernel.wat by scripts/build_kernel.mjs. Do not edit.

/** The assembled kernel, in base64 with line breaks. */
export const KERNEL_BASE64: string = \`
${lines.join("\n")}
\`;
`;

if (!process.argv.includes("--check")) {
  writeFileSync(target, text);
} else if (readFileSync(target, "utf8").replaceAll("\r\n", "\n") !== text) {
  console.error("kernel_bytes.ts is not built from kernel.wat: run node scripts/build_kernel.mjs");
  process.exitCode = 1;
}
