// Two people, each in a browser of their own, on one team server.

import { execFileSync } from "node:child_process";
import { type Route, test } from "@playwright/test";
import { Colleague, PASSWORD, startServer, stopServers } from "../colleague";
import { expect, pointwork } from "../portal";

test.afterEach(stopServers);

test("an edit goes through review and two signatures to images that verify", async ({
  browser,
}, info) => {
  test.slow();
  const server = await startServer();
  const designer = await Colleague.arrive(browser, server);
  const addAccount = (name: string) =>
    designer.submit("Add the account", { "Account's name": name, "Its password": PASSWORD });
  await designer.button("Account").click();
  await addAccount("designer");
  await designer.logIn("designer");
  await designer.button("Account").click();
  await addAccount("checker");
  await designer.share();

  const checker = await Colleague.arrive(browser, server);
  await checker.logIn("checker");
  const keys = [await designer.createKey(), await checker.createKey()];
  await designer.button("Members").click();
  for (const [at, name] of ["designer", "checker"].entries()) {
    await designer.page
      .getByLabel("Role", { exact: true })
      .selectOption(at ? name : "administrator");
    await designer.page.locator("#open-public-key").setInputFiles(keys[at]);
    await expect(designer.page.getByText(/^key-.*pem$/)).toBeVisible();
    await designer.submit("Set the member", { Account: name });
  }

  await designer.button("History").click();
  await designer.move("A", "1250");
  await expect(designer.page.locator("#origin")).toContainText("changes that are not saved");
  await designer.save("Move A back");
  await expect(designer.page.getByRole("heading", { name: "Revision 2: draft" })).toBeVisible();
  await designer.press("Propose");
  await expect(designer.page.getByText("someone else must approve it")).toBeVisible();
  await expect(designer.button("Reject")).toBeVisible();
  await expect(designer.button("Approve")).toBeHidden();

  await checker.button("Refresh").click();
  await checker.join();
  await expect(checker.page.getByText("Only its designers can save")).toBeVisible();
  await expect(checker.button("Save to the server")).toBeHidden();
  await checker.button("Revision 1").click();
  await checker.button("Compare the open project with it").click();
  await expect(checker.rows("Changes").filter({ hasText: "1250 m" }).first()).toBeVisible();
  await checker.tab("Team");
  await checker.button("Revision 2").click();
  await checker.button("Changes since revision 1").click();
  const review = checker.page.getByRole("region", { name: "Changes since revision 1" });
  await expect(review).toContainText("1. main signal A, offset: 1300 m -> 1250 m");
  await expect(review).toContainText("Flash these units: interlocking");
  await checker.find("A");
  await checker.submit("Comment", { "A comment, or a reason": "<b>Sighting</b> is better" });
  await checker.press("Approve");
  await checker.press("Sign");
  await expect(checker.page.getByText("1 of 2 signatures")).toBeVisible();
  await expect(checker.button("Reject")).toBeVisible();

  await designer.button("Refresh").click();
  const comments = designer.page.getByRole("list", { name: "Comments" });
  await expect(comments).toContainText("A<b>Sighting</b> is better");
  await designer.press("Sign");
  const [archive, images] = [
    await designer.download("Download the images"),
    info.outputPath("images"),
  ];
  execFileSync("python3", ["-m", "zipfile", "-e", archive, images]);
  expect(pointwork("verify", images, "--key", ...keys, "--threshold", "2").verified).toBe(true);
  await checker.button("Refresh").click();
  for (const colleague of [designer, checker]) {
    await expect(colleague.page.getByText("Released", { exact: true })).toBeVisible();
    await expect(colleague.button("Reject")).toBeHidden();
  }

  await designer.button("Units").click();
  await designer.press("Record all as flashed");
  await expect(designer.page.getByRole("row", { name: "release 2 the same tables" })).toHaveCount(
    3,
  );
  await designer.button("Mark as wrong…").last().click();
  await designer.submit("Mark the record as wrong", { Reason: "It was not reached" });
  await expect(designer.page.getByRole("row", { name: "not recorded" })).toHaveCount(1);
  await expect(designer.page.getByText(/WRONG, says designer.*not reached/)).toBeVisible();
  await designer.press("Record all as flashed");
  for (const part of ["Units", "History", "Releases", "Members", "Audit log", "Account"]) {
    await designer.button(part).click();
    await designer.expectAccessible(part);
  }

  // No unit's data changes, so the next release carries every image.
  await designer.tab("Units");
  await designer.button("Raise for a new release").click();
  await designer.tab("Team");
  await designer.button("History").click();
  await designer.save("Raise the counter");
  await expect(designer.page.getByRole("heading", { name: "Revision 3: draft" })).toBeVisible();
  await designer.press("Propose");
  await checker.button("Refresh").click();
  await checker.button("Revision 3").click();
  await checker.button("Changes since revision 2").click();
  await expect(checker.page.getByText("On site, since release 2:")).toBeVisible();
  await checker.press("Approve");
  await checker.press("Sign");
  await designer.button("Refresh").click();
  await designer.press("Sign");
  await expect(designer.page.getByText("has no flash address")).toBeVisible();
  await designer.button("Units").click();
  const carried = "the same tables carried from release 2";
  await expect(designer.page.getByRole("row", { name: carried })).toHaveCount(3);

  await designer.button("Members").click();
  designer.page.once("dialog", (question) => question.accept());
  const member = designer.page.getByRole("row", { name: "checker checker" });
  await member.getByRole("button", { name: "Revoke the key" }).click();
  await expect(member).toContainText("none");
  await checker.page.reload();
  await designer.page.getByLabel("Role", { exact: true }).selectOption("checker");
  await designer.page.locator("#open-public-key").setInputFiles(await checker.createKey());
  await expect(designer.page.getByText(/^key-.*pem$/)).toBeVisible();
  await designer.submit("Set the member", { Account: "checker" });
  await checker.button("Refresh").click();
  await expect(checker.page.getByText("only 1 of 2 signatures count now")).toBeVisible();
  await expect(checker.page.getByText("designer, checker (lapsed)")).toBeVisible();
  await checker.press("Sign");
  await expect(checker.page.getByText("Released", { exact: true })).toBeVisible();
});

