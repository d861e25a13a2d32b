//! Prints rustdoc's types, bounds and generics as a client would write them.

use anyhow::{Context, Result, bail};
use rustdoc_types::{
    AssocItemConstraintKind, Crate, GenericArg, GenericArgs, GenericBound, GenericParamDef,
    GenericParamDefKind, Generics, ItemEnum, Path, PreciseCapturingArg, Term, TraitBoundModifier,
    Type, WherePredicate,
};

use crate::release::{Release, name};

/// Every elided lifetime is printed as this, so that a caller can replace it with a name.
pub const ELIDED: &str = "'_";

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub release: &'a Release,
    pub krate: &'a Crate,
    /// What to print for `Self`.
    pub self_type: &'a str,
    /// Whether to print `_` for `impl Trait`, which cannot stand in the type of a variable.
    pub infers_impl_trait: bool,
    /// Whether this is within `Fn(…)` or `fn(…)`, where elided lifetimes must stay without a name.
    pub is_in_callback: bool,
}

/// The generic parameters and the `where` clause that a promise declares.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scope {
    pub parameters: Vec<String>,
    pub predicates: Vec<String>,
}

impl Scope {
    /// A function's signature in this scope, from `fn` up to its body.
    pub fn signature(&self, name: &str, inputs: &str, output: &str) -> String {
        let mut parameters = self.parameters.clone();
        parameters.sort_by_key(|parameter| !parameter.starts_with('\''));
        let parameters = enclose("<", &parameters, ">");
        let output = if output == "()" { String::new() } else { format!(" -> {output}") };
        let predicates = enclose(" where ", &self.predicates, "");
        format!("fn {name}{parameters}({inputs}){output}{predicates}")
    }
}

/// A list with commas between `open` and `close`, or nothing if it is empty.
pub fn enclose(open: &str, items: &[String], close: &str) -> String {
    if items.is_empty() { String::new() } else { format!("{open}{}{close}", items.join(", ")) }
}

impl<'a> Printer<'a> {
    pub fn new(release: &'a Release, krate: &'a Crate) -> Self {
        Self { release, krate, self_type: "Self", infers_impl_trait: false, is_in_callback: false }
    }

    pub fn with_self(self, self_type: &'a str) -> Self {
        Self { self_type, ..self }
    }

    pub fn print_type(self, printed: &Type) -> Result<String> {
        Ok(match printed {
            Type::ResolvedPath(path) => self.path(path)?,
            Type::Generic(name) if name == "Self" => self.self_type.to_owned(),
            Type::Primitive(name) if name == "never" => "!".to_owned(),
            Type::Generic(name) | Type::Primitive(name) => name.clone(),
            Type::Tuple(members) if members.len() == 1 => {
                format!("({},)", self.print_type(&members[0])?)
            }
            Type::Tuple(members) => format!("({})", self.types(members)?.join(", ")),
            Type::Slice(element) => format!("[{}]", self.print_type(element)?),
            Type::Array { type_, len } => format!("[{}; {len}]", self.print_type(type_)?),
            Type::BorrowedRef { lifetime, is_mutable, type_ } => {
                let lifetime = self.lifetime(lifetime.as_deref().unwrap_or(ELIDED));
                let lifetime = lifetime.map(|name| name + " ").unwrap_or_default();
                let mutability = if *is_mutable { "mut " } else { "" };
                let referent = self.print_type(type_)?;
                if referent.contains(" + ") {
                    format!("&{lifetime}{mutability}({referent})")
                } else {
                    format!("&{lifetime}{mutability}{referent}")
                }
            }
            Type::ImplTrait(_) if self.infers_impl_trait => "_".to_owned(),
            Type::ImplTrait(bounds) => format!("impl {}", self.bounds(bounds)?),
            Type::DynTrait(object) => {
                let mut bounds = Vec::new();
                for bound in &object.traits {
                    bounds.push(self.binder(&bound.generic_params)? + &self.path(&bound.trait_)?);
                }
                bounds.extend(object.lifetime.clone());
                format!("dyn {}", bounds.join(" + "))
            }
            Type::FunctionPointer(pointer) => {
                let inputs = pointer.sig.inputs.iter().map(|(_, input)| input);
                let callback = self.callback(inputs, pointer.sig.output.as_ref())?;
                format!("{}fn{callback}", self.binder(&pointer.generic_params)?)
            }
            Type::QualifiedPath { name, args: None, self_type, trait_: Some(owner) } => {
                format!("<{} as {}>::{name}", self.print_type(self_type)?, self.path(owner)?)
            }
            _ => bail!("this kind of type is not supported: {printed:?}"),
        })
    }

