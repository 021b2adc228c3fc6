import { app } from "./hono_app.js";
import { LOCAL } from "./shop.js";

export default Object.assign(app, LOCAL);
