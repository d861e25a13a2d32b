// Each edit is kept in the browser, even if the tab goes before its save is confirmed.

import { readFileSync, writeFileSync } from "node:fs";
import { expect, test, workspacePath } from "../portal";
import {
  anotherTab,
  expectListed,
  failStalledWrites,
  fillLocalStorage,
  heading,
  notice,
  projectsInLocalStorage,
  rename,
  stallWrites,
} from "../storage";

test("work survives a reload, and is in the project list", async ({ portal, page }) => {
  await portal.enter("Name", "First");
  const first = await portal.savedText();
  await page.reload();
  expect(await portal.savedText()).toBe(first);

  await portal.open(workspacePath("examples/passing-loop.json"));
  await portal.button("Projects").click();
  await portal.button("First").click();
  expect(await portal.savedText()).toBe(first);

  await portal.button("Projects").click();
  page.once("dialog", (question) => question.accept());
  await portal.button("Delete").click();
  await expect(page.getByLabel("Kept in this browser").locator("li")).toHaveText([/^First/]);
});

test("projects are in the database, and need no room in local storage", async ({
  portal,
  page,
}) => {
  await fillLocalStorage(page);
  await rename(portal, "First");
  await rename(portal, "Second");
  expect(await projectsInLocalStorage(page)).toEqual([]);
  const tab = await anotherTab(portal);
  await expect(heading(tab.page)).toHaveText("Second");
  await expectListed(tab, ["Second"]);
});

test("an edit of a large project survives a reload that comes before its save", async ({
  portal,
  page,
}, info) => {
  const project = JSON.parse(readFileSync(workspacePath("examples/passing-loop.json"), "utf8"));
  for (let number = 0; number < 401; number++) {
    const [start, end] = [`start${number}`, `end${number}`];
    project.nodes.push({ id: start, kind: "buffer_stop" }, { id: end, kind: "buffer_stop" });
    project.tracks.push({
      ...project.tracks[0],
      id: `siding${number}`,
      start: { node: start, port: "a" },
      end: { node: end, port: "a" },
    });
  }
  writeFileSync(info.outputPath("large.json"), JSON.stringify(project));
  await portal.open(info.outputPath("large.json"));
  await page.evaluate(stallWrites);
  await portal.enter("Name", "Large");
  await page.reload();
  await expect(heading(page)).toHaveText("Large");
});

test.describe("an edit that the database has not confirmed", () => {
  test.beforeEach(async ({ portal, page }) => {
    await rename(portal, "Before");
    await page.evaluate(stallWrites);
    await portal.enter("Name", "Between");
    await portal.enter("Name", "After");
    await expect(page.locator("#saving")).toHaveText("Saving…");
  });

  test("survives a reload", async ({ portal, page }) => {
    await page.reload();
    await expect(heading(page)).toHaveText("After");
    await expectListed(portal, ["After"]);
    expect(await projectsInLocalStorage(page)).toEqual([]);
  });

  test("survives the closing of its tab", async ({ page, context, address }) => {
    await page.close({ runBeforeUnload: true });
    await expect.poll(() => page.isClosed()).toBe(true);
    const next = await context.newPage();
    await next.goto(address);
    await expect(heading(next)).toHaveText("After");
  });

  test("holds up a reload if local storage is full too", async ({ page }) => {
    await fillLocalStorage(page);
    const question = page.waitForEvent("dialog");
    const reloading = page.evaluate(() => location.reload());
    expect((await question).type()).toBe("beforeunload");
    await (await question).dismiss();
    await reloading;
    await expect(heading(page)).toHaveText("After");
    // With room again, the tab closes without another question.
    await page.evaluate(() => localStorage.clear());
  });

  test("is kept if it fails after its project was left", async ({ portal, page }) => {
    await portal.startEmpty();
    await page.evaluate(failStalledWrites);
    await expect(notice(page)).toContainText("“After” is under Projects");
    await page.reload();
    await expectListed(portal, ["After"]);
  });

  test("is downloaded if it then fits nowhere", async ({ portal, page }) => {
    await fillLocalStorage(page);
    await portal.startEmpty();
    const download = page.waitForEvent("download");
    await page.evaluate(failStalledWrites);
    expect(JSON.parse(readFileSync(await (await download).path(), "utf8")).name).toBe("After");
    await expect(notice(page)).toContainText("“After” was not kept");
  });
});
