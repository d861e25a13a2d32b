// Control tables and comparisons.

import { readFileSync, writeFileSync } from "node:fs";
import { expect, type Portal, pointwork, test, workspacePath } from "../portal";

const LOOP = workspacePath("examples/passing-loop.json");

async function show(portal: Portal, table: string) {
  await portal.tab("Control");
  await portal.page.getByRole("group", { name: "Table" }).getByText(table).click();
  await portal.compiled();
  return portal.rows("Control table");
}

test("a chosen route shows its overlap and flank, and dims what it excludes", async ({
  portal,
  page,
}) => {
  await portal.open(LOOP);
  const rows = await show(portal, "Routes");
  await rows.filter({ hasText: /^N1\/East/ }).click();
  const excluded = page.locator("tr.excluded td:first-child");
  await expect(excluded).toHaveText(["A/N2/1", "F/L1/1", "F/L2/1", "N2/East/1"]);
  await expect(page.locator("#plan .overlap")).toHaveAttribute("d", "");

  await rows.first().click();
  await expect(page.getByRole("group", { name: "The chosen row" })).toContainText("L2 stop");
  for (const layer of [".overlap", ".dimmed", ".route .path"]) {
    await expect(page.locator(`#plan ${layer}`)).toHaveAttribute("d", /^M/);
  }
  await expect(page.locator("#plan .flank circle")).toHaveCount(1);
});

test("the tables sort, filter and share the selection", async ({ portal, page }) => {
  await portal.open(LOOP);
  const rows = await show(portal, "Routes");
  const names = rows.locator("td:first-child");
  await portal.button("Speed (km/h)").click();
  await expect(names.first()).toHaveText("A/N2/1");
  await page.getByLabel("Filter rows").fill("60 ts-d2-east");
  await expect(names).toHaveText(["F/L2/1", "N2/East/1"]);
  await page.getByLabel("Filter rows").fill("");

  await portal.find("P2");
  await portal.button("Selection").click();
  await expect(names).toHaveText(["F/L2/1", "N2/East/1", "F/L1/1", "N1/East/1"]);
  await portal.button("Selection").click();

  await (await show(portal, "Sections")).filter({ hasText: /^TS-D3-D4/ }).click();
  await expect(page.locator("#inspector h2")).toHaveText("2 elements");
});

test("an overlap can be chosen, and the rules edited", async ({ portal, page }) => {
  const rows = await show(portal, "Overlaps");
  await portal.button("Edit the rule book").click();
  await page.getByLabel("At any higher speed").fill("20");
  await portal.keys("Enter");
  await expect(page.getByText("shorter than that for a lower speed")).toBeVisible();
  await page.getByLabel("At any higher speed").fill("0.25 km");
  await portal.keys("Enter");
  await page.getByRole("group", { name: "step 2" }).getByLabel("Length").fill("150");
  await portal.keys("Enter");

  await show(portal, "Overlaps");
  await expect(rows.filter({ hasText: /^A\/N2/ }).first()).toContainText("250");
  await rows.filter({ hasText: /^A\/N1\/1R/ }).click();
  await portal.button("Use this overlap").click();
  await expect(rows.filter({ hasText: "chosen" })).toHaveCount(1);
  const { settings, decisions } = await portal.saved();
  expect(settings.overlap_rules.otherwise_mm).toBe(250_000);
  expect(decisions.overlaps[0].route.end).toBe("N1");
});

test("a ban and a waiver stay through edits, and a lost ban is an error", async ({
  portal,
  page,
}) => {
  await portal.startEmpty();
  await portal.open(workspacePath("shared/compiler/tests/cases/ban-moves-before.json"));
  const forbidden = page.getByRole("grid", { name: "Control table" }).locator("tr.forbidden");
  await show(portal, "Routes");
  await portal.find("P2");
  await portal.button(/^Swap/).click();
  await portal.find("P3");
  await portal.button(/^Swap/).click();
  await portal.find("P1");
  await portal.enter("Name", "W 1");
  await portal.compiled();
  await expect(forbidden).toContainText(["A/N3/1"]);
  await expect(page.locator("#problem-counts")).toHaveText(/^0 errors, 0 warnings/);
  expect((await portal.saved()).decisions.forbidden_routes[0].positions).toBe("LL");

  await portal.find("N3");
  await portal.keys("Delete");
  await portal.tab("Problems");
  await expect(portal.rows("Problems").first()).toContainText("The forbidden route from A to N3");
  await page.locator("#plan").focus();
  await portal.keys("Control+z");
  await expect(page.locator("#problem-counts")).toHaveText(/^0 errors/);
});

