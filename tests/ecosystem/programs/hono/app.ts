import { Debug } from "@x/debug";
import { Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { streamText } from "hono/streaming";

const books: Record<string, { title: string }> = { dune: { title: "Dune" } };

export const app = new Hono()
  .use(async (c, next) => {
    await next();
    c.header("x-status", String(c.res.status));
  })
  .get("/books/:slug", (c) => {
    const slug = c.req.param("slug");
    return c.json({ title: books[slug].title });
  })
  .post("/books", async (c) => {
    const { title } = await c.req.json<{ title?: string }>();
    if (!title) throw new HTTPException(422, { message: "A book needs a title" });
    books[title.toLowerCase()] = { title };
    return c.json({ title }, 201);
  })
  .get("/titles", (c) =>
    streamText(c, async (stream) => {
      for (const { title } of Object.values(books)) await stream.writeln(title);
    }))
  .onError((error, c) => {
    if (error instanceof HTTPException) return error.getResponse();
    Debug.debugException(error);
    return c.text(error.message, 500);
  });
