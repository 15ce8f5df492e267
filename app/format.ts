const dollars = new Intl.NumberFormat("en-US", { style: "currency", currency: "USD" });

export function money(amount: number | { toNumber(): number }): string {
  return dollars.format(typeof amount === "number" ? amount : amount.toNumber());
}
