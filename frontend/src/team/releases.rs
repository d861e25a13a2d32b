//! Signing a release in the browser, and fetching its images.

use base64::prelude::{BASE64_STANDARD, Engine};
use gloo_net::http::Method;
use leptos::prelude::*;
use pointwork_editor::bridge::{NO_KEY, PageRequest, ReleaseSignatures};
use pointwork_editor::file_worker::File;
use pointwork_frontend::browser::download;
use pointwork_frontend::widgets::button;
use pointwork_team::api::{EarlierImages, Page, Release, ReleaseContents, Role, Signatures};

use crate::client::fault;
use crate::forms::{action, row, time};
use crate::page;
use crate::state::{Outcome, Team};

/// A revision's release: `None` until the server has answered, and `Some(None)` if nobody has
/// signed.
pub type KnownRelease = Signal<Option<Option<Release>>>;

pub fn release_of(
    team: Team,
    number: impl Fn() -> Option<i64> + Copy + Send + Sync + 'static,
) -> KnownRelease {
    let page = RwSignal::new(None::<Page<Release>>);
    team.follow(page, move || team.path(&format!("releases?limit=1&before={}", number()? + 1)));
    Signal::derive(move || {
        Some(page.get()?.items.pop().filter(|release| Some(release.number) == number()))
    })
}

/// Shows how far an approved revision is signed and released, with the buttons to sign and
/// download.
pub fn status(team: Team, project: i64, number: i64, release: KnownRelease) -> impl IntoView {
    let has_key = Memo::new(move |_| team.page().has_key);
    move || {
        let (release, threshold) = (release.get()?, team.project().as_ref()?.threshold);
        let is_offered = release.as_ref().is_some_and(|release| release.offered_ms.is_some());
        let falls_short = release.as_ref().is_none_or(|release| release.falls_short);
        let count = release.as_ref().map_or(0, |release| release.signers.len());
        let words = match (is_offered, falls_short) {
            (true, false) => "Released".into(),
            (true, true) => {
                format!("Released, but only {count} of {threshold} signatures count now")
            }
            (false, true) => format!("{count} of {threshold} signatures"),
            (false, false) => {
                format!("{count} of {threshold} signatures. Sign again to release it")
            }
        };
        let may_sign = team.has_role(Role::CONTRIBUTING) && (falls_short || !is_offered);
        let signing = may_sign.then(|| match has_key.get() {
            true => action(team, "Sign", move || sign(team, project, number)),
            false => button("Load your key to sign", move || _ = team.ask(&PageRequest::ShowKey)),
        });
        let images = is_offered.then(|| download_with_warning(team, project, number));
        let signers = release.as_ref().map(signers);
        Some(
            view! { <div class="actions"><p class="verdict">{words}</p><span class="quiet">{signers}</span>{signing}{images}</div> },
        )
    }
}

fn signers(release: &Release) -> String {
    let lapsed = release.lapsed.iter().map(|name| format!("{name} (lapsed)"));
    Vec::from_iter(release.signers.iter().cloned().chain(lapsed)).join(", ")
}

fn download_button(team: Team, project: i64, number: i64) -> AnyView {
    action(team, "Download the images", move || async move {
        let archive = team
            .bytes(Method::GET, &format!("projects/{project}/releases/{number}/images"), None)
            .await?;
        let contents = team.get(&contents_path(project, number)).await?;
        download(&format!("project-{project}-release-{number}.zip"), &archive);
        Ok(address_warning(&contents).unwrap_or_default())
    })
}

fn download_with_warning(team: Team, project: i64, number: i64) -> AnyView {
    let contents = RwSignal::new(None::<ReleaseContents>);
    team.follow(contents, move || Some(contents_path(project, number)));
    let warning = move || contents.read().as_ref().and_then(address_warning);
    view! { {download_button(team, project, number)}<span class="warning">{warning}</span> }
        .into_any()
}

fn contents_path(project: i64, number: i64) -> String {
    format!("projects/{project}/releases/{number}/contents")
}

/// The first of a release's warnings, with the number of units that have one.
fn address_warning(contents: &ReleaseContents) -> Option<String> {
    Some(match contents.warnings.as_slice() {
        [] => return None,
        [only] => only.message.clone(),
        [first, rest @ ..] => format!("{} Further units like it: {}.", first.message, rest.len()),
    })
}

/// The images that the server will expect the release to keep, where a unit's data is unchanged.
async fn earlier_images(team: Team, project: i64, revision: i64) -> Outcome<Vec<File>> {
    let path = format!("projects/{project}/revisions/{revision}/earlier-images");
    let files = team.get::<EarlierImages>(&path).await?.images.into_iter().map(|image| {
        Ok(File {
            name: image.unit,
            content: BASE64_STANDARD.decode(image.content).map_err(fault)?,
        })
    });
    files.collect()
}

/// Signs a revision. Its images are built here in the browser. Only their signatures go to the
/// server.
async fn sign(team: Team, project: i64, revision: i64) -> Outcome<String> {
    if !team.ask(&PageRequest::State)?.has_key {
        return Err(fault(NO_KEY));
    }
    let earlier_images = earlier_images(team, project, revision).await?;
    let file = team.file(project, revision).await?;
    let ReleaseSignatures { manifest, images } =
        page::sign(file, &earlier_images).await.map_err(fault)?;
    let encoded = |file: File| (file.name, BASE64_STANDARD.encode(file.content));
    let signatures = Signatures {
        manifest: encoded(manifest).1,
        images: images.into_iter().map(encoded).collect(),
    };
    let path = format!("projects/{project}/releases/{revision}/signatures");
    Ok(match team.post::<Release>(&path, &signatures).await?.falls_short {
        true => "Signed. It needs more signatures.".into(),
        false => {
            "Signed. The server has built the same bytes, and both channels accept them.".into()
        }
    })
}

pub fn releases(team: Team, project: i64) -> AnyView {
    let titles = &["Revision", "Release id", "Signed by", "Offered", "Images"];
    team.list(move || team.path("releases")).table("Releases", titles, move |release: Release| {
        let offered = match release.offered_ms {
            Some(at_ms) if release.falls_short => format!("{}, and now FALLS SHORT", time(at_ms)),
            Some(at_ms) => time(at_ms),
            None => "not yet".into(),
        };
        let images = release.offered_ms.map(|_| download_button(team, project, release.number));
        let id = release.id.chars().take(16).collect();
        row([release.number.to_string(), id, signers(&release), offered], images)
    })
}
