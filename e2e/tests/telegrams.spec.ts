// Telegram layouts, code lists, balise groups and the decoder.

import { readFileSync } from "node:fs";
import { expect, pointwork, test, workspacePath } from "../portal";

test("too slow a link is an error beside its capacity", async ({ portal, page }) => {
  await portal.open(workspacePath("examples/passing-loop.json"));
  await portal.tab("Telegram");
  const settings = page.getByRole("group", { name: "Link settings" });
  await page.getByLabel("Rate").fill("400");
  await portal.keys("Enter");
  await expect(settings).toContainText("432 bit/s, 108 % of the rate");
  await expect(settings).toContainText("the period must be 540 ms or more");
  await expect(page.locator("#problem-counts")).toHaveText("1 error, 0 warnings");
});

test("a link's settings change its bit map and its table", async ({ portal, page }) => {
  await portal.tab("Telegram");
  await portal.button("Type II").click();
  const length = page.locator(".fields tr", { hasText: /^length/ }).locator("td");
  await expect(length.nth(2)).toHaveText("16");
  await page.getByLabel("One-byte length").selectOption("yes");
  await expect(length.nth(2)).toHaveText("8");
  await expect(page.locator(".bit-map")).toContainText("op code");
});

test("pasted hex is decoded with units, and its fault is marked", async ({ portal, page }) => {
  await portal.tab("Telegram");
  await portal.button("Decode").click();
  await page.getByLabel("Kind of telegram").selectOption("One ETCS packet");
  await page.getByLabel("Hex").fill("0c 40 92 a0 01 ff 80 09 00 0");
  await expect(page.locator(".fields tr", { hasText: "V_MAIN" })).toContainText("160 km/h");
  await expect(page.locator(".verdict")).toHaveText("No fault was found.");

  await page.getByLabel("Kind of telegram").selectOption("Type II");
  await page.getByLabel("Hex").fill("02 0007 07 20 010201 0000");
  await expect(page.locator(".verdict.error")).toContainText("its CRC is wrong");
  await expect(page.locator(".fields .error td").first()).toHaveText("CRC");
  await page.getByLabel("Hex").fill("02 <b>");
  await expect(page.locator(".verdict")).toHaveText(["Letter 4, '<', is not a hex digit."]);
});

test("groups are placed at signals, and show their telegrams", async ({ portal, page }) => {
  await portal.open(workspacePath("examples/passing-loop.json"));
  await portal.tab("Telegram");
  await portal.button("Groups").click();
  await portal.button("Place a group at each signal that lacks one").click();
  await portal.rows("List").filter({ hasText: "A/N2/1" }).first().click();
  await expect(page.locator(".fields tr", { hasText: "L_ENDSECTION" })).toContainText("1085 m");
  const shaped = await page.locator("p.code").innerText();
  expect(pointwork("telegram", "decode", shaped).fields).toContainEqual(["L_ENDSECTION", 1085]);
});

test("pinning stores the numbers, and the downloads are the command line's", async ({
  portal,
}, info) => {
  await portal.tab("Telegram");
  await portal.button("Codes").click();
  await portal.button("Pin all numbers").click();
  await expect(portal.rows("List").first()).toContainText("yes");
  pointwork("interfaces", await portal.download("Save"), "-o", info.outputPath("native"));
  for (const [part, title, name] of [
    ["Codes", "CSV", "type-1-codes.csv"],
    ["Codes", "XLSX", "lists.xlsx"],
    ["Type I", "Document", "type-1.html"],
    ["Eurobalise", "Document", "balise.html"],
    ["Route state", "C header", "pointwork_interfaces.h"],
  ]) {
    await portal.button(part).click();
    const downloaded = readFileSync(await portal.download(title));
    expect(downloaded.equals(readFileSync(info.outputPath("native", name))), name).toBe(true);
  }
});
