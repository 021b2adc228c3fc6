import process from "node:process";
import react from "@vitejs/plugin-react";
import xdbg from "@x/debug/plugin";

const plugins = [xdbg.vite(), react()];
const local = { host: "127.0.0.1", port: 0 };

export default {
  plugins: process.env.REACT_FIRST ? plugins.reverse() : plugins,
  server: local,
  preview: local,
};
