// Elysia reads each handler's source to decide which parts of the request to parse.
import { Debug } from "@x/debug";
import { Elysia, t } from "elysia";

const plans: Record<string, { seats: number }> = { team: { seats: 5 } };

export const app = new Elysia()
  .onError(({ code, error }) => {
    if (code === "UNKNOWN") Debug.debugException(error);
  })
  .derive(({ headers }) => ({ format: headers["content-type"] ?? "none" }))
  .get("/search", ({ query: { q }, format }) => `${q} as ${format}`)
  .get("/plans/:name", ({ params }) => {
    const name = params.name;
    return { seats: plans[name].seats };
  })
  .post("/raw", async (context) => {
    const text = await context.request.text();
    return `${text.length} bytes`;
  })
  .post("/hook", async ({ request }) => {
    const event = await request.json();
    return `event ${event.id}`;
  })
  .post("/plans", ({ body, set, cookie }) => {
    plans[body.name] = { seats: body.seats };
    cookie.plan.value = body.name;
    set.status = 201;
    return body;
  }, { body: t.Object({ name: t.String(), seats: t.Number() }) });
