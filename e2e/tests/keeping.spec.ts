// No work is lost.

import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { gunzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { expect, ours, Portal, test } from "../portal";

const PROJECT_PREFIX = "pointwork.project.";
const RELEASE_1: Record<string, string> = JSON.parse(
  readFileSync(ours("backend/tests/frozen/local-storage-1.json"), "utf8"),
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

const heading = (page: Page) => page.locator("h1");
const banner = (page: Page) => page.locator(".banner");
const notice = (page: Page) => page.locator(".notice");

async function rename(portal: Portal, name: string): Promise<void> {
  await portal.enter("Name", name);
  await expect(portal.page.locator("#saving")).toHaveText("Kept in this browser");
}

async function expectListed(portal: Portal, names: string[]): Promise<void> {
  await portal.button("Projects").click();
  const list = portal.page.getByLabel("Kept in this browser");
  await expect(list.locator("li > button:first-child")).toHaveText(names);
  await portal.keys("Escape");
}

async function openStored(portal: Portal, name: string): Promise<void> {
  await portal.button("Projects").click();
  await portal.page.getByLabel("Kept in this browser").getByRole("button", { name }).click();
  await expect(portal.page.getByRole("dialog")).toBeHidden();
}

async function anotherTab(portal: Portal): Promise<Portal> {
  const tab = new Portal(await portal.page.context().newPage());
  await tab.page.goto(portal.page.url());
  await tab.compiled();
  return tab;
}

function projectsInLocalStorage(page: Page): Promise<string[]> {
  return page.evaluate(
    (prefix) => Object.keys(localStorage).filter((name) => name.startsWith(prefix)),
    PROJECT_PREFIX,
  );
}

async function putInLocalStorage(page: Page, entries: Record<string, string>): Promise<void> {
  await page.evaluate((entries) => Object.assign(localStorage, entries) && null, entries);
}

async function fillLocalStorage(page: Page): Promise<void> {
  await page.evaluate(() => {
    for (let size = 1 << 22, number = 0; size >= 1; number++) {
      try {
        localStorage.setItem(`filler${number}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
}

// The next three functions run in the page.

function blockDatabase(): void {
  IDBFactory.prototype.open = () => {
    throw new DOMException("blocked", "SecurityError");
  };
}

/** No write ends before the page does, and then it is undone. */
function stallWrites(): void {
  const put = IDBObjectStore.prototype.put;
  IDBTransaction.prototype.commit = () => {};
  IDBObjectStore.prototype.put = function (value, key) {
    const stall = () => {
      if ("failsWrites" in window) this.transaction.abort();
      else this.count().onsuccess = stall;
    };
    stall();
    return put.call(this, value, key);
  };
}

function failStalledWrites(): void {
  Object.assign(window, { failsWrites: true });
}

test("work survives a reload, and is in the project list", async ({ portal, page }) => {
  await portal.enter("Name", "First");
  const first = await portal.savedText();
  await page.reload();
  expect(await portal.savedText()).toBe(first);

  await portal.open(ours("examples/passing-loop.json"));
  await portal.button("Projects").click();
  await portal.button("First").click();
  expect(await portal.savedText()).toBe(first);

  await portal.button("Projects").click();
  page.once("dialog", (question) => question.accept());
  await portal.button("Delete").click();
  await expect(page.getByLabel("Kept in this browser").locator("li")).toHaveText([/^First/]);
});

test("what an earlier version stored opens", async ({ portal, page }) => {
  const file = readFileSync(ours("backend/tests/frozen/project-1.json"), "utf8");
  await page.evaluate((text) => {
    localStorage.setItem("pointwork.project.1", `{"name":"Old","saved_ms":1,"stamp":"a"}\n${text}`);
    localStorage.setItem("pointwork.current", "1");
  }, file);
  await page.reload();
  expect(await portal.saved()).toEqual(JSON.parse(file));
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
  const project = JSON.parse(readFileSync(ours("examples/passing-loop.json"), "utf8"));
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

for (const hasDatabase of [true, false]) {
  test.describe(hasDatabase ? "with a database" : "without a database", () => {
    test.beforeEach(async ({ portal, context }) => {
      if (!hasDatabase) await context.addInitScript(blockDatabase);
      await portal.page.reload();
    });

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

    test("two tabs that save at the same instant both keep their work", async ({
      portal,
      page,
    }) => {
      await rename(portal, "Shared");
      const second = await anotherTab(portal);
      await Promise.all([rename(portal, "One"), rename(second, "Two")]);
      await second.page.close();
      await page.reload();
      await portal.button("Projects").click();
      await expect(page.getByLabel("Kept in this browser").locator("li")).toHaveCount(2);
      for (const name of ["One", "Two"]) await expect(portal.button(name)).toBeVisible();
    });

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
}

test("each tab comes back to its baseline, and never to another", async ({ portal, page }) => {
  const choose = async (tab: Portal, name: string) => {
    await tab.tab("Compare");
    await tab.page.locator("#open-baseline").setInputFiles(ours(`examples/${name}`));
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

test("the files work from a folder of a plain web server", async ({ portal, page, address }) => {
  const server = createServer(async (request, response) => {
    const path = request.url?.match(/^\/tools\/pointwork\/(.*)$/)?.[1];
    if (path === undefined) return void response.writeHead(404).end();
    const file = await fetch(address + path);
    response.writeHead(file.status, { "content-type": file.headers.get("content-type") ?? "" });
    response.end(Buffer.from(await file.arrayBuffer()));
  }).listen(0, "127.0.0.1");
  await new Promise((listening) => server.once("listening", listening));
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/tools/pointwork/`);
  expect((await portal.routes())[0]).toBe("A N1 1 LL");
  server.close();
});
