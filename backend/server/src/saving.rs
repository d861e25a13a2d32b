//! Saves a revision. All long work is done first, and the writer is taken only to store the result.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::thread;

use axum::http::StatusCode;
use pointwork_team::api::{Choices, Merge, OpenConflicts, Revision, Save, Saved};
use pointwork_team::merge;
use serde_json::json;

use crate::ancestor::Ancestor;
use crate::caller::Caller;
use crate::colleagues;
use crate::database::{Connection, Database};
use crate::digest::digest;
use crate::error::{Error, Result};
use crate::history::{self, Origin};
use crate::merges::{self, NewMerge, Report};
use crate::packed::{Content, Packed, StoredVersion, received};
use crate::state::Server;
use crate::work::{Client, Job, in_background};

/// What a save comes to, as long as the latest revision stays the same.
struct Draft {
    content: Content,
    merge: Option<NewMerge>,
}

pub async fn save(
    Server { database, save_queues, .. }: &Server,
    author: &Caller,
    project: i64,
    save: Save,
) -> Result<(StatusCode, Saved)> {
    let save = Arc::new(save);
    let _turn = save_queues.take_turn(project).await;
    // The loop repeats only if another process has saved meanwhile.
    loop {
        let mut reader = database.reader().await?;
        let (base, head) = base_and_head(&mut reader, project, &save).await?;
        let sent_since = save.sent_since.as_deref().unwrap_or_default();
        let ancestor =
            Ancestor::find(&mut reader, (project, &base), &author.name, sent_since).await?;
        drop(reader);
        let draft = if ancestor.fingerprint == head.fingerprint {
            Draft { content: sent_content(save.clone()).await?, merge: None }
        } else {
            let request_digest = request_digest(author, save.clone()).await?;
            let mut reader = database.reader().await?;
            let earlier = merges::made_by(&mut reader, project, &request_digest).await?;
            drop(reader);
            if let Some(earlier) = earlier {
                return Ok((StatusCode::OK, repeated(project, head, earlier)));
            }
            merged(database, (project, head.number), &ancestor, save.clone(), request_digest)
                .await?
        };

        let mut writer = database.writer().await?;
        let (base_now, head_now) = base_and_head(&mut writer, project, &save).await?;
        if is_same(&base, &base_now) && is_same(&head, &head_now) {
            let base = if ancestor.merge.is_some() { base.number } else { ancestor.revision };
            let origin = Origin { author, message: &save.message, base: Some(base) };
            let answer = store(&mut writer, project, origin, head, draft).await?;
            writer.commit_unlogged().await?;
            return Ok(answer);
        }
    }
}

/// The revision that was edited, and the latest.
async fn base_and_head(
    reader: &mut Connection,
    project: i64,
    save: &Save,
) -> Result<(Revision, Revision)> {
    let base = history::list(reader, project, save.base, 1).await?.pop().filter(|base| {
        base.number == save.base
            && save.base_fingerprint.iter().all(|known| *known == base.fingerprint)
    });
    let Some(base) = base else {
        let message = format!(
            "Nothing was saved. The project has no revision {} as you know it, perhaps after a \
             restore. Compare your version with the latest revision, and make your changes in that.",
            save.base
        );
        return Err(Error::refused("unknown-base", message));
    };
    Ok((base, history::head(reader, project).await?))
}

fn is_same(revision: &Revision, other: &Revision) -> bool {
    (revision.number, &revision.fingerprint) == (other.number, &other.fingerprint)
}

async fn sent_content(save: Arc<Save>) -> Result<Content> {
    in_background(Job::Reading(save.content.get().len()), move |client| {
        let project = received(save.content.get())?;
        client.check_waiting()?;
        Content::of(&project)
    })
    .await
}

async fn request_digest(author: &Caller, save: Arc<Save>) -> Result<String> {
    let author = author.name.clone();
    in_background(Job::Light, move |_| {
        Ok(digest(
            json!([author, save.base, save.sent_since, digest(save.content.get()), save.choices])
                .to_string(),
        ))
    })
    .await
}

