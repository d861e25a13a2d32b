// The editor changes only what was meant.

import { readFileSync, writeFileSync } from "node:fs";
import { expect, type Portal, test, workspacePath } from "../portal";

function byId<T extends { id: string }>(elements: T[], id: string) {
  // biome-ignore lint/suspicious/noExplicitAny: The project file is plain JSON.
  return elements.find((element) => element.id === id) as any;
}

function form(portal: Portal, label: string) {
  return portal.page.locator(".editors").getByLabel(label, { exact: true });
}

async function openLoop(portal: Portal): Promise<string> {
  await portal.open(workspacePath("examples/passing-loop.json"));
  return portal.savedText();
}

/** A line from (100, 200) to (700, 200), with a siding from (300, 200) to (600, 280). */
async function drawSiding(portal: Portal): Promise<void> {
  await portal.startEmpty();
  await portal.keys("t");
  await portal.drag([100, 200], [700, 200]);
  await portal.drag([300, 200], [600, 280]);
  await portal.keys("v");
}

async function dragBy(portal: Portal, [x, y]: number[], [right, down]: number[]): Promise<void> {
  await portal.page.mouse.move(x, y);
  await portal.page.mouse.down();
  await portal.page.mouse.move(x + right, y + down, { steps: 5 });
  await portal.page.mouse.up();
}

test("a slip on a signal's name moves the signal as far as the pointer went", async ({
  portal,
  page,
}) => {
  await drawSiding(portal);
  await portal.keys("s");
  await portal.click([200, 212]);
  await portal.keys("v");
  const name = await page.locator(".drawing").getByText("S1", { exact: true }).boundingBox();
  await dragBy(portal, [(name?.x ?? 0) + 4, (name?.y ?? 0) + 6], [6, 0]);
  await expect(portal.field("Offset")).toHaveValue("265");
});

test("the panels' grip and the map's handles do not jump to the pointer", async ({
  portal,
  page,
}) => {
  const grip = page.getByRole("separator");
  const top = (await grip.boundingBox())?.y ?? 0;
  await dragBy(portal, [600, top + 1], [0, -40]);
  expect((await grip.boundingBox())?.y).toBeCloseTo(top - 40, 0);

  await portal.startEmpty();
  await portal.keys("t");
  await portal.drag([100, 200], [160, 200]);
  await portal.find("T1");
  await portal.button("Map").click();
  await portal.button("Lay an alignment").click();
  const before = await portal.savedText();
  const handle = await page.locator("#map .handle").last().boundingBox();
  await dragBy(portal, [(handle?.x ?? 0) + 2, (handle?.y ?? 0) + 2], [2, 1]);
  expect(await portal.savedText()).toBe(before);
});

test("a siding's end is not dropped on the main line, and its derailer protects that", async ({
  portal,
  page,
}) => {
  await drawSiding(portal);
  const before = await portal.savedText();
  await portal.drag([600, 280], [600, 200]);
  await expect(page.locator(".notice")).toContainText("without being joined to it");
  expect(await portal.savedText()).toBe(before);

  await portal.keys("r");
  await portal.click([440, 292]);
  await expect(page.locator(".notice")).toHaveText("Dr1 derails vehicles that run toward P1.");
  await expect(portal.field("Direction")).toHaveValue("backward");
});

test("keys go to what has the focus", async ({ portal, page }) => {
  const before = await openLoop(portal);
  await portal.find("T3");
  const typeAll = () =>
    portal.keys("1", "2", "0", "Backspace", "Delete", "Shift+R", "Control+d", "Control+x");

  await portal.tab("Elements");
  await portal.button("Tracks").click();
  await portal.rows("Elements").nth(2).click();
  await typeAll();
  await portal.keys("Enter");
  for (const tab of ["Routes", "Control", "Braking", "Problems", "Telegram", "Units"]) {
    await portal.tab(tab);
    await portal.compiled();
    await typeAll();
    for (const control of await page.locator('.dock [tabindex="0"]').all()) {
      await control.focus();
      await typeAll();
      await portal.keys("ArrowRight", "Enter");
    }
  }
  for (const name of ["Reverse", "Fit all", "Print"]) {
    await portal.button(name).focus();
    await typeAll();
  }
  // Nothing has the focus after a click on a heading.
  await page.locator("#inspector h2").click();
  await typeAll();
  await portal.keys("ArrowRight", "Enter");
  expect(await portal.savedText()).toBe(before);
  await expect(portal.button("Select")).toHaveAttribute("aria-pressed", "true");

  await portal.button("Reverse").focus();
  await portal.keys("Escape", "Delete");
  expect(byId((await portal.saved()).tracks, "T3")).toBeUndefined();
});

