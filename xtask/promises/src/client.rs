//! Collects the promises of a release, and writes them as a program with one module for each crate.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use rustdoc_types::{Generics, Id, ItemEnum};

use crate::printer::{Printer, Scope};
use crate::release::{Export, Release, crate_name, exports, short_name};
use crate::{data_types, functions, traits};

/// The start of each client's `main.rs`, with the helpers that promises call.
const PRELUDE: &str = include_str!("client_prelude.rs.in");

/// Writes `main.rs` and the crates' modules into `folder`. Each file names `origin` as its source.
pub fn write_client(release: &Release, origin: &str, folder: &Path) -> Result<()> {
    let header = format!("// @generated from {origin}. Do not edit: see docs/promises.md.\n\n");
    let mut main = format!("{header}{PRELUDE}");
    fs::create_dir_all(folder)?;
    for krate in &release.crates {
        let (name, short_name) = (crate_name(krate), short_name(krate));
        main += &format!("\n#[rustfmt::skip]\nmod {name};\nuse ::{name} as {short_name};\n");
        let module = module(Printer::new(release, krate)).with_context(|| name.to_owned())?;
        fs::write(folder.join(format!("{name}.rs")), format!("{header}use super::*;\n{module}"))?;
    }
    Ok(fs::write(folder.join("main.rs"), main + "\nfn main() {}\n")?)
}

fn module(printer: Printer) -> Result<String> {
    let mut by_subject = traits::impls(printer)?;
    for export in exports(printer.krate)? {
        let promises = promises_of(printer, &export).with_context(|| export.path.clone())?;
        by_subject.entry(export.path).or_default().extend(promises);
    }
    // Each promise has a block to itself, so that none needs a name.
    let promises = by_subject.into_values().flatten();
    Ok(promises.map(|promise| format!("const _: () = {{ {promise} }};\n")).collect())
}

fn promises_of(printer: Printer, Export { path, id }: &Export) -> Result<Vec<String>> {
    // A type's members are checked at its first path. Any other path must lead to the same type.
    if let Some(generics) = type_generics(printer, *id) {
        let first_path = printer.release.public_path(printer.krate, *id)?;
        if *path != first_path {
            let target = data_types::with_parameters(&first_path, generics);
            return Ok(vec![data_types::alias(printer, path, generics, &target)?]);
        }
    }
    let import = format!("use {path} as _;");
    let Some(item) = printer.krate.index.get(id) else { return Ok(vec![import]) };
    let no_scope = Scope::default();
    Ok(match &item.inner {
        ItemEnum::Module(_) | ItemEnum::Macro(_) => vec![import],
        ItemEnum::Function(function) => functions::function(printer, &no_scope, path, function)?,
        ItemEnum::Constant { type_, .. } => {
            vec![functions::constant(printer, &no_scope, path, type_)?]
        }
        ItemEnum::Struct(structure) => data_types::structure(printer, path, item, structure)?,
        ItemEnum::Enum(enumeration) => data_types::enumeration(printer, path, item, enumeration)?,
        ItemEnum::TypeAlias(alias) => {
            let target = printer.print_type(&alias.type_)?;
            vec![data_types::alias(printer, path, &alias.generics, &target)?]
        }
        ItemEnum::Trait(definition) => traits::definition(printer, path, definition)?,
        other => bail!("this kind of item is not supported: {:?}", other.item_kind()),
    })
}

/// The generics of a struct or an enum, whichever of the release's crates defines it.
fn type_generics<'a>(printer: Printer<'a>, id: Id) -> Option<&'a Generics> {
    match &printer.release.find(printer.krate, id)?.inner {
        ItemEnum::Struct(structure) => Some(&structure.generics),
        ItemEnum::Enum(enumeration) => Some(&enumeration.generics),
        _ => None,
    }
}
