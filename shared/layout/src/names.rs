//! Labels that tell elements apart, even where a source calls every signal "Hs."

use std::collections::{HashMap, HashSet};

use crate::{Id, Identified, Project};

/// A notice names this many things, and counts the rest.
const MAX_LISTED: usize = 12;

#[derive(Debug, Default)]
pub struct Names {
    /// The nodes and objects whose name is also another's name, or an id that another goes by.
    ambiguous: HashSet<Id>,
}

impl Names {
    pub fn new(project: &Project) -> Self {
        let nodes = project.nodes.iter().map(|node| (&*node.name, &node.id));
        let named = nodes.chain(project.objects.iter().map(|object| (&*object.name, &object.id)));
        let (mut first, mut ambiguous) = (HashMap::new(), HashSet::new());
        let mut shown_ids = Vec::new();
        for (name, id) in named {
            if name.is_empty() {
                shown_ids.push(id);
            } else if let Some(earlier) = first.insert(name, id) {
                ambiguous.extend([earlier.clone(), id.clone()]);
                shown_ids.extend([earlier, id]);
            }
        }
        // An element that falls back on its id may in turn meet a third that has this as its name.
        while let Some(shown) = shown_ids.pop() {
            if let Some(&namesake) = first.get(&**shown)
                && ambiguous.insert(namesake.clone())
            {
                shown_ids.push(namesake);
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
        let node = || project.nodes.get(id).map(|node| self.short(node));
        project.objects.get(id).map(|object| self.short(object)).or_else(node).unwrap_or(id)
    }

    pub fn by_id(&self, project: &Project, id: &Id) -> String {
        self.spell(id, project.label(id))
    }

    fn spell(&self, id: &Id, label: &str) -> String {
        if self.ambiguous.contains(id) { format!("{label} {id}") } else { label.to_owned() }
    }
}

/// `name` if it is free, or else the first free one of “name (2)”, “name (3)” and so on.
pub fn free_name(name: &str, is_taken: &dyn Fn(&str) -> bool) -> String {
    let numbered = (2u64..).map(|number| format!("{name} ({number})"));
    [name.to_owned()].into_iter().chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

/// A text with its first letter as a capital, to begin a sentence.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A list for a notice. A long one ends in a count of the rest.
pub fn listed(items: &[String]) -> String {
    match items.split_at_checked(MAX_LISTED) {
        Some((shown, rest @ [_, ..])) => format!("{} and {} more", shown.join(", "), rest.len()),
        _ => items.join(", "),
    }
}
