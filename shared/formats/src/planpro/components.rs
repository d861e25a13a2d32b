//! The parts of points, crossings, derailers and other movable things, and how they are worked.

use std::collections::HashMap;

use pointwork_layout::{Id, Side, Working};

use super::net::{Net, Spot};
use super::state::{Item, State};
use crate::draft::{Notes, Source};

/// A `W_Kr_Gsp_Komponente`.
pub struct Component<'x> {
    pub item: Item<'x>,
    pub role: Role,
    pub spots: Vec<Spot>,
    /// The `W_Kr_Gsp_Element`: all the components that one order moves.
    pub element: Option<Item<'x>>,
    /// The `W_Kr_Anlage`: the points, crossing or slip as a whole.
    pub junction: Option<Item<'x>>,
    pub name: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Blades,
    Crossing,
    Derailer,
    /// A movable bridge, a gate or a folding buffer stop.
    Special,
}

/// What moves a component, by its `W_Kr_Gsp_Stellart`.
#[derive(Clone, Copy, PartialEq)]
pub enum Drive {
    Worked(Working),
    Spring,
    /// The points are out of use, and trains can run only over this leg.
    Clamped(Side),
}

pub fn read<'x>(state: &State<'x>, net: &Net<'x>, notes: &mut Notes) -> Vec<Component<'x>> {
    let components = state.all("W_Kr_Gsp_Komponente").map(|item| {
        let element = state.follow(item, "ID_W_Kr_Gsp_Element", "W_Kr_Gsp_Element");
        let junction =
            element.and_then(|element| state.follow(element, "ID_W_Kr_Anlage", "W_Kr_Anlage"));
        let (spots, name) = (net.spots(item, notes), element.and_then(Item::name).map(Into::into));
        let mut component = Component { item, role: Role::Blades, spots, element, junction, name };
        component.role = role(&component, net, notes);
        component
    });
    let mut components = Vec::from_iter(components);
    number_coupled(&mut components, notes);
    components
}

fn role(component: &Component<'_>, net: &Net<'_>, notes: &mut Notes) -> Role {
    let item = component.item;
    if item.has("Entgleisungsschuh") {
        Role::Derailer
    } else if item.has("Kreuzung") || component.junction.is_some_and(is_diamond) {
        Role::Crossing
    } else if !item.has("Besonderes_Fahrwegelement") {
        Role::Blades
    } else if component.junction.is_some() && net.points_at(&component.spots).is_some() {
        // Only points and crossings may belong to a `W_Kr_Anlage`.
        let assumption =
            "A Besonderes_Fahrwegelement that is part of points was read as their blades";
        notes.assume(item, assumption);
        Role::Blades
    } else {
        Role::Special
    }
}

/// Numbers the blades or derailers that share an element, so that each has a name of its own.
fn number_coupled(components: &mut [Component<'_>], notes: &mut Notes) {
    let mut by_element = HashMap::<_, Vec<usize>>::new();
    let movable = components
        .iter()
        .enumerate()
        .filter(|(_, component)| matches!(component.role, Role::Blades | Role::Derailer));
    for (number, component) in movable {
        by_element.entry(component.element.map(Item::start)).or_default().push(number);
    }
    for (number, component) in components.iter_mut().enumerate() {
        let Some(element) = component.element else { continue };
        let coupled = by_element.get(&Some(element.start())).filter(|group| group.len() > 1);
        let Some(place) = coupled.and_then(|group| group.binary_search(&number).ok()) else {
            continue;
        };
        notes.assume(element, "Blades or derailers that move together were read as separate");
        component.name = component.name.take().map(|name| format!("{name}.{}", place + 1));
    }
}

/// The components of each `W_Kr_Gsp_Element`, by its key.
pub type ByElement<'c, 'x> = HashMap<String, Vec<&'c Component<'x>>>;

pub fn by_element<'c, 'x>(components: &'c [Component<'x>]) -> ByElement<'c, 'x> {
    let mut by_element = ByElement::new();
    for component in components {
        if let Some(element) = component.element {
            by_element.entry(element.guid_key()).or_default().push(component);
        }
    }
    by_element
}

pub fn is_diamond(junction: Item<'_>) -> bool {
    matches!(&*junction.word("W_Kr_Art"), "kr" | "bkr" | "ibkr" | "flachkreuzung")
}

impl Component<'_> {
    /// Whatever the interlocking is not known to control counts as worked by hand.
    pub fn drive(&self, notes: &mut Notes) -> Drive {
        let by_hand = Drive::Worked(Working::Hand);
        let stated = self.element.map(|element| element.word("W_Kr_Gsp_Stellart"));
        match stated.as_deref().unwrap_or_default() {
            "" | "elektrisch_ferngestellt" | "mechanisch_ferngestellt" => {
                Drive::Worked(Working::Interlocking)
            }
            "elektrisch_ortsgestellt" | "mechanisch_ortsgestellt" => by_hand,
            "rueckfallweiche" => Drive::Spring,
            "stillgelegt_links" => Drive::Clamped(Side::Left),
            "stillgelegt_rechts" => Drive::Clamped(Side::Right),
            other => {
                let assumption = format!(
                    "A component with the W_Kr_Gsp_Stellart {other:?} was read as worked by hand"
                );
                notes.assume(self.item, &assumption);
                by_hand
            }
        }
    }

    /// The project's points, if these are blades. It is known once the nodes are added.
    pub fn node<'n>(&self, net: &'n Net<'_>) -> Option<&'n Id> {
        let key = net.points_at(&self.spots).filter(|_| self.role == Role::Blades)?;
        Some(&net.ports.get(net.arms.get(&key)?.first()?)?.node)
    }

    /// Whether the component is part of a slip.
    pub fn is_of_slip(&self) -> bool {
        self.junction.is_some_and(|junction| junction.word("W_Kr_Art").ends_with("kw"))
    }

    pub fn is_in_use(&self) -> bool {
        [Some(self.item), self.element, self.junction].into_iter().flatten().all(Item::is_in_use)
    }
}