    pub fn types<'t>(self, types: impl IntoIterator<Item = &'t Type>) -> Result<Vec<String>> {
        types.into_iter().map(|printed| self.print_type(printed)).collect()
    }

    pub fn path(self, path: &Path) -> Result<String> {
        self.path_with(path, Vec::new())
    }

    /// A path with further arguments after those that it has, such as `Item = u8`.
    pub fn path_with(self, path: &Path, further: Vec<String>) -> Result<String> {
        let name = self.release.public_path(self.krate, path.id)?;
        let mut arguments = Vec::new();
        match path.args.as_deref() {
            None => {}
            Some(GenericArgs::AngleBracketed { args, constraints }) => {
                for argument in args {
                    arguments.extend(self.argument(argument)?);
                }
                for constraint in constraints {
                    let binding = match &constraint.binding {
                        AssocItemConstraintKind::Equality(Term::Type(value)) => {
                            format!(" = {}", self.print_type(value)?)
                        }
                        AssocItemConstraintKind::Constraint(bounds) => {
                            format!(": {}", self.bounds(bounds)?)
                        }
                        other => bail!("this constraint is not supported: {other:?}"),
                    };
                    arguments.push(format!("{}{binding}", constraint.name));
                }
            }
            Some(GenericArgs::Parenthesized { inputs, output }) => {
                return Ok(name + &self.callback(inputs, output.as_ref())?);
            }
            Some(other) => bail!("these arguments are not supported: {other:?}"),
        }
        arguments.extend(further);
        Ok(name + &enclose("<", &arguments, ">"))
    }

    pub fn bounds(self, bounds: &[GenericBound]) -> Result<String> {
        let mut printed = Vec::new();
        for bound in bounds {
            printed.push(match bound {
                GenericBound::TraitBound { trait_, generic_params, modifier } => {
                    let modifier = if *modifier == TraitBoundModifier::Maybe { "?" } else { "" };
                    format!("{}{modifier}{}", self.binder(generic_params)?, self.path(trait_)?)
                }
                GenericBound::Outlives(lifetime) => lifetime.clone(),
                GenericBound::Use(captures) => {
                    use PreciseCapturingArg::{Lifetime, Param};
                    let names = captures.iter().map(|(Lifetime(name) | Param(name))| name.as_str());
                    format!("use<{}>", names.collect::<Vec<_>>().join(", "))
                }
            });
        }
        Ok(printed.join(" + "))
    }

    pub fn scope(self, generics: &Generics) -> Result<Scope> {
        let mut predicates = Vec::new();
        for predicate in &generics.where_predicates {
            predicates.push(match predicate {
                WherePredicate::BoundPredicate { type_, bounds, generic_params } => {
                    let binder = self.binder(generic_params)?;
                    format!("{binder}{}: {}", self.print_type(type_)?, self.bounds(bounds)?)
                }
                WherePredicate::LifetimePredicate { lifetime, outlives } => {
                    format!("{lifetime}: {}", outlives.join(" + "))
                }
                other => bail!("this predicate is not supported: {other:?}"),
            });
        }
        Ok(Scope { parameters: self.parameters(&generics.params)?, predicates })
    }

    fn parameters(self, parameters: &[GenericParamDef]) -> Result<Vec<String>> {
        let mut printed = Vec::new();
        for GenericParamDef { name, kind } in parameters {
            let (keyword, bounds) = match kind {
                // This stands for an `impl Trait` among the inputs, and is printed there.
                GenericParamDefKind::Type { is_synthetic: true, .. } => continue,
                GenericParamDefKind::Type { bounds, .. } => ("", self.bounds(bounds)?),
                GenericParamDefKind::Lifetime { outlives } => ("", outlives.join(" + ")),
                GenericParamDefKind::Const { type_, .. } => ("const ", self.print_type(type_)?),
            };
            let colon = if bounds.is_empty() { "" } else { ": " };
            printed.push(format!("{keyword}{name}{colon}{bounds}"));
        }
        Ok(printed)
    }

    fn argument(self, argument: &GenericArg) -> Result<Option<String>> {
        Ok(match argument {
            GenericArg::Lifetime(lifetime) => self.lifetime(lifetime),
            GenericArg::Type(argument) => Some(self.print_type(argument)?),
            GenericArg::Const(constant) => Some(self.constant(&constant.expr)?),
            GenericArg::Infer => Some("_".to_owned()),
        })
    }

    /// Rustdoc gives a constant argument as source text. A constant's name there has no path, so
    /// its value takes its place.
    fn constant(self, expression: &str) -> Result<String> {
        let value = self.krate.index.values().find_map(|item| match &item.inner {
            ItemEnum::Constant { const_, .. } if name(item) == expression => Some(&const_.value),
            _ => None,
        });
        match value {
            Some(value) => value.clone().with_context(|| format!("{expression} has no value")),
            None => Ok(expression.to_owned()),
        }
    }

    fn lifetime(self, lifetime: &str) -> Option<String> {
        (lifetime != ELIDED || !self.is_in_callback).then(|| lifetime.to_owned())
    }

    fn binder(self, parameters: &[GenericParamDef]) -> Result<String> {
        Ok(enclose("for<", &self.parameters(parameters)?, "> "))
    }

    fn callback<'t>(
        self,
        inputs: impl IntoIterator<Item = &'t Type>,
        output: Option<&'t Type>,
    ) -> Result<String> {
        let printer = Self { is_in_callback: true, ..self };
        let output = enclose(" -> ", &printer.types(output)?, "");
        Ok(format!("({}){output}", printer.types(inputs)?.join(", ")))
    }
}
