//! The control table and its annexes, as sheets.

use pointwork_layout::{Code, natural_order};
use serde::{Deserialize, Serialize};

use crate::ColumnSpec::{self, Number, Text};
use crate::labels::{list, stretches, yes_if};
use crate::route_rows::{
    CONFLICT_COLUMNS, FLANK_COLUMNS, OVERLAP_COLUMNS, ROUTE_COLUMNS, RouteRows,
};
use crate::stream::hand_over;
use crate::{
    Labels, Row, Sheet, SheetStream, aspects, fouling_points, local_areas, overlap_choices,
    rule_book, safety, units,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ReportTable {
    Routes,
    Overlaps,
    Flanks,
    Conflicts,
    Sections,
    Shunting,
    Aspects,
    Audit,
    Units,
    Safety,
    Fouling,
    Rules,
    OverlapChoices,
    LocalAreas,
}

impl ReportTable {
    pub const ALL: [Self; 14] = [
        Self::Routes,
        Self::Overlaps,
        Self::OverlapChoices,
        Self::Flanks,
        Self::Conflicts,
        Self::Sections,
        Self::Shunting,
        Self::LocalAreas,
        Self::Aspects,
        Self::Fouling,
        Self::Rules,
        Self::Audit,
        Self::Units,
        Self::Safety,
    ];

    pub const fn title(self) -> &'static str {
        match self {
            Self::Routes => "Routes",
            Self::Overlaps => "Overlaps",
            Self::Flanks => "Flanks",
            Self::Conflicts => "Conflicts",
            Self::Sections => "Sections",
            Self::Shunting => "Shunting",
            Self::Aspects => "Aspects",
            Self::Audit => "Audit",
            Self::Units => "Units",
            Self::Safety => "Safety",
            Self::Fouling => "Fouling",
            Self::Rules => "Rules",
            Self::OverlapChoices => "Overlap choices",
            Self::LocalAreas => "Local areas",
        }
    }

    /// The table's name in file names.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Routes => "routes",
            Self::Overlaps => "overlaps",
            Self::Flanks => "flanks",
            Self::Conflicts => "conflicts",
            Self::Sections => "sections",
            Self::Shunting => "shunting",
            Self::Aspects => "aspects",
            Self::Audit => "audit",
            Self::Units => "units",
            Self::Safety => "safety",
            Self::Fouling => "fouling",
            Self::Rules => "rules",
            Self::OverlapChoices => "overlap-choices",
            Self::LocalAreas => "local-areas",
        }
    }

    /// Whether this is a table of something that the station does not use. No file gets such a table.
    pub(crate) fn is_unused(self, labels: &Labels<'_>) -> bool {
        let control = &labels.compilation.control;
        (self == Self::LocalAreas && control.local_areas.is_empty())
            || (self == Self::OverlapChoices
                && control.entries.iter().all(|entry| entry.choices().is_empty()))
    }

    /// The whole table in memory, with what each row is about.
    pub fn sheet(self, labels: &Labels<'_>) -> Sheet {
        let title = self.title();
        let sheet = match self {
            Self::Routes
            | Self::Shunting
            | Self::Overlaps
            | Self::OverlapChoices
            | Self::Flanks
            | Self::Conflicts
            | Self::Aspects => {
                let entries = labels.entries().into_iter();
                let rows = entries.flat_map(|entry| self.rows_of_route(labels, entry));
                Sheet::new(title, self.route_columns(), rows)
            }
            Self::Sections => sections(labels),
            Self::LocalAreas => local_areas::sheet(labels, title),
            Self::Audit => audit(labels),
            Self::Units => units::sheet(labels.project, title),
            Self::Safety => safety::sheet(labels.project, title),
            Self::Fouling => fouling_points::sheet(labels, title),
            Self::Rules => rule_book::sheet(labels.project, title),
        };
        Sheet { table: Some(self), ..sheet }
    }

    /// The same cells as [`sheet`](Self::sheet), with no more than one route's in memory at a time.
    pub fn stream<'a>(self, labels: &'a Labels<'a>) -> SheetStream<'a> {
        if self.route_columns().is_empty() {
            return SheetStream::of(self.sheet(labels));
        }
        SheetStream::new(self.title(), self.route_columns(), move |reader| {
            labels.entries().into_iter().try_for_each(|entry| match self {
                Self::Conflicts => RouteRows::new(labels, entry).hand_over_conflicts(reader),
                _ => hand_over(&self.rows_of_route(labels, entry), reader),
            })
        })
    }

    /// The columns of a table that is made route by route. Empty for any other table.
    pub(crate) const fn route_columns(self) -> &'static [ColumnSpec] {
        match self {
            Self::Routes | Self::Shunting => &ROUTE_COLUMNS,
            Self::Overlaps => &OVERLAP_COLUMNS,
            Self::OverlapChoices => &overlap_choices::COLUMNS,
            Self::Flanks => &FLANK_COLUMNS,
            Self::Conflicts => &CONFLICT_COLUMNS,
            Self::Aspects => &aspects::COLUMNS,
            Self::Sections | Self::Audit | Self::Units | Self::Safety => &[],
            Self::Fouling | Self::Rules | Self::LocalAreas => &[],
        }
    }

    /// The rows about one entry of the control table.
    pub(crate) fn rows_of_route(self, labels: &Labels<'_>, entry: usize) -> Vec<Row> {
        let rows = RouteRows::new(labels, entry);
        match self {
            Self::Routes | Self::Shunting => {
                let is_listed = labels.compilation.control.entries[entry].is_shunting
                    == (self == Self::Shunting);
                Vec::from_iter(is_listed.then(|| rows.route()))
            }
            Self::Overlaps => rows.overlaps().collect(),
            Self::OverlapChoices => overlap_choices::rows(labels, entry),
            Self::Flanks => rows.flanks().collect(),
            Self::Conflicts => rows.conflicts().collect(),
            Self::Aspects => Vec::from_iter(aspects::row(labels, entry)),
            Self::Sections | Self::Audit | Self::Units | Self::Safety => Vec::new(),
            Self::Fouling | Self::Rules | Self::LocalAreas => Vec::new(),
        }
    }
}

