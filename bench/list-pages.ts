import { around, route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { race, range } from "./support/measure.ts";
import { ROWS } from "./support/tables.ts";

const MY_ORGS = { members: { some: { user_id: 3 } } };
const OPTIONS = { rounds: 301, warmUp: 200, answer: (rows) => rows.length };

export async function* listPages({ db, plain, ids }) {
  const find = finders(db, {
    org: () => MY_ORGS,
    issue: "org",
    run: () => ({}),
  });
  const sorts = { newest: { at: "desc" } };
  const orderBy = [{ at: "desc" }, { id: "desc" }];
  const propsOf = (params, link) => ({ params, searchParams: new URLSearchParams(link) });
  const pageOf = (list, params, link) => async () => (await list.list(propsOf(params, link))).rows;

  const runs = resource(ids.run, find.run({ sorts }));
  const deep = await plain.run.findFirst({ orderBy, skip: 180_000 });
  yield {
    work: "The page around row 180,000",
    beside: "the first page",
    ...(await race(
      { ours: pageOf(runs, {}, around(ids.run, deep).query), theirs: pageOf(runs, {}, "") },
      OPTIONS,
    )),
    atMost: 3,
    isHeadline: true,
  };

  const issueRoute = route("/[org]", ids.org.by.slug, { readable: true }).nest("/[id]", ids.issue);
  const issues = resource(issueRoute, find.issue({ sorts }));
  const params = { org: "org-1" };
  const middle = await plain.issue.findFirst({ where: { org_id: 1 }, orderBy, skip: 90_000 });
  const { links } = await issues.list(propsOf(params, around(ids.issue, middle).query));
  yield {
    work: "A page in the middle of one tenant's 180,000 rows",
    beside: "the first page",
    ...(await race(
      { ours: pageOf(issues, params, links.next), theirs: pageOf(issues, params, "") },
      OPTIONS,
    )),
    atMost: 1.5,
    isHeadline: true,
  };

  const counted = { ...OPTIONS, answer: ({ rows, total }) => [rows.map(({ id }) => id), total] };
  async function byHand(slug) {
    const org = await plain.org.findFirst({
      where: { slug, ...MY_ORGS },
      select: { id: true, slug: true },
    });
    const where = { org_id: org.id };
    const [rows, total] = await Promise.all([
      plain.issue.findMany({ where, orderBy, take: 51 }),
      plain.issue.count({ where }),
    ]);
    return { rows: rows.slice(0, 50), total };
  }
  // An org of a few hundred, so that the count does not drown the rest.
  await plain.issue.createMany({
    data: range(300, (at) => ({
      id: ROWS + at,
      org_id: 2,
      title: "Issue",
      at: new Date(at * 1000),
    })),
  });
  yield {
    work: "A page of 50 with its total",
    beside: "the same by hand",
    ...(await race(
      {
        ours: () => issues.list(propsOf({ org: "org-2" }, ""), { total: true }),
        theirs: () => byHand("org-2"),
      },
      counted,
    )),
    atMost: 1.2,
    isHeadline: true,
  };
  await plain.issue.deleteMany({ where: { id: { gte: ROWS } } });
}
