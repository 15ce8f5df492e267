import { isFullSweep } from "../../test/support/sweep";
import { expect, NOT_FOUND, submit, tamper, testOf } from "../support/test";

const test = testOf("APP");

for (const [source, id, param, count] of [
  ["slack", "event_group_slack_2024-01-01", "slack-2024-01-01", 3],
  ["github-actions", "event_group_github-actions_2024-01-01", "github-actions-2024-01-01", 2],
]) {
  test(`list, link, page, action and fresh page for ${source}`, async ({ page, open, db }) => {
    await open("/event_groups");
    await page.locator(`tr#${id}`).getByRole("link", { name: "Details" }).click();
    await expect(page).toHaveURL(`/event_groups/${param}`);
    await expect(page.locator(".keys dd")).toHaveText([`["${source}","2024-01-01"]`, param, id]);

    await submit(page, "Mark reviewed");
    await expect(page.getByText("Reviewed", { exact: true })).toHaveCount(count);
    expect(await db.event.count({ where: { reviewed: true } })).toBe(count);
    await open("/event_groups");
    await expect(page.locator("tbody tr", { hasText: "Reviewed" })).toHaveId(id);
  });
}

for (const source of ["DALLAS/FORT WORTH INTL ARPT", "CHICAGO O'HARE INTL ARPT"]) {
  test(`the filter, paging and action for ${source}`, async ({ page, open, db }) => {
    await open("/event_groups");
    await page.getByLabel("Source").selectOption(source);
    await page.getByRole("button", { name: "Filter" }).click();
    await expect(page.locator("tbody td:first-child")).toHaveText(Array(25).fill(source));
    const newer = await page.locator("tbody td:nth-child(2)").allTextContents();
    await page.getByRole("link", { name: "Next" }).click();
    await expect(page.getByRole("link", { name: "First" })).toBeVisible();
    const days = [...newer, ...(await page.locator("tbody td:nth-child(2)").allTextContents())];
    expect(days).toEqual([...new Set(days)].sort().reverse());

    await page.getByRole("link", { name: "Previous" }).click();
    await expect(page.locator("tbody td:nth-child(2)")).toHaveText(newer);
    await page.getByRole("link", { name: "Next" }).click();
    await expect(page.getByRole("link", { name: "Previous" })).toBeVisible();

    await page.getByRole("link", { name: "Details" }).first().click();
    await submit(page, "Mark reviewed");
    await expect(page.getByText("Open", { exact: true })).toHaveCount(0);
    const reviewed = await db.event.groupBy({
      by: ["source", "occurredAt"],
      where: { reviewed: true },
    });
    expect(reviewed).toEqual([{ source, occurredAt: new Date(days[25]) }]);
  });
}

test(
  "the list reaches all 9,264 strike groups, each once",
  { tag: "@once" },
  async ({ request }) => {
    test.skip(!isFullSweep, "it takes 371 pages");
    test.slow();
    const ids = [];
    for (let query = "?"; query;) {
      const html = await (await request.get(`/event_groups${query}`)).text();
      ids.push(...html.match(/<tr id="[^"]+"/g));
      query = /href="(\?after=[^"]+)"/.exec(html)?.[1];
    }
    expect([ids.length, new Set(ids).size]).toEqual([9264 + 2, 9264 + 2]);
  },
);

test("groups sort by date and by count", async ({ page, open }) => {
  await open("/event_groups?year=2001");
  await page.getByRole("link", { name: "Day" }).click();
  await expect(page.locator("tbody td:nth-child(2)").first()).toHaveText(/^2001-01-/);
  await page.getByRole("main").getByRole("link", { name: "Events" }).click();
  await expect(page).toHaveURL(/year=2001&sort=busiest/);
  const counts = (await page.locator("tbody td:nth-child(3)").allTextContents()).map(Number);
  expect([counts, counts[0] > 1]).toEqual([counts.toSorted((a, b) => b - a), true]);
  await open("/event_groups?sort=busiest");
  await expect(page.locator("tbody td:nth-child(3)")).toHaveText(["3", "2"]);
});

test("an empty filter says so", async ({ page, open }) => {
  await open("/event_groups?source=nowhere");
  await expect(page.getByText("No events match.")).toBeVisible();
});

test("events by month and by week, as a chart", async ({ page, open, db }) => {
  await open("/event_trends");
  const occurredAt = { gte: new Date("2002-06-01"), lt: new Date("2002-07-01") };
  const count = await db.event.count({ where: { occurredAt } });
  await expect(page.locator("#event_month_2002-06 td")).toHaveText(["2002-06", `${count}`]);
  await expect(page.locator("#event_month_2002-06 .bar")).toBeVisible();
  await page.getByLabel("Period").selectOption("week");
  await page.getByRole("button", { name: "Filter" }).click();
  await expect(page.locator("#event_week_2024-01-01 td")).toHaveText(["2024-01-01", "5"]);
  await expect(page.getByText(/^None for 1118 weeks/)).toBeVisible();
  await page.getByRole("link", { name: "5 events, 2024-01-01" }).click();
  await expect(page.locator("tbody td:nth-child(3)")).toHaveText(["2", "3"]);

  await open("/event_trends?by=week&source=CHICAGO+O%27HARE+INTL+ARPT");
  await expect(page.getByRole("cell", { name: "0", exact: true }).first()).toBeVisible();
});

for (const value of ["junk", "slack-2024-02-30", '{"source":{"not":""}}', ""]) {
  test(`a key changed to ${value} changes nothing`, async ({ page, open, failed, db }) => {
    await open("/event_groups/slack-2024-01-01");
    await tamper(page, value);
    await failed("Mark reviewed", NOT_FOUND);
    expect(await db.event.count({ where: { reviewed: true } })).toBe(0);
  });
}
