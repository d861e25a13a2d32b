//! The promises of traits and of impl blocks.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail, ensure};
use rustdoc_types::{
    Attribute, Function, GenericParamDefKind, Id, Impl, Item, ItemEnum, Path, Trait,
};

use crate::functions;
use crate::printer::{Printer, Scope};
use crate::release::name;

/// Rustdoc lists these, but stable Rust cannot name them.
const UNSTABLE_TRAITS: [&str; 3] = ["Freeze", "StructuralPartialEq", "UnsafeUnpin"];

/// A trait promises its members and supertraits to its users, and to its implementors that it asks
/// for nothing more.
pub fn definition(printer: Printer, path: &str, definition: &Trait) -> Result<Vec<String>> {
    ensure!(definition.generics.params.is_empty(), "generic traits are not supported");
    let scope = Scope { parameters: vec![format!("This: {path}")], predicates: Vec::new() };
    let owner = format!("<This as {path}>");
    let mut promises = members(printer.with_self("This"), &scope, &owner, &definition.items)?;

    let supertraits = printer.bounds(&definition.bounds)?;
    if !supertraits.is_empty() {
        promises.push(implements(&scope, "This", &supertraits));
    }
    if definition.is_dyn_compatible {
        promises.push(format!("fn promise(_: &dyn {path}) {{}}"));
    }

    let mut required = String::new();
    for member in definition.items.iter().map(|id| &printer.krate.index[id]) {
        let name = name(member);
        let text = match &member.inner {
            ItemEnum::Function(method) if !method.has_body => {
                required_method(printer, &owner, name, method)?
            }
            ItemEnum::AssocConst { type_, value: None } => {
                format!("const {name}: {} = {owner}::{name};", printer.print_type(type_)?)
            }
            _ => continue,
        };
        required += &format!("    {text}\n");
    }
    // The `where` clause grants the supertraits, so that the client need not implement them. The
    // pointer keeps it from having `Send` and `Sync` otherwise.
    promises.push(format!(
        "struct Client<This>(*const This); \
         impl<This: {path} + 'static> {path} for Client<This> \
         where Self: {supertraits} {{\n{required}}}"
    ));
    Ok(promises)
}

/// The promises of all of a crate's impl blocks, by the type that each is for.
pub fn impls(printer: Printer) -> Result<BTreeMap<String, BTreeSet<String>>> {
    let mut promises = BTreeMap::<String, BTreeSet<String>>::new();
    let mut traits_by_type = BTreeMap::<(String, Scope), BTreeSet<String>>::new();
    for item in printer.krate.index.values() {
        let ItemEnum::Impl(block) = &item.inner else { continue };
        if !is_promised(item, block) {
            continue;
        }
        let (self_type, mut scope) = impl_header(printer, block)?;
        let printer = printer.with_self(&self_type);
        if let Some(implemented) = &block.trait_ {
            let bound = trait_bound(printer, item, block, implemented)?;
            let bound = functions::name_lifetimes(&bound, "t", &mut scope.parameters);
            traits_by_type.entry((self_type, scope)).or_default().insert(bound);
        } else {
            let members = members(printer, &scope, &format!("<{self_type}>"), &block.items)?;
            promises.entry(self_type).or_default().extend(members);
        }
    }
    for ((self_type, scope), bounds) in traits_by_type {
        let promise = implements(&scope, &self_type, &Vec::from_iter(bounds).join(" + "));
        promises.entry(self_type).or_default().insert(promise);
    }
    Ok(promises)
}

/// A blanket impl follows from other impls, and a negative one promises nothing.
fn is_promised(item: &Item, block: &Impl) -> bool {
    let is_unstable = |implemented: &Path| UNSTABLE_TRAITS.contains(&implemented.path.as_str());
    item.crate_id == 0
        && block.blanket_impl.is_none()
        && !block.is_negative
        && !block.trait_.as_ref().is_some_and(is_unstable)
}

/// The type that a block is for, and the scope in which it can be named.
fn impl_header(printer: Printer, block: &Impl) -> Result<(String, Scope)> {
    let mut lifetimes = Vec::new();
    let self_type =
        functions::name_lifetimes(&printer.print_type(&block.for_)?, "s", &mut lifetimes);
    let mut generics = block.generics.clone();
    // Without a type parameter a `where` clause always holds. Derives write such clauses, with
    // traits that are not public.
    let mut kinds = generics.params.iter().map(|parameter| &parameter.kind);
    if kinds.all(|kind| matches!(kind, GenericParamDefKind::Lifetime { .. })) {
        generics.where_predicates.clear();
    }
    let mut scope = printer.with_self(&self_type).scope(&generics)?;
    scope.parameters.extend(lifetimes);
    Ok((self_type, scope))
}

/// The trait with the block's associated types, such as `Iterator<Item = u8>`.
fn trait_bound(printer: Printer, item: &Item, block: &Impl, implemented: &Path) -> Result<String> {
    let mut associated_types = Vec::new();
    // A derive's associated types are its own business.
    if !item.attrs.contains(&Attribute::AutomaticallyDerived) {
        for member in block.items.iter().map(|id| &printer.krate.index[id]) {
            if let ItemEnum::AssocType { type_: Some(value), .. } = &member.inner {
                associated_types.push(format!("{} = {}", name(member), printer.print_type(value)?));
            }
        }
    }
    printer.path_with(implemented, associated_types)
}

fn implements(scope: &Scope, self_type: &str, bounds: &str) -> String {
    let (input, output) = (format!("value: {self_type}"), format!("impl {bounds}"));
    format!("{} {{ value }}", scope.signature("promise", &input, &output))
}

/// The promises of the functions and constants of a trait or an inherent impl.
fn members(printer: Printer, scope: &Scope, owner: &str, ids: &[Id]) -> Result<Vec<String>> {
    let mut promises = Vec::new();
    for member in ids.iter().map(|id| &printer.krate.index[id]) {
        let path = format!("{owner}::{}", name(member));
        let added = match &member.inner {
            ItemEnum::Function(method) => functions::function(printer, scope, &path, method),
            ItemEnum::AssocConst { type_, .. } => {
                functions::constant(printer, scope, &path, type_).map(|promise| vec![promise])
            }
            _ => bail!("{path}: associated types are not supported"),
        };
        promises.extend(added.context(path)?);
    }
    Ok(promises)
}

fn required_method(printer: Printer, owner: &str, name: &str, method: &Function) -> Result<String> {
    let mut names = functions::argument_names(method);
    let mut arguments = names.clone();
    if method.sig.inputs.first().is_some_and(|(name, _)| name == "self") {
        (names[0], arguments[0]) = ("self".to_owned(), "any()".to_owned());
    }
    let types = printer.types(method.sig.inputs.iter().map(|(_, input)| input))?;
    let (inputs, output) = (functions::inputs(&names, &types), functions::output(printer, method)?);
    // An `impl Trait` needs a real type behind it, and another implementor's result has one.
    let body = if output.contains("impl ") {
        format!("{owner}::{name}{}({})", functions::turbofish(method), arguments.join(", "))
    } else {
        "any()".to_owned()
    };
    let signature = printer.scope(&method.generics)?.signature(name, &inputs, &output);
    Ok(format!("{signature} {{ {body} }}"))
}
