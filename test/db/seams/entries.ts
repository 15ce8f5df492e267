import { NextRequest } from "next/server";
import { findManyByGlobalParam, resourceProxy } from "to-param/next";
import { outcomeOf } from "../support/tenants.ts";

// Every way from a request to one board. Each is given the resource, as `paged` under its route's key
// and as `keyed` under the drawn one, and what a request would send for the board.

const anyone = { authorize: () => true };
const url = (path) => `http://app.test${path}`;
const rowOrNull = (outcome) => (outcome === 404 ? null : outcome);

async function answerOf(response) {
  if (response.status === 200) return response.json();
  return [403, 404].includes(response.status) ? null : [response.status, ...response.headers];
}

/** Each gives the row, or null. */
export const READS = {
  load: ({ paged, params }) => outcomeOf(paged.load(params)).then(rowOrNull),
  "load by a param": ({ keyed, paged, param, params, outside }) =>
    outcomeOf(keyed.load(keyed === paged ? params : param, { params: outside })).then(rowOrNull),
  find: ({ keyed, param, outside }) => keyed.find(param, { params: outside }),
  findMany: async ({ keyed, param, outside }) =>
    (await keyed.findMany(["junk", param], { params: outside }))[1],
  async "a global param"({ keyed, param, outside }) {
    const options = { params: outside, writtenBy: [keyed.identity] };
    return (await findManyByGlobalParam([keyed], [`board--${param}`], options))[0];
  },
  "a GET handler": async ({ paged, path }) =>
    answerOf(await paged.handler((row) => Response.json(row))(new Request(url(path)))),
};

/** The status that the proxy answers with, or where it leads. Null if it lets the page answer. */
export async function proxied({ paged, path }) {
  const response = await resourceProxy([paged])(new NextRequest(url(path)));
  return response ? (response.headers.get("location") ?? response.status) : null;
}

/** Each calls `write` with the row if it is reached, and gives whatever the browser would get. */
export const WRITES = {
  mutation: ({ keyed, form }, write) => keyed.mutation(anyone, write)(form()),
  "a bound mutation": ({ keyed, param, form }, write) =>
    keyed.mutation(anyone, write).bind(null, param)(null, form({ hasKey: false })),
  bulkMutation: ({ keyed, form }, write) =>
    keyed.bulkMutation({ ...anyone, skip: ["not-found", "forbidden"] }, (rows) =>
      Promise.all(rows.map(write)),
    )(form()),
  "a mutation under useActionState": ({ keyed, form }, write) =>
    keyed.mutation(anyone, write)(null, form()),
  "a bulkMutation that skips nothing": ({ keyed, form }, write) =>
    keyed.bulkMutation(anyone, (rows) => Promise.all(rows.map(write)))(form()),
  async "a DELETE handler"({ paged, path }, write) {
    const handle = paged.handler(anyone, async (row) => Response.json((await write(row)) ?? null));
    return answerOf(await handle(new Request(url(path), { method: "DELETE" })));
  },
  async "find, for a write"({ keyed, param, outside }, write) {
    const row = await keyed.find(param, { params: outside, intent: "write" });
    return row && write(row);
  },
};

const increment = { version: { increment: 1 } };

/** Each is given a board that the app has read past every rule. */
export const OWN_WRITES = {
  update: ({ keyed, outside }, row) => keyed.update(row, increment, { params: outside }),
  updateMany: ({ keyed, outside }, row) => keyed.updateMany([row], increment, { params: outside }),
};

export const DELETES = [
  ({ keyed, outside }, row) => keyed.delete(row, { params: outside }),
  ({ keyed, outside }, row) => keyed.deleteMany([row], { params: outside }),
];
