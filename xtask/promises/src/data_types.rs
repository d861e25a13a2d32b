//! The promises of structs, enums and type aliases.

use anyhow::{Result, bail};
use rustdoc_types::{
    Attribute, Enum, Generics, Id, Item, ItemEnum, ReprKind, Struct, StructKind, Variant,
    VariantKind,
};

use crate::printer::{Printer, enclose};
use crate::release::name;

/// A struct's promise takes it apart. Where a client could write a literal, the pattern has no `..`,
/// and so compiles exactly as long as that literal does.
pub fn structure(
    printer: Printer,
    path: &str,
    item: &Item,
    structure: &Struct,
) -> Result<Vec<String>> {
    let fields = match &structure.kind {
        StructKind::Unit => Fields::Unit,
        StructKind::Tuple(fields) => Fields::Tuple(fields),
        StructKind::Plain { fields, has_stripped_fields } => {
            Fields::Named { visible: fields, has_private: *has_stripped_fields }
        }
    };
    let arms = [match_arm(printer, path, item, &fields)?];
    let mut promises = vec![match_on(printer, path, &structure.generics, &arms)?];

    if is_repr_c(item) && structure.generics.params.is_empty() {
        let names = fields.visible().into_iter().map(|id| name(&printer.krate.index[&id]));
        let names = names.collect::<Vec<_>>().join(", ");
        promises.push(format!("fields_in_order!({path}: {names});"));
    }
    Ok(promises)
}

/// An enum's promise matches every variant, with a wildcard only if clients needed one.
pub fn enumeration(
    printer: Printer,
    path: &str,
    item: &Item,
    enumeration: &Enum,
) -> Result<Vec<String>> {
    let (mut arms, mut discriminants) = (Vec::new(), Vec::new());
    let mut can_be_cast = !enumeration.has_stripped_variants;
    let mut discriminant: i128 = 0;
    for variant in enumeration.variants.iter().map(|id| &printer.krate.index[id]) {
        let ItemEnum::Variant(Variant { kind, discriminant: explicit }) = &variant.inner else {
            bail!("{} is not a variant", name(variant));
        };
        let fields = match kind {
            VariantKind::Plain => Fields::Unit,
            VariantKind::Tuple(fields) => Fields::Tuple(fields),
            VariantKind::Struct { fields, has_stripped_fields } => {
                Fields::Named { visible: fields, has_private: *has_stripped_fields }
            }
        };
        arms.push(match_arm(printer, &format!("{path}::{}", name(variant)), variant, &fields)?);

        can_be_cast &= matches!(fields, Fields::Unit) && !is_non_exhaustive(variant);
        if let Some(explicit) = explicit {
            discriminant = explicit.value.parse()?;
        }
        discriminants.push(format!("{} = {discriminant}", name(variant)));
        discriminant += 1;
    }
    if is_non_exhaustive(item) || enumeration.has_stripped_variants {
        arms.push("_ => {}".to_owned());
    }

    // Variants can be imported from an enum, but not through a type alias of it.
    let import = format!("use {path}::*;");
    let mut promises = vec![import, match_on(printer, path, &enumeration.generics, &arms)?];
    if can_be_cast {
        promises.push(format!("discriminants!({path}: {});", discriminants.join(", ")));
    }
    Ok(promises)
}

/// The promise that `path`, with the parameters in `generics`, is another name for `target`.
pub fn alias(printer: Printer, path: &str, generics: &Generics, target: &str) -> Result<String> {
    let input = format!("value: &{}", with_parameters(path, generics));
    let signature = printer.scope(generics)?.signature("promise", &input, "()");
    Ok(format!("{signature} {{ has_type::<{target}>(value) }}"))
}

/// A type with its own parameters as arguments, such as `Cycle<'a, T>`.
pub fn with_parameters(path: &str, generics: &Generics) -> String {
    let names: Vec<_> = generics.params.iter().map(|parameter| parameter.name.clone()).collect();
    format!("{path}{}", enclose("<", &names, ">"))
}

/// The fields of a struct or a variant.
enum Fields<'a> {
    Unit,
    /// A private field is `None`.
    Tuple(&'a [Option<Id>]),
    Named {
        visible: &'a [Id],
        has_private: bool,
    },
}

impl Fields<'_> {
    fn visible(&self) -> Vec<Id> {
        match self {
            Self::Unit => Vec::new(),
            Self::Tuple(fields) => fields.iter().flatten().copied().collect(),
            Self::Named { visible, .. } => visible.to_vec(),
        }
    }

    fn has_private(&self) -> bool {
        match self {
            Self::Unit => false,
            Self::Tuple(fields) => fields.contains(&None),
            Self::Named { has_private, .. } => *has_private,
        }
    }
}

fn match_on(printer: Printer, path: &str, generics: &Generics, arms: &[String]) -> Result<String> {
    let input = format!("value: &{}", with_parameters(path, generics));
    let signature = printer.scope(generics)?.signature("promise", &input, "()");
    Ok(format!("{signature} {{ match value {{\n    {}\n}} }}", arms.join("\n    ")))
}

/// An arm that binds each visible field and checks its type.
fn match_arm(printer: Printer, path: &str, owner: &Item, fields: &Fields) -> Result<String> {
    let is_open = is_non_exhaustive(owner) || fields.has_private();
    let is_positional = matches!(fields, Fields::Tuple(_));
    let (mut bindings, mut checks) = (Vec::new(), String::new());
    for field in fields.visible().iter().map(|id| &printer.krate.index[id]) {
        let ItemEnum::StructField(declared) = &field.inner else {
            bail!("{} is not a field", name(field));
        };
        let name = name(field);
        let variable = if is_positional { format!("_{name}") } else { name.to_owned() };
        checks += &format!("has_type::<{}>({variable}); ", printer.print_type(declared)?);
        bindings.push(if is_positional && is_open { format!("{name}: _{name}") } else { variable });
    }
    if is_open {
        bindings.push("..".to_owned());
    }
    let bindings = bindings.join(", ");
    let pattern = match fields {
        Fields::Unit if !is_open => path.to_owned(),
        Fields::Tuple(_) if !is_open => format!("{path}({bindings})"),
        _ => format!("{path} {{ {bindings} }}"),
    };
    Ok(format!("{pattern} => {{ {checks}}}"))
}

fn is_non_exhaustive(item: &Item) -> bool {
    item.attrs.contains(&Attribute::NonExhaustive)
}

fn is_repr_c(item: &Item) -> bool {
    let mut attributes = item.attrs.iter();
    attributes
        .any(|attribute| matches!(attribute, Attribute::Repr(repr) if repr.kind == ReprKind::C))
}
