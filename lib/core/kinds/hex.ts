import { definePart, type Part } from "../part.ts";

export function toHex(bytes: Uint8Array): string {
  let hex = "";
  for (const byte of bytes) hex += byte.toString(16).padStart(2, "0");
  return hex;
}

export function fromHex(hex: string): Uint8Array<ArrayBuffer> {
  return new Uint8Array(hex.length / 2).map((_, at) => parseInt(hex.slice(at * 2, at * 2 + 2), 16));
}

/** Text with a hex digit for each `x`. It is written from either case, and read in lower case. */
function hexShaped(shape: string) {
  // A hex digit is 0 to f, less what lies between 9 and a. Two tests of one range each are five
  // times quicker than one of `[0-9a-f]`, where the processor must guess at every digit.
  const pattern = new RegExp(`^(?=[^:-\`]+$)${shape.replaceAll("x", "[0-f]")}$`);
  const fromText = (text: string) => (pattern.test(text) ? text : undefined);
  const toText = (input: unknown) =>
    typeof input === "string" ? (fromText(input) ?? fromText(input.toLowerCase())) : undefined;
  return { toText, fromText };
}

/** A UUID with hyphens, held in lower case. */
export function uuid(): Part<string> {
  return definePart({
    kind: "uuid",
    expected: "a UUID with hyphens",
    isPlain: true,
    hyphens: 4,
    ...hexShaped("xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx"),
  });
}

/**
 * An ObjectId, held as 24 lower-case hex digits. It also takes the 12 bytes, and with `padTo` the
 * same followed by the zeros that a wider column such as `BINARY(16)` adds.
 */
export function objectId({ padTo = 12 }: { readonly padTo?: number } = {}): Part<
  string,
  string | Uint8Array
> {
  const { toText, fromText } = hexShaped("x".repeat(24));
  const unpadded = (input: Uint8Array) =>
    input.length === padTo && !input.subarray(12).some(Boolean) ? input.subarray(0, 12) : input;
  return definePart({
    kind: "objectId",
    expected: "24 hex digits or 12 bytes",
    isPlain: true,
    toText: (input) => toText(input instanceof Uint8Array ? toHex(unpadded(input)) : input),
    fromText,
  });
}

/** Any bytes, spelled in lower-case hex. */
export function bytes(): Part<Uint8Array<ArrayBuffer>, Uint8Array> {
  return definePart({
    kind: "bytes",
    expected: "a Uint8Array",
    toText: (input) => (input instanceof Uint8Array ? toHex(input) : undefined),
    fromText: (text) =>
      text.length % 2 === 0 && /^[\da-f]*$/.test(text) ? fromHex(text) : undefined,
  });
}
