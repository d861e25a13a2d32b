// Each gesture on the plan.

import { expect, type Portal, test } from "../portal";

type Element = { id: string; kind: string | object };

/** How many elements there are of each kind. */
function census(elements: Element[]): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const { kind } of elements) {
    const name = typeof kind === "string" ? kind : Object.keys(kind)[0];
    counts[name] = (counts[name] ?? 0) + 1;
  }
  return counts;
}

/** A line from (100, 200) to (700, 200), with a branch that rises from (300, 200). */
async function drawBranch(portal: Portal): Promise<void> {
  await portal.startEmpty();
  await portal.keys("t");
  await portal.drag([100, 200], [700, 200]);
  await portal.drag([300, 200], [600, 120]);
  await portal.keys("v");
}

test("a four-track station with a double slip, by mouse and keyboard", async ({ portal }) => {
  await portal.startEmpty();
  await portal.keys("t");
  await portal.drag([40, 160], [960, 160]);
  await portal.drag([40, 240], [960, 240]);
  await portal.drag([160, 160], [500, 320]);
  await portal.drag([500, 320], [820, 240]);
  await portal.drag([240, 160], [500, 80]);
  await portal.drag([500, 80], [820, 160]);
  await portal.keys("v");
  await portal.click([240, 240]);
  await portal.keys("k", "k", "s");
  await portal.click([80, 172], [80, 252], [680, 92], [680, 172], [680, 252], [680, 332]);

  expect(census((await portal.saved()).nodes)).toEqual({ open_end: 4, points: 4, double_slip: 1 });
  expect((await portal.routes()).slice(0, 6)).toEqual([
    "S1 S3 1 LL",
    "S1 S4 1 LR",
    "S1 S5 1 RL",
    "S1 S6 1 RR",
    "S2 S5 1 L",
    "S2 S6 1 R",
  ]);

  await portal.find("X1");
  await portal.field("Junction").selectOption("bridge");
  expect((await portal.routes()).slice(2, 4)).toEqual(["S1 S6 1 R", "S2 S5 1"]);
});

test("a station can be built without touching the mouse", async ({ portal }) => {
  await portal.startEmpty();
  const far = (way: string, times: number) => Array(times).fill(`Control+Arrow${way}`);
  await portal.keys("2", ...far("Left", 3), "Enter");
  await portal.keys("s", "ArrowLeft", "ArrowLeft", "ArrowDown", "Enter");
  await portal.keys(...far("Right", 4), "Enter", ...far("Down", 1), "Enter");
  expect((await portal.routes()).slice(0, 2)).toEqual(["S1 S2 1 L", "S1 S3 1 R"]);

  await portal.keys("t", "ArrowUp", "Enter", ...far("Down", 1), ...far("Right", 2), "Enter");
  await portal.find("S2");
  await portal.keys("ArrowRight", "i");
  await portal.page.keyboard.type("Exit");
  await portal.keys("Enter");
  const project = await portal.saved();
  expect(census(project.nodes).points).toBe(3);
  expect(project.objects[1]).toMatchObject({ name: "Exit", offset_mm: 710_000 });
});

test("a stroke is previewed with its bend, and Escape drops it", async ({ portal, page }) => {
  await portal.startEmpty();
  await portal.keys("t");
  await portal.moveTo([100, 200]);
  await page.mouse.down();
  await portal.moveTo([303, 138], 3);
  const path = await page.locator("path.ghost").getAttribute("d");
  const [x0, y0, x1, y1, x2, y2] = (path?.match(/-?[\d.]+/g) ?? []).map(Number);
  expect([x1 - x0, y1 - y0, x2 - x1, y2 - y1]).toEqual([140, 0, 60, -60]);
  await portal.keys("Escape");
  await page.mouse.up();
  expect((await portal.saved()).tracks).toEqual([]);
});

test("each object has a ghost, a proposed name and the clicked side's direction", async ({
  portal,
  page,
}) => {
  await drawBranch(portal);
  for (const [step, key] of [..."swhmdbr"].entries()) {
    await portal.keys(key);
    await portal.moveTo([400 + step * 40, step % 2 ? 188 : 212]);
    await expect(page.locator("g.ghost")).toContainText(`${250 + step * 100} m`);
    await portal.click([400 + step * 40, step % 2 ? 188 : 212]);
  }
  await portal.keys("p");
  await portal.drag([140, 190], [220, 190]);
  const { objects, ranges } = await portal.saved();
  expect(Object.fromEntries(objects.map((object: Element) => [object.id, object.kind]))).toEqual({
    S1: { signal: { type: "main", direction: "forward" } },
    V1: { signal: { type: "distant", direction: "backward" } },
    Sh1: { signal: { type: "shunting", direction: "forward" } },
    M1: { signal: { type: "marker_board", direction: "backward" } },
    D1: "detector",
    B1: { balise_group: { direction: "backward", balises: 2 } },
    Dr1: { derailer: { direction: "backward", side: "right" } },
  });
  expect(ranges).toMatchObject([
    { from_mm: 100_000, to_mm: 300_000, kind: { platform: { side: "left" } } },
  ]);
});

