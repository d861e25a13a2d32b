// The lab, worked as a signaller would work it.

import { readFileSync } from "node:fs";
import { expect, type Portal, pointwork, test, workspacePath } from "../portal";

async function enterLab(portal: Portal, example: string): Promise<void> {
  if (example !== "junction") await portal.open(workspacePath(`examples/${example}.json`));
  await portal.tab("Lab");
  await expect(portal.page.locator("#mode")).toHaveText("Centre mode");
}

async function choose(portal: Portal, thing: string): Promise<void> {
  await portal.page.getByLabel("Element, link or unit").selectOption(thing);
}

/** Clicks the lamp that is nearest to the signal's name. */
async function clickSignal({ page }: Portal, name: string): Promise<void> {
  const [x, y] = await page.evaluate((name) => {
    const middle = (element: Element) => {
      const box = element.getBoundingClientRect();
      return [box.x + box.width / 2, box.y + box.height / 2];
    };
    const texts = [...document.querySelectorAll(".drawing text")];
    const [x, y] = texts.filter((text) => text.textContent === name).map(middle)[0];
    const gap = (point: number[]) => Math.hypot(point[0] - x, point[1] - y);
    const lamps = [...document.querySelectorAll(".lamp circle")].map(middle);
    return lamps.sort((a, b) => gap(a) - gap(b))[0];
  }, name);
  await page.mouse.click(x, y);
}

function held({ page }: Portal) {
  return page.getByRole("list", { name: "Routes that are held" }).locator("span");
}

test("a train stops when its link is cut, and goes on when that is repaired", async ({
  portal,
  page,
}) => {
  await enterLab(portal, "passing-loop");
  await clickSignal(portal, "A");
  await portal.button("By radio").click();
  const cab = page.getByRole("region", { name: "Train 1" });
  await expect(cab).toContainText("No authority");
  await clickSignal(portal, "N2");
  await expect(held(portal)).toHaveText(["A/N2/1 is cleared"]);
  await expect(page.locator(".at-proceed")).toHaveCount(1);
  await choose(portal, "Link to the RBC");
  await portal.button("5×").click();
  await expect(cab).toContainText(/Speed[1-9]\d km\/h/);

  await portal.button("the link to the RBC is cut").click();
  await expect(cab).toContainText("No contact: braking");
  await portal.button("20×").click();
  await expect(cab).toContainText("Speed0 km/h");
  await portal.button("Repair").click();
  await expect(cab).toContainText(/Speed[1-9]\d km\/h/);
  await expect(cab).toContainText(/Speed0 km\/h.*Target0 km\/h in 1\d m/);
  await expect(held(portal)).toHaveCount(0, { timeout: 60_000 });
  await expect(page.getByRole("alert")).toHaveCount(0);

  await page.getByLabel("Filter rows").fill("contact");
  await expect(portal.rows("Log")).toHaveText([/Train 1It has lost contact, and brakes./]);
  await portal.button("Time and distance").click();
  await expect(page.locator(".time-chart .rail")).toHaveCount(1);
});

test("a route is set by clicks on names, of signals or of a track end", async ({ portal }) => {
  await enterLab(portal, "passing-loop");
  await portal.clickName("A");
  await expect(portal.button(/^A\/N1\/1/)).toBeVisible();
  await portal.clickName("N1");
  await expect(held(portal)).toHaveText(["A/N1/1 is cleared"]);

  await portal.clickName("N1");
  await expect(portal.button("N1/East/1")).toBeVisible();
  await portal.clickName("East");
  await expect(held(portal).filter({ hasText: "N1/East/1 is cleared" })).toHaveCount(1);
});

test("the console shows a lost station as unknown, and asks before a hazardous order", async ({
  portal,
  page,
}) => {
  await enterLab(portal, "junction");
  await portal.button("5×").click();
  await clickSignal(portal, "B");
  await expect(portal.button(/^B\/N1\/1/)).toBeVisible();
  await clickSignal(portal, "N3");
  const variants = page.getByRole("group", { name: "Choose the variant" }).getByRole("button");
  await expect(variants).toHaveText([/^B\/N3\/1/, /^B\/N3\/2/]);
  await variants.last().click();
  await expect(held(portal)).toHaveText(["B/N3/2 is cleared"]);

  await choose(portal, "Link to the CTC");
  await portal.button("the link to the CTC is cut").click();
  await expect(page.locator("#mode")).toHaveText("Unknown: no link");
  await expect(page.locator(".lamp:not(.not-known)")).toHaveCount(0);
  await expect(held(portal)).toHaveCount(0);
  await portal.button("Station panel").click();
  await expect(held(portal)).toHaveText(["B/N3/2 is cleared"]);
  await portal.button("CTC console").click();
  await portal.button("Repair").click();
  await expect(held(portal)).toHaveText(["B/N3/2 is cleared"]);

  await portal.button("1×").click();
  await portal.button("Cancel").click();
  await expect(page.getByRole("alert")).toContainText("Cancel the route from B?");
  await portal.button("Confirm").click();
  await expect(held(portal)).toHaveCount(0);
});

