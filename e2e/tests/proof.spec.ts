// The proof, and the run that shows a violation.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, type Portal, pointwork, test, workspacePath } from "../portal";

const LOOP = workspacePath("examples/passing-loop.json");
const JUNCTION = workspacePath("examples/junction.json");
const OUTDATED = /^Outdated: the project has changed/;

type Track = Record<"start" | "end", { node: string; port: string }>;

function verdict({ page }: Portal) {
  return page.locator("#proof-verdict");
}

async function prove(portal: Portal): Promise<void> {
  await portal.button("Prove").click();
  await expect(verdict(portal)).toContainText("Proved.", { timeout: 60_000 });
}

/** Keeps the prover's module from loading until the returned function is called. */
async function holdBackProver({ page }: Portal): Promise<() => void> {
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.context().route("**/lab_bg.wasm", async (route) => {
    await released;
    await route.continue();
  });
  return release;
}

/** Holds the junction's release against rails on which the legs of P1 are changed over. */
async function proveSwappedLegs(portal: Portal): Promise<void> {
  const [images, swapped] = ["images", "swapped.json"].map((name) => test.info().outputPath(name));
  pointwork("export", JUNCTION, "--unsigned", "-o", images);
  const project = JSON.parse(readFileSync(JUNCTION, "utf8"));
  project.name = "Changed over";
  for (const end of project.tracks.flatMap(({ start, end }: Track) => [start, end])) {
    if (end.node === "P1" && end.port !== "toe") end.port = end.port === "left" ? "right" : "left";
  }
  writeFileSync(swapped, JSON.stringify(project));
  await portal.open(swapped);
  await portal.tab("Proof");
  const files = readdirSync(images).filter((name) => /\.(bin|hex|manifest)$/.test(name));
  const input = portal.page.locator("#open-images-to-prove");
  await input.setInputFiles(files.map((name) => join(images, name)));
  await expect(verdict(portal)).toContainText("Violated.", { timeout: 60_000 });
}

test("the sample is proved as on the command line, by a module that is loaded only then", async ({
  portal,
  page,
}) => {
  const loading = page
    .context()
    .waitForEvent("request", (request) => request.url().endsWith("lab_bg.wasm"));
  await prove(portal);
  await loading;

  const proof = pointwork("prove", await portal.download("Save"));
  const counts = page.getByRole("table", { name: "Properties" }).locator("td:nth-child(3)");
  const proved = (await counts.allInnerTexts()).reduce((sum, count) => sum + Number(count), 0);
  expect(proved).toBe(proof.properties.length);
  const assumptions = page.getByRole("list", { name: "Assumptions" }).getByRole("listitem");
  await expect(assumptions).toHaveText(proof.assumptions);
  await expect(page.locator(".proof-signs .proved text").first()).toHaveText("✓");
  await expect(page.locator(".proof-signs :is(.violated, .undecided) text")).toHaveCount(0);
  await expect(portal.button("Play the run in the lab")).toHaveCount(0);
  expect(readFileSync(await portal.download("Report"), "utf8")).toContain("PROVED.");

  await portal.tab("Routes");
  await expect(page.locator(".proof-signs text")).toHaveCount(0);
});

test("a cancelled proof gives no verdict, and its worker ends", async ({ portal, page }) => {
  const workers = page.workers().length;
  const release = await holdBackProver(portal);
  await portal.button("Prove").click();
  await expect(page.getByRole("progressbar", { name: "Proving" })).toBeVisible();
  await expect.poll(() => page.workers().length).toBe(workers + 1);
  await portal.button("Cancel").click();
  await expect(page.getByRole("progressbar")).toHaveCount(0);
  await expect.poll(() => page.workers().length).toBe(workers);
  await expect(verdict(portal)).toHaveCount(0);
  release();
  await prove(portal);
});

test("an edit outdates the result until it is undone, and another project drops it", async ({
  portal,
  page,
}) => {
  await prove(portal);
  await portal.find("N1");
  await portal.keys("ArrowLeft");
  await expect(page.getByText(OUTDATED)).toBeVisible();
  await expect(page.locator(".proof-signs text, .proof-bands path")).toHaveCount(0);
  await expect(portal.button("Report")).toHaveCount(0);

  await portal.button("Undo").click();
  await expect(page.getByText(OUTDATED)).toHaveCount(0);
  await expect(portal.button("Report")).toBeVisible();

  await portal.open(LOOP);
  await expect(verdict(portal)).toHaveCount(0);
});

test("editing goes on during a proof, whose result then arrives outdated", async ({
  portal,
  page,
}) => {
  const release = await holdBackProver(portal);
  await portal.button("Prove").click();
  await portal.find("N1");
  await portal.keys("ArrowLeft");
  await portal.compiled();
  await expect(page.getByRole("progressbar")).toBeVisible();
  release();
  await expect(page.getByText(OUTDATED)).toBeVisible({ timeout: 60_000 });
  await expect(page.locator(".proof-signs text")).toHaveCount(0);
});

test("a project with errors and an empty one are told why they are not proved", async ({
  portal,
  page,
}) => {
  await portal.find("T3");
  await portal.enter("Length", "5");
  await portal.button("Prove").click();
  await expect(page.getByRole("alert")).toHaveText(/^Not proved. The project has .*error/);
  await portal.startEmpty();
  await portal.button("Prove").click();
  await expect(page.getByRole("alert")).toContainText("no track, so there is nothing to prove");
});

test("a violation is marked, told, and trips the monitor in the lab", async ({ portal, page }) => {
  await proveSwappedLegs(portal);
  await expect(page.getByText("which was made for another layout")).toBeVisible();
  await expect(page.getByRole("list", { name: "The run" })).not.toBeEmpty();
  await expect(page.locator(".proof-signs .violated text").first()).toHaveText("✕");
  await expect(page.locator("#plan .selected circle")).toHaveCount(0);
  const findings = page.getByRole("table", { name: "Violated" });
  const signal = findings
    .getByRole("row", { name: /can show proceed/ })
    .first()
    .getByRole("button");
  await signal.click();
  await expect(page.locator("#inspector")).toContainText(`Id${await signal.innerText()}`);
  await expect(page.locator("#plan .selected circle")).toHaveCount(1);
  expect(readFileSync(await portal.download("Report"), "utf8")).toContain("VIOLATED.");
  const scenario = JSON.parse(readFileSync(await portal.download("Scenario"), "utf8"));
  expect(scenario.steps.length).toBeGreaterThan(0);

  await portal.button("Play the run in the lab").click();
  await expect(page.getByText("The interlocking runs the opened image.")).toBeVisible();
  const failure = page.locator(".notice.failure");
  await expect(failure).toContainText("the monitor found a violation", { timeout: 60_000 });
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`a result has no serious accessibility finding in ${colorScheme}`, async ({
    portal,
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await proveSwappedLegs(portal);
    await portal.expectAccessible("violated");
    await portal.find("N1");
    await portal.keys("ArrowLeft");
    await expect(page.getByText(OUTDATED)).toBeVisible();
    await portal.expectAccessible("outdated");
  });
}
