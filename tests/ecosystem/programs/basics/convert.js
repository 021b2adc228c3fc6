export function convert(rates, currency, amount) {
  return amount * rates[currency].rate;
}
