// A coverage provider that only says what code it is given to instrument.
import { basename } from "node:path";

export default {
  getProvider: () => ({
    name: "custom",
    initialize() {},
    resolveOptions: () => ({ enabled: true }),
    clean() {},
    onAfterSuiteRun() {},
    generateCoverage() {},
    reportCoverage() {},
    onFileTransform(code, id) {
      console.log(`Measured ${basename(id)} ${code.includes("$xd_") ? "rewritten" : "as written"}`);
    },
  }),
};