/// The answer to a request that was merged before. A client that missed the answer sends its
/// request again, and a second merge would add each of its renumbered elements once more.
fn repeated(
    project: i64,
    head: Revision,
    Merge { number, fingerprint, notes, .. }: Merge,
) -> Saved {
    let is_merged = head.fingerprint != fingerprint;
    Saved { project, revision: head, is_merged, notes, merge: Some(number) }
}

async fn merged(
    database: &Database,
    (project, head): (i64, i64),
    ancestor: &Ancestor,
    save: Arc<Save>,
    request_digest: String,
) -> Result<Draft> {
    let mut reader = database.reader().await?;
    let base = Packed::load(&mut reader, project, ancestor.version()).await?;
    let note = ancestor.note(&mut reader, project).await?;
    let theirs = Packed::load(&mut reader, project, StoredVersion::Revision(head)).await?;
    drop(reader);

    let between = (project, save.base, head);
    let bytes = base.file_bytes().max(theirs.file_bytes()).max(save.content.get().len());
    let join = move |client: &Client| join(client, &save, &base, (head, &theirs));
    match in_background(Job::Reading(bytes), join).await? {
        Ok(Joined { sent, content, mut report }) => {
            report.notes.extend(note);
            colleagues::name(database, between, &mut report.conflicts).await?;
            Ok(Draft { content, merge: Some(NewMerge { head, sent, request_digest, report }) })
        }
        Err(mut open) => {
            colleagues::name(database, between, &mut open.conflicts).await?;
            Err(Error::conflicts(open))
        }
    }
}

struct Joined {
    sent: Content,
    content: Content,
    report: Report,
}

fn join(
    client: &Client,
    save: &Save,
    base: &Packed,
    (head, theirs): (i64, &Packed),
) -> Result<std::result::Result<Joined, OpenConflicts>> {
    let open = |packed: &Packed| client.check_waiting().and_then(|()| packed.open());
    // Reading the three files is most of the work, so two threads share it.
    let (mine, stored) = thread::scope(|scope| {
        let stored = scope.spawn(|| Ok::<_, Error>([open(base)?, open(theirs)?]));
        let mine = received(save.content.get()).and_then(|mine| {
            client.check_waiting()?;
            Ok((Content::of(&mine)?, mine))
        });
        (mine, stored.join())
    });
    let (sent, mine) = mine?;
    let [base, theirs] =
        stored.map_err(|_| Error::internal("reading a revision has panicked"))??;
    client.check_waiting()?;

    let no_choices = BTreeMap::new();
    let keep = match &save.choices {
        Some(Choices { head: seen, keep }) if *seen == head => keep,
        _ => &no_choices,
    };
    let merged = match merge([base, mine, theirs], keep) {
        Ok(merged) => merged,
        Err(conflicts) => return Ok(Err(OpenConflicts { head, conflicts })),
    };
    client.check_waiting()?;
    let too_large =
        |error| Error::invalid(format!("Nothing was saved. The merged project, {error}"));
    merged.project.check_size().map_err(too_large)?;
    let mut report = Report { conflicts: merged.decided, notes: merged.notes };
    // Both versions are kept whole, so the record needs only the words.
    for conflict in &mut report.conflicts {
        conflict.parts.clear();
    }
    Ok(Ok(Joined { sent, content: Content::of(&merged.project)?, report }))
}

async fn store(
    writer: &mut Connection,
    project: i64,
    origin: Origin<'_>,
    head: Revision,
    Draft { content, merge }: Draft,
) -> Result<(StatusCode, Saved)> {
    let (status, number) = match content.fingerprint == head.fingerprint {
        true => (StatusCode::OK, head.number),
        false => (StatusCode::CREATED, history::add(writer, project, origin, &content).await?),
    };
    let is_merged =
        merge.as_ref().is_some_and(|merge| merge.sent.fingerprint != content.fingerprint);
    // If the latest revision holds all that was sent, nothing has happened that needs a record.
    let is_news = |merge: &&NewMerge| number != head.number || !merge.report.conflicts.is_empty();
    let recorded = match merge.as_ref().filter(is_news) {
        Some(merge) => Some(merges::add(writer, (project, number), origin, merge).await?),
        None => None,
    };
    let notes = merge.map(|merge| merge.report.notes).unwrap_or_default();
    let revision = history::find(writer, project, number).await?;
    Ok((status, Saved { project, revision, is_merged, notes, merge: recorded }))
}
