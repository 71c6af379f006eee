//! The SQLite database.

use std::path::Path;

use binder_web::UploadedFile;
use sqlx::sqlite::{SqliteConnectOptions, SqliteRow};
use sqlx::types::Json;
use sqlx::{Error, Result, Row, SqlitePool, query, query_as, query_scalar, raw_sql};

use crate::model::{Item, Order, Product};

#[derive(Clone)]
pub(crate) struct Store(SqlitePool);

/// An order in the list beside the editor.
pub(crate) struct Summary {
    pub(crate) id: i64,
    pub(crate) customer: String,
    pub(crate) reference: String,
    pub(crate) items: i64,
}

impl Store {
    /// A new file gets the tables, some products and one order.
    pub(crate) async fn open(file: &Path) -> Result<Self> {
        let options = SqliteConnectOptions::new().filename(file).create_if_missing(true);
        let pool = SqlitePool::connect_with(options).await?;
        let mut transaction = pool.begin().await?;
        let version: u32 = query_scalar("PRAGMA user_version").fetch_one(&mut *transaction).await?;
        if version == 0 {
            raw_sql(include_str!("schema.sql")).execute(&mut *transaction).await?;
        }
        transaction.commit().await?;
        Ok(Self(pool))
    }

    pub(crate) async fn products(&self) -> Result<Vec<Product>> {
        let rows = query_as("SELECT id, name FROM products ORDER BY name").fetch_all(&self.0);
        Ok(rows.await?.into_iter().map(|(id, name)| Product { id, name }).collect())
    }

    /// Whether no order has `reference`, apart from the one with this `id`.
    pub(crate) async fn is_free(&self, reference: &str, id: Option<i64>) -> Result<bool> {
        let sql = "SELECT NOT EXISTS (SELECT * FROM orders WHERE reference = ? AND id IS NOT ?)";
        query_scalar(sql).bind(reference).bind(id).fetch_one(&self.0).await
    }

    pub(crate) async fn summaries(&self) -> Result<Vec<Summary>> {
        let sql = "SELECT id, customer, reference, \
                   (SELECT count(*) FROM items WHERE order_id = orders.id) FROM orders ORDER BY id";
        let summary = |(id, customer, reference, items)| Summary { id, customer, reference, items };
        Ok(query_as(sql).fetch_all(&self.0).await?.into_iter().map(summary).collect())
    }

    pub(crate) async fn load(&self, id: i64) -> Result<Order> {
        let row = query("SELECT * FROM orders WHERE id = ?").bind(id).fetch_one(&self.0).await?;
        let sql = "SELECT items.id, product, name, quantity FROM items \
                   JOIN products ON products.id = product WHERE order_id = ? ORDER BY position";
        let item = |(id, product, name, quantity)| Item {
            id,
            product: Product { id: product, name },
            quantity,
        };
        let items = query_as(sql).bind(id).fetch_all(&self.0).await?;
        order(&row, items.into_iter().map(item).collect())
    }

    /// Gives the order's id. An order or item that has none yet gets a new one.
    pub(crate) async fn save(&self, order: &Order) -> Result<i64> {
        let attachment = order.attachment.clone();
        let read = move || attachment.as_ref().map(UploadedFile::bytes).transpose();
        let content = tokio::task::spawn_blocking(read).await.map_err(std::io::Error::from)??;

        let mut transaction = self.0.begin().await?;
        let sql = "INSERT INTO orders VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12) \
                   ON CONFLICT (id) DO UPDATE SET \
                   (reference, customer, email, delivery, shipping, extras, newsletter, notes, \
                   attachment_name, attachment) = (?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11) \
                   RETURNING id";
        let id: i64 = query_scalar(sql)
            .bind(order.id)
            .bind(&order.reference)
            .bind(&order.customer)
            .bind(&order.email)
            .bind(order.delivery.to_string())
            .bind(Json(&order.shipping))
            .bind(Json(&order.extras))
            .bind(order.newsletter)
            .bind(&order.notes)
            .bind(order.attachment.as_ref().map(UploadedFile::file_name))
            .bind(content)
            .bind(order.paid)
            .fetch_one(&mut *transaction)
            .await?;

        query("DELETE FROM items WHERE order_id = ?").bind(id).execute(&mut *transaction).await?;
        for (position, item) in (0_u32..).zip(&order.items) {
            query("INSERT INTO items VALUES (?, ?, ?, ?, ?)")
                .bind(item.id)
                .bind(id)
                .bind(position)
                .bind(item.product.id)
                .bind(item.quantity)
                .execute(&mut *transaction)
                .await?;
        }
        transaction.commit().await?;
        Ok(id)
    }
}

fn order(row: &SqliteRow, items: Vec<Item>) -> Result<Order> {
    let name: Option<&str> = row.try_get("attachment_name")?;
    let attachment = name.zip(row.try_get("attachment")?);
    Ok(Order {
        id: row.try_get("id")?,
        reference: row.try_get("reference")?,
        customer: row.try_get("customer")?,
        email: row.try_get("email")?,
        delivery: row.try_get::<&str, _>("delivery")?.parse().map_err(Error::decode)?,
        items,
        shipping: row.try_get::<Json<_>, _>("shipping")?.0,
        extras: row.try_get::<Json<_>, _>("extras")?.0,
        newsletter: row.try_get("newsletter")?,
        notes: row.try_get("notes")?,
        attachment: attachment.map(|(name, content)| UploadedFile::from_bytes(name, None, content)),
        paid: row.try_get("paid")?,
    })
}
