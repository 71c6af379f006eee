// Run by precognition.rs, with the URL of the example.
import assert from "node:assert/strict";
import { client, createValidator } from "laravel-precognition";

const url = process.argv[2];

// A form as the Vue, React and Alpine packages drive it. `leave` gives its errors afterwards.
function form(method, path, data) {
  const validator = createValidator((client) => client[method](url + path, data)).setTimeout(0);
  const leave = (name) =>
    new Promise((resolve) => validator.validate({ only: [name], onFinish: () => resolve(validator.errors()) }));
  return { validator, leave };
}

const order = {
  reference: "PO-1001",
  customer: "Corner Shop",
  email: "shop",
  delivery: "2999-03-03",
  items: [{ product: 1, quantity: 2 }, { product: 77, quantity: 0 }],
};
const { validator, leave } = form("post", "/orders", order);

// Untouched inputs show no errors, and the rule that asks the database runs.
assert.deepEqual(await leave("customer"), {});
assert.deepEqual(validator.valid(), ["customer"]);
assert.deepEqual(await leave("reference"), { reference: ["Another order has this reference"] });
order.reference = "PO-2000";
assert.deepEqual(await leave("reference"), {});

assert.deepEqual(await leave("items.*.quantity"), { "items.1.quantity": ["Quantity must be between 1 and 99"] });
order.items[1].quantity = 3;
assert.deepEqual(await leave("items.*.quantity"), {});

// With no names, all fields are checked.
const all = () => client.post(`${url}/orders`, order, { onValidationError: (response) => response });
assert.deepEqual(Object.keys((await all()).data.errors).sort(), ["email", "items.1.product"]);
order.email = "shop@example.com";
order.items[1].product = 2;
const valid = await all();
assert.deepEqual([valid.status, valid.headers["precognition-success"]], [204, "true"]);

// A file makes the client send multipart.
order.attachment = new File(["plan"], "plan.exe");
validator.validateFiles();
assert.deepEqual(Object.keys(await leave("attachment")), ["attachment"]);

// A stored order may keep its own reference.
const patch = { reference: "PO-1001", customer: "Changed", email: "x" };
const edit = form("patch", "/api/orders/1", patch);
assert.deepEqual(await edit.leave("reference"), {});
assert.deepEqual(Object.keys(await edit.leave("email")), ["email"]);
assert.equal(await client.patch(`${url}/api/orders/9`, patch, { onNotFound: () => "none" }), "none");
