import { createClient } from "@libsql/client";
import { Debug } from "@x/debug";
import { eq, sql } from "drizzle-orm";
import { drizzle } from "drizzle-orm/libsql";
import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

const accounts = sqliteTable("accounts", {
  owner: text().primaryKey(),
  balance: integer().notNull().$defaultFn(() => 10),
});
const client = createClient({ url: "file:bank.db" });
const db = drizzle(client, { schema: { accounts } });
await db.run(sql`create table accounts (owner text primary key, balance int check (balance >= 0))`);
await db.insert(accounts).values([{ owner: "shop" }, { owner: "bank" }]);

async function transfer(from, to, amount) {
  await db.transaction(async (tx) => {
    for (const [owner, change] of [[to, amount], [from, -amount]]) {
      const balance = sql`${accounts.balance} + ${change}`;
      await tx.update(accounts).set({ balance }).where(eq(accounts.owner, owner));
    }
  });
}

await transfer("bank", "shop", 4);
try {
  await transfer("bank", "shop", 99);
} catch (error) {
  Debug.debugException(error);
  console.log(error.message, error.cause.code);
}
const rows = await db.query.accounts.findMany({ orderBy: ({ owner }, { asc }) => asc(owner) });
console.log(JSON.stringify(rows));
client.close();
