// What the tests of the browser's storage share: looking at it, filling it and making it fail.

import type { Page } from "@playwright/test";
import { expect, Portal, test } from "./portal";

export const PROJECT_PREFIX = "pointwork.project.";

export const heading = (page: Page) => page.locator("h1");
export const banner = (page: Page) => page.locator(".banner");
export const notice = (page: Page) => page.locator(".notice");

export async function rename(portal: Portal, name: string): Promise<void> {
  await portal.enter("Name", name);
  await expect(portal.page.locator("#saving")).toHaveText("Kept in this browser");
}

export async function expectListed(portal: Portal, names: string[]): Promise<void> {
  await portal.button("Projects").click();
  const list = portal.page.getByLabel("Kept in this browser");
  await expect(list.locator("li > button:first-child")).toHaveText(names);
  await portal.keys("Escape");
}

export async function anotherTab(portal: Portal): Promise<Portal> {
  const tab = new Portal(await portal.page.context().newPage());
  await tab.page.goto(portal.page.url());
  await tab.compiled();
  return tab;
}

export function projectsInLocalStorage(page: Page): Promise<string[]> {
  return page.evaluate(
    (prefix) => Object.keys(localStorage).filter((name) => name.startsWith(prefix)),
    PROJECT_PREFIX,
  );
}

export async function fillLocalStorage(page: Page): Promise<void> {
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

export function blockDatabase(): void {
  IDBFactory.prototype.open = () => {
    throw new DOMException("blocked", "SecurityError");
  };
}

/** No write ends before the page does, and then it is undone. */
export function stallWrites(): void {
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

export function failStalledWrites(): void {
  Object.assign(window, { failsWrites: true });
}

/** Declares the same tests twice: for a browser with a database, and for one without. */
export function withAndWithoutDatabase(declareTests: () => void): void {
  for (const hasDatabase of [true, false]) {
    test.describe(hasDatabase ? "with a database" : "without a database", () => {
      test.beforeEach(async ({ portal, context }) => {
        if (!hasDatabase) await context.addInitScript(blockDatabase);
        await portal.page.reload();
      });

      declareTests();
    });
  }
}
