// From a layout to a signed image.

import { mkdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { gzipSync } from "node:zlib";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, pointwork, test, workspacePath } from "../portal";

test("it opens on a sample station, with a route lit and its curve drawn", async ({
  portal,
  page,
}) => {
  await expect(page.locator("h1")).toHaveText("Aldermoor Junction");
  await portal.rows("Routes").nth(2).click();
  await expect(page.locator(".route .position")).toHaveText(["R", "L"]);
  await expect(page.locator(".plot").getByText("N3", { exact: true })).toBeVisible();
  await expect(page.locator(".plot path.rail.stop")).toHaveAttribute("d", /^M.*L/);

  await portal.tab("Telegram");
  await expect(page.locator(".detail")).toContainText("n, routes at once6");
  await page.getByLabel("Period").fill("1000 ms");
  await portal.keys("Enter");
  await expect(page.locator(".detail")).toContainText("35 bytesc = f(h + nr)280 bit/s");
});

test("a passing loop drawn with the mouse exports images that verify", async ({ portal }) => {
  await portal.startEmpty();
  await portal.button("Track").click();
  await portal.drag([60, 240], [900, 240]);
  await portal.drag([240, 240], [480, 160]);
  await portal.drag([480, 160], [720, 240]);
  await portal.button("Main signal").click();
  await portal.click([140, 252], [600, 252], [600, 172], [820, 228], [360, 228], [360, 148]);
  await portal.button("Buffer stop").click();
  await portal.click([900, 240]);
  expect(await portal.routes()).toEqual([
    "S1 S2 1 R",
    "S1 S3 1 L",
    "S2 E2 1",
    "S3 E2 1",
    "S4 S5 1 L",
    "S4 S6 1 R",
    "S5 E1 1",
    "S6 E1 1",
  ]);

  await portal.button("Add the sample trains").click();
  await portal.button("Export…").click();
  await portal.button("Create a key").click();
  const key = await portal.download("Save the public key");
  await portal.button("Build and sign").click();
  for (const name of [
    "onboard-freight.hex",
    "onboard-lambda-freight.bin",
    "onboard-passenger.bin",
    "release.manifest",
  ]) {
    await portal.download(name);
  }
  const folder = dirname(await portal.download("interlocking.bin"));
  expect(pointwork("verify", folder, "--key", key).images).toMatchObject([
    { unit: "interlocking", routes: 8 },
    { unit: "onboard/freight", routes: 8 },
    { unit: "onboard/lambda-freight", routes: 8 },
    { unit: "onboard/passenger", routes: 8 },
  ]);
});

for (const file of ["examples/junction.json", "backend/tests/cases/four-loops.railml"]) {
  test(`the browser and the command line sign the same bytes for ${file}`, async ({
    portal,
    page,
  }, info) => {
    const [key, folder] = [info.outputPath("key.pem"), info.outputPath("native")];
    pointwork("key", "generate", "-o", key);
    const { images, manifest } = pointwork(
      "export",
      workspacePath(file),
      "--key",
      key,
      "-o",
      folder,
    );

    await portal.startEmpty();
    await portal.open(workspacePath(file));
    await portal.tab("Export");
    await page.locator("#open-key").setInputFiles(key);
    await portal.button("Build and sign").click();
    const paths = [
      manifest,
      ...images.flatMap((image: Record<string, string>) => [image.bin, image.hex]),
    ];
    // A browser drops downloads that come too many at once, so the zip stands in for the rest.
    for (const path of paths.slice(0, 8)) {
      const downloaded = await portal.download(path.slice(folder.length + 1));
      expect(readFileSync(downloaded).equals(readFileSync(path)), path).toBe(true);
    }
    const archive = readFileSync(await portal.download("Download all as zip"));
    for (const path of paths) expect(archive.includes(readFileSync(path)), path).toBe(true);
  });
}

test("an edit withdraws signed images, and an error blocks new ones", async ({ portal }) => {
  await portal.tab("Export");
  await portal.button("Create a key").click();
  await portal.button("Build and sign").click();
  await expect(portal.button("interlocking.bin")).toBeVisible();
  await portal.find("N1");
  await portal.enter("Offset", "9 km");
  await expect(portal.button("interlocking.bin")).toBeHidden();
  await expect(portal.button("Build and sign")).toBeDisabled();
});

test("a bad file is named with its place and cause, and the project stays", async ({
  portal,
  page,
}) => {
  const before = await portal.savedText();
  for (const [content, message] of [
    ["", "bad.xml: line 1, column 1: the file is empty"],
    ["<railml>\n<a></b>", "bad.xml: line 2, column 4: the XML is malformed"],
    ["%PDF-1.4", "bad.xml: line 1, column 1: the file is a PDF document"],
    ["<a>".repeat(100), "bad.xml: line 1, column 301: the file ends in the middle of its XML"],
  ]) {
    const file = { name: "bad.xml", mimeType: "text/xml", buffer: Buffer.from(content) };
    await page.locator("#open-file").setInputFiles(file);
    await expect(page.locator(".notice")).toContainText(message);
  }
  expect(await portal.savedText()).toBe(before);
});

test("a dropped railML file without coordinates is drawn and routed", async ({ portal, page }) => {
  const text = readFileSync(workspacePath("backend/tests/cases/figure-2.railml"), "utf8");
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], "dropped.railml"));
    return transfer;
  }, text);
  await page.dispatchEvent("#plan", "drop", { dataTransfer });
  await expect(page.locator("h1")).toHaveText("dropped");
  expect((await portal.routes()).filter((route) => route.startsWith("a h"))).toEqual([
    "a h 1 LL",
    "a h 2 LRL",
    "a h 3 LRR",
    "a h 4 RL",
    "a h 5 RR",
  ]);
  await expect(page.locator(".drawing").getByText("h", { exact: true })).toBeVisible();
});

test("what is saved meets the published schema, and opens again", async ({ portal }, info) => {
  await portal.rows("Routes").first().getByRole("checkbox").check();
  const project = await portal.saved();
  const schema = JSON.parse(readFileSync(workspacePath("docs/project.schema.json"), "utf8"));
  const isValid = new Ajv2020({ validateFormats: false }).compile(schema);
  expect(isValid(project), JSON.stringify(isValid.errors)).toBe(true);
  expect(isValid({ ...project, tracks: [{ id: "T1" }] })).toBe(false);

  mkdirSync(info.outputDir, { recursive: true });
  writeFileSync(info.outputPath("again.json"), JSON.stringify({ ...project, name: "Again" }));
  await portal.open(info.outputPath("again.json"));
  expect(await portal.saved()).toEqual({ ...project, name: "Again" });
});

test("a file beyond a limit is refused by the limit's name", async ({ portal }, info) => {
  const { page } = portal;
  const path = info.outputPath("large.xml");
  for (const [content, size, limit] of [
    ["", 2 ** 29 + 1, "512 MB for a file's size"],
    [Buffer.concat(Array(513).fill(gzipSync(Buffer.alloc(2 ** 20)))), 0, "unpacked size"],
    ["<a>".repeat(101), 0, "100 levels of nesting"],
    [`<railml>${"<".repeat(20_000_000)}`, 0, "20000000 items in a file"],
  ] as const) {
    writeFileSync(path, content);
    if (size) truncateSync(path, size);
    await page.locator("#open-file").setInputFiles(path);
    await expect(page.locator(".notice")).toContainText(limit, { timeout: 60_000 });
  }
});
