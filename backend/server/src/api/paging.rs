//! Lists go by falling numbers, so a page costs the same however long the list is.

use axum::Json;
use pointwork_team::api::Page;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use utoipa::IntoParams;

use crate::database::Sql;
use crate::error::Result;
use crate::state::Server;

pub type Paged<T> = Result<Json<Page<T>>>;

#[derive(Clone, Copy, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct Paging {
    /// Only items with a lower number.
    before: Option<i64>,
    /// 50 by default, and at most 200.
    limit: Option<u32>,
}

impl Paging {
    /// The highest number that the page may hold.
    pub fn latest(self) -> i64 {
        self.before.map_or(i64::MAX, |before| before.saturating_sub(1))
    }

    /// How many rows to fetch: one more than a page holds, which tells whether another follows.
    pub fn rows(self) -> i64 {
        i64::from(self.limit.unwrap_or(50).clamp(1, 200)) + 1
    }

    /// Runs the query, and gives its rows as a page.
    pub async fn read<T: DeserializeOwned>(
        self,
        server: &Server,
        query: Sql<'_>,
        number: fn(&T) -> i64,
    ) -> Paged<T> {
        self.page(query.all(&mut *server.database.reader().await?).await?, number)
    }

    pub fn page<T>(self, mut items: Vec<T>, number: fn(&T) -> i64) -> Paged<T> {
        let has_more = items.len() as i64 == self.rows() && items.pop().is_some();
        Ok(Json(Page { next: items.last().filter(|_| has_more).map(number), items }))
    }
}
