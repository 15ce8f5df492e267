import { escapeText, unescapeText } from "../escape.ts";
import { definePart, type Part } from "../part.ts";

const MINUS = "~2D";

/** A whole number. The range defaults to JavaScript's safe integers. */
export function int({
  min = Number.MIN_SAFE_INTEGER,
  max = Number.MAX_SAFE_INTEGER,
}: { readonly min?: number; readonly max?: number } = {}): Part<number> {
  const fits = (value: unknown): value is number =>
    Number.isSafeInteger(value) && (value as number) >= min && (value as number) <= max;
  return definePart({
    kind: "int",
    ends: [min, max],
    expected: `a whole number from ${min} to ${max}`,
    write: (input) => (fits(input) ? (input < 0 ? MINUS + -input : `${input}`) : undefined),
    read(text) {
      const start = text.charCodeAt(0) === 126 && text.startsWith(MINUS) ? MINUS.length : 0;
      let value = 0;
      for (let at = start; at < text.length; at++) {
        const digit = text.charCodeAt(at) - 48;
        value = value * 10 + digit;
        if (digit < 0 || digit > 9 || (value === 0 && text.length > 1)) return undefined;
      }
      if (start) value = -value;
      return text.length > start && fits(value) ? value : undefined;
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
    write: (input) => (fits(input) ? `${input}`.replace("-", MINUS) : undefined),
    read(text) {
      const value = /^(0|(~2D)?[1-9]\d*)$/.test(text) && BigInt(text.replace(MINUS, "-"));
      return fits(value) ? value : undefined;
    },
  });
}

/** `true` or `false`. */
export function boolean(): Part<boolean> {
  return definePart({
    kind: "boolean",
    expected: "true or false",
    write: (input) => (typeof input === "boolean" ? `${input}` : undefined),
    read: (text) => (text === "true" ? true : text === "false" ? false : undefined),
  });
}

/** A finite number, spelled as `String(n)` spells it. */
export function float(): Part<number> {
  const write = (input: unknown, delimiter: number) =>
    Number.isFinite(input) ? escapeText(String(input), delimiter) : undefined;
  return definePart({
    kind: "float",
    expected: "a finite number",
    write,
    read(text, delimiter) {
      const value = Number(unescapeText(text, delimiter));
      return write(value, delimiter) === text ? value : undefined;
    },
  });
}

/** What is needed of a `Prisma.Decimal`. A number has `toFixed` too, but it would round. */
export interface DecimalLike {
  toFixed(): string;
  isFinite(): boolean;
}

/** An exact decimal, held as a string with no exponent and no trailing zeros. */
export function decimal(): Part<string, string | DecimalLike> {
  return definePart({
    kind: "decimal",
    expected: 'a decimal string such as "1.5", or a Prisma.Decimal',
    write(input) {
      const text = plainDecimal(input);
      return text && escapeText(text, 0);
    },
    read(text) {
      const value = unescapeText(text, 0);
      return plainDecimal(value) === value ? value : undefined;
    },
  });
}

// Exponents are read because a small Decimal reaches a client component as "1e-7".
const DECIMAL = /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d{1,4}))?$/;

function plainDecimal(input: unknown): string | undefined {
  const decimal = input as Partial<DecimalLike> | null | undefined;
  const text = typeof decimal?.isFinite === "function" ? decimal.toFixed?.() : input;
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
