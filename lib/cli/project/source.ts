import { parse } from "@babel/parser";
import * as t from "@babel/types";
import { CommandError, messageOf } from "../command.ts";
import { readText, shown } from "./files.ts";

/** Parses a module of the project and does not run it, since it may need a database. */
export function readSource(path: string): t.Program {
  const text = readText(path);
  try {
    const plugins = ["typescript", "decorators-legacy"] as const;
    return parse(text, { sourceType: "module", errorRecovery: true, plugins: [...plugins] })
      .program;
  } catch (error) {
    throw new CommandError(
      `can't read ${shown(path)}: ${messageOf(error)}. Fix it and run this again.`,
    );
  }
}

/** Each exported value with the expression that sets it, if that is in this module. */
export function exportsOf({ body }: t.Program): Map<string, t.Node | undefined> {
  const variables = new Map(body.flatMap(variablesIn));
  const valueOf = (node: t.Node) => (t.isIdentifier(node) ? variables.get(node.name) : node);
  return new Map(
    body.flatMap((statement): [string, t.Node | undefined][] => {
      if (t.isExportDefaultDeclaration(statement)) {
        return [["default", valueOf(bare(statement.declaration))]];
      }
      if (!t.isExportNamedDeclaration(statement) || statement.exportKind === "type") return [];
      return statement.declaration
        ? variablesIn(statement)
        : statement.specifiers.flatMap((one) =>
            t.isExportSpecifier(one) && one.exportKind !== "type"
              ? [[nameOfNode(one.exported) ?? "", valueOf(one.local)] as const]
              : [],
          );
    }),
  );
}

function variablesIn(statement: t.Statement): [string, t.Node | undefined][] {
  const declaration = t.isExportNamedDeclaration(statement) ? statement.declaration : statement;
  if (!t.isVariableDeclaration(declaration)) return [];
  return declaration.declarations.flatMap(({ id, init }) =>
    t.isIdentifier(id) ? [[id.name, init ? bare(init) : undefined] as const] : [],
  );
}

/** The expression without its `as` and `satisfies`. */
function bare(node: t.Node): t.Node {
  return t.isTSAsExpression(node) || t.isTSSatisfiesExpression(node) ? bare(node.expression) : node;
}

/** The last word of a name, as in `nest` of `orgRoute.nest`, or the text of a quoted one. */
export function nameOfNode(node: t.Node): string | undefined {
  if (t.isMemberExpression(node)) return nameOfNode(node.property);
  return t.isIdentifier(node) ? node.name : t.isStringLiteral(node) ? node.value : undefined;
}

/** The nodes that pass the test, outermost first. */
export function nodesIn<N extends t.Node>(
  root: t.Node | undefined,
  test: (node: t.Node) => node is N,
): N[] {
  const found: N[] = [];
  t.traverseFast(root, (node) => {
    if (test(node)) found.push(node);
  });
  return found;
}

/** The calls of any function or method by one of these names. */
export function callsOf(root: t.Node | undefined, ...names: string[]): t.CallExpression[] {
  return nodesIn(root, t.isCallExpression).filter(({ callee }) =>
    names.includes(nameOfNode(callee) ?? ""),
  );
}
