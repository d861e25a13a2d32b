// Prints how fast the portal is. `cargo xtask bench` runs it; nothing here fails on a time.

import { expect, type Portal, test } from "../portal";

const { POINTWORK_REFERENCE: REFERENCE, POINTWORK_LINE: LINE } = process.env;

function report(what: string, times: number[]): void {
  const sorted = times.toSorted((a, b) => a - b);
  const [median, worst] = [sorted[sorted.length >> 1], sorted[sorted.length - 1]];
  console.log(`${what}: median ${median.toFixed(1)} ms, worst ${worst.toFixed(1)} ms`);
}

/** Drags a view to and fro, with one move in each frame. */
async function pan({ page }: Portal, view: string, what: string): Promise<void> {
  const box = await page.locator(view).boundingBox();
  const [x, y] = [(box?.x ?? 0) + (box?.width ?? 0) / 2, (box?.y ?? 0) + 200];
  await page.mouse.move(x, y);
  await page.mouse.down({ button: "middle" });
  // The reactions to a move are microtasks, which the message waits for.
  const [script, whole] = await page.locator(view).evaluate(
    async (target, [x, clientY]) => {
      const channel = new MessageChannel();
      const [script, frames]: number[][] = [[], []];
      for (let frame = 1; frame <= 120; frame++) {
        await new Promise(requestAnimationFrame);
        frames.push(performance.now());
        await new Promise((idle) => setTimeout(idle, 4));
        const start = performance.now();
        const clientX = x - 20 * Math.min(frame, 120 - frame);
        target.dispatchEvent(new PointerEvent("pointermove", { clientX, clientY, bubbles: true }));
        await new Promise((handled) => {
          channel.port1.onmessage = handled;
          channel.port2.postMessage(0);
        });
        script.push(performance.now() - start);
      }
      return [script, frames.slice(1).map((time, before) => time - frames[before])];
    },
    [x, y],
  );
  await page.mouse.up({ button: "middle" });
  report(`${what}, script per frame of panning`, script);
  report(`${what}, frame to frame`, whole);
}

async function panPlan(portal: Portal, name: string): Promise<void> {
  await portal.keys("Shift+F");
  await pan(portal, "#plan", `${name}, close up`);
  await portal.keys("f");
  await pan(portal, "#plan", `${name}, all in view`);
}

for (const [name, file, signal] of [
  ["Arna", REFERENCE && `${REFERENCE}/layouts/railml2/arna.railml`, "Hs.11005"],
  ["6,000 points", LINE, "0N1"],
]) {
  test(`speed on ${name}`, async ({ portal, page }) => {
    test.skip(!file, "needs POINTWORK_REFERENCE");
    await portal.open(file ?? "");
    await portal.find(signal ?? "");
    await page.waitForTimeout(4000);

    // From a key that moves a signal until the tables are current and the next frame begins.
    const edit = (key: string) =>
      new Promise<number>((done) => {
        const problemCounts = document.querySelector("#problem-counts") as Element;
        const start = performance.now();
        const watcher = new MutationObserver(() => {
          if (problemCounts.getAttribute("aria-busy") === "true") return;
          watcher.disconnect();
          requestAnimationFrame(() => done(performance.now() - start));
        });
        watcher.observe(problemCounts, { attributes: true });
        window.dispatchEvent(new KeyboardEvent("keydown", { key }));
      });
    const times = [];
    for (let turn = 0; turn < 20; turn++) {
      times.push(await page.evaluate(edit, turn % 2 ? "ArrowRight" : "ArrowLeft"));
    }
    report(`${name}, edit to tables`, times);
    await page.waitForTimeout(4000);

    await panPlan(portal, name ?? "");
    expect(await portal.rows("Routes").count()).toBeLessThan(30);
  });
}

test("speed on Cologne", async ({ portal, page }) => {
  test.skip(!REFERENCE, "needs POINTWORK_REFERENCE");
  const start = performance.now();
  await portal.open(`${REFERENCE}/layouts/osm/cologne-railway.osm.gz`);
  report("Cologne, file to tables", [performance.now() - start]);
  await page.waitForTimeout(4000);
  await portal.find("1");
  await portal.keys("Shift+G");
  await expect(page.locator("#map")).toBeVisible();
  await panPlan(portal, "Cologne");
  await pan(portal, "#map", "Cologne, map, all in view");
  await page.mouse.wheel(0, -2000);
  await pan(portal, "#map", "Cologne, map, close up");
});

test("the proof of Arna", async ({ portal, page }) => {
  test.skip(!REFERENCE, "needs POINTWORK_REFERENCE");
  test.setTimeout(300_000);
  await portal.open(`${REFERENCE}/layouts/railml2/arna.railml`);
  const start = performance.now();
  await portal.button("Prove").click();
  const verdict = page.locator("#proof-verdict");
  await verdict.waitFor();
  report("Arna, Prove to its verdict (aim: 30 s)", [performance.now() - start]);
  await expect(verdict).toContainText("Proved.");
});
