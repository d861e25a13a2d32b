//! Signing a release in the browser, fetching its images, and the units that carry it.

use std::rc::Rc;

use base64::prelude::{BASE64_STANDARD, Engine};
use gloo_net::http::Method;
use leptos::prelude::*;
use pointwork_editor::bridge::Ask;
use pointwork_editor::desk::{Answer, Basis, File, Listing, Request};
use pointwork_frontend::browser::download;
use pointwork_frontend::widgets::button;
use pointwork_frontend::worker::{DESK, Job};
use pointwork_team::api::{
    EarlierImages, Effect, Impact, NewFlashing, Page, Release, ReleaseContents, Role, Signing,
    UnitImpact,
};

use crate::client::fault;
use crate::forms::{action, row, table, time};
use crate::state::{Outcome, Team};

/// `None` until it is known, and then `None` inside if nobody has signed.
pub type KnownRelease = Signal<Option<Option<Release>>>;

pub fn release_of(
    team: Team,
    number: impl Fn() -> Option<i64> + Copy + Send + Sync + 'static,
) -> KnownRelease {
    let page = RwSignal::new(None::<Page<Release>>);
    team.follow(page, move || team.path(&format!("releases?limit=1&before={}", number()? + 1)));
    Signal::derive(move || Some(page.get()?.items.pop().filter(|own| Some(own.number) == number())))
}

/// Of an approved revision.
pub fn standing(team: Team, project: i64, number: i64, release: KnownRelease) -> impl IntoView {
    let has_key = Memo::new(move |_| team.page.read().key.is_some());
    move || {
        let (release, threshold) = (release.get()?, team.project.read().as_ref()?.threshold);
        let is_offered = release.as_ref().is_some_and(|own| own.offered_ms.is_some());
        let signers = release.map(|own| own.signers).unwrap_or_default();
        let (words, offer) = match (is_offered, team.has_role(Role::WORKING), has_key.get()) {
            (true, ..) => ("Released".into(), Some(download_with_warning(team, project, number))),
            (false, may_sign, has_key) => (
                format!("{} of {threshold} signatures", signers.len()),
                may_sign.then(|| match has_key {
                    true => action(team, "Sign", move || sign(team, project, number)),
                    false => button("Load your key to sign", move || _ = team.ask(&Ask::ShowKey)),
                }),
            ),
        };
        Some(
            view! { <div class="actions"><p class="verdict">{words}</p><span class="quiet">{signers.join(", ")}</span>{offer}</div> },
        )
    }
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
async fn earlier_images(team: Team, project: i64, revision: i64) -> Outcome<Basis> {
    let path = format!("projects/{project}/revisions/{revision}/earlier-images");
    let files = team.get::<EarlierImages>(&path).await?.images.into_iter().map(|image| {
        Ok(File {
            name: image.unit,
            content: BASE64_STANDARD.decode(image.content).map_err(fault)?,
        })
    });
    Ok(Basis::Images(files.collect::<Outcome<_>>()?))
}

/// The images are built here, from the revision. Only they go to the server, and never the key.
async fn sign(team: Team, project: i64, revision: i64) -> Outcome<String> {
    let key =
        team.ask(&Ask::State)?.key.ok_or_else(|| fault("Load your key under Export first."))?;
    let basis = earlier_images(team, project, revision).await?;
    let request = Request::Export(team.file(project, revision).await?, key, basis);
    let (sender, answer) = futures_channel::oneshot::channel();
    let sender = std::cell::Cell::new(Some(sender));
    Job::start(
        DESK,
        request,
        Rc::new(drop),
        Rc::new(move |outcome| {
            if let Some(sender) = sender.take() {
                _ = sender.send(outcome);
            }
        }),
    );
    let Answer::Listing(Listing { images, .. }) = answer.await.map_err(fault)?.map_err(fault)?
    else {
        return Err(fault("No images were made."));
    };
    let files = images.into_iter().map(|own| own.file).filter(|own| !own.name.ends_with(".hex"));
    let files = files.map(|own| (own.name, BASE64_STANDARD.encode(own.content))).collect();
    let release: Release =
        team.post(&format!("projects/{project}/releases"), &Signing { revision, files }).await?;
    Ok(match release.offered_ms {
        Some(_) => {
            "Signed. The server has built the same bytes, and both channels accept them.".into()
        }
        None => "Signed. It needs more signatures.".into(),
    })
}

pub fn releases(team: Team, project: i64) -> AnyView {
    let titles = &["Revision", "Release id", "Signed by", "Offered", "Images"];
    team.list(move || team.path("releases")).table("Releases", titles, move |own: Release| {
        let (id, offered) =
            (own.id.chars().take(16).collect(), own.offered_ms.map_or("not yet".into(), time));
        let images = own.offered_ms.map(|_| download_button(team, project, own.number));
        row([own.number.to_string(), id, own.signers.join(", "), offered], images)
    })
}

pub fn units(team: Team, project: i64) -> AnyView {
    let number = Memo::new(move |_| team.shown_revision());
    let (impact, release) = (RwSignal::new(None::<Impact>), release_of(team, move || number.get()));
    team.follow(impact, move || team.path(&format!("revisions/{}/units", number.get()?)));
    let units = move || impact.get().map(|own| own.units).unwrap_or_default();
    let recording = move |title: &str, units: Vec<UnitImpact>| {
        let release = release
            .get()?
            .filter(|own| own.offered_ms.is_some() && team.has_role(Role::WORKING))?
            .number;
        let lacking = units
            .into_iter()
            .filter(|own| own.carries != Some(release) && own.effect != Effect::Removed);
        let flashing = NewFlashing { release, units: lacking.map(|own| own.unit).collect() };
        let record = move |flashing: NewFlashing| async move {
            team.send(Method::POST, &format!("projects/{project}/flashings"), &flashing).await?;
            Ok(format!("Units recorded as carrying release {release}: {}.", flashing.units.len()))
        };
        (!flashing.units.is_empty()).then(|| action(team, title, move || record(flashing.clone())))
    };
    let unit = move |impact: UnitImpact| {
        let effect = match impact.effect {
            Effect::Unchanged => "the same tables",
            Effect::Changed => "CHANGED",
            Effect::Removed => "no longer in the project",
            Effect::NotRecorded => "not known",
        };
        let carries =
            impact.carries.map_or("not recorded".into(), |number| format!("release {number}"));
        let image = match (impact.effect, impact.keeps_image_of) {
            (Effect::Removed, _) => String::new(),
            (_, Some(origin)) => format!("carried from release {origin}"),
            (_, None) => "new".into(),
        };
        let cells = [
            impact.unit.clone(),
            carries,
            effect.into(),
            image,
            impact.counter_fault.clone().unwrap_or_default(),
        ];
        row(cells, recording("Record as flashed", vec![impact]))
    };
    let titles = &["Unit", "Carries", "With this revision", "Image", "Counter", "To do"];
    view! {
        <div class="bar">
            <h2>{move || number.get().map(|own| format!("Revision {own}"))}</h2>
            {move || recording("Record all as flashed", units())}
        </div>
        {table("Units", titles, move || units().into_iter().map(unit).collect(), ())}
    }
    .into_any()
}
