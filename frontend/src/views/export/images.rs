//! The files of a release, whether built here or opened for checking.

use leptos::prelude::*;
use pointwork_editor::file_worker::{Answer, Basis, File, ListedImage, Listing};
use pointwork_layout::Project;
use pointwork_reports::Sheet;

use super::inspect;
use crate::browser::{ReadFile, download};
use crate::signing::{KeyHolder, SealedRequest, WorkerTask};
use crate::state::{App, Tab, app};
use crate::views::widgets::{button, files_button};

const MAX_FINDINGS: usize = 5;
const NO_ADDRESS: &str = "Some units have no flash address. Their HEX files start at address 0, where they would \
                          overwrite the firmware. Give each its address under Units before you flash it.";

#[component]
pub fn Images(key_holder: KeyHolder) -> impl IntoView {
    let (app, earlier) = (app(), RwSignal::default());
    view! {
        <div class="detail wide">
            <h2>"2. Images"</h2>
            // Any edit clears the panel: what it showed was of the project as it was.
            {move || {
                app.project.track();
                untrack(|| ReleasePanel { app, key_holder, earlier, task: WorkerTask::default(), listing: RwSignal::default(), inspected: RwSignal::default() }.view())
            }}
        </div>
    }
}

#[derive(Clone, Copy)]
struct ReleasePanel {
    app: App,
    key_holder: KeyHolder,
    /// The files of the release in service. They outlast an edit, which does not change them.
    earlier: RwSignal<Vec<File>>,
    task: WorkerTask,
    listing: RwSignal<Option<Listing>>,
    inspected: RwSignal<Option<(String, Vec<Sheet>)>>,
}

impl ReleasePanel {
    fn view(self) -> AnyView {
        let Self { app, key_holder, earlier, task, .. } = self;
        let errors = Memo::new(move |_| app.compiling.results().errors());
        let build = move |_| {
            let files = earlier.get();
            let basis = if files.is_empty() { Basis::Nothing } else { Basis::Release(files) };
            if let Some(request) = key_holder.export_request(self.project(), basis) {
                self.list(request);
            }
        };
        let open = move |files| {
            if let Some(files) = self.readable(files) {
                self.list(SealedRequest::review(files, self.project()));
            }
        };
        let set_earlier = move |files| {
            self.listing.set(None);
            task.clear_fault();
            earlier.set(files);
        };
        let open_earlier = move |files| {
            if let Some(files) = self.readable(files) {
                set_earlier(files);
            }
        };
        let basis = move || {
            let opened = match earlier.read().as_slice() {
                [] => return None,
                [file] => file.name.clone(),
                files => format!("the {} files that you opened", files.len()),
            };
            let words = format!("Units whose data is unchanged keep their images from {opened}.");
            Some(view! {
                <div class="actions">
                    <span class="quiet">{words}</span>
                    {button("Forget the earlier release", move || set_earlier(Vec::new()))}
                </div>
            })
        };
        let obstacle = move || {
            let remark = |text| view! { <span class="quiet">{text}</span> }.into_any();
            match errors.get() {
                0 if !key_holder.has_key() => remark("To sign, create or load a key first."),
                0 if app.with_project(|project| project.trains.is_empty()) => {
                    remark("The project has no train, so there is no on-board image.")
                }
                0 => ().into_any(),
                count => button(format!("Errors block the export: {count}"), move || {
                    app.panels.open_tab(Tab::Problems)
                }),
            }
        };
        let is_blocked = move || errors.get() > 0 || !key_holder.has_key() || task.is_busy();
        view! {
            <div class="actions">
                <button type="button" class="primary" disabled=is_blocked on:click=build>"Build and sign"</button>
                {files_button("open-images", "Open images to check", true, open)}
                {files_button("open-earlier", "Open the release in service", true, open_earlier)}
                {obstacle}
            </div>
            {basis}
            {task.status()}
            {move || self.listing.read().as_ref().map(|listing| self.listed(listing))}
            {move || self.inspected.get().map(|(name, sheets)| inspect::dialog(app, name, sheets, move || self.inspected.set(None)))}
        }
        .into_any()
    }

    /// The opened files, or `None` with the cause shown if one of them could not be read.
    fn readable(self, files: Vec<ReadFile>) -> Option<Vec<File>> {
        if self.task.is_disposed() {
            return None;
        }
        let files = files.into_iter().map(|(name, content)| match content {
            Ok(content) => Ok(File { name, content }),
            Err(cause) => Err(format!("{name}: {cause}")),
        });
        files.collect::<Result<_, _>>().map_err(|cause| self.task.show_fault(cause)).ok()
    }

