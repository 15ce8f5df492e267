import { describe, expect, test } from "vitest";
import { identity, part } from "../../index.ts";
import { resource } from "../../next/index.ts";
import { finderContract } from "../index.ts";
import { assertLike } from "./outcomes.ts";

const Org = identity("Org", { slug: part.string() });
const Board = identity("Board", { orgId: part.int(), slug: part.string() });
const Card = identity("Card", { id: part.int() });

const has = (row, fields = {}) => Object.entries(fields).every(([name, one]) => row[name] === one);

/** Finders that have only `find`, over arrays. `ignores` names a check that they leave out. */
function inMemory(ignores?: string) {
  let tables;
  const byId = (table, id) => tables[table].find((row) => row.id === id);
  /** A row and its parents, nearest first. */
  const lineOf = (row) => {
    const parent = row.boardId ? byId("board", row.boardId) : byId("org", row.orgId);
    return [row, ...(parent ? lineOf(parent) : [])];
  };
  const isMember = (org, { viewer, intent }) =>
    tables.member.some((member) =>
      has(member, {
        orgId: org.id,
        userId: ignores === "viewer" ? 1 : viewer.id,
        ...(intent === "write" && ignores !== "intent" && { role: "writer" }),
      }),
    );
  function withParents([row, parent, grandparent]) {
    if (ignores === "needs" && grandparent)
      return { ...row, board: { ...parent, org: grandparent } };
    if (grandparent) {
      const { orgId, slug } = parent;
      return { ...row, board: { orgId, slug, org: { slug: grandparent.slug } } };
    }
    return { ...row, ...(parent && { org: { slug: parent.slug } }) };
  }
  const finderOf = (table) => ({
    viewer: () => ({ id: 1 }),
    open: () => ({
      find({ key, parents }, context) {
        const found = tables[table]
          .map(lineOf)
          .find(
            (line) =>
              has(line[0], key) &&
              (ignores === "parents" || parents.every((one, at) => has(line[at + 1], one))) &&
              (ignores === "rule" || isMember(line.at(-1), context)),
          );
        return found && withParents(found);
      },
    }),
  });
  return {
    resource,
    orgs: [Org, finderOf("org")],
    boards: [Board, finderOf("board")],
    cards: [Card, finderOf("card")],
    clear: () => (tables = { org: [], member: [], board: [], card: [] }),
    insert: (table, row) => tables[table].push(row),
    read: (table) => tables[table],
  };
}

/** Runs the contract as a runner would, and gives the names of its cases by their results. */
async function resultsOf(contract) {
  const [cases, passed, failed, skipped] = [[], [], [], []];
  const declare = (name, run) => cases.push({ name, run });
  finderContract(Object.assign(declare, { skip: (name) => skipped.push(name) }), contract);
  for (const { name, run } of cases) {
    await run().then(
      () => passed.push(name),
      () => failed.push(name),
    );
  }
  return { passed, failed, skipped };
}

const OF_FIND = [
  "a row comes with what its path needs of its parents, and no more",
  "a row under another parent is a 404",
  "a row under another grandparent is a 404",
  "a row that an inherited rule hides is a 404",
  "a row that is missing is a 404",
  "a row past the column's range is a 404",
  "a row under a name with a NUL is a 404",
  "params are found under the rule, the intent and the viewer",
];

describe("a finder that has only find", () => {
  test("passes the cases of find, and the others are skipped with what they need", async () => {
    const { passed, failed, skipped } = await resultsOf(inMemory());
    expect({ passed, failed }).toEqual({ passed: OF_FIND, failed: [] });
    expect(skipped).toEqual(
      expect.arrayContaining([
        "a total counts the visible rows of all pages (needs cards.list, total)",
        "an included row that is hidden is null (needs membersWithOrg)",
        "a group has neighbours (needs texts.neighbours)",
        "a taken key marks its field, after the app's own insert (needs boards.explain)",
      ]),
    );
  });

  test("runs no more of them for inputs whose members it lacks", async () => {
    const contract = inMemory();
    const { passed, failed, skipped } = await resultsOf({
      ...contract,
      history: { orgs: contract.orgs[1], boards: contract.boards[1] },
      around: true,
      total: true,
      equalTo: (field, value) => ({ [field]: value }),
      transaction: (work) => work(undefined),
    });
    expect({ passed, failed }).toEqual({ passed: OF_FIND, failed: [] });
    expect(skipped).toContain("a total counts the visible rows of all pages (needs cards.list)");
  });
});

test.each([
  ["rule", [3, 7]],
  ["viewer", [7]],
  ["intent", [7]],
  ["parents", [1, 2, 6]],
  ["needs", [0]],
])("a leaky finder that ignores the %s fails", async (ignores, cases) => {
  const { failed } = await resultsOf(inMemory(ignores));
  expect(failed).toEqual(cases.map((at) => OF_FIND[at]));
});

test("a required input that is missing is named", async () => {
  await expect(resultsOf({ ...inMemory(), read: undefined })).rejects.toThrow("`read` is missing");
});

test.each([
  [[1, 2], [1]],
  [{ 0: 1 }, [1]],
  [undefined, null],
  [null, {}],
  ["1", 1],
  [{ board: {} }, { board: undefined }],
  [{ rows: [{ id: 1 }] }, { rows: [{ id: 2 }] }],
])("the contract does not take %j for %j", (actual, expected) => {
  expect(() => assertLike(actual, expected)).toThrow(/^Expected .*, and got /);
});
