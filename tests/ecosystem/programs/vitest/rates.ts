export function rateOf(country: string): number {
  return country.length;
}
