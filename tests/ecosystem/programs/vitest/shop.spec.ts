import { afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";

describe("shop", () => {
  test.each([{ fee: 1 }, { fee: 2 }])("charges $fee", ({ fee }) => {
    expect(fee).toBe(1);
  });

  test.fails("is known to fail", () => expect(1).toBe(2));

  test("skips itself", ({ skip }) => skip());

  let tries = 0;
  test("is flaky", { retry: 2 }, () => expect(++tries).toBe(3));

  let hopeless = 0;
  test("is hopeless", { retry: 2 }, () => {
    const attempt = ++hopeless;
    expect(attempt).toBe(0);
  });

  test("rejects", async () => {
    const order = 17;
    await expect(Promise.resolve(order)).resolves.toBe(18);
  });

  describe("before each", () => {
    beforeEach(() => {
      const till = "locked";
      throw new Error(`The till is ${till}`);
    });
    test("never runs", { retry: 1 }, () => expect.unreachable());
  });

  describe("before all", () => {
    beforeAll(() => Promise.reject(new Error("Closed")));
    test("never runs", () => expect.unreachable());
  });

  describe("after each", () => {
    afterEach(({ task }) => expect(task.name).toBe("another"));
    test("runs", () => expect(tries).toBe(3));
  });
});
