"use strict";

exports.tax = function tax(amount, region) {
  const rate = region.rates.standard;
  return amount * rate;
};
