// The map beside the plan, and files in other formats.

import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, type Portal, pointwork, test, workspacePath } from "../portal";

async function openValley(portal: Portal): Promise<void> {
  await portal.button("Projects").click();
  await portal.button("Wendle Valley line").click();
  await expect(portal.page.locator("h1")).toHaveText("Wendle Valley line");
  await portal.button("Map").click();
  await portal.compiled();
}

/** Turns the wheel over the middle of the selection's halo, and returns that point. */
async function zoomToSelection(portal: Portal, turns: number): Promise<[number, number]> {
  let point: [number, number] = [0, 0];
  for (let turn = 0; turn <= turns; turn++) {
    point = await portal.page.locator("#map .selected path").evaluate((path: SVGPathElement) => {
      const middle = path.getPointAtLength(path.getTotalLength() / 2);
      const { x, y } = middle.matrixTransform(path.getScreenCTM() ?? undefined);
      return [x, y];
    });
    await portal.page.mouse.move(...point);
    if (turn < turns) await portal.page.mouse.wheel(0, -600);
    await portal.page.evaluate(() => new Promise(requestAnimationFrame));
  }
  return point;
}

test("the map is to scale, and shares the plan's selection", async ({ portal, page }) => {
  await openValley(portal);
  await portal.find("T1");
  const middle = await zoomToSelection(portal, 3);
  await expect(page.locator("#pointer-position")).toHaveText(/ m from T1 at 3[67]\d m$/);
  const pixels = await page
    .locator("#map .selected path")
    .evaluate((path: SVGPathElement) => path.getTotalLength());
  const bar = page.locator(".scale-bar");
  const perMetre = ((await bar.boundingBox())?.width ?? 0) / parseInt(await bar.innerText(), 10);
  expect(pixels / perMetre / 750).toBeCloseTo(1, 1);

  await page.mouse.click(middle[0], middle[1] - 60);
  await expect(page.locator("#inspector h2").first()).toHaveText("Project");
  await page.mouse.click(...middle);
  await expect(portal.field("Length")).toHaveValue("750");
  await expect(page.locator("#plan .selected path")).toHaveAttribute("d", /^M/);
  await portal.expectAccessible();
});

test("an alignment is typed, closed and dragged, and each step is undone", async ({
  portal,
  page,
}) => {
  await openValley(portal);
  const [before, problemCounts] = [await portal.savedText(), page.locator("#problem-counts")];
  await portal.find("T3");
  await portal.enter("straight", "300");
  await expect(problemCounts).toHaveText("0 errors, 2 warnings");
  await portal.enter("Add a link", "100; 0; -2000");
  await expect(portal.field("clothoid")).toHaveValue("100; 0; -2000");
  await portal.button("Meet the next track").click();
  await expect(problemCounts).toHaveText("0 errors, 0 warnings");

  await zoomToSelection(portal, 4);
  const joint = page.locator("#map .handle").nth(1);
  const handle = await joint.boundingBox();
  const [x, y] = [(handle?.x ?? 0) + 4, (handle?.y ?? 0) + 4];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x, y - 30, { steps: 3 });
  await page.mouse.up();
  await expect(portal.field("clothoid")).toHaveCount(2);
  expect((await joint.boundingBox())?.y).toBeCloseTo((handle?.y ?? 0) - 30, -0.5);

  // Escape drops a drag, and makes no step.
  const [dragged, drawing] = [await portal.savedText(), page.locator("#map .drawing")];
  const drawn = await drawing.innerHTML();
  await page.mouse.move(x, y - 30);
  await page.mouse.down();
  await page.mouse.move(x, y - 50, { steps: 3 });
  await expect.poll(() => drawing.innerHTML()).not.toBe(drawn);
  await portal.keys("Escape");
  await page.mouse.up();
  expect(await portal.savedText()).toBe(dragged);

  for (let step = 0; step < 4; step++) await portal.button("Undo").click();
  expect(await portal.savedText()).toBe(before);
});

