/** `xdbg hexdump`: a file or stdin as a hexdump, in constant memory. */
import { isatty } from "node:tty";
import { HexdumpEncoder } from "../hexdump/encoder.ts";
import { resolveLayout } from "../hexdump/options.ts";
import { PLAIN } from "../records/presentation.ts";
import { type Arguments, type Command, UsageError } from "./command.ts";
import { ByteInput } from "./hexdump/byte_input.ts";
import { HEXDUMP_FLAGS, hexdumpOptions } from "./hexdump/flags.ts";
import { painter } from "./hexdump/painter.ts";
import { COLOUR_FLAG, paletteOf, writeOut } from "./output.ts";
import { ProgressLine } from "./progress.ts";

function run(args: Arguments): number {
  const [path = "-", ...others] = args.positionals;
  if (others.length > 0) throw new UsageError(`name one file, got ${args.positionals.length}`);
  const options = hexdumpOptions(args);
  const layout = resolveLayout(options);
  const paint = paletteOf(args) === PLAIN ? undefined : painter(layout);
  const input = new ByteInput(path, layout.start);
  const first = input.position;
  // On a terminal the dump is its own progress, and a second line would tear it.
  const line = isatty(1) ? undefined : new ProgressLine(Math.min(input.size, layout.end) - first);
  try {
    const encoder = new HexdumpEncoder((text) => writeOut(paint?.(text) ?? text), options, first);
    while (encoder.remaining > 0) {
      const chunk = input.read(encoder.remaining);
      if (chunk.length === 0) break;
      encoder.write(chunk);
      line?.update(input.position - first);
    }
    encoder.end();
  } finally {
    line?.clear();
    input.close();
  }
  return 0;
}

/** The `hexdump` subcommand. */
export const command: Command = {
  usage: "[options] [file]",
  details: "With no file, or with -, it reads stdin. Numbers are decimal, or hex after 0x.\n" +
    "Colours: zero is dim, printable ASCII cyan, white space green, other control bytes\n" +
    "magenta, and 0x80 and up yellow.",
  flags: { ...HEXDUMP_FLAGS, color: COLOUR_FLAG },
  run,
};
