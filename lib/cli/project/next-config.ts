import { join } from "node:path";
import * as t from "@babel/types";
import { isFile } from "./files.ts";
import { projectRoot } from "./layout.ts";
import { nameOfNode, nodesIn, readSource } from "./source.ts";

export function usesCacheComponents(): boolean {
  return ["ts", "mts", "js", "mjs"]
    .map((extension) => join(projectRoot(), `next.config.${extension}`))
    .filter(isFile)
    .flatMap((path) => nodesIn(readSource(path), t.isObjectProperty))
    .some(
      ({ key, value }) =>
        nameOfNode(key) === "cacheComponents" && t.isBooleanLiteral(value, { value: true }),
    );
}
