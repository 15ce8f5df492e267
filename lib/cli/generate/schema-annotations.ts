import { pathToFileURL } from "node:url";
import type * as Psl from "@prisma/orm-framework/psl-parser/syntax";
import { marksObjectId, readAnnotation } from "../../generator/annotation.ts";
import type { Annotations, ModelAnnotations } from "../../model/facts.ts";
import { CommandError } from "../command.ts";
import { shown } from "../project/files.ts";
import type { SchemaFile } from "../project/find-schema.ts";
import { resolveInstalled } from "../project/layout.ts";

// What a schema file says, and its contract does not: comments, the names of keys, and those of an enum's members.

type Parser = typeof Psl;

/** The app's own Prisma 8 reads the file, which may be in the language of Prisma 7. */
async function loadParser(): Promise<Parser> {
  const path = resolveInstalled(
    "@prisma/orm-postgres/package.json",
    "@prisma/orm-framework/psl-parser/syntax",
  );
  if (path) return import(pathToFileURL(path).href);
  throw new CommandError(
    "reading the schema needs Prisma 8. Run `npm install @prisma/orm-postgres`.",
  );
}

export async function annotationsInSchema({ path, text }: SchemaFile): Promise<Annotations> {
  const psl = await loadParser();
  const isOf7 = !/^\s*\/\/\s*use prisma-8\b/.test(text);
  const { document, diagnostics } = psl.parse(text, path, isOf7 ? { grammar: "prisma-7" } : {});
  const [problem] = diagnostics;
  if (problem) throw new CommandError(`Prisma can't read ${shown(path)}: ${problem.message}`);

  const models: Record<string, ModelAnnotations> = {};
  const enums: Record<string, Record<string, string>> = {};
  for (const node of document.syntax.descendants()) {
    if (!(node instanceof psl.SyntaxNode)) continue;
    const model = psl.ModelDeclarationAst.cast(node);
    const ofModel = model && annotationsOfModel(psl, model, isOf7);
    if (ofModel && Object.keys(ofModel).length) models[nameOfBlock(model)] = ofModel;

    const block = psl.GenericBlockDeclarationAst.cast(node);
    const isNative = block?.keyword()?.text === (isOf7 ? "enum" : "native_enum");
    const members = block && isNative ? renamedMembers(psl, block) : [];
    if (block && members.length) enums[nameOfBlock(block)] = Object.fromEntries(members);

    const field = psl.FieldDeclarationAst.cast(node);
    if (
      field &&
      node.findAncestor((one) => psl.MixinDeclarationAst.cast(one)) &&
      marksObjectId(commentsOf(node))
    )
      throw new CommandError(
        `${shown(path)} has @objectId in a mixin. Put the field in its model, or list it in to-param.config.ts.`,
      );
  }
  return { models, enums };
}

const nameOfBlock = (block: { name(): Psl.IdentifierAst | undefined }) =>
  block.name()?.name() ?? "";

function annotationsOfModel(
  psl: Parser,
  model: Psl.ModelDeclarationAst,
  isOf7: boolean,
): ModelAnnotations {
  const attributes = [...model.attributes()];
  const named = (name: string) => attributes.filter((one) => one.name()?.path().join() === name);
  if (named("ignore").length) return {};
  const annotation = readAnnotation(commentsOf(model.syntax));
  if (typeof annotation === "string")
    throw new CommandError(`${nameOfBlock(model)}: ${annotation}.`);

  const objectIds = [...model.fields()]
    .filter(({ syntax }) => marksObjectId(commentsOf(syntax)))
    .map(nameOfBlock);
  const keys = isOf7
    ? [...named("id"), ...named("unique")].flatMap((key) => namedKey(psl, key))
    : [];
  return {
    ...annotation.options,
    ...(annotation.fields && { identity: annotation.fields }),
    ...(keys.length > 0 && { keys: Object.fromEntries(keys) }),
    ...(objectIds.length > 0 && { objectIds }),
  };
}

/** The `name:` of `@@unique([a, b(sort: Desc)], name: "ab")`, with its fields. */
function namedKey(psl: Parser, key: Psl.ModelAttributeAst): [string, string[]][] {
  const name = textOfArgument(psl, argumentOf(key, "name"));
  const list = argumentOf(key, "fields") ?? argumentOf(key, undefined);
  const fields = list instanceof psl.ArrayLiteralAst ? [...list.elements()] : [];
  return name ? [[name, fields.map(({ syntax }) => syntax.firstToken?.text ?? "")]] : [];
}

/** The members whose value in the database is not their name. */
function renamedMembers(psl: Parser, block: Psl.GenericBlockDeclarationAst): [string, string][] {
  return [...block.entries()].flatMap((member) => {
    const map = [...member.attributes()].find((one) => one.name()?.path().join() === "map");
    const given = map ? (argumentOf(map, undefined) ?? argumentOf(map, "name")) : member.value();
    const [name, value] = [member.key()?.name(), textOfArgument(psl, given)];
    return name && value !== undefined && value !== name ? [[name, value]] : [];
  });
}

function argumentOf(
  attribute: Psl.ModelAttributeAst | Psl.FieldAttributeAst,
  name: string | undefined,
) {
  return [...(attribute.argList()?.args() ?? [])]
    .find((one) => one.name()?.name() === name)
    ?.value();
}

function textOfArgument(psl: Parser, value: unknown): string | undefined {
  return value instanceof psl.StringLiteralExprAst ? value.value() : undefined;
}

/** The `///` comments above a declaration and at the end of its line, as Prisma 7 reads them. */
function commentsOf({ firstToken, lastToken }: Psl.SyntaxNode): string {
  const above: string[] = [];
  const line: string[] = [];
  for (let token = firstToken?.prevToken; ; token = token?.prevToken) {
    const isCode = token && !["Newline", "Whitespace", "Comment"].includes(token.kind);
    if (isCode) break;
    if (token?.kind === "Comment") line.push(token.text);
    if (!token || token.kind === "Newline") above.unshift(...line.splice(0));
    if (!token) break;
  }
  const next = lastToken?.nextToken;
  const after = next?.kind === "Whitespace" ? next.nextToken : next;
  const comments = after?.kind === "Comment" ? [...above, after.text] : above;
  return comments.flatMap((text) => (text.startsWith("///") ? text.slice(3) : [])).join("\n");
}
