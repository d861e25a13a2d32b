// Units, and a release on its way from the designer to the checker.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { expect, type Portal, pointwork, test, workspacePath } from "../portal";

const REFERENCE = process.env.POINTWORK_REFERENCE;
const JUNCTION = workspacePath("examples/junction.json");

function exported(folder: string, ...keys: string[]) {
  pointwork("export", JUNCTION, "-o", folder, "--key", ...keys);
  return readdirSync(folder).map((name) => `${folder}/${name}`);
}

/** Downloads the listed files, and returns the folder that they are unpacked to. */
async function downloadAll(portal: Portal, folder: string): Promise<string> {
  const archive = await portal.download("Download all as zip");
  execFileSync("python3", ["-m", "zipfile", "-e", archive, folder]);
  return folder;
}

/** Takes a new key, and returns the path of its public half. */
async function useNewKey(portal: Portal, name: string): Promise<string> {
  const key = pointwork("key", "generate", "-o", test.info().outputPath(`${name}.pem`));
  await portal.page.locator("#open-key").setInputFiles(key.private);
  await expect(portal.page.getByText(`Signing with key ${key.key_id}`)).toBeVisible();
  return key.public;
}

test("Arna with release speeds and a danger point is signed twice and verified", async ({
  portal,
  page,
}, info) => {
  test.skip(!REFERENCE, "needs POINTWORK_REFERENCE");
  const path = info.outputPath("arna.json");
  pointwork("import", `${REFERENCE}/layouts/railml2/arna.railml`, "-o", path);
  const project = JSON.parse(readFileSync(path, "utf8"));
  const signal = (name: string) =>
    project.objects.find((object: { name?: string }) => object.name === name).kind.signal;
  signal("Hs.11005").release_speed = { kmh: 12 };
  signal("Hs.11006").release_speed = "national";
  signal("Hs.11026").danger_point_mm = 43_000;
  project.trains = [
    JSON.parse(readFileSync(workspacePath("examples/trains/freight.json"), "utf8")),
  ];
  writeFileSync(path, JSON.stringify(project));

  await portal.open(path);
  await portal.tab("Export");
  const designer = await useNewKey(portal, "designer");
  await portal.button("Build and sign").click();
  await page.locator("#open-images").setInputFiles(await portal.download("Download all as zip"));
  await expect(page.getByText("compiles to these very bytes")).toBeVisible();
  const checker = await useNewKey(portal, "checker");
  await portal.button("Add my signature").click();
  await expect(portal.button("Add my signature")).toBeHidden();

  const folder = await downloadAll(portal, info.outputPath("images"));
  const verified = pointwork("verify", folder, "--key", designer, checker, "--threshold", "2");
  expect(verified.images.at(-1)).toMatchObject({ unit: "onboard/freight", signers: 2 });
});

test("an export keeps the images of unchanged units, and a checker signs it", async ({
  portal,
  page,
}, info) => {
  const row = (unit: string) =>
    page.getByRole("row").filter({ has: page.getByRole("cell", { name: unit, exact: true }) });
  await portal.tab("Export");
  const designer = await useNewKey(portal, "designer");
  const earlier = exported(info.outputPath("earlier"), info.outputPath("designer.pem"));
  await page.locator("#open-earlier").setInputFiles(earlier);
  await expect(portal.button("Forget the earlier release")).toBeVisible();
  await portal.find("N1");
  await portal.enter("Offset", "750");
  await portal.compiled();
  await portal.button("Build and sign").click();
  await expect(row("balise/B8")).toContainText("carried");
  await expect(row("balise/B3")).toContainText("new");
  await expect(page.getByText("would still accept its old image")).toBeVisible();
  await expect(row("ctc")).toContainText("No flash address");
  await expect(row("rbc")).not.toContainText("No flash address");
  await portal.expectAccessible();

  await page.locator("#open-images").setInputFiles(await portal.download("Download all as zip"));
  await expect(page.getByText("the data of each carried image")).toBeVisible();
  await useNewKey(portal, "checker");
  await portal.button("Add my signature").click();
  await expect(page.getByText("the copies in the units lack it")).toBeVisible();
  const manifest = `${await downloadAll(portal, info.outputPath("next"))}/release.manifest`;
  const inService = info.outputPath("earlier/balise-b8.bin");
  expect(pointwork("verify", inService, "--manifest", manifest, "--key", designer).verified).toBe(
    true,
  );
});

test("a checker rebuilds a release and adds a signature with a protected key", async ({
  portal,
  page,
}, info) => {
  const [designer, checker, phrase] = ["a.pem", "b.pem", "phrase"].map((name) =>
    info.outputPath(name),
  );
  pointwork("key", "generate", "-o", designer);
  writeFileSync(phrase, "two pairs of eyes\n");
  pointwork("key", "generate", "-o", checker, "--passphrase-file", phrase);
  const files = exported(info.outputPath("once"), designer);

  await portal.tab("Export");
  await page.locator("#open-images").setInputFiles(files);
  await expect(page.getByText("compiles to these very bytes")).toBeVisible();
  await page.locator("#open-key").setInputFiles(checker);
  await expect(page.getByText("b.pem: it is protected by a passphrase")).toBeVisible();
  for (const [typed, message] of [
    ["one pair", "the passphrase is wrong"],
    ["two pairs of eyes", "Signing with key"],
  ]) {
    await page.getByLabel("Passphrase").fill(typed);
    await portal.keys("Enter");
    await expect(page.getByText(message)).toBeVisible({ timeout: 30_000 });
  }
  await portal.button("Add my signature").click();
  const zip = await portal.download("Download all as zip");
  const archive = readFileSync(zip);
  for (const path of exported(
    info.outputPath("both"),
    designer,
    checker,
    "--passphrase-file",
    phrase,
  )) {
    expect(archive.includes(readFileSync(path)), path).toBe(true);
  }

  const saved = await portal.download("Save the private key");
  expect(readFileSync(saved, "utf8")).toContain("BEGIN ENCRYPTED PRIVATE KEY");
  exported(info.outputPath("again"), saved, "--passphrase-file", phrase);

  await page.locator("#open-images").setInputFiles(zip);
  await expect(page.getByText("compiles to these very bytes")).toBeVisible();
  await expect(portal.button("Add my signature")).toBeHidden();
});

