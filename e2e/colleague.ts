// A team server, and the people who use it, each in a browser of their own.

import { type Browser, test } from "@playwright/test";
import { expect, Portal, Server, watch, workspacePath } from "./portal";

export const PASSWORD = "a long enough password";
const servers: Server[] = [];
let errors: string[][] = [];

export async function startServer(port = "0"): Promise<Server> {
  const server = await Server.start(test.info().outputPath("data"), port);
  servers.push(server);
  return server;
}

/** Ends a test: stops its servers, and fails if a page has reported an error. */
export async function stopServers(): Promise<void> {
  await Promise.all(servers.splice(0).map((server) => server.stop()));
  // The browser itself reports each refusal, and each call to a server that is away.
  expect(errors.flat().filter((error) => !error.startsWith("Failed to load resource"))).toEqual([]);
  errors = [];
}

export class Colleague extends Portal {
  static async arrive(browser: Browser, server: Server): Promise<Colleague> {
    const context = await browser.newContext();
    errors.push(watch(context));
    const colleague = new Colleague(await context.newPage());
    await colleague.page.goto(server.address);
    await colleague.compiled();
    await colleague.tab("Team");
    return colleague;
  }

  get teamNotice() {
    return this.page.locator(".team-notice");
  }

  async submit(title: string, fields: Record<string, string>): Promise<void> {
    const form = this.page.getByRole("form", { name: title });
    for (const [label, text] of Object.entries(fields)) {
      await form.getByLabel(label, { exact: true }).fill(text);
    }
    await this.press(title);
  }

  async press(title: string): Promise<void> {
    await this.button(title).click();
    await expect(this.page.locator("#team > .column")).toHaveAttribute("aria-busy", "false");
  }

  async logIn(name: string): Promise<void> {
    await this.submit("Log in", { Account: name, Password: PASSWORD });
  }

  async share(): Promise<void> {
    await this.open(workspacePath("examples/passing-loop.json"));
    await this.submit("Add to the server", { "What was changed": "The survey" });
    await expect(this.teamNotice).toContainText("Saved as revision 1");
  }

  async join(): Promise<void> {
    await this.page.getByLabel("Project on the server").selectOption("1 · Passing loop");
    await this.press("Open it");
    await expect(this.page.locator("h1")).toHaveText("Passing loop");
  }

  async move(signal: string, offset: string): Promise<void> {
    await this.find(signal);
    await this.enter("Offset", offset);
  }

  async save(message: string): Promise<void> {
    await this.submit("Save to the server", { "What was changed": message });
  }

  /** Returns the path of its public half. */
  async createKey(): Promise<string> {
    await this.tab("Export");
    await this.button("Create a key").click();
    const path = await this.download("Save the public key");
    await this.tab("Team");
    return path;
  }

  async offsets(...ids: string[]): Promise<number[]> {
    const { objects } = await this.saved();
    const find = (id: string) => objects.find((object: { id: string }) => object.id === id);
    return ids.map((id) => find(id).offset_mm / 1000);
  }
}
