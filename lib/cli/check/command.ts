import { tables } from "../../prisma/store/tables.ts";
import {
  CommandError,
  readArguments,
  SCHEMA_HELP,
  type Command,
  type CommandResult,
} from "../command.ts";
import { modelNamed, readDataModel } from "../project/data-model.ts";
import { shown } from "../project/files.ts";
import { findSchema } from "../project/find-schema.ts";
import { refusePrisma8 } from "../project/prisma-8.ts";
import { connect } from "./connect.ts";
import { domCollisions } from "./dom-collisions.ts";
import { CODES, type Finding } from "./finding.ts";
import { indexFindings } from "./indexes.ts";
import { keyFindings } from "./keys.ts";
import { formatReport, type Report } from "./report.ts";
import { checkRows } from "./rows.ts";
import { timeZoneFindings } from "./time-zone.ts";

const CHECK_HELP = `Usage: to-param check [options]

Reports keys that can't round-trip, DOM ids that can collide and columns that make lists slow,
each with its fix. Given a database, it also looks up every row by its own key. It only reads.

  --client <file>   Read rows through your Prisma client, as in lib/db.ts or lib/db.ts#prisma.
  --url <url>       Read rows from this database, with the driver adapter that is installed.
  --model <name>    Check only this model. Can be repeated.
  --ignore <what>   Leave out a model, a finding's code, or Model:code. Can be repeated.
  --strict          Fail on warnings too.
  --json            Print the report as JSON.
${SCHEMA_HELP}

Exit code: 0 if there is no error, 1 if there is one, 2 if the check could not run.`;

const CHECK_FLAGS = {
  schema: { type: "string" },
  client: { type: "string" },
  url: { type: "string" },
  model: { type: "string", multiple: true },
  ignore: { type: "string", multiple: true },
  strict: { type: "boolean" },
  json: { type: "boolean" },
} as const;

export const checkCommand: Command = { help: CHECK_HELP, run: runCheck };

async function runCheck(args: string[]): Promise<CommandResult> {
  const { values } = readArguments("check", { args, options: CHECK_FLAGS });
  const { client, url, ignore = [] } = values;
  if (client !== undefined && url !== undefined) {
    throw new CommandError("pass --client or --url, not both.");
  }
  // An unset variable in CI must not pass as a check of the schema alone.
  if (url === "") throw new CommandError("--url is empty. Is the variable that holds it set?");

  refusePrisma8(
    "check",
    values.schema,
    "`to-param generate` reports the models that can have no identity.",
  );
  const schema = await findSchema(values.schema);
  const dataModel = readDataModel(schema);
  const { description } = dataModel;
  const allModels = Object.keys(description.models);
  refuseUnknownIgnores(ignore, allModels);
  const asked = values.model?.map((name) => modelNamed(description, name)) ?? allModels;
  const models = [...new Set(asked)].filter((name) => !ignore.includes(name));

  const tableFor = tables(description, {});
  const keyed = (names: string[]) =>
    names.map((name) => tableFor(name)).filter((one) => one.identity);
  const found: Finding[] = [
    ...keyFindings(dataModel),
    ...domCollisions(keyed(allModels)),
    ...indexFindings(dataModel),
  ];

  let rows: Report["rows"] = null;
  if (client !== undefined || url !== undefined) {
    const { readerOf, query } = await connect(schema, description, { client, url });
    found.push(...(await timeZoneFindings(description, models, query)));
    rows = {};
    for (const table of keyed(models)) {
      const checked = await checkRows(table, readerOf(table.name));
      rows[table.name] = checked.rows;
      found.push(...checked.findings);
    }
  }

  const findings = found.filter(
    ({ model, code }) =>
      models.includes(model) && !ignore.includes(code) && !ignore.includes(`${model}:${code}`),
  );
  const ok = !findings.some(({ level }) => level === "error" || values.strict);
  const report = { ok, schema: shown(schema.path), models: models.length, rows, findings };
  return {
    text: values.json ? JSON.stringify(report, null, 2) : formatReport(report),
    exitCode: ok ? 0 : 1,
  };
}

function refuseUnknownIgnores(ignore: readonly string[], models: readonly string[]): void {
  const pairs = models.flatMap((model) => CODES.map((code) => `${model}:${code}`));
  const known = new Set([...models, ...CODES, ...pairs]);
  const stray = ignore.find((entry) => !known.has(entry));
  if (stray === undefined) return;
  throw new CommandError(
    `--ignore "${stray}" is not a model, a code or Model:code. The codes: ${CODES.join(", ")}.`,
  );
}
