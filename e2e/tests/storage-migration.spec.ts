// What release 1 left in local storage opens, and moves to the database.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { expect, type Portal, test, workspacePath } from "../portal";
import {
  anotherTab,
  banner,
  blockDatabase,
  expectListed,
  failStalledWrites,
  fillLocalStorage,
  heading,
  notice,
  PROJECT_PREFIX,
  projectsInLocalStorage,
  rename,
  stallWrites,
} from "../storage";

const RELEASE_1: Record<string, string> = JSON.parse(
  readFileSync(workspacePath("backend/tests/frozen/local-storage-1.json"), "utf8"),
);
/** The latest comes first, as under Projects. */
const RELEASE_1_PROJECTS = Object.entries(RELEASE_1)
  .filter(([name]) => name.startsWith(PROJECT_PREFIX))
  .map(([, text]) => {
    const [about, body] = [text.slice(0, text.indexOf("\n")), text.slice(text.indexOf("\n") + 1)];
    const file = body.startsWith("{") ? body : String(gunzipSync(Buffer.from(body, "base64")));
    return { ...JSON.parse(about), file };
  })
  .sort((a, b) => b.saved_ms - a.saved_ms);
const RELEASE_1_NAMES = RELEASE_1_PROJECTS.map((project) => project.name);

async function openStored(portal: Portal, name: string): Promise<void> {
  await portal.button("Projects").click();
  await portal.page.getByLabel("Kept in this browser").getByRole("button", { name }).click();
  await expect(portal.page.getByRole("dialog")).toBeHidden();
}

async function putInLocalStorage(page: Page, entries: Record<string, string>): Promise<void> {
  await page.evaluate((entries) => Object.assign(localStorage, entries) && null, entries);
}

test("what an earlier version stored opens", async ({ portal, page }) => {
  const file = readFileSync(workspacePath("backend/tests/frozen/project-1.json"), "utf8");
  await page.evaluate((text) => {
    localStorage.setItem("pointwork.project.1", `{"name":"Old","saved_ms":1,"stamp":"a"}\n${text}`);
    localStorage.setItem("pointwork.current", "1");
  }, file);
  await page.reload();
  expect(await portal.saved()).toEqual(JSON.parse(file));
});

test.describe("what release 1 stored", () => {
  test.beforeEach(async ({ portal, request, address }) => {
    // One of the projects came from a server, where the team's panel looks for it.
    const content = JSON.parse(RELEASE_1_PROJECTS.find((project) => project.origin).file);
    const data = { message: "The survey", content };
    await expect(await request.post(`${address}api/projects`, { data })).toBeOK();
    await putInLocalStorage(portal.page, RELEASE_1);
  });

  async function expectWhole(portal: Portal): Promise<void> {
    await expect(heading(portal.page)).toHaveText("Passing loop on the server");
    await expect(portal.page.locator("html")).toHaveAttribute("data-theme", "dark");
    await expectListed(portal, RELEASE_1_NAMES);
    for (const { name, file, origin } of RELEASE_1_PROJECTS) {
      await openStored(portal, name);
      expect(await portal.saved(), name).toEqual(JSON.parse(file));
      if (origin) expect(await originOf(portal.page)).toEqual(origin);
    }
  }

  /** As the team's panel is told it. */
  async function originOf(page: Page): Promise<unknown> {
    const state = await page
      .locator("#team")
      .evaluate((place) => Reflect.get(place, "team")('"State"'));
    return JSON.parse(state).Ok.origin;
  }

  test("moves to the database whole", async ({ portal, page }) => {
    await page.reload();
    await expectWhole(portal);
    expect(await projectsInLocalStorage(page)).toEqual([]);
  });

  test("is whole after a move that was cut short", async ({ portal, page }) => {
    await page.addInitScript(`if (!sessionStorage.hasStalled) {
      const put = IDBObjectStore.prototype.put;
      let count = 0;
      IDBObjectStore.prototype.put = function (value, key) {
        if (++count === 3) (${stallWrites})();
        if (count === 4) sessionStorage.hasStalled = true;
        return put.call(this, value, key);
      };
    }`);
    await page.reload();
    await page.waitForFunction(() => sessionStorage.hasStalled);
    expect(await projectsInLocalStorage(page)).toHaveLength(RELEASE_1_NAMES.length - 1);
    await page.reload();
    await expectWhole(portal);
  });

  test("is not doubled if it was moved but not yet removed", async ({ portal, page }) => {
    await page.reload();
    await portal.compiled();
    await putInLocalStorage(page, RELEASE_1);
    await page.reload();
    await expectWhole(portal);
  });

  test("stays where it is while the database takes nothing", async ({ portal, page }) => {
    await page.addInitScript(stallWrites);
    await page.addInitScript(failStalledWrites);
    await page.reload();
    await expectWhole(portal);
    expect(await projectsInLocalStorage(page)).toHaveLength(RELEASE_1_NAMES.length);
  });

  test("opens and can be edited without a database, and moves later", async ({ portal, page }) => {
    await page.addInitScript(blockDatabase);
    await page.reload();
    await expect(banner(page)).toContainText("cannot be opened");
    await expectWhole(portal);
    // There is room for the project once, but not twice.
    await fillLocalStorage(page);
    await page.evaluate(() => localStorage.setItem("filler0", localStorage.filler0.slice(500)));
    await rename(portal, "Edited");
    await expectListed(await anotherTab(portal), ["Edited", ...RELEASE_1_NAMES.slice(0, -1)]);
  });

  test("is not overwritten by a tab that still runs release 1", async ({ portal, page }) => {
    await page.reload();
    await rename(portal, "New tab");
    const name = PROJECT_PREFIX + RELEASE_1["pointwork.current"];
    const text = RELEASE_1[name].replaceAll("Passing loop on the server", "Old tab");
    await putInLocalStorage(page, { [name]: text.replace('"stamp":"', '"stamp":"f') });
    await page.reload();
    await expect(heading(page)).toHaveText("New tab");
    await openStored(portal, "Old tab");
    await expect(heading(page)).toHaveText("Old tab");
  });

  test("is kept even if it cannot be read", async ({ portal, page }) => {
    const name = PROJECT_PREFIX + RELEASE_1["pointwork.current"];
    await putInLocalStorage(page, { [name]: RELEASE_1[name].slice(0, 1000) });
    await page.reload();
    await expect(notice(page)).toContainText("“Passing loop on the server” cannot be opened");
    await rename(portal, "Another");
    await expectListed(portal, ["Another", ...RELEASE_1_NAMES]);
  });
});
