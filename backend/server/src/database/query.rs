//! Statements, and how their rows are read. They are the same for both engines.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use sqlx::any::{AnyArguments, AnyRow, AnyTypeInfoKind};
use sqlx::{Any, Column, Row, ValueRef};

use crate::error::{Error, Result};

pub type Connection = sqlx::AnyConnection;

pub struct Sql<'q>(pub sqlx::query::Query<'q, Any, AnyArguments>);

/// A statement, and the values of its `$1`, `$2` and so on.
macro_rules! sql {
    ($text:expr $(, $value:expr)* $(,)?) => {
        $crate::database::query::Sql(sqlx::query($text)$(.bind($value))*)
    };
}
pub(crate) use sql;

impl Sql<'_> {
    /// Runs the statement, and returns how many rows it has changed.
    pub async fn run(self, connection: &mut Connection) -> Result<u64> {
        Ok(self.0.execute(connection).await?.rows_affected())
    }

    /// Reads all rows. A row of one column is read as its value, and any other by column names.
    pub async fn all<T: DeserializeOwned>(self, connection: &mut Connection) -> Result<Vec<T>> {
        let read = |row: &AnyRow| {
            let members = to_json(row)?;
            let value = match members.len() {
                1 => members.into_values().next().unwrap_or_default(),
                _ => Value::Object(members),
            };
            serde_json::from_value(value).map_err(Error::internal)
        };
        self.0.fetch_all(connection).await?.iter().map(read).collect()
    }

    pub async fn first<T: DeserializeOwned>(
        self,
        connection: &mut Connection,
    ) -> Result<Option<T>> {
        Ok(self.all(connection).await?.into_iter().next())
    }

    /// One more than the `max` that the query selects, or 1 if there are no rows.
    pub async fn next_number(self, connection: &mut Connection) -> Result<i64> {
        Ok(self.first::<Option<i64>>(connection).await?.flatten().unwrap_or(0) + 1)
    }

    pub async fn bytes(self, connection: &mut Connection) -> Result<Option<Vec<u8>>> {
        let row = self.0.fetch_optional(connection).await?;
        Ok(row.map(|row| row.try_get::<Option<_>, _>(0)).transpose()?.flatten())
    }
}

/// A row as a JSON object, by column name. Bytes become `{"base64": …}`.
pub fn to_json(row: &AnyRow) -> Result<Map<String, Value>> {
    let member = |at: usize| {
        let value = match row.try_get_raw(at)?.type_info().kind() {
            AnyTypeInfoKind::Null => Value::Null,
            AnyTypeInfoKind::Text => row.try_get::<String, _>(at)?.into(),
            AnyTypeInfoKind::Blob => {
                serde_json::json!({"base64": BASE64_STANDARD.encode(row.try_get::<Vec<u8>, _>(at)?)})
            }
            _ => row.try_get::<i64, _>(at)?.into(),
        };
        Ok((row.column(at).name().to_owned(), value))
    };
    (0..row.len()).map(member).collect()
}
