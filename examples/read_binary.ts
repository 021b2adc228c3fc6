/**
 * Reads an executable or a tar archive, then a cut-off copy of it, and prints the log.
 * Usage: npm start [-- path]
 */
import { readFileSync, rmSync } from "node:fs";
import process from "node:process";
import { catchAndLog, Debug } from "@x/debug";
import { Executable } from "./executable.ts";
import { TarArchive } from "./tar.ts";

const LOG = "debug/example.log";
const CUT_AT = 300;

class Survey {
  @catchAndLog({ default: "unreadable; the log says why" })
  describe(bytes: Uint8Array): string {
    const isTar = TarArchive.recognises(bytes);
    const summary = (isTar ? new TarArchive(bytes) : new Executable(bytes)).summary();
    return summary;
  }
}

function read(path: string): Uint8Array {
  try {
    return new Uint8Array(readFileSync(path));
  } catch (error) {
    console.error(`Cannot read ${path}: ${(error as Error).message}`);
    process.exit(1);
  }
}

function main(path: string): void {
  rmSync(LOG, { force: true });
  Debug.setConfig({ DEBUG_FILE: LOG, DUMP_BYTES_LENGTH: 32 });
  const whole = read(path);
  Debug.hexdump(whole, { rows: 4 });
  const survey = new Survey();
  const results = [survey.describe(whole), survey.describe(whole.slice(0, CUT_AT))];

  console.log(readFileSync(LOG, "utf8"));
  console.log(`The log above is ${LOG}, from reading ${path}`);
  console.log(`  whole: ${results[0]}\n  cut to ${CUT_AT} bytes: ${results[1]}`);
}

// By default, the runtime's own executable, which npm put in the checkout.
main(process.argv[2] ?? process.execPath);
