import { snakeCase } from "./names.ts";

const SECRET = /* @__PURE__ */ new RegExp(
  String.raw`passw(or)?d|\b(${[
    "pwd|pass ?(code|phrase|key)|secret|token|jwt|hash(ed)?|digest|salt|credential|nonce",
    "(api|private|access|signing|encryption|recovery|license|webhook|stripe) ?key|encrypted|ssn",
    "(card|cc) ?(number|num|no)|credit ?card|cvv|cvc|csc|iban",
    "[th]?otp|mfa|2 ?fa|(two|multi) ?factor|authenticator|pin",
    "(backup|recovery|reset|verification|confirmation|activation|invite|access|auth|security) ?code",
  ].join("|")})(s|\d+)?\b|\w(2 ?fa|mfa)\b`,
);

/** Whether a field's name suggests a password, a token, a card number or the like. */
export function suggestsSecret(name: string): boolean {
  return SECRET.test(snakeCase(name).replace(/[^a-z\d]+/g, " "));
}
