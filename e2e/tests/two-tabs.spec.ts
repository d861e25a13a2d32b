// Two tabs with the same project open.

import { expect, test } from "../portal";
import {
  anotherTab,
  expectListed,
  heading,
  notice,
  rename,
  withAndWithoutDatabase,
} from "../storage";

withAndWithoutDatabase(() => {
  test("two tabs on one project are told, and both keep their work", async ({ portal, page }) => {
    await rename(portal, "Shared");
    const second = await anotherTab(portal);
    for (const tab of [page, second.page]) {
      await expect(notice(tab)).toContainText("open in another tab");
    }
    await rename(second, "Second");
    // The browser hands local storage on to other tabs a moment later.
    const bookmark = await second.page.evaluate(() => localStorage["pointwork.current"]);
    await page.waitForFunction((key) => localStorage["pointwork.current"] === key, bookmark);
    await rename(portal, "First");
    await expect(notice(page)).toContainText("goes on in a copy");
    await expectListed(portal, ["First", "Second"]);

    await Promise.all([page.reload(), second.page.reload()]);
    await expect(heading(page)).toHaveText("First");
    await expect(heading(second.page)).toHaveText("Second");
  });

  test("two tabs that save at the same instant both keep their work", async ({ portal, page }) => {
    await rename(portal, "Shared");
    const second = await anotherTab(portal);
    await Promise.all([rename(portal, "One"), rename(second, "Two")]);
    await second.page.close();
    await page.reload();
    await portal.button("Projects").click();
    await expect(page.getByLabel("Kept in this browser").locator("li")).toHaveCount(2);
    for (const name of ["One", "Two"]) await expect(portal.button(name)).toBeVisible();
  });
});