test("a new length keeps the chosen end fixed, and names what moved", async ({ portal, page }) => {
  await openLoop(portal);
  await portal.find("T3");
  await portal.enter("Length", "1000");
  await expect(page.locator(".notice")).toHaveText(
    "Followed the end at P2: gradient R6, speed R7.",
  );
  await portal.field("Fixed at").selectOption("end");
  await portal.enter("Length", "1100");
  await expect(page.locator(".notice")).toContainText("as far from P2 as before: D5, D6, L2, N2.");
  const { objects, ranges } = await portal.saved();
  expect(byId(ranges, "R7")).toMatchObject({ from_mm: 0, to_mm: 1_100_000 });
  expect(byId(objects, "N2").offset_mm).toBe(875_000);
});

test("cut and paste keep every name", async ({ portal }) => {
  const before = JSON.parse(await openLoop(portal));
  await portal.keys("Control+a", "Control+x", "Control+v");
  await portal.click([300, 200]);
  const after = await portal.saved();
  expect(after.schematic).not.toEqual(before.schematic);
  expect({ ...after, schematic: null }).toEqual({ ...before, schematic: null });
});

test("stepping through a list destroys nothing", async ({ portal, page }) => {
  const before = await openLoop(portal);
  await portal.find("L1");
  const kind = portal.field("Kind");
  await kind.focus();
  await portal.keys(...Array(8).fill("ArrowDown"), ...Array(8).fill("ArrowUp"), "Enter");
  await expect(portal.button("Undo")).toBeDisabled();
  await portal.keys("End", "Escape");
  await expect(kind).toHaveValue("main signal");

  await portal.keys("d", "e", "t", "Enter");
  await expect(page.locator(".notice")).toHaveText("L1 has lost direction backward.");
  await expect(kind).toBeFocused();
  await portal.keys("Home", "Tab");
  await expect(portal.field("Direction")).toHaveValue("backward");
  expect(await portal.savedText()).toBe(before);

  await portal.tab("Braking");
  await page.getByLabel("Add a train").focus();
  await portal.keys("ArrowDown", "ArrowDown", "Tab");
  await form(portal, "Model").selectOption("lambda");
  await expect(page.locator(".notice")).toContainText("Emergency brake");
  await form(portal, "Model").selectOption("gamma");
  expect(await portal.savedText()).toBe(before);

  await page.getByLabel("Add a train").focus();
  await portal.keys("ArrowDown", "Enter");
  expect((await portal.saved()).trains).toHaveLength(3);
});

test("a choice from an opened list is made at once", async ({ portal, page }) => {
  await openLoop(portal);
  await portal.find("L1");
  await portal.field("Kind").click();
  await portal.keys("ArrowDown", "Enter");
  await expect(page.locator("#inspector h2")).toHaveText("marker board");
});

test("a slider starts from a value beyond its usual range", async ({ portal, page }) => {
  await portal.tab("Braking");
  await form(portal, "Length").fill("1200");
  await portal.keys("Enter");
  await page.getByLabel("Length slider").press("ArrowLeft");
  await expect(form(portal, "Length")).toHaveValue("1199");
});

test("a loaded train or scenario replaces none", async ({ portal, page }, info) => {
  const [first] = JSON.parse(await openLoop(portal)).trains;
  const path = info.outputPath("part.json");
  writeFileSync(path, JSON.stringify({ ...first, name: "Ore train" }));
  await portal.tab("Braking");
  await page.locator("#open-train").setInputFiles(path);
  await expect(page.locator(".notice")).toContainText("Added the train");
  const { trains } = await portal.saved();
  expect(trains).toContainEqual(first);
  expect(trains).toHaveLength(3);

  await portal.tab("Lab");
  await portal.button("Scenarios").click();
  for (const [until_ms, message] of [
    [1000, "“Run” is kept"],
    [2000, "kept as “Run (2)”"],
  ] as const) {
    writeFileSync(path, JSON.stringify({ name: "Run", steps: [], until_ms }));
    await page.locator("#open-scenario").setInputFiles(path);
    await expect(page.locator(".notice")).toContainText(message);
  }
});

