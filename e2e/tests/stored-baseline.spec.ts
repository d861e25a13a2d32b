// The comparison's baseline is kept in the browser, for each tab.

import { expect, type Portal, test, workspacePath } from "../portal";
import { anotherTab, expectListed, notice, withAndWithoutDatabase } from "../storage";

withAndWithoutDatabase(() => {
  test("the baseline outlasts a reload, until it is dropped", async ({ portal, page }) => {
    await portal.tab("Compare");
    await portal.button("Keep this state to compare with").click();
    await portal.enter("Name", "Renamed");
    await page.reload();
    await portal.tab("Compare");
    await expect(page.getByText("Baseline: Aldermoor Junction, as it was kept")).toBeVisible();
    await expect(page.locator(".verdict")).toContainText("1 change.");
    await expectListed(portal, ["Renamed"]);

    await portal.button("Drop the baseline").click();
    await page.reload();
    await portal.tab("Compare");
    await expect(page.getByText("Choose an older version")).toBeVisible();
  });
});

test("each tab comes back to its baseline, and never to another", async ({ portal, page }) => {
  const choose = async (tab: Portal, name: string) => {
    await tab.tab("Compare");
    await tab.page.locator("#open-baseline").setInputFiles(workspacePath(`examples/${name}`));
    await expect(tab.page.getByText(`Baseline: ${name}`, { exact: true })).toBeVisible();
  };
  await choose(portal, "passing-loop.json");
  const second = await anotherTab(portal);
  await choose(second, "figure-2.json");
  await page.reload();
  await portal.tab("Compare");
  await expect(page.getByText("Baseline: passing-loop.json")).toBeVisible();

  for (let count = 0; count < 8; count++) {
    await choose(second, count % 2 ? "figure-2.json" : "junction.json");
  }
  await page.reload();
  await expect(notice(page)).toContainText("baseline was not found");
});
