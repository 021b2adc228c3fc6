const { Debug } = require("@x/debug");
const bcrypt = require("bcrypt");

function digest(phrase, settings) {
  return bcrypt.hashSync(phrase, settings);
}

const stored = digest("open sesame", "$2b$04$abcdefghijklmnopqrstuu");
console.log(stored);
try {
  digest("open sesame", "none");
} catch (error) {
  Debug.debugException(error);
  console.log(error.message);
}
bcrypt.compare(
  "open sesame",
  stored,
  (error, matches) => console.log("matches:", error ?? matches),
);
