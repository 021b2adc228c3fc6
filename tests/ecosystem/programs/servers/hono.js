import { app } from "./hono_app.js";
import { listen } from "./listen.js";

await listen(app.fetch);
