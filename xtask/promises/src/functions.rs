//! The promises of functions and constants, free or associated.

use anyhow::{Result, ensure};
use rustdoc_types::{Function, GenericParamDefKind, Type};

use crate::printer::{ELIDED, Printer, Scope, enclose};

/// A function's promise is a function of the same signature, which calls it through a pointer.
/// A plain call would let an argument or the result be coerced to another type.
///
/// `outer` is the scope of the impl or trait that the function belongs to.
pub fn function(
    printer: Printer,
    outer: &Scope,
    path: &str,
    function: &Function,
) -> Result<Vec<String>> {
    let header = &function.header;
    ensure!(!header.is_async && !header.is_unsafe, "async and unsafe functions are not supported");
    let declared = Signature::new(printer, function)?;
    let pointer = Signature::new(Printer { infers_impl_trait: true, ..printer }, function)?;

    let mut scope = printer.scope(&function.generics)?;
    scope.parameters = [outer.parameters.clone(), scope.parameters, declared.lifetimes].concat();
    scope.predicates.extend(outer.predicates.clone());
    let names = argument_names(function);
    let signature = scope.signature("promise", &inputs(&names, &declared.inputs), &declared.output);

    let callee = format!("{path}{}", turbofish(function));
    let pointer = format!("fn({}) -> {}", pointer.inputs.join(", "), pointer.output);
    let arguments = names.join(", ");
    let mut promises =
        vec![format!("{signature} {{ let call: {pointer} = {callee}; call({arguments}) }}")];
    if header.is_const {
        promises.push(format!("const {signature} {{ {callee}({arguments}) }}"));
    }
    Ok(promises)
}

pub fn constant(printer: Printer, outer: &Scope, path: &str, declared: &Type) -> Result<String> {
    let (signature, declared) =
        (outer.signature("promise", "", "()"), printer.print_type(declared)?);
    Ok(format!("{signature} {{ has_type::<{declared}>(&const {{ {path} }}) }}"))
}

/// Names for the arguments. The function's own may be patterns, or `self`.
pub fn argument_names(function: &Function) -> Vec<String> {
    ('a'..='z').take(function.sig.inputs.len()).map(String::from).collect()
}

/// A function's inputs, such as `a: u8, b: &str`.
pub fn inputs(names: &[String], types: &[String]) -> String {
    let inputs = names.iter().zip(types).map(|(name, input)| format!("{name}: {input}"));
    inputs.collect::<Vec<_>>().join(", ")
}

/// The type and constant parameters that a caller may give, such as `::<T, N>`.
pub fn turbofish(function: &Function) -> String {
    let explicit = function.generics.params.iter().filter(|parameter| match parameter.kind {
        GenericParamDefKind::Lifetime { .. } => false,
        GenericParamDefKind::Type { is_synthetic, .. } => !is_synthetic,
        GenericParamDefKind::Const { .. } => true,
    });
    enclose("::<", &explicit.map(|parameter| parameter.name.clone()).collect::<Vec<_>>(), ">")
}

/// Gives each elided lifetime in `text` a new name that starts with `prefix`, and adds it to `names`.
pub fn name_lifetimes(text: &str, prefix: &str, names: &mut Vec<String>) -> String {
    let mut text = text.to_owned();
    while text.contains(ELIDED) {
        let name = format!("'{prefix}{}", names.len());
        text = text.replacen(ELIDED, &name, 1);
        names.push(name);
    }
    text
}

/// A signature whose elided lifetimes have names, since a promise has no `self` to elide them by.
struct Signature {
    lifetimes: Vec<String>,
    inputs: Vec<String>,
    output: String,
}

impl Signature {
    fn new(printer: Printer, function: &Function) -> Result<Self> {
        let (mut lifetimes, mut inputs) = (Vec::new(), Vec::new());
        for (_, input) in &function.sig.inputs {
            inputs.push(name_lifetimes(&printer.print_type(input)?, "e", &mut lifetimes));
        }
        // The result borrows from `self` if that is a reference, and else from the only borrow.
        let borrowed = match function.sig.inputs.first() {
            Some((name, Type::BorrowedRef { lifetime: Some(lifetime), .. })) if name == "self" => {
                lifetime
            }
            _ => lifetimes.first().map_or(ELIDED, String::as_str),
        };
        let output = output(printer, function)?.replace(ELIDED, borrowed);
        Ok(Self { lifetimes, inputs, output })
    }
}

pub fn output(printer: Printer, function: &Function) -> Result<String> {
    function.sig.output.as_ref().map_or(Ok("()".to_owned()), |output| printer.print_type(output))
}
