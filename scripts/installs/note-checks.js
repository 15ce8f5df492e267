import assert from "node:assert/strict";
import { errorOf, hrefOf } from "./browser.js";

const stored = async (page, id) => JSON.parse(await page(`/api/notes/${id}?as=me`));

/** What the scaffold's forms must not lose, and must not let through. */
export const NOTE_CHECKS = {
  async "an edit writes only what was changed"({ page, submit }) {
    const before = await stored(page, 1);
    assert.deepEqual([before.body, before.memo], ["  indented\r\nline two\n", ""]);
    assert.equal(
      (await submit("/notes/1/edit", { title: "New", isFlagged: "true" })).location,
      "/notes/1",
    );
    assert.deepEqual(await stored(page, 1), { ...before, title: "New" });
  },

  async "two tabs keep both changes, unless they change one field"({ page, openForm }) {
    const tabs = await Promise.all([1, 2, 3].map(() => openForm("/notes/2/edit")));
    await tabs[0]({ title: "First" });
    assert.equal((await tabs[0]({ title: "First" })).location, "/notes/2");
    assert.equal((await tabs[1]({ memo: " Second\r\n" })).location, "/notes/2");
    assert.match(errorOf(await tabs[2]({ title: "Third" }), "title"), /Someone else has changed/);
    const { title, memo } = await stored(page, 2);
    assert.deepEqual([title, memo], ["First", " Second\n"]);
  },

  async "a small decimal is shown in digits, and saves"({ page, submit }) {
    assert.match(await page("/notes/1/edit"), /name="amount"[^>]* value="0\.00000001"/);
    assert.equal((await submit("/notes/1/edit", { amount: "0.00000002" })).location, "/notes/1");
    assert.match(await page("/notes/1"), />0\.00000002</);
  },

  async "a new note has a textarea, and a choice among the viewer's categories"({ page, submit }) {
    const form = await page("/notes/new");
    assert.match(form, /<textarea[^>]* name="body"/);
    assert.deepEqual(form.match(/(?<=<option value="\d">)\w+/g), ["Home", "Work"]);
    const note = { title: "T", body: "B" };
    assert.equal(errorOf(await submit("/notes/new", note), "categoryId"), "Choose one.");
    assert.match(
      errorOf(await submit("/notes/new", { ...note, categoryId: "3" }), "categoryId"),
      /does not exist/,
    );
  },

  async "the rules go by the one viewer"({ page }) {
    assert.equal(await page("/api/notes/1?as=stranger"), "null");
  },

  async "a page that has become empty leads back"({ page, submit }) {
    const next = `/notes${hrefOf(await page("/notes?sort=id"), "Next")}`;
    assert.equal((await submit("/notes/51")).location, "/notes");
    const empty = await page(next);
    assert.match(empty, /No notes to show/);
    assert.match(await page(`/notes${hrefOf(empty, "First")}`), /id="note_1"/);
  },
};
