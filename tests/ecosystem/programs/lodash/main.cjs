const { Debug } = require("@x/debug");
const _ = require("lodash");
const fp = require("lodash/fp");

const sales = [{ city: "Oslo", sum: 3 }, { city: "Rome", sum: 4 }, { city: "Oslo", sum: 5 }];
const totals = fp.flow(fp.groupBy("city"), fp.mapValues(fp.sumBy((sale) => sale.sum)))(sales);
const line = _.template("<% _.forEach(totals, (sum, city) => { %><%- city %>=<%= sum %>;<% }) %>");
console.log(line({ totals }));

// These rely on a function's length, its `arguments` and its source.
const between = _.curry((low, high, value) => _.clamp(value, low, high));
const count = _.ary(function () {
  return arguments.length;
}, 2);
console.log(between(1)(5)(9), count(1, 2, 3), _.isNative(Math.max), _.isNative(between));
console.log(_.isPlainObject(totals), _.isPlainObject(new (class Sale {})()));
console.log(String(_.partial(function greet(name) {
  return `Hello, ${name}`;
}, "you")));

const failure = _.attempt(() => _.map(["Oslo", "Lima"], (city) => totals[city].toFixed(1)));
Debug.debugException(failure);
console.log(failure.message);