test("logging out forgets the key in every tab, even with the server away", async ({ browser }) => {
  const server = await startServer();
  const engineer = await Colleague.arrive(browser, server);
  await engineer.button("Account").click();
  await engineer.submit("Add the account", {
    "Account's name": "designer",
    "Its password": PASSWORD,
  });
  await engineer.logIn("designer");
  await engineer.createKey();
  const otherTab = new Colleague(await engineer.page.context().newPage());
  await otherTab.page.goto(server.address);
  await otherTab.createKey();
  const tabWithBadFile = new Colleague(await engineer.page.context().newPage());
  await tabWithBadFile.page.goto(server.address);
  await tabWithBadFile.createKey();
  await tabWithBadFile.tab("Export");
  tabWithBadFile.page.on("dialog", (question) => question.accept());
  const badFile = { name: "bad.pem", mimeType: "text/plain", buffer: Buffer.from("no key") };
  await tabWithBadFile.page.locator("#open-key").setInputFiles(badFile);
  await expect(tabWithBadFile.button("Use it again")).toBeVisible();

  await engineer.button("Account").click();
  await expect(engineer.page.getByRole("table", { name: "Tokens" })).toBeVisible();
  await server.stop();
  await engineer.press("Log out");
  for (const tab of [engineer, otherTab]) {
    await tab.tab("Export");
    await expect(tab.button("Create a key")).toBeVisible();
    await expect(tab.button("Save the private key")).toBeHidden();
  }
  await expect(tabWithBadFile.button("Use it again")).toBeHidden();
});