test("the matrix has the conflicts of the station in view", async ({ portal, page }) => {
  await portal.open(LOOP);
  await show(portal, "Matrix");
  const rows = page.locator(".matrix tbody tr");
  await expect(rows).toHaveCount(8);
  await expect(rows.first().locator("td")).toHaveText(["", "P", "H", "O", "H", "H", "", "O"]);
});

test("the downloads are those of the command line", async ({ portal }, info) => {
  const project = await portal.download("Save");
  await show(portal, "Routes");
  for (const [title, name] of [
    ["CSV", "a.csv"],
    ["XLSX", "a.xlsx"],
    ["Report", "a.html"],
  ]) {
    pointwork("table", project, "-o", info.outputPath(name));
    const downloaded = readFileSync(await portal.download(title));
    expect(downloaded.equals(readFileSync(info.outputPath(name))), title).toBe(true);
  }
});

test("one fix places all missing detectors", async ({ portal, page }, info) => {
  const bare = JSON.parse(readFileSync(LOOP, "utf8"));
  bare.objects = bare.objects.filter((object: { kind: string }) => object.kind !== "detector");
  writeFileSync(info.outputPath("bare.json"), JSON.stringify(bare));
  await portal.open(info.outputPath("bare.json"));
  await expect(await show(portal, "Sections")).toContainText(["yes"]);

  await portal.button("See the problems").click();
  await portal.rows("Problems").first().click();
  await portal.button("For all 8…").click();
  await portal.button("Apply").click();
  await expect(page.locator("#problem-counts")).toHaveText("0 errors, 0 warnings");
});

test("a comparison flags changed indexes, and colours the plan", async ({ portal, page }) => {
  const figure = workspacePath("examples/figure-2.json");
  await portal.open(figure);
  await portal.tab("Compare");
  await page.locator("#open-baseline").setInputFiles(figure);
  const verdict = page.locator(".verdict");
  await expect(verdict).toHaveText("There is no difference.");

  await portal.find("e");
  await portal.button(/^Swap/).click();
  await expect(verdict).toContainText("Route indexes changed: 4");
  await expect(portal.rows("Changes").first()).toContainText("INDEX");
  await expect(page.locator("#plan .changed path")).toHaveAttribute("d", /^M/);

  await portal.find("D3");
  await portal.keys("Delete");
  await expect(page.locator("#plan .removed circle")).toHaveCount(1);

  await portal.tab("Braking");
  await page.getByLabel("Comparison").selectOption("With the baseline");
  await expect(page.locator(".plot .rail.dotted.stop")).toHaveCount(1);
});

test("a cell is overridden with a reason, and the override withdrawn", async ({ portal, page }) => {
  await portal.open(LOOP);
  const row = (await show(portal, "Routes")).filter({ hasText: /^A\/N1\/1/ });
  await row.click();
  await portal.button("Override a cell").click();
  await page.getByLabel("Cell to override").selectOption("a lower speed");
  await page.getByLabel("Value (km/h)").fill("70");
  await portal.button("Override").click();
  await expect(page.getByRole("alert").filter({ hasText: /reason/i })).toBeVisible();

  await page.getByLabel("Reason").fill("Poor sighting");
  await portal.expectAccessible();
  await portal.button("Override").click();
  await expect(row.locator("td").nth(1)).toHaveText("70*");
  await expect(row).toContainText("Poor sighting");
  expect((await portal.saved()).decisions.overrides).toHaveLength(1);

  await portal.button("Withdraw").click();
  await expect(row.locator("td").nth(1)).toHaveText("100");
  await expect(row).not.toContainText("Poor sighting");
});
