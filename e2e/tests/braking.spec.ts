// The braking view and its editors.

import { readFileSync, writeFileSync } from "node:fs";
import { expect, type Portal, pointwork, test, workspacePath } from "../portal";

function form(portal: Portal, label: string) {
  return portal.page.locator(".editors").getByLabel(label, { exact: true });
}

function ebd(portal: Portal) {
  return portal.page.locator(".plot path.rail.stop").first().getAttribute("d");
}

test("the chart has every curve, a read-out, zoom, and goes on over a chain", async ({
  portal,
  page,
}) => {
  await portal.tab("Braking");
  const legend = page.locator(".legend button");
  await expect(legend).toHaveText(["MRSP", "EBD", "SBD", "EBI", "SBI1", "SBI2", "W", "P", "I"]);
  await portal.button("SBD").click();
  await expect(page.locator(".plot path.rail.violet")).toHaveCount(0);

  await page.locator(".plot").hover({ position: { x: 45, y: 90 } });
  await expect(legend.first()).toHaveText("MRSP100");
  await expect(page.locator(".legend .quiet")).toHaveText(/^km\/h at \d m, km 41\.45\d$/);
  await page.mouse.wheel(0, -100);
  await expect(page.locator(".plot").getByText("N1", { exact: true })).toBeHidden();

  await page.getByLabel("Continue").selectOption("to Branch L");
  await expect(page.locator(".plot").getByText("Branch")).toBeVisible();
  await expect(page.locator(".route .position")).toHaveText(["L", "L", "L"]);

  await page.getByLabel("Comparison").selectOption("With Sample passenger unit");
  await expect(page.locator(".plot path.rail.dotted.stop")).toHaveCount(1);
  expect(readFileSync(await portal.download("Chart as SVG"), "utf8")).toContain("EBI, compared");
});

test("the heat map marks the walk of the curve", async ({ portal, page }) => {
  await portal.tab("Braking");
  await portal.button("A_safe").click();
  const cells = page.getByRole("table", { name: "A_safe" }).locator("td:not(:first-child)");
  await expect(cells).toHaveText(["0.597", "10.626", "30.534", "20.563"]);
});

test("the numbers are those of the target that is named, after targets have gone", async ({
  portal,
  page,
}, info) => {
  const project = JSON.parse(readFileSync(workspacePath("examples/passing-loop.json"), "utf8"));
  const kind = { speed: { kmh: 40 } };
  project.ranges.push({ id: "R99", track: "T4", from_mm: 800_000, to_mm: 1_000_000, kind });
  writeFileSync(info.outputPath("slow.json"), JSON.stringify(project));
  await portal.open(info.outputPath("slow.json"));
  await portal.rows("Routes").filter({ hasText: /^AN2/ }).click();
  await portal.tab("Braking");
  await page.getByLabel("Continue").selectOption({ index: 1 });
  await portal.button("Numbers").click();

  const target = page.getByLabel("Target shown");
  const lowestSpeed = page.getByLabel("Distances").locator("td").first();
  await target.selectOption({ index: 2 });
  await expect(lowestSpeed).toHaveText("60");
  await page.getByLabel("Continue").selectOption("one route less");
  await expect(target.locator("option:checked")).toHaveText(/^0 km\/h/);
  await expect(lowestSpeed).toHaveText("0");
});

test("the calculator's numbers are those of the command line", async ({ portal, page }) => {
  await portal.startEmpty();
  await portal.tab("Braking");
  await portal.button("Calculator case").click();
  await form(portal, "Gradients").fill("0: 0; 3000: -12,5");
  await portal.keys("Enter");
  await portal.button("Numbers").click();

  const { curves } = pointwork("curve", await portal.download("Save the case"), "--speeds", "100");
  const names = ["EBD", "SBD", "EBI", "SBI1", "SBI2", "W", "P", "I"];
  const expected = ["100", ...names.map((name) => curves[name][0][1].toFixed(2))];
  await expect(page.getByLabel("Distances").locator("tbody tr").nth(20).locator("td")).toHaveText(
    expected,
  );
  expect(readFileSync(await portal.download("CSV"), "utf8")).toContain(expected.join(","));
});

test("trains and national values are edited, and bad values refused", async ({ portal, page }) => {
  await portal.tab("Braking");
  await page.getByLabel("Add a train").selectOption("Sample lambda freight train");
  await form(portal, "Lambda").fill("300");
  await portal.keys("Enter");
  await expect(page.locator(".editors")).toContainText("Lambda is 300; it must be from 30 to 250");

  await portal.button("National values").click();
  const before = await ebd(portal);
  await form(portal, "Kv, freight").fill("0: 0,9; 60: 0.8");
  await portal.keys("Enter");
  await expect.poll(() => ebd(portal)).not.toBe(before);
  const { national, trains } = await portal.saved();
  expect(national.kv_int_freight).toEqual([
    [0, 0.9],
    [60, 0.8],
  ]);
  expect(trains[1]).toMatchObject({ id: "lambda-freight", lambda: 85 });
});

test("the chart follows a slider and a dragged signal before they are let go", async ({
  portal,
  page,
}) => {
  await portal.tab("Braking");
  const first = await portal.savedText();
  const slider = await page.getByLabel("Length slider").boundingBox();
  const signal = await page.locator(".drawing").getByText("N1", { exact: true }).boundingBox();
  for (const [x, y] of [
    [(slider?.x ?? 0) + 120, (slider?.y ?? 0) + 8],
    [(signal?.x ?? 0) + (signal?.width ?? 0) + 12, (signal?.y ?? 0) + 6],
  ]) {
    const before = await page.locator(".plot svg").innerHTML();
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x - 60, y, { steps: 5 });
    await expect.poll(() => page.locator(".plot svg").innerHTML()).not.toBe(before);
    await page.mouse.up();
    await portal.button("Undo").click();
    expect(await portal.savedText()).toBe(first);
  }
});

test("a short signal spacing is reported, and the table names the governing train", async ({
  portal,
}) => {
  await expect(portal.rows("Routes").first()).toContainText("Sample freight train");
  await portal.find("N2");
  await portal.enter("Offset", "120");
  await portal.tab("Problems");
  await expect(portal.rows("Problems").first()).toContainText(/A\/N2\/1.*\d+ m are missing/);
});