test("what the project does not compile to can be inspected, and not signed", async ({
  portal,
  page,
}, info) => {
  const key = info.outputPath("a.pem");
  pointwork("key", "generate", "-o", key);
  const files = exported(info.outputPath("out"), key);
  await portal.find("N1");
  await portal.enter("Offset", "500");
  await portal.tab("Export");
  await portal.button("Create a key").click();
  await expect(page.getByText("Signing with key")).toBeVisible();
  await page.locator("#open-images").setInputFiles(files);
  await expect(page.getByText(/compiles to: its tables differ/).first()).toBeVisible();
  await expect(portal.button("Add my signature")).toBeHidden();

  await portal.button("Inspect interlocking").click();
  await expect(portal.rows("Contents").nth(4)).toHaveText("Flash address0x08040000");
  await portal.button("Sections").click();
  await expect(portal.rows("Contents").first()).toContainText("CNFL");
  await portal.button("Control table").click();
  await portal.rows("Contents").first().click();
  await expect(page.locator("dialog .detail")).toContainText("A proceed, P2 right");
  await portal.expectAccessible();
  await portal.button("Close").click();

  const bytes = readFileSync(info.outputPath("out/rbc.bin"));
  bytes[300] ^= 1;
  await page.locator("#open-images").setInputFiles({ name: "x.bin", mimeType: "", buffer: bytes });
  await expect(page.getByText("x.bin: its content does not match its digest")).toBeVisible();
});

test("a key that cannot be read does not leave the last one in its place", async ({
  portal,
  page,
}, info) => {
  await portal.tab("Export");
  await portal.button("Create a key").click();
  await expect(page.getByText("Signing with key")).toBeVisible();
  const path = info.outputPath("large.pem");
  writeFileSync(path, "");
  truncateSync(path, 2 ** 29 + 1);
  await page.locator("#open-key").setInputFiles(path);
  await expect(page.getByText(/^large\.pem: /)).toBeVisible();
  await expect(portal.button("Build and sign")).toBeDisabled();
});

test("a unit is listed, assessed and given an image", async ({ portal, page }) => {
  const enter = async (label: string | RegExp, text: string) => {
    await page.getByRole("group", { name: "The chosen unit" }).getByLabel(label).fill(text);
    await portal.keys("Enter");
  };
  await portal.tab("Units");
  await page.getByLabel("Add a unit").selectOption("remote station");
  await enter(/^Id$/, "rbc");
  await expect(page.getByText("Another unit has this id.")).toBeVisible();
  await enter(/^Id$/, "Birchley");
  await enter("Flash address", "8040000");
  await expect(page.getByText("is not a 32-bit address")).toBeVisible();
  await enter("Flash address", "0x0804_0000");
  await enter("Slot", "4096");
  await portal.button("Raise for a new release").click();
  await expect(portal.rows("Units").nth(6)).toHaveText("Birchleyremote station0x0804000040961yes");

  await portal.button("Safety").click();
  await expect(portal.rows("Units").first()).toContainText("not assessed");
  await enter("Monitoring period", "520");
  await enter("Reaction time", "100");
  await enter("Error rates", "2000; 4 000 000");
  await expect(portal.rows("Units").first()).toHaveText(/^Whole system.*FAIL$/);
  await expect(page.getByText("section 2 of unit “Birchley” fails RS3")).toBeVisible();
  await enter("Error rates", "2000");
  await expect(portal.rows("Units").first()).toHaveText(/^Whole system.*pass$/);

  await portal.tab("Export");
  await portal.button("Create a key").click();
  await portal.button("Build and sign").click();
  await expect(page.getByText(/Birchley needs \d+ bytes, and its slot has 4096/)).toBeVisible();
  await portal.tab("Units");
  await portal.rows("Units").nth(6).click();
  await enter("Slot", "");
  await portal.tab("Export");
  await portal.button("Build and sign").click();
  const image = pointwork("inspect", await portal.download("birchley.hex"));
  expect(image).toMatchObject({ kind: "remote station", security_counter: 1 });
});

test("a file worker that cannot be loaded is reported", async ({ page, context, address }) => {
  await context.route("**/file-worker_bg.wasm", (route) => route.abort());
  await page.goto(address);
  await page.getByRole("tab", { name: "Export" }).click();
  await page.getByRole("button", { name: "Create a key" }).click();
  await expect(page.getByText("its worker stopped, or could not be loaded")).toBeVisible();
});
