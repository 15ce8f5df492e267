import { definePart, type Part } from "../part.ts";

/** No plus sign, no leading zero and no `-0`, so that a number has one spelling. */
const WHOLE_NUMBER = /^(?:0|-?[1-9]\d*)$/;

/** A whole number. The range defaults to JavaScript's safe integers. */
export function int({
  min = Number.MIN_SAFE_INTEGER,
  max = Number.MAX_SAFE_INTEGER,
}: { readonly min?: number; readonly max?: number } = {}): Part<number> {
  const fits = (value: unknown): value is number =>
    typeof value === "number" && Number.isSafeInteger(value) && value >= min && value <= max;
  return definePart({
    kind: "int",
    ends: [min, max],
    expected: `a whole number from ${min} to ${max}`,
    toText: (input) => (fits(input) ? `${input}` : undefined),
    fromText(text) {
      const value = WHOLE_NUMBER.test(text) && Number(text);
      return fits(value) ? value : undefined;
    },
  });
}

/** A whole number of any size, unless a range is given. */
export function bigint({
  min,
  max,
}: { readonly min?: bigint; readonly max?: bigint } = {}): Part<bigint> {
  const fits = (value: unknown): value is bigint =>
    typeof value === "bigint" && value >= (min ?? value) && value <= (max ?? value);
  return definePart({
    kind: "bigint",
    ends: [min, max],
    expected: `a bigint from ${min ?? -Infinity} to ${max ?? Infinity}`,
    toText: (input) => (fits(input) ? `${input}` : undefined),
    fromText(text) {
      const value = WHOLE_NUMBER.test(text) && BigInt(text);
      return fits(value) ? value : undefined;
    },
  });
}

/** `true` or `false`. */
export function boolean(): Part<boolean> {
  return definePart({
    kind: "boolean",
    expected: "true or false",
    toText: (input) => (typeof input === "boolean" ? `${input}` : undefined),
    fromText: (text) => (text === "true" ? true : text === "false" ? false : undefined),
  });
}

/** A finite number, spelled as `String(n)` spells it. */
export function float(): Part<number> {
  const toText = (input: unknown) => (Number.isFinite(input) ? String(input) : undefined);
  return definePart({
    kind: "float",
    expected: "a finite number",
    toText,
    fromText: (text) => (toText(Number(text)) === text ? Number(text) : undefined),
  });
}

/** What is needed of a `Prisma.Decimal`. A number has `toFixed` too, but it would round. */
export interface DecimalLike {
  /** All its digits, with no exponent. */
  toFixed(): string;
  /** Only a Decimal has this, which tells it from a number. */
  isFinite(): boolean;
}

/** An exact decimal, held as a string with no exponent and no trailing zeros. */
export function decimal(): Part<string, string | DecimalLike> {
  return definePart({
    kind: "decimal",
    expected: 'a decimal string such as "1.5", or a Prisma.Decimal',
    toText: plainDecimal,
    fromText: (text) => (plainDecimal(text) === text ? text : undefined),
  });
}

// Exponents are read because a small Decimal reaches a client component as "1e-7".
const DECIMAL = /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d{1,4}))?$/;

function plainDecimal(input: unknown): string | undefined {
  const decimal: Partial<DecimalLike> = Object(input);
  const text = typeof decimal.isFinite === "function" ? decimal.toFixed?.() : input;
  const [, sign, whole, fraction = "", exponent = 0] =
    (typeof text === "string" && DECIMAL.exec(text)) || [];
  if (!whole) return undefined;

  const point = whole.length + Number(exponent);
  const digits = "0".repeat(Math.max(1 - point, 0)) + (whole + fraction).padEnd(point, "0");
  const wholeLength = Math.max(point, 1);
  let end = digits.length;
  while (end > wholeLength && digits[end - 1] === "0") end--;
  const plain =
    digits.slice(0, wholeLength).replace(/^0+(?=\d)/, "") +
    (end > wholeLength ? `.${digits.slice(wholeLength, end)}` : "");
  return plain === "0" ? plain : sign + plain;
}
