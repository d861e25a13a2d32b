// What is shown and printed.

import { readFileSync } from "node:fs";
import { expect, pointwork, test } from "../portal";

const REFERENCE = process.env.POINTWORK_REFERENCE;

for (const colorScheme of ["light", "dark"] as const) {
  test(`no view has a serious accessibility finding in ${colorScheme}`, async ({
    portal,
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await portal.find("T3");
    await portal.enter("Length", "5");
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      await portal.compiled();
      await portal.expectAccessible(await tab.innerText());
    }
    for (const dialog of ["Projects", "Search", "Shortcuts"]) {
      await portal.button(dialog).click();
      await portal.expectAccessible(dialog);
      await portal.button("Close").click();
    }
  });
}

test("a name stays text on the page and in the SVG", async ({ portal, page, browser }) => {
  const name = "<img src=x onerror=alert(1)>";
  await portal.enter("Name", name);
  await portal.find("A");
  await portal.enter("Name", name);
  await expect(portal.rows("Routes").first()).toContainText(name);
  await expect(page.locator(".plot").getByText(name)).toBeVisible();

  const svg = readFileSync(await portal.download("SVG"), "utf8");
  // The portal's policy would object to the file's own style sheet.
  const blank = await browser.newPage();
  const texts = await blank.evaluate((markup) => {
    const sheet = new DOMParser().parseFromString(markup, "image/svg+xml");
    return [...sheet.querySelectorAll("text, img, parsererror")].map((node) => node.textContent);
  }, svg);
  await blank.close();
  expect(texts.filter((text) => text === name)).toHaveLength(2);
  await portal.button("Print").click();
  await expect(page.locator("img")).toHaveCount(1);
});

test("the printed and the exported plan are that of the command line", async ({
  portal,
  page,
}, info) => {
  pointwork("draw", await portal.download("Save"), "-o", info.outputPath("plan.svg"));
  const exported = readFileSync(await portal.download("SVG"), "utf8");
  expect(exported).toBe(readFileSync(info.outputPath("plan.svg"), "utf8"));

  await portal.button("Print").click();
  await page.emulateMedia({ media: "print" });
  await expect(page.locator("#portal")).toBeHidden();
  for (const text of ["Checked", "km 41.0", "Platform 1"]) {
    await expect(page.locator("#print").getByText(text, { exact: true })).toBeVisible();
  }
});

for (const station of ["the sample", "arna", "asker", "weert"]) {
  test(`no two labels overlap on ${station}`, async ({ portal, page }) => {
    if (station !== "the sample") {
      test.skip(!REFERENCE, "needs POINTWORK_REFERENCE");
      await portal.open(`${REFERENCE}/layouts/railml2/${station}.railml`);
    }
    for (const key of ["f", "+", "+", "g"]) {
      await portal.keys(key);
      const boxes = await page
        .locator(".drawing text")
        .evaluateAll((texts) => texts.map((text) => text.getBoundingClientRect().toJSON()));
      // A line's box is about two pixels taller than its letters.
      const overlap = (a: DOMRect, b: DOMRect) =>
        a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
      expect(boxes.length).toBeGreaterThan(20);
      expect(boxes.filter((a, at) => boxes.slice(0, at).some((b) => overlap(a, b)))).toEqual([]);
    }
  });
}
