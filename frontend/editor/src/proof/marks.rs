//! Where a proof's results lie on the plan.

use std::collections::BTreeMap;

use pointwork_layout::{Id, Length, Names, Project, RouteKey};
use pointwork_prover::rails::{Path, Rails, Section};
use pointwork_prover::{self as prover, Proof};

use super::{Mark, Place};

pub struct Locator<'a> {
    project: &'a Project,
    names: Names,
    rails: &'a Rails,
    sections: BTreeMap<&'a str, &'a Section>,
    paths: BTreeMap<&'a RouteKey, &'a Path>,
}

impl<'a> Locator<'a> {
    pub fn new(project: &'a Project, rails: &'a Rails) -> Self {
        Self {
            project,
            names: Names::new(project),
            rails,
            sections: rails.sections.iter().map(|section| (&*section.id, section)).collect(),
            paths: rails.paths.iter().map(|path| (&path.key, path)).collect(),
        }
    }

    pub fn name(&self, element: &Id) -> String {
        self.names.short_by_id(self.project, element).into()
    }

    /// What to show when a property's row is clicked.
    pub fn locate(&self, place: &prover::Place) -> Place {
        let mut located = Place::default();
        match place {
            prover::Place::Element(id) => located.elements.push(id.clone()),
            prover::Place::Section(id) => located.add_section(self.stretches_of(id)),
            prover::Place::Route(key) => {
                located.elements.push(key.start.clone());
                for &section in self.paths.get(key).iter().flat_map(|path| &path.way.sections) {
                    located.add_section(&self.rails[section].stretches);
                }
            }
        }
        located
    }

    /// The places that get each of [`Mark::ALL`]. A route's result counts for its start signal.
    pub fn marks(&self, proof: &Proof) -> Vec<Place> {
        let mut of_elements = BTreeMap::<&Id, Mark>::new();
        let mut of_sections = BTreeMap::<&str, Mark>::new();
        for property in &proof.properties {
            let worst = match &property.place {
                prover::Place::Section(id) => of_sections.entry(id).or_insert(Mark::Proved),
                prover::Place::Element(id) | prover::Place::Route(RouteKey { start: id, .. }) => {
                    of_elements.entry(id).or_insert(Mark::Proved)
                }
            };
            *worst = Mark::max(*worst, property.result.into());
        }
        for exception in &proof.exceptions {
            let worst = of_elements.entry(&exception.element).or_insert(Mark::Exception);
            *worst = Mark::max(*worst, Mark::Exception);
        }

        let mut places = Mark::ALL.map(|_| Place::default());
        for (id, mark) in of_elements {
            places[mark as usize].elements.push(id.clone());
        }
        for (id, mark) in of_sections {
            places[mark as usize].add_section(self.stretches_of(id));
        }
        places.into()
    }

    fn stretches_of(&self, section: &str) -> &[(Id, Length, Length)] {
        self.sections.get(section).map_or(&[], |section| &section.stretches)
    }
}
