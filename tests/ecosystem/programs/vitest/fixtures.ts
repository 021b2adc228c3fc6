import { test as base } from "vitest";

export const test = base.extend<{ country: string; cart: object; broken: string }>({
  country: "NO",
  cart: async ({ country }, use) => {
    const cart = { cents: 5, country };
    await use(cart);
  },
  broken: async ({ country }, use) => {
    const port = 5432;
    if (country) throw new Error(`No database on ${port}`);
    await use(country);
  },
});
