// The portal's files on a web server that is not Pointwork's.

import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, test } from "../portal";

test("the files work from a folder of a plain web server", async ({ portal, page, address }) => {
  const server = createServer(async (request, response) => {
    const path = request.url?.match(/^\/tools\/pointwork\/(.*)$/)?.[1];
    if (path === undefined) return void response.writeHead(404).end();
    const file = await fetch(address + path);
    response.writeHead(file.status, { "content-type": file.headers.get("content-type") ?? "" });
    response.end(Buffer.from(await file.arrayBuffer()));
  }).listen(0, "127.0.0.1");
  await new Promise((listening) => server.once("listening", listening));
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/tools/pointwork/`);
  expect((await portal.routes())[0]).toBe("A N1 1 LL");
  server.close();
});
