import process from "node:process";
import { Debug } from "@x/debug";
import { program } from "commander";
import manifest from "./about.json" with { type: "json" };

program.name(manifest.name).version(manifest.version).showHelpAfterError();
program.command("split <total>")
  .option("-p, --people <count>", "how many share it", (text) => BigInt(text), 1n)
  .action(function (total) {
    const { people } = this.opts();
    console.log(`Splitting ${total} by ${people}`);
    console.log(BigInt(total) / people);
  });

console.log(process.argv.slice(2), program.helpInformation());
try {
  await program.parseAsync();
} catch (error) {
  Debug.debugException(error);
  program.error(`error: ${error.message}`, { exitCode: 3 });
}
