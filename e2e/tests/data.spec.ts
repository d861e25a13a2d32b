// The inspector, the strip, the tables and the problems list.

import { expect, type Portal, test } from "../portal";

async function paste(portal: Portal, text: string): Promise<void> {
  await portal.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await portal.page.evaluate((cells) => navigator.clipboard.writeText(cells), text);
  await portal.keys("Control+v");
}

test("the inspector takes values as people type them, and says why not", async ({
  portal,
  page,
}) => {
  await portal.enter("Line speed", " 80 km/h ");
  await expect(portal.field("Line speed")).toHaveValue("80");
  await portal.find("T3");
  for (const [typed, kept] of [
    ["1.5 km", "1500"],
    ["71,5", "71.5"],
  ]) {
    await portal.enter("Length", typed);
    await expect(portal.field("Length")).toHaveValue(kept);
  }
  await portal.enter("Length", "1,500");
  await expect(page.locator("#inspector")).toContainText("“1,500” could mean 1500 or 1.500");
  await expect(portal.field("Length")).toHaveAttribute("aria-invalid", "true");
  const { tracks } = await portal.saved();
  expect(tracks.find((track: { id: string }) => track.id === "T3").length_mm).toBe(71_500);
});

test("the strip sets a gradient and a speed along a route", async ({ portal, page }) => {
  await portal.tab("Profile");
  const lane = (title: string) => page.locator(`[data-lane="${title}"] span:not(.chosen)`);
  await expect(lane("Gradient")).toHaveText(["-3", "0", "1.5"]);
  const box = await page.locator('[data-lane="Gradient"]').boundingBox();
  const { x, y, width } = box ?? { x: 0, y: 0, width: 0 };
  await page.mouse.move(x + width * 0.2, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.6, y + 10, { steps: 3 });
  await page.mouse.up();
  await expect(page.getByLabel("Value")).toBeFocused();
  await page.keyboard.type("-1 %\n");
  await expect(lane("Gradient")).toHaveText(["-3", "0", "-10", "0", "1.5"]);

  await page.getByLabel("Lane").selectOption("Restriction");
  await page.getByLabel("Value").fill("30");
  await portal.button("Apply").click();
  await page.getByLabel("Lane").selectOption("Reduced adhesion");
  await portal.button("Apply").click();
  await expect(lane("Restriction")).toHaveText(["30"]);
  await expect(lane("Reduced adhesion")).toHaveText(["reduced"]);
  await portal.button("Clear").click();
  await expect(lane("Reduced adhesion")).toHaveCount(0);
});

test("element tables sort, filter and take a paste", async ({ portal, page }) => {
  await portal.tab("Elements");
  await page.getByLabel("Filter elements").fill("distant");
  await portal.button(/^Offset/).click();
  await portal.button(/^Offset/).click();
  const column = (number: number) => portal.rows("Elements").locator(`td:nth-child(${number})`);
  await expect(column(1)).toHaveText(["e", "g", "f", "a", "b"]);

  await column(2).first().click();
  await expect(page.locator("#inspector h2")).toHaveText("distant signal");
  await paste(portal, "Ve\r\nVg\r\n");
  await expect(column(2)).toHaveText(["Ve", "Vg", "", "", ""]);

  const titles = "Id\tKind\tTrack\tOffset (m)\tDirection\n";
  await paste(portal, `${titles}z\tDistant signal\tT1\t0,2 km\tforward\ny\tsign\tT1\tx\tforward`);
  await expect(page.locator(".elements .reason")).toContainText("Nothing was pasted. In cell D3");
  await expect(column(1)).toHaveCount(5);
  await paste(portal, `${titles}z\tDistant signal\tT1\t0,2 km\tforward`);
  await expect(column(5).last()).toHaveText("200");
});

test("problems lead to their element, and are fixed or waived", async ({ portal, page }) => {
  await portal.startEmpty();
  await portal.keys("2");
  await portal.click([200, 160]);
  await portal.tab("Problems");
  await portal.compiled();
  await portal.rows("Problems").first().click();
  await expect(portal.field("Length is")).toHaveValue("assumed");

  await portal.button("Confirm the length…").click();
  await expect(page.getByLabel("Preview")).toHaveText(/^Changes track T1: .*assumed → confirmed$/);
  await portal.button("For all 4…").click();
  await expect(page.getByLabel("Preview").locator("li")).toHaveCount(4);
  await expect(portal.field("Length is")).toHaveValue("assumed");
  await portal.button("Apply").click();
  await expect(portal.field("Length is")).toHaveValue("confirmed");

  await page.getByLabel("Filter problems").fill("no such words");
  await expect(page.getByText("The filter hides every problem.")).toBeVisible();
  await page.getByLabel("Filter problems").fill("turnout");
  await portal.rows("Problems").first().click();
  await expect(portal.button("Waive")).toBeDisabled();
  await page.getByLabel("Reason to waive").fill("Built for line speed");
  await portal.button("Waive").click();
  await expect(portal.rows("Problems").locator("td:first-child")).toHaveText(["warning", "waived"]);
  expect((await portal.saved()).decisions.waivers).toMatchObject([
    { code: "turnout-speed-missing", element: "P1", reason: "Built for line speed" },
  ]);
});

test("without its compiler, the page does not claim that there is no problem", async ({
  portal,
  page,
}) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, "Worker", { value: undefined });
  });
  await page.reload();
  await expect(page.locator("#problem-counts")).toHaveText("Not checked");
  await portal.tab("Problems");
  await expect(page.getByText("so nothing is checked")).toBeVisible();
});

test("plan, table, graph and chart share one selection", async ({ portal, page }) => {
  await portal.rows("Routes").nth(3).hover();
  await expect(page.locator(".passing .position")).toHaveText(["R", "R"]);

  await portal.find("N1");
  await expect(portal.rows("Routes").filter({ hasText: /^N1/ }).first()).toHaveClass(/related/);
  await expect(page.locator(".plot path.rail.blue")).toHaveCount(1);
  await portal.keys("g");
  await expect(page.locator(".drawing circle.line").first()).toBeVisible();
  await expect(page.locator("#plan .selected circle")).toHaveCount(1);
  await expect(page.locator("#plan .route .path")).toBeVisible();

  await page.locator(".plot").getByText("P4", { exact: true }).click();
  await expect(page.locator("#inspector")).toContainText("IdP4");
});

test("a route over closed track says why, and cannot be allowed", async ({ portal, page }) => {
  await portal.find("T3");
  await portal.field("State").selectOption("out of use");
  await portal.compiled();
  const closed = page.getByRole("grid", { name: "Routes" }).locator("tr.forbidden").first();
  await expect(closed).toContainText("is out of use");
  await expect(closed.getByRole("checkbox")).toBeChecked();
  await expect(closed.getByRole("checkbox")).toBeDisabled();
});

test("a forbidden route keeps its index", async ({ portal, page }) => {
  await page.getByLabel("Filter routes").fill("B N3");
  await page.getByLabel("Forbid B to N3, index 1").check();
  expect(await portal.routes()).toEqual(["B N3 1 LRL", "B N3 2 RL"]);
  await expect(portal.rows("Routes").first()).toHaveClass(/forbidden/);
  expect((await portal.saved()).decisions.forbidden_routes).toEqual([
    { start: "B", end: "N3", positions: "LRL" },
  ]);
});
