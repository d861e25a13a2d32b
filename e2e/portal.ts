// A running portal, worked as an engineer would work it. Any console error fails the test.

import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import {
  type BrowserContext,
  test as base,
  expect,
  type Locator,
  type Page,
} from "@playwright/test";

const BINARY = process.env.POINTWORK ?? "pointwork";

export type Point = [number, number];

export function pointwork(...words: string[]) {
  return JSON.parse(
    execFileSync(BINARY, [...words, "--json"], { encoding: "utf8", maxBuffer: 1 << 28 }),
  );
}

/** A path from the top of the workspace. */
export function workspacePath(path: string): string {
  return resolve(import.meta.dirname, "..", path);
}

export class Server {
  private constructor(
    private readonly process: ChildProcess,
    readonly address: string,
  ) {}

  static async start(data: string, port = "0"): Promise<Server> {
    const options = ["--port", port, "--data", data, "--json"];
    const process = spawn(BINARY, ["serve", ...options], { stdio: ["ignore", "pipe", "ignore"] });
    const [line] = await once(process.stdout, "data");
    return new Server(process, JSON.parse(String(line)).address);
  }

  async stop(): Promise<void> {
    if (this.process.exitCode === null && this.process.kill()) await once(this.process, "exit");
  }
}

/** Collects all that goes wrong in its pages, and any request that leaves the machine. */
export function watch(context: BrowserContext): string[] {
  const errors: string[] = [];
  context.on("console", (message) => {
    if (message.type() === "error") errors.push(message.text());
  });
  context.on("weberror", (error) => errors.push(String(error.error())));
  context.on("request", (request) => {
    if (!request.url().includes("//127.0.0.1:")) errors.push(`loads ${request.url()}`);
  });
  return errors;
}

export class Portal {
  constructor(readonly page: Page) {}

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  field(label: string): Locator {
    return this.page.locator("#inspector").getByLabel(label, { exact: true });
  }

  async enter(label: string, text: string): Promise<void> {
    await this.field(label).fill(text);
    await this.field(label).press("Enter");
  }

  async tab(name: string): Promise<void> {
    await this.page.getByRole("tab", { name }).click();
  }

  async keys(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Waits until the tables are those of the project as it is now. */
  async compiled(): Promise<void> {
    await expect(this.page.locator("#problem-counts")).toHaveAttribute("aria-busy", "false");
  }

  /** On an empty project, a pixel of the plan is one unit of the drawing. */
  async startEmpty(): Promise<void> {
    await this.button("Projects").click();
    await this.button("New project").click();
    await this.page.locator("#plan").focus();
  }

  async open(path: string): Promise<void> {
    const before = await this.page.locator("h1").textContent();
    await this.page.locator("#open-file").setInputFiles(path);
    await expect(this.page.locator("h1")).not.toHaveText(before ?? "");
    await this.compiled();
  }

  async moveTo([x, y]: Point, steps = 1): Promise<void> {
    const box = await this.page.locator("#plan").boundingBox();
    await this.page.mouse.move((box?.x ?? 0) + x, (box?.y ?? 0) + y, { steps });
  }

  async click(...points: Point[]): Promise<void> {
    for (const point of points) await this.drag(point, point);
  }

  async drag(from: Point, to: Point): Promise<void> {
    await this.moveTo(from);
    await this.page.mouse.down();
    await this.moveTo(to, 3);
    await this.page.mouse.up();
  }

  /** Clicks a label of the plan. The plan takes the click, so the label cannot be asked to. */
  async clickName(name: string): Promise<void> {
    const label = this.page.locator("#plan .drawing").getByText(name, { exact: true });
    const box = await label.boundingBox();
    if (!box) throw new Error(`${name} is not on the plan`);
    await this.page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
  }

  async find(name: string): Promise<void> {
    await this.page.locator("#plan").focus();
    await this.keys("/");
    await this.page.getByLabel("Name or id").fill(name);
    await this.keys("Enter");
    await expect(this.page.locator("#plan")).toBeFocused();
  }

  async expectAccessible(view?: string): Promise<void> {
    const { violations } = await new AxeBuilder({ page: this.page }).analyze();
    const impacts = ["serious", "critical"];
    const serious = violations.filter((violation) => impacts.includes(violation.impact ?? ""));
    const findings = serious.map((violation) => `${violation.id}: ${violation.nodes[0].html}`);
    expect(findings, view).toEqual([]);
  }

  rows(table: string): Locator {
    return this.page.getByRole("grid", { name: table }).locator("tbody tr:not([aria-hidden])");
  }

  /** The routes in view, as "from to index positions". */
  async routes(): Promise<string[]> {
    await this.compiled();
    const rows = await this.rows("Routes").allInnerTexts();
    return rows.map((row) => row.split("\t").slice(0, 4).join(" ").trim());
  }

  /** Presses a button, and returns the path of the file that it downloads. */
  async download(name: string | RegExp): Promise<string> {
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.button(name).click(),
    ]);
    const path = base.info().outputPath(download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  async savedText(): Promise<string> {
    const text = readFileSync(await this.download("Save"), "utf8");
    await this.page.locator("#plan").focus();
    return text;
  }

  async saved() {
    return JSON.parse(await this.savedText());
  }
}

export const test = base.extend<{ portal: Portal }, { address: string }>({
  address: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads dependencies from the pattern.
    async ({}, use) => {
      const data = mkdtempSync(resolve(tmpdir(), "pointwork-"));
      const server = await Server.start(data);
      await use(server.address);
      await server.stop();
      rmSync(data, { recursive: true });
    },
    { scope: "worker" },
  ],
  portal: async ({ page, context, address }, use) => {
    const errors = watch(context);
    await page.goto(address);
    const portal = new Portal(page);
    await portal.compiled();
    await use(portal);
    expect(errors).toEqual([]);
  },
});

export { expect };
