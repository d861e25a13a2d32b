//! Numbers for projects and revisions, none of which is used twice. A script may still hold a
//! number that a restore has lost, and would undo other people's work if that number were given to
//! other content.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::database::{Connection, sql};
use crate::error::Result;

/// In `spent_numbers`, this project number stands for the series of project numbers itself.
const PROJECTS: i64 = 0;

async fn next(writer: &mut Connection, series: i64, last: i64) -> Result<i64> {
    let spent = sql!("SELECT number FROM spent_numbers WHERE project = $1", series);
    Ok(spent.first(writer).await?.unwrap_or(0).max(last) + 1)
}

pub async fn next_project(writer: &mut Connection) -> Result<i64> {
    let last = sql!("SELECT coalesce(max(number), 0) FROM projects").first(writer).await?;
    next(writer, PROJECTS, last.unwrap_or(0)).await
}

pub async fn next_revision(writer: &mut Connection, project: i64) -> Result<i64> {
    let head = sql!("SELECT head FROM projects WHERE number = $1", project).first(writer).await?;
    next(writer, project, head.unwrap_or(0)).await
}

/// The highest number that each series has reached.
pub struct SpentNumbers(BTreeMap<i64, i64>);

impl SpentNumbers {
    pub async fn read(reader: &mut Connection) -> Result<Self> {
        #[derive(Deserialize)]
        struct Series {
            project: i64,
            number: i64,
        }
        let all = sql!(
            "SELECT project, max(number) AS number FROM (
               SELECT project, number FROM spent_numbers
               UNION ALL SELECT number, head FROM projects
               UNION ALL SELECT $1, coalesce(max(number), 0) FROM projects
             ) AS spent GROUP BY project",
            PROJECTS
        );
        let all = all.all::<Series>(reader).await?;
        Ok(Self(all.into_iter().map(|series| (series.project, series.number)).collect()))
    }

    /// Raises each series by `numbers`, as it may have gone on by that much.
    pub fn skipping(mut self, numbers: i64) -> Self {
        for number in self.0.values_mut() {
            *number += numbers;
        }
        self
    }

    /// Stores the numbers. A stored number is only ever raised.
    pub async fn keep(self, writer: &mut Connection) -> Result<()> {
        let put = "INSERT INTO spent_numbers VALUES ($1, $2)
                   ON CONFLICT (project) DO UPDATE SET number = $2 WHERE spent_numbers.number < $2";
        for (series, number) in self.0 {
            sql!(put, series, number).run(writer).await?;
        }
        Ok(())
    }
}
