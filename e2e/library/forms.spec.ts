import { expect, submit, testOf } from "../support/test";

const test = testOf("CLASSIC");

const CHANGED = {
  color: "blue",
  sizes: ["m", "l"],
  plan: "pro",
  active: true,
  notes: "second",
  seats: 5,
  zone: "west",
  agreed: true,
};

async function changeEverything(page) {
  await page.getByLabel("color").selectOption("blue");
  await page.getByLabel("sizes").selectOption(["m", "l"]);
  await page.getByLabel("zone").selectOption("west");
  await page.getByLabel("reason").selectOption("news");
  for (const box of ["pro", "active", "agreed"]) await page.getByLabel(box).check();
  await page.getByLabel("notes").fill("second");
  await page.getByLabel("seats").fill("5");
}

async function expectChanged(page) {
  await expect(page.locator("form")).toHaveAttribute("aria-busy", "false");
  await expect(page.locator("pre")).toHaveText(JSON.stringify(CHANGED));
  await expect(page.getByLabel("color")).toHaveValue("blue");
  await expect(page.getByLabel("sizes")).toHaveValues(["m", "l"]);
  await expect(page.getByLabel("zone")).toHaveValue("west");
  for (const box of ["pro", "active", "agreed"]) await expect(page.getByLabel(box)).toBeChecked();
  await expect(page.getByLabel("notes")).toHaveValue("second");
  await expect(page.getByLabel("seats")).toHaveValue("5");
  await expect(page.getByLabel("reason")).toHaveValue("other");
}

test("a form that is saved twice shows and keeps the new values", async ({ page, open }) => {
  await open("/settings/");
  await changeEverything(page);
  // Enter leaves the focus in the number input.
  await page.getByLabel("seats").press("Enter");
  await expectChanged(page);
  await submit(page, "Save");
  await expectChanged(page);

  await page.getByLabel("color").selectOption("green");
  await page.getByRole("button", { name: "Reset" }).click();
  await expectChanged(page);
});

test("a box that was saved unticked stays so", async ({ page, open }) => {
  await open("/settings/");
  for (const active of [true, false]) {
    await page.getByLabel("active").setChecked(active);
    await submit(page, "Save");
    await expect(page.locator("pre")).toContainText(`"active":${active}`);
    await expect(page.getByLabel("active")).toBeChecked({ checked: active });
  }
});

test(
  "a save after a failure keeps the new values too",
  { tag: "@js-only" },
  async ({ page, open, failed }) => {
    await open("/settings/");
    await changeEverything(page);
    await page.getByLabel("notes").fill("");
    await failed("Save", "Write a note.");
    await expect(page.getByLabel("reason")).toHaveValue("news");
    await page.getByLabel("notes").fill("second");
    await submit(page, "Save");
    await expectChanged(page);
  },
);
