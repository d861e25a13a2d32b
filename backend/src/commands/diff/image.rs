//! Compares the control table in a release with the one that a project gives now.

use std::path::{Path, PathBuf};

use pointwork_builder::{Image, Release};
use pointwork_compiler::compile;
use pointwork_inspection::table_differences;
use pointwork_reports::{Labels, Page, SheetStream};
use serde_json::json;

use crate::commands::table::format::{self, Format, Outputs};
use crate::report::{Outcome, Report, failed, printable};
use crate::{files, release};

const LIMIT: &str =
    "Only the control table is compared. `export --since` names every unit whose data differs.";

/// Whether a path names a release's folder or an image, and not a project.
pub fn is_release(path: &Path) -> bool {
    let is_image =
        |name: &str| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(name));
    path.is_dir() || is_image("bin") || is_image("hex")
}

pub fn diff(old: &Path, new: &Path, paths: &[PathBuf]) -> Outcome {
    let (outputs, in_service) = (Outputs::new(paths)?, release::read_interlocking(old)?);
    let project = files::read_project(new)?;
    let compilation = compile(&project);
    let errors = Vec::from_iter(compilation.errors().cloned());
    if !errors.is_empty() {
        return Ok(Report::new(String::new(), (), errors));
    }
    let built = Release::build(&project, &compilation).map_err(release::nothing_written)?;
    let now = built.images.into_iter().find(Image::may_be_interlocking);
    let now = now.ok_or_else(|| failed("The project has no interlocking unit to compare."))?;
    let sheet = table_differences(in_service.container().payload, now.container().payload)
        .map_err(|cause| release::refused(in_service.name(), cause))?
        .ok_or_else(|| release::refused(in_service.name(), "it holds no control table"))?;

    let verdict = format!("Cells that differ from the image: {}. {LIMIT}", sheet.rows.len());
    outputs.write(|format| match format {
        Format::Csv => Ok(format::csv(SheetStream::of(sheet.clone()))),
        Format::Xlsx => format::workbook(vec![SheetStream::of(sheet.clone())]),
        Format::Html => {
            let mut page = Page::new(&Labels::new(&project, &compilation), &sheet.title);
            page.text(&verdict);
            page.table(&sheet);
            let page = page.finish();
            Ok(Box::new(move |out| out.write_all(page.as_bytes())))
        }
    })?;

    let (mut text, mut cells) = (verdict + "\n", Vec::new());
    for row in &sheet.rows {
        let [route, cell, was, is] = &row.cells[..] else { continue };
        cells.push(json!({"route": route, "cell": cell, "only_in_image": was, "only_now": is}));
        if paths.is_empty() {
            let [was, is] = [was, is].map(|items| if items.is_empty() { "-" } else { items });
            text += &(printable(&format!("{route}, {cell}: {was} -> {is}")) + "\n");
        }
    }
    text.extend(paths.iter().map(|path| format!("Wrote {}\n", path.display())));
    let files = Vec::from_iter(paths.iter().map(|path| path.to_string_lossy()));
    Ok(Report::new(text, json!({"table_differences": cells, "files": files}), Vec::new()))
}
