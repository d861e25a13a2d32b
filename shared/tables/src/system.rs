//! The coordinate system of a survey table, and whether the project's agrees.

use pointwork_layout::map::{Degrees, Grid};
use pointwork_layout::{Change, Edit};

use crate::TableError;
use crate::header::{Role, is_in};
use crate::report::{Address, Notes};
use crate::table::InputTable;

/// The systems in degrees that [`Grid`] converts.
const GEOGRAPHIC: &str = "EPSG:4326 EPSG:4258 EPSG:4979 EPSG:4937 WGS84 ETRS89 CRS84";

/// One spelling for each system, as far as that can be told.
fn canonical(name: &str) -> String {
    let name = name.to_uppercase();
    let mut numbers =
        name.split(|letter: char| !letter.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let plain = name.replace(|letter: char| !letter.is_alphanumeric(), "");
    let zone = plain.split_once("UTM").map(|(_, after)| after.trim_start_matches("ZONE"));
    let northern = zone.and_then(|zone| zone.strip_suffix('N')?.parse::<u8>().ok());
    match (numbers.next_back(), northern) {
        (Some(code), _) if name.contains("EPSG") || code == plain => format!("EPSG:{code}"),
        (_, Some(zone @ 1..=60)) if !plain.contains("ED50") && !plain.contains("NAD") => {
            format!("EPSG:326{zone:02}")
        }
        _ => plain,
    }
}

fn agree(first: &str, second: &str) -> bool {
    let [first, second] = [first, second].map(canonical);
    first == second || Grid::named(&first).is_some_and(|grid| Some(grid) == Grid::named(&second))
}

/// The system that the table names, and where: above the titles, in a title's brackets, or in a
/// column.
fn stated<'s>(table: &InputTable<'s>) -> Result<Option<(String, Address<'s>)>, TableError> {
    let mut all = Vec::new();
    for row in table.preamble {
        let line =
            Vec::from_iter(row.cells.iter().map(|(_, cell)| cell.text.to_uppercase())).join(" ");
        let after =
            line.split_once("EPSG").map(|(_, rest)| rest.trim_start_matches([':', ' ', '=']));
        let code =
            after.and_then(|rest| rest.split(|letter: char| !letter.is_ascii_digit()).next());
        let at = table.sheet.address(row.number, row.cells[0].0);
        all.extend(code.filter(|code| !code.is_empty()).map(|code| (format!("EPSG:{code}"), at)));
    }
    for role in [Role::Easting, Role::Northing, Role::Longitude, Role::Latitude] {
        let remark = table
            .column(role)
            .map(|column| &column.remark)
            .filter(|remark| remark.contains(char::is_numeric));
        all.extend(remark.map(|remark| (remark.to_uppercase(), table.title(role))));
    }
    for &row in &table.rows {
        all.extend(
            table
                .text(row, Role::System)?
                .map(|name| (name.into(), table.address(row, Role::System))),
        );
    }
    all.dedup_by(|next, last| next.0 == last.0);
    match all.iter().find(|mention| !agree(&mention.0, &all[0].0)) {
        Some((other, at)) => {
            Err(at.error(format!("{other} contradicts {} in {}", all[0].0, all[0].1)))
        }
        None => Ok(all.into_iter().next()),
    }
}

/// Checks or sets the project's system for a table of eastings and northings, which are taken as
/// they are.
pub fn settle_plane(
    change: &mut Change<'_>,
    table: &InputTable<'_>,
    notes: &mut Notes,
) -> Result<(), TableError> {
    let (project_system, title) =
        (change.project().geometry.coordinate_system.clone(), table.title(Role::Easting));
    let stated = stated(table)?;
    let names = stated.iter().map(|mention| &mention.0).chain(&project_system);
    if let Some(name) = names.into_iter().find(|name| is_in(GEOGRAPHIC, &canonical(name))) {
        return Err(
            title.error(format!("{name} is in degrees, but eastings and northings are in metres"))
        );
    }
    match (stated, project_system) {
        (Some((stated, at)), Some(project_system)) if !agree(&stated, &project_system) => {
            return Err(at.error(format!(
                "the table is in {stated}, but the project is in {project_system}"
            )));
        }
        (Some(_), Some(_)) => {}
        (Some((stated, at)), None) => {
            if has_geometry(change) {
                notes.assume(at, format!("the project's coordinates so far are in {stated} too"));
            }
            let name =
                Some(canonical(&stated)).filter(|name| name.starts_with("EPSG:")).unwrap_or(stated);
            change.apply(Edit::CoordinateSystem(Some(name)));
        }
        (None, Some(project_system)) => {
            notes.assume(title, format!("the table is in the project's {project_system}"))
        }
        (None, None) => {
            notes.assume(title, "the coordinates are on a local grid, since none is named")
        }
    }
    Ok(())
}

/// The grid that longitudes and latitudes are projected to.
pub fn settle_grid(
    change: &mut Change<'_>,
    table: &InputTable<'_>,
    first: Degrees,
    notes: &mut Notes,
) -> Result<Grid, TableError> {
    let title = table.title(Role::Longitude);
    match stated(table)? {
        Some((name, at)) if !is_in(GEOGRAPHIC, &canonical(&name)) => {
            return Err(at.error(format!("degrees must be in WGS 84 or ETRS89, and not in {name}")));
        }
        Some(_) => {}
        None => notes.assume(title, "longitudes and latitudes are in WGS 84"),
    }
    match &change.project().geometry.coordinate_system {
        Some(project_system) => Grid::named(project_system).ok_or_else(|| {
            title.error(format!(
                "degrees cannot be converted to the project's {project_system}, only to UTM"
            ))
        }),
        None if has_geometry(change) => {
            Err(title.error("the project has coordinates in an unnamed system; name it first"))
        }
        None => {
            let grid = Grid::around(first);
            change.apply(Edit::CoordinateSystem(Some(grid.name())));
            Ok(grid)
        }
    }
}

fn has_geometry(change: &Change<'_>) -> bool {
    let geometry = &change.project().geometry;
    !geometry.coordinates.is_empty()
        || geometry.alignments.values().any(|alignment| alignment.plan.is_some())
}