fn sections(labels: &Labels<'_>) -> Sheet {
    let mut sections = Vec::from_iter(&labels.compilation.control.sections);
    sections.sort_by(|a, b| natural_order(&a.name, &b.name));
    let rows = sections.into_iter().map(|section| {
        let [bounds, junctions] = [&section.bounds, &section.junctions]
            .map(|ids| list(ids.iter().map(|id| labels.element(id))));
        Row {
            key: section.id.clone(),
            elements: [&section.bounds[..], &section.junctions].concat(),
            stretches: stretches(labels.project, section.stretches.iter().copied()),
            ..[
                section.name.clone(),
                format!("{:#}", section.length()),
                bounds,
                junctions,
                yes_if(section.is_assumed),
            ]
            .into()
        }
    });
    Sheet::new(
        ReportTable::Sections.title(),
        &[Text("Section"), Number("Length (m)"), Text("Bounds"), Text("Holds"), Text("Assumed")],
        rows,
    )
}

fn audit(labels: &Labels<'_>) -> Sheet {
    let rows = labels.compilation.audit.iter().enumerate().map(|(at, finding)| {
        let kind = match finding.diagnostic.code {
            Code::AuditRouteLacking => "lacking",
            Code::AuditRouteImpossible if finding.entry.is_some() => "cannot be set",
            Code::AuditRouteImpossible => "cannot exist",
            Code::AuditRouteJoined => "joined",
            Code::AuditOverlapDiffers => "overlap differs",
            Code::AuditFlankDiffers => "flank differs",
            Code::AuditSectionDiffers => "section differs",
            _ => "position differs",
        };
        let route = finding.entry.map(|entry| labels.route(entry).into());
        Row {
            route: finding.entry.map(|entry| labels.compilation.route(entry).key()),
            key: at.to_string(),
            elements: finding.diagnostic.element.iter().cloned().collect(),
            ..[
                kind.into(),
                finding.source_name.clone(),
                route.unwrap_or_default(),
                finding.diagnostic.message.clone(),
            ]
            .into()
        }
    });
    Sheet::new(
        ReportTable::Audit.title(),
        &[Text("Finding"), Text("In the source"), Text("Route"), Text("Detail")],
        rows,
    )
}
