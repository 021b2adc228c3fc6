import { Debug } from "@x/debug";
import express from "express";
import orders from "./orders.cjs";

const app = express();
app.use(express.json());
app.use("/orders", orders);
app.get("/", (_request, response) => response.redirect("/orders/1"));
// Express knows an error handler by its four parameters.
app.use((error, _request, response, _next) => {
  Debug.debugException(error);
  response.status(500).json({ error: error.message });
});

const server = app.listen(0, "127.0.0.1", () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
