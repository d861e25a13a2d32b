//! Which release each unit carries, and what a revision would change.

use std::collections::{BTreeMap, BTreeSet};

use axum::extract::{Path, Query, State};
use axum::http::StatusCode;
use axum::{Extension, Json};
use pointwork_team::api::{Effect, Flashing, Impact, NewFlashing, Page, UnitImpact};
use serde_json::json;

use super::paging::{Paged, Paging};
use crate::caller::Caller;
use crate::database::{Connection, now_ms, sql};
use crate::error::{Error, Result};
use crate::release::{self, Unit};
use crate::work::{COMPILING, aside};
use crate::{Server, history};

pub async fn released(reader: &mut Connection, project: i64) -> Result<Vec<Unit>> {
    sql!("SELECT * FROM released_units WHERE project = $1", project).all(reader).await
}

pub async fn keep(writer: &mut Connection, project: i64, units: Vec<Unit>) -> Result<()> {
    for Unit { release, unit, counter, tables_digest } in units {
        let insert = "INSERT INTO released_units VALUES ($1, $2, $3, $4, $5)";
        sql!(insert, project, release, unit, counter, tables_digest).run(writer).await?;
    }
    Ok(())
}

/// By the unit's id.
async fn carried(reader: &mut Connection, project: i64) -> Result<BTreeMap<String, Unit>> {
    let history = sql!(
        "SELECT release, unit, counter, tables_digest FROM flashings JOIN released_units USING (project, release, unit)
         WHERE project = $1 ORDER BY number",
        project
    );
    Ok(history.all::<Unit>(reader).await?.into_iter().map(|own| (own.unit.clone(), own)).collect())
}

/// Each unit, with the release that it carries and whether this revision would change its tables
#[utoipa::path(get, path = "/api/projects/{project}/revisions/{revision}/units", responses((status = OK, body = Impact)))]
pub async fn show_impact(
    State(server): State<Server>,
    Path((project, revision)): Path<(i64, i64)>,
) -> Result<Json<Impact>> {
    let mut reader = server.database.reader().await?;
    let packed = history::packed(&mut reader, project, revision).await?;
    let (mut released, mut carried) =
        (released(&mut reader, project).await?, carried(&mut reader, project).await?);
    drop(reader);
    if released.iter().any(|own| own.release == revision) {
        released.clear();
    }
    let built =
        aside(&COMPILING, move || Ok(release::units(&release::build(&packed)?, revision))).await?;
    let mut units = Vec::from_iter(built.into_iter().map(|new| {
        let old = carried.remove(&new.unit);
        let effect = match &old {
            None => Effect::NotRecorded,
            Some(old) if old.tables_digest == new.tables_digest => Effect::Unchanged,
            Some(_) => Effect::Changed,
        };
        let (carries, counter_fault) = (old.map(|own| own.release), new.counter_fault(&released));
        UnitImpact { unit: new.unit, carries, effect, counter_fault }
    }));
    units.extend(carried.into_values().map(|Unit { unit, release, .. }| UnitImpact {
        unit,
        carries: Some(release),
        effect: Effect::Removed,
        counter_fault: None,
    }));
    Ok(Json(Impact { units }))
}

/// Record that units now carry a release
#[utoipa::path(post, path = "/api/projects/{project}/flashings", request_body = NewFlashing, responses((status = NO_CONTENT)))]
pub async fn record_flashing(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path(project): Path<i64>,
    Json(new): Json<NewFlashing>,
) -> Result<StatusCode> {
    if new.units.is_empty() {
        return Err(Error::invalid("No unit is named."));
    }
    let (mut writer, release) = (server.database.writer().await?, new.release);
    let (released, carried) =
        (released(&mut writer, project).await?, carried(&mut writer, project).await?);
    let first = sql!("SELECT max(number) FROM flashings WHERE project = $1", project)
        .next_number(&mut writer)
        .await?;
    for (number, unit) in (first..).zip(BTreeSet::from_iter(&new.units)) {
        let image = released.iter().find(|own| own.release == release && own.unit == *unit);
        let image = image.ok_or_else(|| {
            Error::invalid(format!("No offered release {release} has a unit {unit}."))
        })?;
        if let Some(old) = carried.get(unit).filter(|own| own.counter > image.counter) {
            let words = format!(
                "{unit} carries release {}, and would refuse this lower counter.",
                old.release
            );
            return Err(Error::refused("counter", words));
        }
        let insert = "INSERT INTO flashings VALUES ($1, $2, $3, $4, $5, $6)";
        sql!(insert, project, number, unit, release, &caller.name, now_ms())
            .run(&mut writer)
            .await?;
    }
    writer.commit(caller.did(Some(project), "units-flashed", json!(new))).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Every time that a unit was recorded as flashed
#[utoipa::path(get, path = "/api/projects/{project}/flashings", params(Paging), responses((status = OK, body = Page<Flashing>)))]
pub async fn list_flashings(
    State(server): State<Server>,
    Path(project): Path<i64>,
    Query(paging): Query<Paging>,
) -> Paged<Flashing> {
    let query =
        "SELECT * FROM flashings WHERE project = $1 AND number <= $2 ORDER BY number DESC LIMIT $3";
    let flashings = sql!(query, project, paging.latest(), paging.rows());
    paging.read::<Flashing>(&server, flashings, |own| own.number).await
}
