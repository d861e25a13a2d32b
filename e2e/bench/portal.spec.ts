// Prints how fast the portal is. `cargo xtask bench` runs it; nothing here fails on a time.

import { expect, test } from "../portal";

const { POINTWORK_REFERENCE: REFERENCE, POINTWORK_LINE: LINE } = process.env;

function report(what: string, times: number[]): void {
  const sorted = times.toSorted((a, b) => a - b);
  const [median, worst] = [sorted[sorted.length >> 1], sorted[sorted.length - 1]];
  console.log(`${what}: median ${median.toFixed(1)} ms, worst ${worst.toFixed(1)} ms`);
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
        const standing = document.querySelector("#standing") as Element;
        const start = performance.now();
        const watcher = new MutationObserver(() => {
          if (standing.getAttribute("aria-busy") === "true") return;
          watcher.disconnect();
          requestAnimationFrame(() => done(performance.now() - start));
        });
        watcher.observe(standing, { attributes: true });
        window.dispatchEvent(new KeyboardEvent("keydown", { key }));
      });
    const times = [];
    for (let turn = 0; turn < 20; turn++) {
      times.push(await page.evaluate(edit, turn % 2 ? "ArrowRight" : "ArrowLeft"));
    }
    report(`${name}, edit to tables`, times);
    await page.waitForTimeout(4000);

    for (const [view, key] of [
      ["close up", "Shift+F"],
      ["all in view", "f"],
    ]) {
      await portal.keys(key);
      await portal.moveTo([500, 300]);
      await page.mouse.down({ button: "middle" });
      // One move in each frame. The reactions to it are microtasks, which the message waits for.
      const frames = await page.evaluate(async () => {
        const [plan, channel, spent] = [document.querySelector("#plan"), new MessageChannel(), []];
        for (let frame = 1; frame <= 120; frame++) {
          await new Promise(requestAnimationFrame);
          await new Promise((idle) => setTimeout(idle, 4));
          const start = performance.now();
          const clientX = 500 - 20 * Math.min(frame, 120 - frame);
          plan?.dispatchEvent(
            new PointerEvent("pointermove", { clientX, clientY: 343, bubbles: true }),
          );
          await new Promise((handled) => {
            channel.port1.onmessage = handled;
            channel.port2.postMessage(0);
          });
          (spent as number[]).push(performance.now() - start);
        }
        return spent as number[];
      });
      await page.mouse.up({ button: "middle" });
      report(`${name}, script per frame of panning, ${view}`, frames);
    }
    expect(await portal.rows("Routes").count()).toBeLessThan(30);
  });
}