test("one console works two stations on one clock", async ({ portal, page }) => {
  await enterLab(portal, "junction");
  await page.locator("#open-station").setInputFiles(workspacePath("examples/passing-loop.json"));
  const stations = page.getByRole("list", { name: "Stations" });
  await expect(stations.locator(".quiet")).toHaveText(["Centre mode", "Centre mode"]);
  await choose(portal, "Signal N1");
  await portal.button("N1/East/1").click();
  await expect(held(portal)).toHaveText(["N1/East/1 is cleared"]);
  await portal.button("Hand over").click();
  await portal.button("Confirm").click();
  await expect(stations.locator(".quiet")).toHaveText(["Centre mode", "Local mode"]);
  await stations.getByRole("button").first().click();
  await expect(page.locator("#mode")).toHaveText("Centre mode");
  await expect(held(portal)).toHaveCount(0);

  await portal.button("Pause").click();
  await portal.button("Start again").click();
  await portal.button("Pause").click();
  await expect(page.getByRole("timer")).toHaveText(/^00:/);
});

test("a run is kept in the project, and replayed after an edit", async ({ portal, page }) => {
  await enterLab(portal, "passing-loop");
  await choose(portal, "Signal N1");
  await portal.button("N1/East/1").click();
  await expect(held(portal)).toHaveText(["N1/East/1 is cleared"]);
  await portal.button("Scenarios").click();
  await page.getByLabel("Scenario's name").fill("Leaving");
  await portal.button("Keep this run").click();
  await portal.button("Replay").click();
  await expect(page.locator(".notice")).toHaveText(
    "Leaving: It ran as recorded, and the monitor found nothing.",
  );
  expect(pointwork("lab", await portal.download("Save"), "--replay").scenarios).toMatchObject([
    { name: "Leaving", routes_set: 1, differences: [] },
  ]);

  const before = await page.getByRole("timer").innerText();
  await portal.button("Step").click();
  await expect(page.getByRole("timer")).not.toHaveText(before);

  await portal.tab("Routes");
  await portal.find("N1");
  await portal.keys("Delete");
  await portal.tab("Lab");
  await expect(page.getByText("This run is of the project before its last edits.")).toBeVisible();
  await portal.button("Check all").click();
  await expect(page.getByText("0 of 1 scenarios passed.")).toBeVisible();
  await expect(portal.rows("Results").nth(1)).toContainText("there is no route from N1 to East");
});

test("commissioning and the soak give what the command line gives", async ({
  portal,
  page,
}, info) => {
  await enterLab(portal, "passing-loop");
  const [project, report] = [await portal.download("Save"), info.outputPath("junit.xml")];
  const { passed } = pointwork("lab", project, "--commission", "-o", report);
  await portal.button("Tests").click();
  await portal.button("Commission").click();
  await expect(page.getByText(`${passed} tests passed, 0 failed`)).toBeVisible();
  const downloaded = await portal.download("JUnit XML");
  expect(readFileSync(downloaded, "utf8")).toBe(readFileSync(report, "utf8"));

  const soak = pointwork("lab", project, "--soak", "100000", "--seed", "1");
  await portal.button("Soak").click();
  await expect(page.locator(".lab .verdict")).toContainText(
    `No violation in 100000 steps with seed 1. Routes set: ${soak.routes_set}. Commands refused: ${soak.commands_refused}.`,
    { timeout: 60_000 },
  );
});

test("a signal says why it is at stop, and the answer follows the run", async ({
  portal,
  page,
}) => {
  const [ask, answer] = [portal.button("Why is this signal at stop?"), page.locator("#why-answer")];
  await enterLab(portal, "passing-loop");
  await clickSignal(portal, "A");
  await ask.click();
  await expect(answer).toHaveText("Signal A is at stop. No route is set from A.");
  await portal.button(/^A\/N1\/1/).click();
  await expect(answer).toHaveText("Signal A shows proceed.");
  await clickSignal(portal, "A");
  await expect(portal.button(/^A\/N1\/1/)).toBeVisible();
  await expect(ask).toBeDisabled();

  await choose(portal, "Points P1");
  await portal.button("P1 is not detected").click();
  await expect(answer).toContainText(/^Signal A is at stop. P1 (is driven to|did not reach) right/);
  await expect(page.locator(".why li").first()).toContainText("Route A/N1/1 is held");
  await expect(page.locator(".why li li .root-cause").first()).toContainText("[P1 is detected");
  await expect(page.locator("#plan .cause text")).toHaveText(["!"]);
  await portal.expectAccessible();

  await portal.button("Repair").click();
  await expect(answer).not.toContainText("P1");
  await expect(page.locator("#plan .cause text")).toHaveCount(0);
});

test("a running lab has no serious accessibility finding", async ({ portal }) => {
  await enterLab(portal, "passing-loop");
  await choose(portal, "Signal A");
  await portal.button("By speed codes").click();
  await portal.button("Pause").click();
  for (const panel of ["Log", "Telegrams", "Units and links", "Time and distance", "Tests"]) {
    await portal.button(panel).click();
    await portal.expectAccessible(panel);
  }
});
