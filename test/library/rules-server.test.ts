import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { serve } from "../playground/serve.ts";

const pathOf = (name) => fileURLToPath(new URL(`../../examples/embedding/rules-server/${name}`, import.meta.url));

let server: Awaited<ReturnType<typeof serve>>;
beforeAll(async () => {
  server = await serve(process.execPath, [pathOf("server.mjs"), "0"], "inherit");
}, 60_000);
afterAll(() => server?.stop());

async function ask(method, path, body) {
  const response = await fetch(new URL(path, server.url), { method, body });
  return { status: response.status, ...(await response.json()) };
}

const upload = (tenant, rules) => ask("PUT", `${tenant}/rules`, rules);
const price = (tenant, customer) => ask("POST", `${tenant}/price`, JSON.stringify({ customer, cents: 2000 }));

test("each tenant's rules price its orders, with its own data", async () => {
  for (const tenant of ["acme", "other"]) await upload(tenant, readFileSync(pathOf("acme.fabris")));
  expect(await Promise.all([price("acme", "Zoë"), price("acme", "Bob"), price("other", "Zoë")])).toMatchObject([
    { status: 200, cents: 1800, notes: ["a tenth off for a loyal customer"] },
    { cents: 2000, notes: [] },
    { cents: 2000, notes: [] },
  ]);
});

test("wrong rules and orders are refused, and runaways are stopped", async () => {
  expect(await upload("t", "def price custmer ret")).toMatchObject({
    status: 422,
    errors: [expect.stringContaining("did you mean `customer`?")],
  });
  for (const [body, limit] of [
    ["do loop", "fuel"],
    ["price inc", "stack"],
    ["99999 alloc", "memory"],
  ]) {
    expect((await upload("t", `def price ${body} ret`)).status).toBe(200);
    expect(await price("t", "Bob")).toMatchObject({ status: 422, fault: { limit, file: "t.fabris", line: 1 } });
  }
  const refusals = [
    await ask("POST", "t/price", "null"),
    await price("nobody", ""),
    await upload("t", " ".repeat(1e5)),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([400, 404, 413]);
});
