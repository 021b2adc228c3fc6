import { announce, LOCAL } from "./shop.js";

/** Serves a fetch handler in the way of the runtime. */
export async function listen(fetch) {
  if (globalThis.Deno) return Deno.serve(LOCAL, fetch);
  if (globalThis.Bun) return announce(Bun.serve({ ...LOCAL, fetch }).port);
  const { serve } = await import("@hono/node-server");
  serve({ ...LOCAL, fetch }, ({ port }) => announce(port));
}
