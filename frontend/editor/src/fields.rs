//! Every property of every element as text. The inspector, the tables and pasting share these.

mod fouling;
mod lineside;
mod property;
mod topology;

use pointwork_layout::{Category, Change, Direction, Element, Project, Side, Working};

use crate::entry::Entered;
pub use fouling::turnout_type_choices;
pub use property::Property;

type Getter = fn(&Project, &Element) -> Option<String>;
type Setter = fn(&mut Change<'_>, Element, &str) -> Entered<()>;

#[derive(Debug)]
pub struct Field {
    pub property: Property,
    pub title: &'static str,
    pub unit: &'static str,
    /// The values to choose from. Empty for a field of free text.
    pub choices: &'static [&'static str],
    get: Getter,
    set: Option<Setter>,
    /// Says what holds while the field is empty.
    derive: Option<Getter>,
}

impl Field {
    const fn read_only(property: Property, get: Getter) -> Self {
        Self {
            property,
            title: property.title(),
            unit: "",
            choices: &[],
            get,
            set: None,
            derive: None,
        }
    }

    const fn typed(property: Property, unit: &'static str, get: Getter, set: Setter) -> Self {
        Self {
            property,
            title: property.title(),
            unit,
            choices: &[],
            get,
            set: Some(set),
            derive: None,
        }
    }

    const fn chosen(
        property: Property,
        choices: &'static [&'static str],
        get: Getter,
        set: Setter,
    ) -> Self {
        Self {
            property,
            title: property.title(),
            unit: "",
            choices,
            get,
            set: Some(set),
            derive: None,
        }
    }

    const fn or_derived(self, derive: Getter) -> Self {
        Self { derive: Some(derive), ..self }
    }

    /// What holds in place of an empty value, with its source. Empty if nothing is derived.
    pub fn placeholder(&self, project: &Project, element: &Element) -> String {
        self.derive.and_then(|derive| derive(project, element)).unwrap_or_default()
    }

    /// The field's value as text, or `None` if this kind of element has no such property.
    pub fn value(&self, project: &Project, element: &Element) -> Option<String> {
        (self.get)(project, element)
    }

    pub fn is_editable(&self) -> bool {
        self.set.is_some()
    }

    pub fn enter(&self, change: &mut Change<'_>, id: &str, text: &str) -> Entered<()> {
        let element = change.project().element(id).ok_or("The element is gone.")?;
        let text = text.trim();
        match (self.value(change.project(), &element), self.set) {
            (None, _) if text.is_empty() => Ok(()),
            (None, _) => Err(format!("This {} has no such property.", element.noun())),
            (Some(value), _) if value == text => Ok(()),
            (Some(_), None) => Err("This cannot be changed.".into()),
            (Some(_), Some(set)) if self.choices.is_empty() => set(change, element, text),
            (Some(_), Some(set)) => {
                let choice = self.choices.iter().find(|choice| choice.eq_ignore_ascii_case(text));
                let known = || {
                    Vec::from_iter(self.choices.iter().copied().filter(|option| !option.is_empty()))
                        .join(", ")
                };
                set(
                    change,
                    element,
                    choice.ok_or_else(|| format!("“{text}” is not one of: {}.", known()))?,
                )
            }
        }
    }
}

pub fn of(category: Category) -> &'static [Field] {
    match category {
        Category::Node => &topology::NODE,
        Category::Track => &topology::TRACK,
        Category::Object => &lineside::OBJECT,
        Category::Range => &lineside::RANGE,
        Category::Train => &[],
    }
}

const ID: Field = Field::read_only(Property::Id, |_, element| Some(element.id().to_string()));

const NAME: Field = Field::typed(
    Property::Name,
    "",
    |_, element| Some(element.name().into()),
    |change, mut element, text| {
        *element.name_mut() = text.into();
        change.replace(element);
        Ok(())
    },
);

/// A field that changes only the element that it belongs to. `$binding` is that element as `$kind`:
/// shared in the getter, which gives an `Option`, and mutable in the setter.
macro_rules! simple {
    ($make:ident($property:expr, $detail:expr), $kind:ident $binding:ident, $get:expr, |$text:ident| $set:expr) => {
        Field::$make(
            $property,
            $detail,
            |_, element| if let Element::$kind($binding) = element { $get } else { None },
            |change, mut element, $text| {
                if let Element::$kind($binding) = &mut element {
                    $set;
                }
                change.replace(element);
                Ok(())
            },
        )
    };
}
use simple;

const SIDES: &[&str] = &["", "left", "right"];

fn side_text(side: Option<Side>) -> String {
    side.map_or("", |side| side.pick("left", "right")).into()
}

fn side(text: &str) -> Option<Side> {
    [Side::Left, Side::Right].into_iter().find(|&side| side_text(Some(side)) == text)
}

const WORKINGS: &[&str] = &["interlocking", "hand", "hand with key lock"];

fn working_text(working: Working) -> String {
    WORKINGS.get(working as usize).copied().unwrap_or_default().into()
}

fn working(text: &str) -> Working {
    let by_hand = [Working::Hand, Working::KeyLocked];
    by_hand.into_iter().find(|&working| working_text(working) == text).unwrap_or_default()
}

fn direction_text(direction: Option<Direction>) -> String {
    direction.map_or("both", |direction| direction.pick("forward", "backward")).into()
}

fn direction(text: &str) -> Option<Direction> {
    Direction::BOTH.into_iter().find(|&direction| direction_text(Some(direction)) == text)
}

/// A quantity without its unit, or nothing.
fn bare(value: Option<impl std::fmt::Display>) -> String {
    value.map(|value| format!("{value:#}")).unwrap_or_default()
}
