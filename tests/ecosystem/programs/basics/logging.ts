import { basicConfig, catchAndLog, getLogger, traced, withContext } from "@x/debug";

basicConfig({ level: "info", format: "json", filename: "app.log" });
const log = getLogger("shop");

@traced
class Bill {
  async total(cents: bigint): Promise<bigint> {
    await Promise.resolve();
    log.info("totalled");
    return cents;
  }

  @catchAndLog({ default: -1n })
  share(total: bigint, people: bigint): bigint {
    const rest = total - 1n;
    return rest / people;
  }
}

const bill = new Bill();
const total = await withContext({ table: 7 }, () => bill.total(90n));
console.log(`${await bill.total(total)} ${bill.share(total, 0n)}`);
