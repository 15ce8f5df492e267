import { join, resolve } from "node:path";
import { asFields } from "../../core/fields.ts";
import { CommandError } from "../command.ts";
import { isFile, readJson, shown } from "./files.ts";
import { projectRoot } from "./layout.ts";

/** Where Prisma 8 emits a contract, in a new app and in one that has kept its Prisma 7 schema. */
const CONTRACT_FOLDERS = ["src/prisma", "prisma", "src", "."];

function usualContract(): string | undefined {
  return CONTRACT_FOLDERS.map((folder) => join(projectRoot(), folder, "contract.json")).find(
    isFile,
  );
}

export function findContract(option: string | undefined): string {
  const path = option === undefined ? usualContract() : resolve(option);
  if (path && isFile(path)) return path;
  throw new CommandError(
    path
      ? `--contract names ${shown(path)}, and there is no such file.`
      : `found no contract.json in ${CONTRACT_FOLDERS.join(", ")}. Run \`npx prisma contract emit\`, or pass --contract <path>. On Prisma 6 and 7, \`npx prisma generate\` writes the identities.`,
  );
}

export const hasContract = () => usualContract() !== undefined;

/** By the app's own dependencies. One that has both Prismas is on 8 once it has a contract, unless a schema is named. */
export function usesPrisma8(schemaOption: string | undefined): boolean {
  const path = join(projectRoot(), "package.json");
  const { dependencies, devDependencies } = asFields(isFile(path) ? readJson(path) : {});
  const versions = { ...asFields(dependencies), ...asFields(devDependencies) };
  const has8 = "@prisma/orm-postgres" in versions || /^\D*8\./.test(String(versions.prisma));
  return has8 && (!("@prisma/client" in versions) || (hasContract() && schemaOption === undefined));
}

export function refusePrisma8(
  command: string,
  schemaOption: string | undefined,
  instead: string,
): void {
  if (usesPrisma8(schemaOption))
    throw new CommandError(`\`${command}\` does not work on Prisma 8 yet. ${instead}`);
}
