// The server's proof in the review, and the gate that holds releases to it.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "@playwright/test";
import { Colleague, PASSWORD, startServer, stopServers } from "../colleague";
import { expect, type Server, workspacePath } from "../portal";

test.afterEach(stopServers);

/** Makes revision 1 of project 1, which the designer has proposed and the checker is looking at. */
async function inReview(checker: Colleague, server: Server, edits: object): Promise<void> {
  const { request } = checker.page.context();
  const api = `${server.address}api`;
  await request.post(`${api}/accounts`, { data: { name: "designer", password: PASSWORD } });
  const session = await request.post(`${api}/session`, {
    data: { name: "designer", password: PASSWORD },
  });
  const headers = { "X-CSRF-Token": (await session.json()).csrf_token };
  const station = JSON.parse(readFileSync(workspacePath("examples/passing-loop.json"), "utf8"));
  for (const [method, path, data] of [
    ["POST", "accounts", { name: "checker", password: PASSWORD }],
    ["POST", "projects", { message: "The survey", content: { ...station, ...edits } }],
    ["PUT", "projects/1/members/checker", { role: "checker" }],
    ["POST", "projects/1/revisions/1/proposal", {}],
  ] as const) {
    await expect(await request.fetch(`${api}/${path}`, { method, headers, data })).toBeOK();
  }
  await checker.page.context().clearCookies();
  // The panel may still have been loading, and then it asks for a login by itself.
  await expect(async () => {
    const refresh = checker.button("Refresh");
    if (await refresh.isVisible()) await refresh.click({ timeout: 2000 });
    await expect(checker.page.getByRole("form", { name: "Log in" })).toBeVisible({ timeout: 2000 });
  }).toPass();
  await checker.logIn("checker");
  await checker.page.getByLabel("Project on the server").selectOption("1 · Passing loop");
}

function proofOf(colleague: Colleague) {
  return colleague.page.getByRole("region", { name: "The server's proof" });
}

test("a draft is proved on request, and the proof lists its assumptions", async ({ browser }) => {
  const engineer = await Colleague.arrive(browser, await startServer());
  await engineer.share();
  await engineer.button("Ask the server for its proof").click();
  await expect(proofOf(engineer)).toContainText(/Proved: all \d+ properties hold/);
  await proofOf(engineer).getByText("Assumptions", { exact: true }).click();
  await expect(proofOf(engineer).getByRole("listitem").first()).toBeVisible();
  await engineer.expectAccessible("The server's proof");
});

test("an undecided revision is approved only with a reason", async ({ browser }) => {
  const server = await startServer();
  const checker = await Colleague.arrive(browser, server);
  // The slot has room for the control table, but not for the logic.
  const units = [{ id: "interlocking", kind: "interlocking", slot_bytes: 16384 }];
  await inReview(checker, server, { units });
  await expect(proofOf(checker)).toContainText("Undecided");
  await expect(proofOf(checker)).toContainText("the image has no logic");
  await expect(proofOf(checker)).not.toContainText("Proved");
  await expect(checker.button("Approve")).toBeHidden();
  await checker.expectAccessible("An undecided proof");

  const approveWith = (reason: string) =>
    checker.submit("Approve with this reason", { "Why it may be released unproved": reason });
  await approveWith("  ");
  await expect(checker.teamNotice).toContainText("its approver must state a reason");
  await approveWith("<b>Checked</b> by hand");
  await expect(checker.teamNotice).toHaveText("Revision 1 is approved.");
  await expect(proofOf(checker)).toContainText("The approver's reason: <b>Checked</b> by hand");
  await expect(proofOf(checker)).toContainText("Undecided");
  await checker.button("Audit log").click();
  await expect(checker.page.getByRole("row", { name: "<b>Checked</b> by hand" })).toBeVisible();
});

test("a violated revision, whose proof takes a while, cannot be approved", async ({ browser }) => {
  const server = await startServer();
  const checker = await Colleague.arrive(browser, server);
  // The compiler writes no violated logic, so the test answers in the server's place.
  const finding = {
    property: "no-collision",
    statement: "No two trains meet in a section, from any direction.",
    subject: "<i>TS-P1</i>",
    result: "violated",
  };
  const violated = {
    result: "violated",
    obstacles: [],
    proved_properties: 20,
    findings: [finding],
    exceptions: [{ element: "P2", message: "The flank is open." }],
    assumptions: [],
  };
  let requests = 0;
  await checker.page.route("**/revisions/1/proof", (route) =>
    route.fulfill({ json: { version: "test", proof: ++requests > 3 ? violated : null } }),
  );
  await inReview(checker, server, {});
  await expect(proofOf(checker)).toContainText("Violated");
  await expect(proofOf(checker)).toContainText("<i>TS-P1</i>, violated");
  await expect(proofOf(checker)).toContainText("Exception: The flank is open.");
  await expect(proofOf(checker)).toContainText("cannot be approved or signed");
  await expect(checker.button("Reject")).toBeVisible();
  await expect(checker.page.getByRole("button", { name: /^Approve/ })).toHaveCount(0);
});

test("an administrator turns the gate on for a project of release 1", async ({ browser }, info) => {
  const stored = workspacePath("backend/tests/frozen/server-1/pointwork.sqlite");
  mkdirSync(info.outputPath("data"), { recursive: true });
  writeFileSync(join(info.outputPath("data"), "pointwork.sqlite"), readFileSync(stored));
  const server = await startServer();
  const arrive = async (name: string) => {
    const colleague = await Colleague.arrive(browser, server);
    await colleague.submit("Log in", { Account: name, Password: `${name}'s long password` });
    await colleague.page.getByLabel("Project on the server").selectOption("1 · Passing loop");
    // The latest revision was released with images that have no logic.
    await expect(proofOf(colleague)).toContainText("Undecided");
    await expect(proofOf(colleague)).toContainText("The proof gate is off");
    await colleague.button("Members").click();
    await expect(colleague.page.getByText("The proof gate is off: a revision")).toBeVisible();
    return colleague;
  };
  await expect((await arrive("checker")).button("Turn the gate on")).toBeHidden();

  const administrator = await arrive("designer");
  administrator.page.once("dialog", (question) => question.accept());
  await administrator.press("Turn the gate on");
  await expect(administrator.page.getByText("The proof gate is on:")).toBeVisible();
  await expect(administrator.button("Turn the gate on")).toBeHidden();
  await administrator.button("Audit log").click();
  await expect(
    administrator.page.getByRole("row", { name: "designer proof-gate-set" }),
  ).toBeVisible();
});
