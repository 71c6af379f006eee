CREATE TABLE products (
    id   INTEGER PRIMARY KEY,
    name TEXT NOT NULL
);

CREATE TABLE orders (
    id              INTEGER PRIMARY KEY,
    reference       TEXT NOT NULL UNIQUE,
    customer        TEXT NOT NULL,
    email           TEXT NOT NULL,
    delivery        TEXT NOT NULL,
    shipping        TEXT NOT NULL,
    extras          TEXT NOT NULL,
    newsletter      BOOLEAN NOT NULL,
    notes           TEXT,
    attachment_name TEXT,
    attachment      BLOB,
    paid            BOOLEAN NOT NULL
);

-- AUTOINCREMENT never gives an id twice, so an old page cannot name a newer row.
CREATE TABLE items (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    order_id INTEGER NOT NULL REFERENCES orders,
    position INTEGER NOT NULL,
    product  INTEGER NOT NULL REFERENCES products,
    quantity INTEGER NOT NULL
);

INSERT INTO products (name) VALUES ('Oak table'), ('Folding chair'), ('Teapot'), ('Cup & saucer');

INSERT INTO orders VALUES (
    1, 'PO-1001', 'Harbour Café', 'orders@example.com', date('now', '+1 year'), '"Standard"',
    '["Assembly"]', TRUE, NULL, NULL, NULL, TRUE
);

INSERT INTO items (order_id, position, product, quantity) VALUES (1, 0, 1, 2), (1, 1, 2, 8);

PRAGMA user_version = 1;
