import { expect, test, vi } from "vitest";
import { total } from "./cart.ts";
import { rateOf } from "./rates.ts";

const { rate } = vi.hoisted(() => {
  const rate = vi.fn(() => 3);
  return { rate };
});
const offset = await vi.hoisted(async () => await Promise.resolve(0));

vi.mock(import("./rates.ts"), async (original) => {
  const real = await original();
  return { ...real, rateOf: (country) => rate(country) + offset };
});
vi.mock("node:os", () => ({ hostname: () => "till" }));

test("uses its mocks", async () => {
  expect(total({ cents: 2, country: "NO" })).toBe(6);
  expect(rate).toHaveBeenCalledExactlyOnceWith("NO");
  expect(rateOf("SE")).toBe(3);
  expect((await import("node:os")).hostname()).toBe("till");
});

test("fails under spies and fake timers", () => {
  vi.spyOn(console, "error").mockImplementation(() => {});
  vi.useFakeTimers();
  const cart = { cents: -1, country: "NO" };
  total(cart);
});

test("has had nothing added to its spy", () => {
  vi.useRealTimers();
  expect(console.error).not.toHaveBeenCalled();
});
