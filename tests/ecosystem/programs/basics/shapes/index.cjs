module.exports = { ...require("./square.cjs"), ...require("./units.cjs") };