test("two people's edits merge, and a conflict is theirs to decide", async ({ browser }) => {
  const server = await startServer();
  const first = await Colleague.arrive(browser, server);
  await first.share();
  const second = await Colleague.arrive(browser, server);
  await second.join();

  await first.move("N1", "760");
  await first.move("N2", "765");
  await first.save("Move both starters");
  await second.move("N1", "750");
  await second.move("L1", "140");
  await second.save("Move the signals of track 1");
  const dialog = second.page.getByRole("dialog");
  await expect(dialog.getByRole("row").last()).toHaveText(/N1: Offset770 m750 m760 m/);
  await expect(dialog).toContainText("in conflict with (local)");
  await second.expectAccessible("A conflict");
  await expect(second.button("Save with these choices")).toBeDisabled();
  await second.button("Keep theirs").click();
  await second.press("Save with these choices");
  await expect(second.teamNotice).toContainText("Saved as revision 3, merged");
  expect(await second.offsets("N1", "N2", "L1")).toEqual([760, 765, 140]);
  await expect(second.page.getByRole("row", { name: "Revision 3" })).toContainText(
    "1 edit overruled",
  );
  await expect(second.page.getByRole("region", { name: "Merge 1" })).toContainText("gave way to");
  await second.press("Open the version that (local) sent");
  expect(await second.offsets("N1", "N2", "L1")).toEqual([750, 775, 140]);

  await first.move("L1", "150");
  await first.save("Move L1");
  await first.button("Keep theirs").click();
  await first.press("Save with these choices");
  await expect(first.teamNotice).toContainText("No revision was made");
  await expect(first.teamNotice).not.toContainText("Saved");

  await second.button("Revision 1").click();
  await second.press("Restore");
  await expect(second.page.getByRole("heading", { name: "Revision 4: draft" })).toBeVisible();
  await second.press("Open it");
  expect(await second.offsets("N1", "N2", "L1")).toEqual([770, 775, 130]);
});

test("with the server away, work goes on and is saved later", async ({ browser }) => {
  const server = await startServer();
  const engineer = await Colleague.arrive(browser, server);
  await engineer.share();
  await server.stop();
  await engineer.move("N1", "760");
  await engineer.save("Move N1");
  await expect(engineer.teamNotice).toContainText("cannot be reached");
  await engineer.move("N2", "765");

  await startServer(new URL(server.address).port);
  await engineer.page.reload();
  await engineer.tab("Team");
  await engineer.save("Move both starters");
  await expect(engineer.page.locator("#origin")).toHaveText(
    "It is revision 2 of project 1, unchanged.",
  );
  const stored = await (await fetch(`${server.address}api/projects/1/revisions/2/content`)).text();
  expect(stored).toBe(await engineer.savedText());
  expect(await engineer.offsets("N1", "N2")).toEqual([760, 765]);
});

test("an edit can be taken back after a save whose answer was lost", async ({ browser }) => {
  const engineer = await Colleague.arrive(browser, await startServer());
  await engineer.share();
  await engineer.move("N1", "760");
  const loseAnswer = (route: Route) => route.fetch().then(() => route.abort());
  await engineer.page.route("**/api/projects/1/revisions", loseAnswer, { times: 1 });
  await engineer.save("Move N1");
  await expect(engineer.teamNotice).toContainText("cannot be reached");

  await engineer.page.reload();
  await engineer.tab("Team");
  await engineer.move("N1", "770");
  await engineer.save("Move N1 back");
  await expect(engineer.teamNotice).toContainText("Saved as revision 3.");
  expect(await engineer.offsets("N1")).toEqual([770]);
});

test("a refused value is never passed over in silence", async ({ browser }) => {
  const engineer = await Colleague.arrive(browser, await startServer());
  const notice = engineer.page.locator(".notice");
  await engineer.share();
  await engineer.move("N1", "far");
  await engineer.save("Move N1");
  await expect(engineer.teamNotice).toContainText("Nothing was saved");
  expect(await engineer.offsets("N1")).toEqual([770]);
  await expect(notice).toContainText("saved without the value");
  await engineer.find("N2");
  await expect(notice).toContainText("Offset was left as it was");
});
