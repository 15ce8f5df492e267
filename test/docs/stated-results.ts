import { parse, parseExpression } from "@babel/parser";
import * as t from "@babel/types";

function isLiteral(node) {
  if (t.isArrayExpression(node)) return node.elements.every(isLiteral);
  if (t.isObjectExpression(node)) return node.properties.every(({ value }) => isLiteral(value));
  return t.isLiteral(node);
}

function statesValue(comment) {
  try {
    return isLiteral(parseExpression(comment));
  } catch {
    return false;
  }
}

/** Turns each `call(); // "result"` into `stated(call(), "result")`. Gives undefined if there is none. */
export function withResultsChecked(code) {
  const { body } = parse(code, { sourceType: "module", plugins: ["typescript", "jsx"] }).program;
  const stating = body.filter(
    (statement) =>
      t.isExpressionStatement(statement) &&
      statesValue(statement.trailingComments?.[0].value ?? ""),
  );
  if (!stating.length) return undefined;
  return stating.reduceRight((text, { expression, start, end, trailingComments }) => {
    const call = code.slice(expression.start, expression.end);
    return `${text.slice(0, start)}stated(${call}, ${trailingComments[0].value});${text.slice(end)}`;
  }, code);
}
