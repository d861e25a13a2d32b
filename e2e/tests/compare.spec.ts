// What a comparison tells: each edit once, and the work on site.

import { readFileSync } from "node:fs";
import { expect, test, workspacePath } from "../portal";

const sample = (name: string) => workspacePath(`shared/reports/tests/cases/${name}.json`);

test("a moved balise group is one change, and names the groups to program", async ({
  portal,
  page,
}) => {
  await portal.open(sample("level1"));
  await portal.tab("Compare");
  await portal.button("Keep this state to compare with").click();
  await expect(page.locator(".verdict")).toHaveText("There is no difference.");

  await portal.find("bgN1");
  await portal.enter("Offset", "740");
  await expect(page.locator(".verdict")).toContainText("1 change.");
  await expect(portal.rows("Changes").first()).toContainText("balise group bgN1");
  await expect(page.getByRole("list", { name: "On site" })).toContainText(
    "Program these balise groups: bgA, bgF, bgN1.",
  );
  await expect(page.getByRole("columnheader", { name: "New" })).toBeInViewport({ ratio: 0.99 });
  await portal.expectAccessible();
  expect(readFileSync(await portal.download("CSV"), "utf8")).toContain("program,balise group bgF");

  // Beyond the end of its track the group is an error, and nothing can be built.
  await portal.enter("Offset", "99999");
  await expect(page.getByRole("list", { name: "On site" })).toContainText("NOT KNOWN");
});

test("a route that is allowed again is said plainly", async ({ portal, page }) => {
  await portal.tab("Compare");
  await page.locator("#open-baseline").setInputFiles(sample("ban-moves-before"));
  await expect(page.getByRole("list", { name: "Bans and overlaps" })).toHaveText(
    "Route A/N3/1 (1290 m) was forbidden, and is now ALLOWED.",
  );
});

test("a route with other positions shows its old and its new curves", async ({ portal, page }) => {
  // The portal starts on a project of the same name.
  await portal.startEmpty();
  await portal.open(sample("crossover-after"));
  await portal
    .rows("Routes")
    .filter({ hasText: /^AN21LRL/ })
    .click();
  await portal.tab("Compare");
  await page.locator("#open-baseline").setInputFiles(sample("crossover-before"));
  await expect(page.locator(".verdict")).toContainText("1 change. Route indexes changed: 4.");

  await portal.tab("Braking");
  await page.getByLabel("Comparison").selectOption("With the baseline");
  await expect(page.locator(".plot .rail.dotted.stop")).toHaveCount(1);

  // The route over the crossover has the index that the old route to N3 had, and no old curves.
  await portal.tab("Routes");
  await portal
    .rows("Routes")
    .filter({ hasText: /^AN31LRR/ })
    .click();
  await portal.tab("Braking");
  await expect(page.getByText("The baseline has no route on this track.")).toBeVisible();
  await expect(page.getByRole("img", { name: "Braking curves" })).toBeVisible();
  await expect(page.locator(".plot .rail.dotted.stop")).toHaveCount(0);
});