test("tiles are asked for only once an address is given", async ({ portal, page }) => {
  const asked: string[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url ?? "");
    response.setHeader("content-type", "image/svg+xml");
    response.end('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>');
  });
  await new Promise<void>((done) => server.listen(0, "127.0.0.1", done));
  await openValley(portal);
  await expect(page.locator("#map image")).toHaveCount(0);
  const { port } = server.address() as AddressInfo;
  await portal.enter("Tile address", `http://127.0.0.1:${port}/{z}/{x}/{y}.svg`);
  // The line starts at 9.280° east and 50.192° north.
  const start = (level: number) =>
    `/${level}/${Math.floor(0.52578 * 2 ** level)}/${Math.floor(0.33832 * 2 ** level)}.svg`;
  await expect.poll(() => [9, 10, 11].some((level) => asked.includes(start(level)))).toBe(true);
  expect(await portal.savedText()).not.toContain(String(port));
  server.close();
});

test("a station is cut out by a box on the map", async ({ portal, page }) => {
  await openValley(portal);
  await portal.find("T3");
  const [x, y] = await zoomToSelection(portal, 2);
  await page.keyboard.down("Shift");
  await page.mouse.move(x - 55, y - 55);
  await page.mouse.down();
  await page.mouse.move(x + 55, y + 55, { steps: 2 });
  await page.mouse.up();
  await page.keyboard.up("Shift");
  await portal.button("Cut out").click();
  await expect(page.locator("h1")).toHaveText("Wendle Valley line, in part");
  await expect(page.locator("#inspector")).toContainText("Points7");
});

test("a slow import can be cancelled, and changes nothing", async ({ portal, page, context }) => {
  // The file worker never arrives.
  await context.route("**/file-worker_bg.wasm", () => {});
  const file = { name: "big.osm", mimeType: "text/xml", buffer: Buffer.from("<osm/>") };
  await page.locator("#open-file").setInputFiles(file);
  await expect(page.getByRole("progressbar", { name: "Reading big.osm" })).toBeVisible();
  await portal.button("Cancel").click();
  await expect(page.getByRole("progressbar")).toBeHidden();
  await expect(page.locator("h1")).toHaveText("Aldermoor Junction");
});

test("a table applies to the open project as one step, or names its cell", async ({
  portal,
  page,
}) => {
  await portal.open(workspacePath("examples/passing-loop.json"));
  const before = await portal.savedText();
  await page.locator("#open-file").setInputFiles(workspacePath("examples/tables/survey.csv"));
  await expect(page.locator(".notice")).toContainText("read: ");
  expect((await portal.saved()).geometry.alignments.T1.heights_mm[0]).toEqual([0, 120_000]);
  await portal.button("Undo").click();

  const buffer = Buffer.from("Track;From (m);To (m);Speed (km/h)\nT1;0;100;fast\n");
  await page.locator("#open-file").setInputFiles({ name: "v.csv", mimeType: "text/csv", buffer });
  await expect(page.locator(".notice")).toContainText("v.csv, cell D2: ");
  expect(await portal.savedText()).toBe(before);
});

test("each format is saved as the command line writes it", async ({ portal, page }, info) => {
  await openValley(portal);
  for (const [format, extension, ...options] of [
    ["railML 3.2", "railml"],
    ["railML 3.3", "railml", "--railml-version", "3.3"],
    ["RailJSON", "railjson"],
    ["GeoJSON", "geojson"],
    ["SQL script", "sql"],
  ]) {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByLabel("Save in another format").selectOption(format),
    ]);
    const native = info.outputPath(`native.${extension}`);
    pointwork("convert", workspacePath("examples/valley-line.json"), "-o", native, ...options);
    expect(download.suggestedFilename()).toBe(`wendle-valley-line.${extension}`);
    expect(readFileSync(await download.path()).equals(readFileSync(native)), format).toBe(true);
  }
});

test("OpenStreetMap data opens as on the command line", async ({ portal, page }, info) => {
  const reference = process.env.POINTWORK_REFERENCE;
  test.skip(!reference, "needs POINTWORK_REFERENCE");
  for (const name of ["osrd-switches.osm.pbf", "hamburg-altona.osm"]) {
    const [file, native] = [`${reference}/layouts/osm/${name}`, info.outputPath("native.json")];
    await portal.open(file);
    await expect(page.locator(".notice")).toContainText(`Read from ${name}: `);
    pointwork("import", file, "-o", native);
    expect(await portal.savedText()).toBe(readFileSync(native, "utf8"));
  }
});
