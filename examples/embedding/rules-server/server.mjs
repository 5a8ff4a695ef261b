// A shop's server, where each tenant uploads its own pricing rules and none can harm the server or see another's data.
// node server.mjs [PORT]
import { createServer } from "node:http";
import { setTimeout as delay } from "node:timers/promises";
import { check, compile, Fault } from "fabris";

const LIMITS = {
  fuel: 100_000,
  timeoutMs: 1000,
  memoryBytes: 1 << 16,
  outputBytes: 1000,
  stackCells: 1000,
  callDepth: 100,
};
const MOST_BODY_BYTES = 1 << 16;

const LOYALTY_POINTS = new Map([
  ["acme/Zoë", 1200],
  ["acme/Bob", 40],
]);

/** Stands in for a database. */
async function findPoints(tenant, customer, signal) {
  await delay(2, undefined, { signal });
  return LOYALTY_POINTS.get(`${tenant}/${customer}`) ?? 0;
}

/** All that a tenant's rules can reach. */
const words = {
  customer: {
    inputs: [],
    outputs: ["string"],
    run() {
      return this.context.order.customer;
    },
  },
  points: {
    async: true,
    inputs: ["string"],
    outputs: ["int"],
    run(name) {
      return findPoints(this.context.tenant, name, this.signal);
    },
  },
  note: {
    inputs: ["string"],
    outputs: [],
    run(text) {
      if (this.context.notes.length < 10) this.context.notes.push(text);
    },
  },
};

const programs = new Map();

function saveRules(tenant, source) {
  const options = { file: `${tenant}.fabris`, words, limits: LIMITS };
  const errors = check(source, options).diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) return [422, { errors: errors.map(({ report }) => report) }];
  const program = compile(source, options);
  if (!program.words.includes("price")) return [422, { errors: ["the rules must define `price`"] }];
  programs.set(tenant, program);
  return [200, { words: program.words }];
}

/** Each order gets a new machine, which costs microseconds, so nothing is left of the last. */
async function priceOrder(tenant, body, signal) {
  const program = programs.get(tenant);
  if (!program) return [404, { errors: ["this tenant has no rules"] }];
  const order = parseOrder(body);
  if (!order) return [400, { errors: ['an order is { "customer": text, "cents": whole number }'] }];
  const notes = [];
  const machine = await program.startAsync({ context: { tenant, order, notes }, signal });
  try {
    const stack = await machine.callAsync("price", [order.cents], { signal });
    if (stack.length !== 1) return [422, { errors: ["`price` must leave one number"] }];
    return [200, { cents: stack[0], notes, fuel: machine.fuelUsed }];
  } finally {
    machine.dispose();
  }
}

function parseOrder(body) {
  try {
    const { customer, cents } = JSON.parse(body);
    return typeof customer === "string" && cents === (cents | 0) ? { customer, cents } : undefined;
  } catch {
    return undefined;
  }
}

async function answer(request, signal) {
  const [, tenant, action] = /^\/([\w-]{1,40})\/(rules|price)$/.exec(request.url) ?? [];
  if (request.method !== { rules: "PUT", price: "POST" }[action]) {
    return [404, { errors: ["there are only PUT /TENANT/rules and POST /TENANT/price"] }];
  }
  let body = "";
  for await (const piece of request.setEncoding("utf8")) if (body.length <= MOST_BODY_BYTES) body += piece;
  if (body.length > MOST_BODY_BYTES) return [413, { errors: ["the body is too long"] }];
  return action === "rules" ? saveRules(tenant, body) : priceOrder(tenant, body, signal);
}

const server = createServer(async (request, response) => {
  const gone = new AbortController();
  response.on("close", () => gone.abort());
  const [status, result] = await answer(request, gone.signal).catch((error) => {
    if (error instanceof Fault) return [422, { fault: error }];
    console.error(error);
    return [500, { errors: ["the server has failed"] }];
  });
  response.writeHead(status, { "content-type": "application/json" }).end(`${JSON.stringify(result)}\n`);
});

server.listen(Number(process.argv[2] ?? 8080), "127.0.0.1", () =>
  console.log(`http://127.0.0.1:${server.address().port}/`),
);
