import { test } from "./fixtures.ts";

test("gets its fixtures", ({ cart, country }) => {
  expect(cart).toEqual({ cents: 5, country });
});

test("fails with a fixture", async ({ cart: { cents } }) => {
  const doubled = await Promise.resolve(cents * 2);
  expect(doubled).toBe(11);
});

test("has a broken fixture", ({ broken }) => expect(broken).toBe("NO"));

test.for([[1, 2]])("adds %i and %i", ([a, b], { country }) => {
  expect(country + (a + b)).toBe("NO3");
});

describe("globals", () => {
  it("fails", () => {
    const shelf = "empty";
    expect(shelf).toBe("full");
  });
});
