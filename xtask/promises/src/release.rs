//! The crates of a release as rustdoc describes them, and the paths by which a client names items.

use std::collections::HashMap;
use std::path::PathBuf;
use std::{fmt, fs};

use anyhow::{Context, Result, bail, ensure};
use rustdoc_types::{Crate, FORMAT_VERSION, Id, Item, ItemEnum};

/// The standard library's items that need no path.
const PRELUDE: &str = "AsMut AsRef Box Clone Copy Default Eq Fn FnMut FnOnce From Into IntoIterator \
    Iterator Option Ord PartialEq PartialOrd Result Send Sized String Sync TryFrom Unpin Vec";

pub struct Release {
    pub(crate) crates: Vec<Crate>,
    /// The first public path of each item, by the path of its definition, which may be private.
    public_paths: HashMap<Vec<String>, String>,
}

/// One public path of an item. The item is not in the crate's index if another crate defines it.
pub struct Export {
    pub path: String,
    pub id: Id,
}

/// The toolchain writes a version of rustdoc's JSON that `rustdoc-types` does not read.
#[derive(Debug)]
pub struct OtherFormat;

impl fmt::Display for OtherFormat {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(
            formatter,
            "rustdoc did not write format {FORMAT_VERSION}: \
             use another toolchain, or the matching version of rustdoc-types"
        )
    }
}

impl Release {
    /// Reads one JSON file for each crate.
    pub fn read(files: &[PathBuf]) -> Result<Self> {
        let mut release = Self { crates: Vec::new(), public_paths: HashMap::new() };
        for file in files {
            let bytes =
                fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
            let json: serde_json::Value = serde_json::from_slice(&bytes)?;
            ensure!(json["format_version"] == FORMAT_VERSION, OtherFormat);
            let krate: Crate = serde_json::from_value(json)?;

            for Export { path, id } in exports(&krate)? {
                // A function or a module may have the same path as another item. No type names one.
                let kind = krate.index.get(&id).map(|item| &item.inner);
                if !matches!(kind, None | Some(ItemEnum::Function(_) | ItemEnum::Module(_))) {
                    release.public_paths.entry(definition(&krate, id)?.to_vec()).or_insert(path);
                }
            }
            release.crates.push(krate);
        }
        Ok(release)
    }

    /// An item that `krate` mentions, if one of the release's crates defines it.
    pub(crate) fn find(&self, krate: &Crate, id: Id) -> Option<&Item> {
        let wanted = krate.paths.get(&id)?;
        let home = self.crates.iter().find(|home| crate_name(home) == wanted.path[0])?;
        let mut summaries = home.paths.iter();
        let (id, _) = summaries
            .find(|(_, found)| (found.kind, &found.path) == (wanted.kind, &wanted.path))?;
        home.index.get(id)
    }

    /// The path by which a client names a type or a trait that `krate` mentions.
    pub(crate) fn public_path(&self, krate: &Crate, id: Id) -> Result<String> {
        let definition = definition(krate, id)?;
        if let Some(path) = self.public_paths.get(definition) {
            return Ok(path.clone());
        }
        ensure!(!definition[0].starts_with("pointwork"), "{definition:?} has no public path");
        let segments: Vec<&str> = definition.iter().map(String::as_str).collect();
        Ok(match segments[..] {
            // The standard library defines items in private modules, and exports them one level deep.
            ["core" | "alloc" | "std", module, .., name] => {
                let is_homonym = matches!(module, "fmt" | "io");
                if !is_homonym && PRELUDE.split(' ').any(|known| known == name) {
                    name.to_owned()
                } else {
                    format!("std::{module}::{name}")
                }
            }
            ["serde_core", .., name] => format!("serde::{name}"),
            _ => segments.join("::"),
        })
    }
}

/// The crate's name in Rust code, such as `pointwork_vital`.
pub fn crate_name(krate: &Crate) -> &str {
    name(&krate.index[&krate.root])
}

/// The name under which the client imports the crate, such as `vital`.
pub fn short_name(krate: &Crate) -> &str {
    crate_name(krate).trim_start_matches("pointwork_")
}

/// The item's name. Only impls and re-exports have none.
pub fn name(item: &Item) -> &str {
    item.name.as_deref().unwrap_or_default()
}

/// Every public path in a crate, in alphabetical order.
pub fn exports(krate: &Crate) -> Result<Vec<Export>> {
    let mut exports = Vec::new();
    let mut modules = vec![(krate.root, short_name(krate).to_owned())];
    while let Some((id, module_path)) = modules.pop() {
        let Some(ItemEnum::Module(module)) = krate.index.get(&id).map(|item| &item.inner) else {
            bail!("{module_path} re-exports with a glob from outside the crate's modules");
        };
        for member in module.items.iter().map(|id| &krate.index[id]) {
            let (id, name) = match &member.inner {
                ItemEnum::Use(import) => {
                    let id = import.id.context("a re-exported primitive type is not supported")?;
                    if import.is_glob {
                        modules.push((id, module_path.clone()));
                        continue;
                    }
                    (id, import.name.as_str())
                }
                _ => (member.id, name(member)),
            };
            let path = format!("{module_path}::{name}");
            if let Some(Item { inner: ItemEnum::Module(_), .. }) = krate.index.get(&id) {
                modules.push((id, path.clone()));
            }
            exports.push(Export { path, id });
        }
    }
    exports.sort_by(|first, second| first.path.cmp(&second.path));
    Ok(exports)
}

fn definition(krate: &Crate, id: Id) -> Result<&[String]> {
    Ok(&krate.paths.get(&id).with_context(|| format!("rustdoc gives no path for {id:?}"))?.path)
}
