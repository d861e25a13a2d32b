//! A list that the server sends a page at a time.

use leptos::prelude::*;
use pointwork_frontend::widgets::button;
use pointwork_team::api::Page;
use serde::de::DeserializeOwned;

use crate::forms::table;
use crate::state::Team;

/// As much of a list as has been asked for.
pub struct PagedList<T: Send + Sync + 'static> {
    items: Signal<Vec<T>>,
    has_more: Signal<bool>,
    pages: RwSignal<usize>,
}

impl<T: Send + Sync> Clone for PagedList<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Send + Sync> Copy for PagedList<T> {}

impl<T: Clone + Send + Sync + 'static> PagedList<T> {
    pub fn items(self) -> Signal<Vec<T>> {
        self.items
    }

    /// The button that fetches another page, while there is one.
    pub fn more(self) -> impl IntoView {
        move || {
            self.has_more
                .get()
                .then(|| button("Show more", move || self.pages.update(|pages| *pages += 1)))
        }
    }

    pub fn table(
        self,
        label: &'static str,
        titles: &'static [&'static str],
        row: impl Fn(T) -> AnyView + Send + 'static,
    ) -> AnyView {
        table(label, titles, move || self.items.get().into_iter().map(&row).collect(), self.more())
    }
}

impl Team {
    pub fn list<T: DeserializeOwned + Clone + Send + Sync + 'static>(
        self,
        path: impl Fn() -> Option<String> + Send + Sync + 'static,
    ) -> PagedList<T> {
        let (all, pages) = (RwSignal::new(None::<Page<T>>), RwSignal::new(1));
        self.keep_fetched(all, path, move |path| {
            let pages = pages.get();
            async move {
                let mut all = Page { items: Vec::new(), next: Some(i64::MAX) };
                for _ in 0..pages {
                    let Some(before) = all.next else { break };
                    let page: Page<T> = self.get(&format!("{path}?before={before}")).await?;
                    all.items.extend(page.items);
                    all.next = page.next;
                }
                Ok(all)
            }
        });
        PagedList {
            items: Signal::derive(move || all.get().map(|page| page.items).unwrap_or_default()),
            has_more: Signal::derive(move || {
                all.read().as_ref().is_some_and(|page| page.next.is_some())
            }),
            pages,
        }
    }
}
