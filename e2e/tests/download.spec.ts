// The portal as `cargo xtask dist` ships it: built for a small download.

import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "../portal";

const SITE = process.env.POINTWORK_SMALL_SITE ?? "";
const CONTENT_TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

test("the first download is at most 2 MB compressed", async ({ portal, page }) => {
  test.skip(!SITE, "only `cargo xtask test` builds the small portal");
  const served = new Set<string>();
  const server = createServer((request, response) => {
    const file = join(SITE, basename(request.url ?? "") || "index.html");
    if (!existsSync(file)) return void response.writeHead(404).end();
    served.add(file);
    response.writeHead(200, { "content-type": CONTENT_TYPES[extname(file)] ?? "text/plain" });
    response.end(readFileSync(file));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");

  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  expect((await portal.routes())[0]).toBe("A N1 1 LL");
  server.close();

  let bytes = 0;
  for (const file of served) bytes += gzipSync(readFileSync(file)).length;
  expect(served).toContain(join(SITE, "portal_bg.wasm"));
  expect(bytes).toBeLessThanOrEqual(2_000_000);
});