test("a key is not replaced unasked", async ({ portal, page }, info) => {
  await portal.tab("Export");
  await portal.button("Create a key").click();
  const held = page.getByText("Signing with key");
  const first = await held.innerText();
  const path = info.outputPath("other.pem");
  writeFileSync(path, "no key");
  const questions: string[] = [];
  let agrees = false;
  page.on("dialog", (question) => {
    questions.push(question.message());
    return agrees ? question.accept() : question.dismiss();
  });
  await portal.button("Create a key").click();
  await page.locator("#open-key").setInputFiles(path);
  await expect.poll(() => questions).toEqual(Array(2).fill(expect.stringContaining("for good")));
  await expect(held).toHaveText(first);

  await portal.download("Save the private key");
  await page.locator("#open-key").setInputFiles(path);
  await expect(portal.button("Build and sign")).toBeDisabled();
  await portal.button("Use it again").click();
  await expect(held).toHaveText(first);
  agrees = true;
  await portal.button("Create a key").click();
  await expect(held).not.toHaveText(first);
});

test("Ctrl+S saves what is being typed, or says why not", async ({ portal, page }) => {
  await openLoop(portal);
  await portal.find("N1");
  await portal.field("Offset").fill("760");
  const [download] = await Promise.all([page.waitForEvent("download"), portal.keys("Control+s")]);
  const { objects } = JSON.parse(readFileSync(await download.path(), "utf8"));
  expect(byId(objects, "N1").offset_mm).toBe(760_000);
  await expect(portal.field("Offset")).toBeFocused();

  await portal.field("Offset").fill("76o");
  await portal.keys("Control+s");
  await expect(page.locator(".notice")).toContainText("Nothing was saved");
});

test("a field and the project stay together", async ({ portal, page }) => {
  const before = await openLoop(portal);
  await portal.find("N1");
  const offset = portal.field("Offset");
  const retype = async (text: string) => {
    await offset.selectText();
    await page.keyboard.type(text);
  };
  await retype("760\n");
  await retype("75");
  await portal.keys("Control+z");
  await expect(offset).toHaveValue("760");
  await portal.keys("Control+z");
  await expect(offset).toHaveValue("770");
  await expect(portal.button("Undo")).toBeDisabled();
  await portal.keys("Control+y");
  await expect(offset).toHaveValue("760");

  // The browser's own undo reaches from one field into another.
  await page.getByLabel("Filter routes").focus();
  await portal.keys("Control+z", "Control+z");
  await expect(offset).toHaveValue("760");
  await portal.button("Undo").click();

  await retype("5");
  await portal.keys("Escape");
  await expect(offset).toHaveValue("770");
  await retype("x\n");
  await portal.find("D3");
  await expect(offset).toHaveValue("770");
  await expect(offset).toHaveAttribute("aria-invalid", "false");
  expect(await portal.savedText()).toBe(before);
});

test("the profile paints nothing while its stretch is refused", async ({ portal, page }) => {
  const before = await openLoop(portal);
  await portal.find("T3");
  await portal.tab("Profile");
  await page.getByLabel("Value").fill("12");
  await page.getByLabel("Stretch").getByLabel("To", { exact: true }).fill("2000");
  await portal.keys("Enter");
  await expect(page.getByText("The path ends at")).toBeVisible();
  expect(await portal.savedText()).toBe(before);
});

test("a finished compile leaves a half-typed reason alone", async ({ portal, page }) => {
  await drawSiding(portal);
  await portal.tab("Problems");
  await portal.compiled();
  await portal.rows("Problems").filter({ hasText: "gradient-assumed" }).first().click();
  const reason = page.getByLabel("Reason to waive");
  await reason.fill("Surveyed");
  await portal.field("Length").fill("640");
  // Leaving the length starts a compile, which ends while the reason has the focus.
  await reason.click();
  await expect(page.getByLabel("The chosen problem")).toContainText("640 m");
  await portal.compiled();
  await page.keyboard.type(" in May");
  await expect(reason).toHaveValue("Surveyed in May");
});

test("cells with a decimal comma are pasted as they were meant", async ({ portal, page }) => {
  await openLoop(portal);
  await portal.tab("Elements");
  await portal.rows("Elements").first().click();
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate(() => navigator.clipboard.writeText("Name\tOffset (m)\nA\t1.050\nF\t412,5"));
  await portal.keys("Control+v");
  await expect(page.locator(".notice")).toHaveText("Rows pasted: 2.");
  expect(byId((await portal.saved()).objects, "A").offset_mm).toBe(1_050_000);
});

test("two signals with one name get labels that differ, and a warning", async ({ portal }) => {
  await openLoop(portal);
  await portal.find("N2");
  await portal.enter("Name", "N1");
  expect((await portal.routes()).slice(0, 2)).toEqual(["A N1 1 R", "A N1 N2 1 L"]);
  await portal.tab("Problems");
  await expect(portal.rows("Problems").filter({ hasText: "name-shared" })).toHaveCount(1);
});
