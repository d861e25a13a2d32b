//! Labels that tell elements apart, even where a source calls every signal "Hs."

use std::collections::{HashMap, HashSet};

use crate::{Id, Identified, Project};

#[derive(Debug, Default)]
pub struct Names {
    /// The nodes and objects that share their name with another.
    ambiguous: HashSet<Id>,
}

impl Names {
    pub fn new(project: &Project) -> Self {
        let nodes = project.nodes.iter().map(|node| (&*node.name, &node.id));
        let named = nodes.chain(project.objects.iter().map(|object| (&*object.name, &object.id)));
        let (mut first, mut ambiguous) = (HashMap::new(), HashSet::new());
        for (name, id) in named.filter(|(name, _)| !name.is_empty()) {
            if let Some(earlier) = first.insert(name, id) {
                ambiguous.extend([earlier.clone(), id.clone()]);
            }
        }
        Self { ambiguous }
    }

    /// The name, followed by the id if the name alone could mean another.
    pub fn of(&self, element: &impl Identified) -> String {
        self.spell(element.id(), element.label())
    }

    /// The name, or the id if the name could mean another.
    pub fn short<'e>(&self, element: &'e dyn Identified) -> &'e str {
        if self.ambiguous.contains(element.id()) { element.id() } else { element.label() }
    }

    /// As [`short`](Self::short), for the node or object with this id.
    pub fn short_by_id<'a>(&self, project: &'a Project, id: &'a Id) -> &'a str {
        let node = || project.nodes.get(id).map(|own| self.short(own));
        project.objects.get(id).map(|own| self.short(own)).or_else(node).unwrap_or(id)
    }

    pub fn by_id(&self, project: &Project, id: &Id) -> String {
        self.spell(id, project.label(id))
    }

    fn spell(&self, id: &Id, label: &str) -> String {
        if self.ambiguous.contains(id) { format!("{label} {id}") } else { label.to_owned() }
    }
}
