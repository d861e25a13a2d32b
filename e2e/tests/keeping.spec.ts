// No work is lost.

import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, ours, Portal, test } from "../portal";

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

test("a full store is reported, and the work can still be saved", async ({ portal, page }) => {
  await portal.enter("Name", "Kept");
  await page.evaluate(() => {
    for (let size = 1 << 22, number = 0; size >= 1; number++) {
      try {
        localStorage.setItem(`filler${number}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await portal.enter("Name", "A name that no longer fits into the store");
  await expect(page.locator(".banner")).toContainText("storage is full");

  page.once("dialog", (question) => question.dismiss());
  await portal.button("Projects").click();
  await expect(portal.button("Kept")).toBeVisible();
  await portal.button("New project").click();
  await expect(page.locator("h1")).toHaveText("A name that no longer fits into the store");
});

test("a blocked store is reported", async ({ portal, page }) => {
  await page.addInitScript(() => {
    for (const name of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("blocked", "SecurityError");
        },
      });
    }
  });
  await page.reload();
  await portal.enter("Name", "Nowhere");
  await expect(page.locator(".banner")).toContainText("blocks storage");
  expect((await portal.routes()).length).toBeGreaterThan(0);
});

test("two tabs on one project are told, and both keep their work", async ({
  portal,
  page,
  context,
  address,
}) => {
  await portal.enter("Name", "Shared");
  const second = new Portal(await context.newPage());
  await second.page.goto(address);
  for (const tab of [page, second.page]) {
    await expect(tab.locator(".notice")).toContainText("open in another tab");
  }
  await second.enter("Name", "Second");
  // The browser hands a save on to other tabs a moment later.
  await page.waitForFunction(() => Object.values(localStorage).join().includes('"Second"'));
  await portal.enter("Name", "First");
  await expect(page.locator(".notice")).toContainText("goes on in a copy");
  await portal.button("Projects").click();
  const stored = page.getByLabel("Kept in this browser").locator("li");
  await expect(stored).toHaveText([/^First/, /^Second/]);
});

test("a tab whose save is replaced at the same instant saves again", async ({ portal, page }) => {
  const stored = () =>
    page.evaluate(() =>
      Object.entries(localStorage).filter(([key]) => key.startsWith("pointwork.project.")),
    );
  await portal.enter("Name", "Shared");
  const [[key, shared]] = await stored();
  await portal.enter("Name", "First");
  // What a second tab does if it saves before it has seen that.
  const { stamp } = JSON.parse(shared.split("\n")[0]);
  await page.evaluate(
    ([key, text, stamp]) => {
      localStorage.setItem(key, text);
      new BroadcastChannel("pointwork.tabs").postMessage(`replaced ${stamp}`);
    },
    [key, shared.replaceAll("Shared", "Second").replace(stamp, "other"), stamp],
  );
  await expect(page.locator(".notice")).toContainText("goes on in a copy");
  await portal.button("Projects").click();
  await expect(page.getByLabel("Kept in this browser").locator("li")).toHaveText([
    /^First/,
    /^Second/,
  ]);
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