    fn project(self) -> String {
        self.app.with_project(Project::to_json)
    }

    fn list(self, request: SealedRequest) {
        self.listing.set(None);
        self.task.ask(request, move |answer| {
            if let Answer::Listing(listing) = answer {
                self.listing.set(Some(listing));
            }
        });
    }

    fn files(self) -> Vec<File> {
        self.listing
            .read()
            .iter()
            .flat_map(|listing| &listing.images)
            .map(|image| image.file.clone())
            .collect()
    }

    fn listed(self, Listing { images, findings, warnings, verdict }: &Listing) -> AnyView {
        let app = self.app;
        let save_all = move || app.save_images(self.files());
        let is_sound = findings.is_empty();
        let countersign = move || {
            let key_id = self.key_holder.key_id()?;
            let lacks = |image: &ListedImage| !image.signers.contains(&key_id);
            let is_wanted = is_sound && self.listing.read().as_ref()?.images.iter().any(lacks);
            let sign = move || {
                self.list(self.key_holder.countersign_request(self.files(), self.project()))
            };
            is_wanted.then(|| button("Add my signature", sign))
        };
        let more = findings.len().saturating_sub(MAX_FINDINGS);
        let first_findings = findings
            .iter()
            .take(MAX_FINDINGS)
            .cloned()
            .chain((more > 0).then(|| format!("And {more} more.")));
        let lacks_address = images.iter().any(|image| image.lacks_address);
        let warnings = warnings.iter().cloned().chain(lacks_address.then(|| NO_ADDRESS.into()));
        let any_is_carried = images.iter().any(|image| image.is_carried);
        view! {
            {first_findings.map(|finding| view! { <p class="error" role="alert">{finding}</p> }).collect_view()}
            {warnings.map(|warning| view! { <p class="warning">{warning}</p> }).collect_view()}
            <div class="actions">
                {countersign}
                {button("Download all as zip", save_all)}
                <span class="quiet">{if is_sound { verdict.clone() } else { "They cannot be signed here.".into() }}</span>
            </div>
            <table aria-label="Images">
                <thead><tr>
                    <th scope="col">"Unit"</th><th scope="col" class="number">"Counter"</th><th scope="col" class="number">"Bytes"</th>
                    <th scope="col">"Signers"</th>{any_is_carried.then(|| view! { <th scope="col">"Image"</th> })}<th scope="col">"Files"</th>
                </tr></thead>
                <tbody>{images.chunk_by(is_twin).map(|twins| self.row(twins, any_is_carried)).collect_view()}</tbody>
            </table>
        }
        .into_any()
    }

    fn row(self, twins: &[ListedImage], any_is_carried: bool) -> AnyView {
        let first = twins[0].clone();
        let downloads = twins.iter().map(|twin| {
            let file = twin.file.clone();
            button(file.name.clone(), move || download(&file.name, &file.content))
        });
        let age = if first.is_carried { "carried" } else { "new" };
        let lacks_address = twins.iter().any(|twin| twin.lacks_address);
        let label = format!("Inspect {}", first.unit);
        let inspect = move |_| {
            let name = first.file.name.clone();
            self.task.ask(self.key_holder.inspect_request(first.file.clone()), move |answer| {
                if let Answer::Inspection(sheets) = answer {
                    self.inspected.set(Some((name.clone(), sheets)));
                }
            })
        };
        view! {
            <tr>
                <td>{first.unit}</td><td class="number">{first.security_counter}</td><td class="number">{first.bytes}</td>
                <td class="code">{if first.signers.is_empty() { "none".into() } else { first.signers.join(", ") }}</td>
                {any_is_carried.then(|| view! { <td>{age}</td> })}
                <td>
                    <button type="button" aria-label=label on:click=inspect>"Inspect"</button>{downloads.collect_view()}
                    {lacks_address.then(|| view! { <span class="warning">" No flash address"</span> })}
                </td>
            </tr>
        }
        .into_any()
    }
}

/// An image's `.bin` and `.hex` share a row, if all that the row says holds for both.
fn is_twin(a: &ListedImage, b: &ListedImage) -> bool {
    let [a_stem, b_stem] =
        [a, b].map(|image| image.file.name.rsplit_once('.').map(|parts| parts.0));
    (a_stem, &a.unit, a.security_counter, a.bytes, &a.signers)
        == (b_stem, &b.unit, b.security_counter, b.bytes, &b.signers)
}
