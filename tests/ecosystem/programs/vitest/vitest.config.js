import process from "node:process";
import xdbg from "@x/debug/plugin";

export default {
  plugins: process.env.PLAIN ? [] : [xdbg.vite()],
  test: { globals: true, coverage: { customProviderModule: "./coverage.js" } },
};
