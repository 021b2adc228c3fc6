export function priceOf(items: number): number {
  const cents: number = items * 250;
  if (cents > 0) throw new RangeError("The till is closed");
  return cents;
}

export async function refund(items: number): Promise<void> {
  const receipt = await Promise.resolve(`R-${items}`);
  throw new TypeError(`Cannot refund ${receipt.length} items`);
}
