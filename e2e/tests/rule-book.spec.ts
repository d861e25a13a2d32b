// The rule book's form and file, and fouling points.

import { readFileSync, writeFileSync } from "node:fs";
import { expect, type Portal, pointwork, test, workspacePath } from "../portal";

async function show(portal: Portal, table: string) {
  await portal.tab("Control");
  await portal.page.getByRole("group", { name: "Table" }).getByText(table).click();
  await portal.compiled();
  return portal.rows("Control table");
}

test("a built-in book is chosen, edited, saved and undone", async ({ portal, page }) => {
  await show(portal, "Rules");
  await page.getByLabel("Built-in rule book").selectOption("db");
  await expect(page.getByLabel("Added for each ‰ of fall")).toHaveValue("10");

  const reaction = page.getByLabel("Driver's reaction time");
  await reaction.fill("-1");
  await reaction.press("Enter");
  await expect(reaction).toHaveAccessibleDescription(/may not be negative/);
  await reaction.fill("7,5");
  await reaction.press("Enter");
  await page.getByRole("group", { name: "delay 1" }).getByText("Remove").click();
  await portal.expectAccessible();

  const expected = pointwork("rules", "db");
  expected.rules.release.reaction_s = 7.5;
  expected.rules.release.overlap_delays.shift();
  expect(JSON.parse(readFileSync(await portal.download("Save rules"), "utf8"))).toEqual(expected);

  await page.locator("#plan").focus();
  await portal.keys("Control+z", "Control+z", "Control+z");
  expect((await portal.saved()).settings.rules).toBeUndefined();
});

test("a book's file is loaded, unless it is faulty", async ({ portal, page }, info) => {
  const [book, path] = [pointwork("rules", "db"), info.outputPath("ours.json")];
  await show(portal, "Rules");
  book.rules.shunting.speed_kmh = 0;
  writeFileSync(path, JSON.stringify(book));
  await page.locator("#rule-book-file").setInputFiles(path);
  await expect(page.getByText(/ours.json.*must be above zero/)).toBeVisible();
  await expect(page.getByLabel("Shunting speed")).toHaveValue("25");

  book.rules.shunting.speed_kmh = 15;
  writeFileSync(path, `\ufeff${JSON.stringify(book)}`, "utf16le");
  await page.locator("#open-file").setInputFiles(path);
  await expect(page.getByLabel("Shunting speed")).toHaveValue("15");
  expect((await portal.saved()).settings.rules).toEqual(book.rules);
});

test("a fouling point is assumed until its turnout has a type", async ({ portal, page }) => {
  await portal.open(workspacePath("examples/passing-loop.json"));
  await expect(page.locator("#plan .fouling.hair")).toHaveCount(4);
  const rows = await show(portal, "Fouling");
  await rows.first().click();
  await expect(portal.field("Fouling point")).toHaveAttribute("placeholder", "63 (assumed)");

  await portal.field("Turnout type").selectOption("760-1:14");
  await expect(portal.field("Fouling point")).toHaveAttribute("placeholder", "77 (by type)");
  await expect(page.locator("#plan .fouling.solid")).toHaveCount(2);
  await portal.enter("Fouling point", "80");
  await expect(rows.first()).toHaveText(/P1.*760-1:14\s*80\s*stated/);
});
