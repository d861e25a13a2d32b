//! A derived table that sorts, filters and shares the plan's selection, with its chosen row in
//! full.

use leptos::prelude::*;
use pointwork_editor::table::{Order, listed};
use pointwork_editor::worker::ViewContent;
use pointwork_layout::{Id, RouteKey};
use pointwork_reports::{Row, Sheet};

use super::widgets::{filter_box, long_table, sortable, stepped};
use crate::state::{App, Selection};

/// The greatest width of a column, in letters.
const MAX_COLUMN_WIDTH: usize = 34;
/// The order in which the sheet came.
const UNSORTED: Order = (usize::MAX, false);

/// What identifies the row that was last chosen.
#[derive(Default)]
struct MarkedRow {
    route: Option<RouteKey>,
    key: String,
}

#[derive(Clone, Copy)]
pub struct SheetView {
    app: App,
    shown: ReadSignal<ViewContent>,
    filter: RwSignal<String>,
    only_selection: RwSignal<bool>,
    order: RwSignal<Order>,
    marked: RwSignal<MarkedRow>,
    /// The numbers of the sheet's rows, as they are shown.
    rows: Memo<Vec<usize>>,
    /// The chosen row's position in `rows`.
    place: Memo<Option<usize>>,
}

fn with_sheet<T>(shown: ReadSignal<ViewContent>, read: impl FnOnce(&Sheet) -> T) -> T {
    match &*shown.read() {
        ViewContent::Sheet(sheet) => read(sheet),
        ViewContent::Changes(changes) => read(&changes.sheet),
        ViewContent::Fields(_) | ViewContent::Matrix(_) | ViewContent::Nothing => {
            read(&Sheet::default())
        }
    }
}

fn touches_selection(selection: Selection, row: &Row) -> bool {
    let (selection, tracks) = (selection.ids(), row.stretches.iter().map(|stretch| &stretch.0));
    row.elements.iter().chain(tracks).any(|id| selection.contains(id))
}

impl SheetView {
    /// A view of the sheet that comes from the compiler. With `follows_route`, the chosen route's
    /// first row counts as chosen until another is.
    pub fn new(app: App, follows_route: bool) -> Self {
        Self::of(app, app.compiling.content(), follows_route)
    }

    pub fn of(app: App, shown: ReadSignal<ViewContent>, follows_route: bool) -> Self {
        let (filter, only_selection) = (RwSignal::new(String::new()), RwSignal::new(false));
        let (order, marked) = (RwSignal::new(UNSORTED), RwSignal::new(MarkedRow::default()));
        let rows = Memo::new(move |_| {
            with_sheet(shown, |sheet| {
                let mut rows = listed(sheet, &filter.read(), order.get());
                rows.retain(|&at| {
                    !only_selection.get() || touches_selection(app.selection, &sheet.rows[at])
                });
                rows
            })
        });
        let place = Memo::new(move |_| {
            let (marked, chosen) = (marked.read(), app.route.chosen());
            with_sheet(shown, |sheet| {
                let find = |test: &dyn Fn(&Row) -> bool| {
                    rows.read().iter().position(|&at| test(&sheet.rows[at]))
                };
                let is_current = marked.route.is_none() || marked.route == *chosen;
                find(&|row| is_current && (&row.route, &row.key) == (&marked.route, &marked.key))
                    .or_else(|| {
                        find(&|row| follows_route && row.route.is_some() && row.route == *chosen)
                    })
            })
        });
        on_cleanup(move || app.highlight.clear());
        Self { app, shown, filter, only_selection, order, marked, rows, place }
    }

    /// Reads the sheet, or an empty one.
    pub fn read<T>(self, read: impl FnOnce(&Sheet) -> T) -> T {
        with_sheet(self.shown, read)
    }

    /// Chooses the row with this key, which the sheet may not have yet.
    pub fn mark(self, key: String) {
        self.marked.set(MarkedRow { route: None, key });
    }

    pub fn marked_key(self) -> String {
        self.marked.read().key.clone()
    }

    /// Forgets the order and the chosen row, before another sheet is shown.
    pub fn reset(self) {
        self.order.set(UNSORTED);
        self.marked.set(MarkedRow::default());
        self.app.highlight.clear();
    }

    pub fn chosen(self) -> Option<Row> {
        self.row(self.place.get()?)
    }

    fn row(self, place: usize) -> Option<Row> {
        self.read(|sheet| sheet.rows.get(*self.rows.read().get(place)?).cloned())
    }