test("selecting by click, Shift and box", async ({ portal, page }) => {
  await drawBranch(portal);
  const heading = page.locator("#inspector h2");
  await portal.click([300, 200]);
  await expect(heading).toHaveText("points");
  await page.keyboard.down("Shift");
  await portal.click([500, 200], [200, 200], [300, 200]);
  await page.keyboard.up("Shift");
  await expect(heading).toHaveText("2 elements");
  await portal.drag([60, 90], [640, 260]);
  await expect(heading).toHaveText("5 elements");
  await portal.click([800, 300]);
  await expect(heading).toHaveText("Project");
  await portal.clickName("P1");
  await expect(heading).toHaveText("points");
});

test("moving changes the drawing alone, and each gesture is one step", async ({ portal }) => {
  await drawBranch(portal);
  await portal.keys("s");
  await portal.click([180, 212]);
  await portal.keys("v");
  const first = await portal.savedText();

  await portal.drag([600, 120], [660, 80]);
  await portal.drag([500, 200], [540, 240]);
  const moved = await portal.saved();
  expect(moved.tracks).toEqual(JSON.parse(first).tracks);
  expect(Object.values(moved.schematic.nodes)).toEqual([
    [100, 200],
    [740, 240],
    [660, 80],
    [340, 240],
  ]);
  await portal.keys("Control+z", "Control+z");
  await portal.drag([190, 210], [510, 210]);
  expect((await portal.saved()).objects[0]).toMatchObject({ track: "T2", offset_mm: 500_000 });

  await portal.keys("Control+z");
  expect(await portal.savedText()).toBe(first);
  await portal.keys("Control+y");
  expect((await portal.saved()).objects[0].track).toBe("T2");
});

test("split, join and delete", async ({ portal }) => {
  await drawBranch(portal);
  const first = await portal.savedText();
  await portal.keys("x");
  await portal.click([500, 200]);
  expect(census((await portal.saved()).nodes).connection).toBe(1);
  await portal.keys("j");
  expect(await portal.savedText()).toBe(first);
  await portal.keys("v");
  await portal.click([500, 120]);
  await portal.keys("Delete");
  expect((await portal.saved()).tracks).toMatchObject([{ length_mm: 1_500_000 }]);
});

test("copy, paste, duplicate and mirror", async ({ portal, page }) => {
  await drawBranch(portal);
  await portal.keys("Control+a", "Control+c", "Control+v");
  await portal.moveTo([100, 320]);
  await expect(page.locator("path.ghost")).toBeVisible();
  await portal.click([100, 320]);
  await portal.keys("Shift+V", "Control+d");
  const points = (await portal.saved()).nodes.filter((node: Element) => node.id.startsWith("P"));
  expect(points.map((node: Element) => node.kind)).toEqual(
    ["left", "right", "right"].map((diverging) => ({ points: { diverging } })),
  );
  await portal.keys("Control+x");
  expect(census((await portal.saved()).nodes).points).toBe(2);
});

test("stamps", async ({ portal }) => {
  for (const [key, points] of Object.entries({ 1: 2, 2: 2, 3: 3 })) {
    await portal.startEmpty();
    await portal.keys(key, "Shift+V");
    await portal.click([200, 200]);
    expect(census((await portal.saved()).nodes).points).toBe(points);
  }
});

test("zoom at the pointer, pan, fit, and the shortcut sheet", async ({ portal, page }) => {
  const centre = async (name: string) => {
    const box = await page.locator(".drawing").getByText(name, { exact: true }).boundingBox();
    return (box?.x ?? 0) + (box?.width ?? 0) / 2;
  };
  const [p3, p5] = [await centre("P3"), await centre("P5")];
  await portal.moveTo([p3, 200]);
  await page.mouse.wheel(0, -300);
  await expect.poll(async () => (await centre("P5")) - p5).toBeGreaterThan(100);
  expect(Math.abs((await centre("P3")) - p3)).toBeLessThan(3);

  await page.keyboard.down("Space");
  await portal.drag([600, 340], [500, 340]);
  await page.keyboard.up("Space");
  expect(Math.abs((await centre("P3")) - (p3 - 100))).toBeLessThan(3);

  await portal.find("P5");
  await portal.keys("Shift+F");
  await expect.poll(async () => Math.abs((await centre("P5")) - 500)).toBeLessThan(3);
  await portal.keys("f");
  await expect.poll(() => centre("P5")).toBe(p5);

  await portal.keys("?");
  await expect(page.getByRole("dialog")).toContainText("Fit the selection");
});
