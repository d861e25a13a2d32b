//! Which release each unit carries, and what a revision would change.

use std::collections::BTreeSet;

use axum::extract::{Path, Query, State};
use axum::http::StatusCode;
use axum::{Extension, Json};
use pointwork_builder::Image;
use pointwork_team::api::{
    Correction, Effect, Flashing, Impact, NewCorrection, NewFlashing, Page, UnitImpact,
};
use serde::Deserialize;
use serde_json::json;

use super::paging::{Paged, Paging};
use crate::caller::Caller;
use crate::carrying::Candidates;
use crate::clock::now_ms;
use crate::database::sql;
use crate::error::{Error, Result, checked_text};
use crate::packed::{Packed, StoredVersion};
use crate::release;
use crate::released::{self, ReleasedUnit};
use crate::state::Server;
use crate::work::{Job, in_background};

const MAX_REASON_LETTERS: usize = 2000;

/// List each unit, with the release that it carries and whether this revision changes its image
#[utoipa::path(get, path = "/api/projects/{project}/revisions/{revision}/units", responses((status = OK, body = Impact)))]
pub async fn show_impact(
    State(server): State<Server>,
    Path((project, revision)): Path<(i64, i64)>,
) -> Result<Json<Impact>> {
    let mut reader = server.database.reader().await?;
    let packed = Packed::load(&mut reader, project, StoredVersion::Revision(revision)).await?;
    let released = released::units(&mut reader, project).await?;
    let mut flashed = released::flashed(&mut reader, project, &released).await?;
    drop(reader);
    let is_offered = released.iter().any(|given| given.release == revision);
    let given = if is_offered {
        let origins = released::origins(&released, revision);
        let unit = move |image: Image| {
            ReleasedUnit::new(&image, revision, origins.get(image.unit_id()).copied())
        };
        let units = |images: Vec<Image>| images.into_iter().map(unit).collect();
        released::with_images(&server.database, (project, revision), units).await?
    } else {
        let candidates = Candidates::of_revision(&server.database, project, revision).await?;
        in_background(Job::Compiling(packed.file_bytes()), move |client| {
            Ok(candidates.units(&release::build(client, &packed, &candidates.images)?, revision))
        })
        .await?
    };
    let mut units = Vec::from_iter(given.into_iter().map(|new| {
        let old = flashed.remove(&new.unit);
        let effect = match &old {
            None => Effect::NotRecorded,
            Some(old) if old.named_release == new.named_release => Effect::Unchanged,
            Some(_) => Effect::Changed,
        };
        UnitImpact {
            carries: old.map(|old| old.release),
            effect,
            counter_fault: if is_offered { None } else { new.counter_fault(&released) },
            keeps_image_of: new.origin,
            unit: new.unit,
        }
    }));
    units.extend(flashed.into_values().map(|ReleasedUnit { unit, release, .. }| UnitImpact {
        unit,
        carries: Some(release),
        effect: Effect::Removed,
        counter_fault: None,
        keeps_image_of: None,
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
    let released = released::units(&mut writer, project).await?;
    let flashed = released::flashed(&mut writer, project, &released).await?;
    let first = sql!("SELECT max(number) FROM flashings WHERE project = $1", project)
        .next_number(&mut writer)
        .await?;
    for (number, unit) in (first..).zip(BTreeSet::from_iter(&new.units)) {
        let image = released.iter().find(|given| given.release == release && given.unit == *unit);
        let image = image.ok_or_else(|| {
            Error::invalid(format!("No offered release {release} has a unit {unit}."))
        })?;
        if let Some(old) = flashed.get(unit).filter(|old| old.counter > image.counter) {
            let message = format!(
                "{unit} carries release {}, and would refuse this lower counter. If that record is wrong, correct it first.",
                old.release
            );
            return Err(Error::refused("counter", message));
        }
        let insert = "INSERT INTO flashings VALUES ($1, $2, $3, $4, $5, $6)";
        sql!(insert, project, number, unit, release, &caller.name, now_ms())
            .run(&mut writer)
            .await?;
    }
    writer.commit(caller.audit_event(Some(project), "units-flashed", json!(new))).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Mark a record of flashing as wrong. It stays in the list, and no longer counts
#[utoipa::path(post, path = "/api/projects/{project}/flashings/{flashing}/correction", request_body = NewCorrection, responses((status = NO_CONTENT)))]
pub async fn correct_flashing(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path((project, number)): Path<(i64, i64)>,
    Json(NewCorrection { reason }): Json<NewCorrection>,
) -> Result<StatusCode> {
    let reason = checked_text("reason", &reason, MAX_REASON_LETTERS)?;
    let mut writer = server.database.writer().await?;
    let found = sql!("SELECT * FROM flashings WHERE project = $1 AND number = $2", project, number);
    let Some(Flashing { unit, release, .. }) = found.first(&mut writer).await? else {
        return Err(Error::missing(format!("record of flashing {number}")));
    };
    let insert = "INSERT INTO corrections VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING";
    if sql!(insert, project, number, &caller.name, now_ms(), reason).run(&mut writer).await? == 0 {
        return Err(Error::refused("corrected", "That record is marked as wrong already."));
    }
    let detail = json!({"flashing": number, "unit": unit, "release": release, "reason": reason});
    writer.commit(caller.audit_event(Some(project), "flashing-corrected", detail)).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// List the records of units being flashed
#[utoipa::path(get, path = "/api/projects/{project}/flashings", params(Paging), responses((status = OK, body = Page<Flashing>)))]
pub async fn list_flashings(
    State(server): State<Server>,
    Path(project): Path<i64>,
    Query(paging): Query<Paging>,
) -> Paged<Flashing> {
    #[derive(Deserialize)]
    struct Corrected {
        flashing: i64,
        #[serde(flatten)]
        correction: Correction,
    }
    let mut reader = server.database.reader().await?;
    let query =
        "SELECT * FROM flashings WHERE project = $1 AND number <= $2 ORDER BY number DESC LIMIT $3";
    let flashings = sql!(query, project, paging.latest(), paging.rows());
    let mut flashings = flashings.all::<Flashing>(&mut reader).await?;
    let corrections = sql!("SELECT * FROM corrections WHERE project = $1", project);
    for Corrected { flashing, correction } in corrections.all(&mut reader).await? {
        if let Some(record) = flashings.iter_mut().find(|record| record.number == flashing) {
            record.correction = Some(correction);
        }
    }
    paging.page(flashings, |record| record.number)
}
