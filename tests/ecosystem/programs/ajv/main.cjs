const { writeFileSync } = require("node:fs");
const { Debug } = require("@x/debug");
const Ajv = require("ajv");
const standaloneCode = require("ajv/dist/standalone").default;
const schema = require("./parcel.json");

// The generated validator is a module of this project, so the preload sees it too.
const ajv = new Ajv({ allErrors: true, code: { source: true } });
writeFileSync(`${__dirname}/validate.cjs`, standaloneCode(ajv, ajv.compile(schema)));
const validate = require("./validate.cjs");
for (const parcel of [{ weight: 2, labels: ["glass"] }, { weight: -1, labels: ["", 7], size: 1 }]) {
  console.log(validate(parcel), ajv.errorsText(validate.errors));
}

ajv.addKeyword({ keyword: "sameAs", validate: (field, data) => data[field].length > 0 });
try {
  ajv.validate({ sameAs: "sender" }, {});
} catch (error) {
  Debug.debugException(error);
  console.log(error.message);
}