    fn choose(self, place: usize) {
        let Some(Row { route, key, elements, stretches, .. }) = self.row(place) else { return };
        let app = self.app;
        app.highlight.show_stretches(stretches);
        match &route {
            Some(route) => app.show_route(route.clone()),
            None if self.only_selection.get() => {}
            None => app.go_to_all(elements),
        }
        self.marked.set(MarkedRow { route, key });
    }

    /// The filters, for a bar.
    pub fn controls(self) -> AnyView {
        let Self { only_selection, rows, .. } = self;
        view! {
            {filter_box("Filter rows", self.filter)}
            <button type="button" title="Only the rows that name something selected on the plan"
                aria-pressed=move || only_selection.get().to_string() on:click=move |_| only_selection.update(|is_on| *is_on = !*is_on)>"Selection"</button>
            <span class="quiet count">{move || format!("{} of {}", rows.read().len(), self.read(|sheet| sheet.rows.len()))}</span>
        }
        .into_any()
    }

    pub fn table(self, label: &'static str) -> AnyView {
        let Self { app, rows, place, .. } = self;
        // A list of changes fits the panel, so that old and new stand side by side. Its rows are
        // about changes, so they do not take on the look of their routes.
        let is_comparison = move || matches!(*self.shown.read(), ViewContent::Changes(_));
        // Each column's number, title, class and width.
        let columns = Memo::new(move |_| {
            self.read(|sheet| {
                let column = |at: usize| {
                    let (column, cells) =
                        (&sheet.columns[at], sheet.rows.iter().map(|row| row.cells[at].len()));
                    // Capitals are wider than the letter that widths are measured in.
                    let width = (cells.max().unwrap_or(0) * 6 / 5)
                        .min(MAX_COLUMN_WIDTH)
                        .max(column.title.len() + 1);
                    (
                        at,
                        column.title.clone(),
                        if column.is_number { "number" } else { "" },
                        (width < MAX_COLUMN_WIDTH / 2 || !is_comparison()).then_some(width + 3),
                    )
                };
                Vec::from_iter(sheet.filled_columns().into_iter().map(column))
            })
        });
        let head = move || {
            let title = |(at, title, class, width)| sortable(title, at, self.order, class, width);
            columns.get().into_iter().map(title).collect()
        };
        let row = move |at: usize| {
            let Some(row) = self.row(at) else { return ().into_any() };
            let cell = |(column, _, class, _): (usize, _, _, _)| {
                let has_room =
                    row.is_heading && row.cells[column + 1..].iter().all(String::is_empty);
                view! { <td class=if has_room { "overflowing" } else { class }>{row.cells[column].clone()}</td> }
            };
            let cells = columns.get().into_iter().map(cell);
            let route = row.route.as_ref().filter(|_| !is_comparison());
            view! {
                <tr aria-selected=(place.get() == Some(at)).to_string() class:heading=row.is_heading class:related=touches_selection(app.selection, &row)
                    class:forbidden=route.is_some_and(|key| row.is_closed || app.project.graph().decisions().forbidden_routes.contains(key))
                    class:excluded=route.is_some_and(|key| app.compiling.excludes(key)) on:click=move |_| self.choose(at)>
                    {cells.collect_view()}
                </tr>
            }
            .into_any()
        };
        let first_related = Memo::new(move |_| {
            let is_single = |selection: &std::collections::BTreeSet<Id>| selection.len() == 1;
            let is_related = |sheet: &Sheet| {
                rows.read().iter().position(|&at| touches_selection(app.selection, &sheet.rows[at]))
            };
            is_single(&app.selection.ids()).then(|| self.read(is_related)).flatten()
        });
        // Whichever of the two has changed last is brought into view.
        let reveal = Memo::new(move |before: Option<&(Option<usize>, Option<usize>)>| {
            let related = first_related.get();
            let is_news = before.is_none_or(|before| before.0 != related);
            (related, related.filter(|_| is_news).or(place.get()))
        });
        let (count, reveal) =
            (Signal::derive(move || rows.read().len()), Signal::derive(move || reveal.get().1));
        view! { <div class="column sheet">{long_table(label, count, reveal, head, row, move |way| self.choose(stepped(place.get(), way)))}</div> }.into_any()
    }

    /// Every cell of the chosen row, uncut.
    pub fn cells(self) -> Option<AnyView> {
        let row = self.chosen()?;
        let titles = self
            .read(|sheet| Vec::from_iter(sheet.columns.iter().map(|column| column.title.clone())));
        let cell = |(title, cell): (String, String)| view! { <dt>{title}</dt><dd>{cell.replace(" | ", "\n")}</dd> };
        let filled = titles.into_iter().zip(row.cells).filter(|(_, cell)| !cell.is_empty());
        Some(view! { <dl class="cells-in-full">{filled.map(cell).collect_view()}</dl> }.into_any())
    }
}
