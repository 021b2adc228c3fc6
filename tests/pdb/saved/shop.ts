import { readdirSync } from "node:fs";
import { join } from "node:path";
import { project, run } from "../../support/programs.ts";
import { XDBG } from "../../support/xdbg.ts";

export const SHOP = `const TAX = 2;
function unrelated() {
  return "not in any frame";
}
class Cart {
  #items = [1, 2];
  get size() { return this.#items.length; }
  total(rows: { price?: number }[], token: string, parsed: object) {
    const password = "hunter2-xyz";
    const first = rows[0], byKey = new Map<unknown, unknown>([[1, "one"], ["first", first]]);
    const when = new Date(0), bytes = Buffer.from("12 ab cd, then a second row"), long = "x".repeat(70);
    let sum = 0;
    for (const row of rows) sum += row.price!.valueOf() * TAX;
    return [sum, password, byKey, when, bytes, long, token, parsed];
  }
}
function main() {
  const rows = Array.from({ length: 30 }, (_, id) => ({ id, price: id === 7 ? undefined : id + 1 }));
  try {
    new Cart().total(rows, ["abcd", "1234"].join(""), JSON.parse('{"__proto__":{"admin":true}}'));
  } catch (cause) {
    throw new Error("no total", { cause });
  }
}
main();
`;

/** Crashes the shop under the preload. */
export function crashShop() {
  const folder = project({ "shop.ts": SHOP });
  const env = { XDBG_DEBUG_FILE: "app.log", XDBG_MAX_ITEMS: "20", XDBG_MAX_STRING: "60" };
  run(join(folder, "shop.ts"), { preload: true, env });
  const crashes = join(folder, "app.log.crashes");
  return { folder, file: join(crashes, readdirSync(crashes)[0]) };
}

/** Runs `xdbg`, and types `lines` at it. */
export function xdbg(cwd: string, args: string[], lines: string[] = []) {
  const input = lines.map((line) => `${line}\n`).join("");
  const result = run(XDBG, { cwd, args, input, env: { HOME: cwd } });
  return { ...result, answers: result.stdout.split("(Pdb) ").slice(1).map((text) => text.trim()) };
}
