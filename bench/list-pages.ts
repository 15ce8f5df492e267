import { around, route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { race } from "./support/measure.ts";

const OPTIONS = { rounds: 301, warmUp: 200, answer: (rows) => rows.length };

export async function* listPages({ db, plain, ids }) {
  const find = finders(db, {
    org: () => ({ members: { some: { user_id: 3 } } }),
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
}
