import { generateInto } from "../test/support/prisma-cli.ts";
import { LARGE_SCHEMA } from "./support/large-schema.ts";
import { race, range } from "./support/measure.ts";
import { typeCheckOf } from "./support/type-check.ts";

const folderOf = (name) => `${import.meta.dirname}/generated/large-${name}`;
const KEY = '{ source: "a", date: new Date() }';

/** The same reads and writes of twenty models, with the library and without. */
const USERS = {
  ours: `import { byKey } from "./identities/extension";
    import * as ids from "./identities/index";
    const db = client.$extends(byKey());
    ${range(
      20,
      (at) => `
      const row${at} = await db.model${at * 20 + 2}.findByKeyOrThrow(${KEY}, { include: { owner: true } });
      await db.model${at * 20 + 2}.updateByKey(row${at}, { data: { title: row${at}.owner.title } });
      ids.Model${at * 20 + 2}.toParam(row${at});`,
    ).join("")}`,
  theirs: `const db = client;
    ${range(
      20,
      (at) => `
      const row${at} = await db.model${at * 20 + 2}.findUniqueOrThrow({ where: { source_date: ${KEY} }, include: { owner: true } });
      await db.model${at * 20 + 2}.update({ where: { source_date: ${KEY} }, data: { title: row${at}.owner.title } });`,
    ).join("")}`,
};

export default async function* generation() {
  const generate = (name) => async () => {
    await generateInto(
      folderOf(name),
      "postgresql",
      LARGE_SCHEMA,
      name === "ours" ? {} : { identities: false },
    );
  };
  const typeCheck = (name) => typeCheckOf(folderOf(name), USERS[name]);

  for (const [work, prepare] of [
    ["Generating 500 models", generate],
    ["Type-checking a user of 500 models", typeCheck],
  ]) {
    const times = await race(
      { ours: prepare("ours"), theirs: prepare("theirs") },
      { rounds: 5, warmUp: 1 },
    );
    yield { work, beside: "Prisma's client alone", ...times, atMost: 1.25 };
  }
}
