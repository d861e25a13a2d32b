// Storage that is full, broken, blocked, cleared or not persistent.

import { expect, test } from "../portal";
import {
  anotherTab,
  banner,
  blockDatabase,
  expectListed,
  fillLocalStorage,
  heading,
  rename,
} from "../storage";

test("a full database is reported, until there is room again", async ({
  portal,
  page,
  context,
}) => {
  const browser = await context.newCDPSession(page);
  const origin = new URL(page.url()).origin;
  await browser.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 });
  await page.reload();
  await portal.enter("Name", "No room");
  await expect(banner(page)).toContainText("storage is full");
  await expect(page.locator("#saving")).toHaveText("Not kept");

  page.once("dialog", (question) => question.dismiss());
  await portal.button("Projects").click();
  await portal.button("New project").click();
  await expect(heading(page)).toHaveText("No room");
  await portal.keys("Escape");

  await browser.send("Storage.overrideQuotaForOrigin", { origin });
  await rename(portal, "Room");
  await expect(banner(page)).toBeHidden();
  await expectListed(portal, ["Room"]);
});

test("a failing database is reported, and keeps the last good save", async ({ portal, page }) => {
  await rename(portal, "Kept");
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("failed", "UnknownError");
    };
  });
  await portal.enter("Name", "Not kept");
  await expect(banner(page)).toContainText("storage has failed");
  await expectListed(portal, ["Kept"]);
});

test("a full store is reported, and the work can still be saved", async ({ portal, page }) => {
  await page.addInitScript(blockDatabase);
  await page.reload();
  await rename(portal, "Kept");
  await fillLocalStorage(page);
  await portal.enter("Name", "A name that no longer fits into the store");
  await expect(banner(page)).toContainText("storage is full");

  page.once("dialog", (question) => question.dismiss());
  await portal.button("Projects").click();
  await expect(portal.button("Kept")).toBeVisible();
  await portal.button("New project").click();
  await expect(heading(page)).toHaveText("A name that no longer fits into the store");
});

test("a blocked store is reported", async ({ portal, page }) => {
  await page.addInitScript(() => {
    for (const name of ["localStorage", "sessionStorage", "indexedDB"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("blocked", "SecurityError");
        },
      });
    }
  });
  await page.reload();
  await portal.enter("Name", "Nowhere");
  await expect(banner(page)).toContainText("blocks storage");
  expect((await portal.routes()).length).toBeGreaterThan(0);
});

test("the portal starts even if the database never answers", async ({ portal, page }) => {
  await page.addInitScript(() => {
    IDBFactory.prototype.open = () => ({}) as IDBOpenDBRequest;
  });
  await page.reload();
  await rename(portal, "Kept all the same");
  await expect(banner(page)).toContainText("cannot be opened");
});

test("the open project is saved again if the database is cleared", async ({
  portal,
  page,
  context,
}) => {
  await rename(portal, "Cleared");
  const browser = await context.newCDPSession(page);
  const origin = new URL(page.url()).origin;
  await browser.send("Storage.clearDataForOrigin", { origin, storageTypes: "all" });
  await page.waitForFunction(() => "pointwork.current" in localStorage);
  await expect(page.locator("#saving")).toHaveText("Kept in this browser");
  await expectListed(await anotherTab(portal), ["Cleared"]);
});

for (const answer of ["granted", "refused", "never given", "not to be had"]) {
  test(`persistent storage is asked for, and is ${answer}`, async ({ portal, page }) => {
    await page.evaluate((answer) => {
      const persist = () => {
        sessionStorage.wasAsked = true;
        return answer === "never given"
          ? new Promise(() => {})
          : Promise.resolve(answer === "granted");
      };
      const storage = { persisted: async () => false, persist };
      Object.defineProperty(navigator, "storage", {
        value: answer === "not to be had" ? undefined : storage,
      });
    }, answer);
    await rename(portal, "Kept");
    if (answer !== "not to be had") await page.waitForFunction(() => sessionStorage.wasAsked);
    if (answer === "granted") return expect(portal.button("May be cleared")).toBeHidden();
    await portal.button("May be cleared").click();
    await expect(page.getByRole("dialog")).toContainText("has not granted persistent storage");
    await portal.expectAccessible();
  });
}
