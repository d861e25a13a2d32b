//! Public files, which are not part of the project.

use std::collections::{BTreeSet, HashMap};
use std::io::{Cursor, read_to_string};

use pointwork_compiler::compile;
use pointwork_formats::read_project;
use pointwork_layout::{Identified, Names, NodeKind, ObjectKind, Port, Project, RangeKind, Vector};
use roxmltree::{Document, Node};

use super::flank_guards;
use super::support::{check_entries, has_note, reference};

const P_HAUSEN: &str = "../p-hausen/p-hausen.planpro";

fn p_hausen() -> Project {
    read_project(&reference(P_HAUSEN), P_HAUSEN).unwrap()
}

/// The plan's own XML, to hold the reader against.
fn source() -> String {
    let mut archive = zip::ZipArchive::new(Cursor::new(reference(P_HAUSEN))).unwrap();
    read_to_string(archive.by_name("content.xml").unwrap()).unwrap()
}

fn all<'x>(plan: &'x Document<'x>, kind: &'x str) -> impl Iterator<Item = Node<'x, 'x>> {
    plan.descendants().filter(move |node| node.has_tag_name(kind))
}

fn value<'x>(object: Node<'x, 'x>, attribute: &str) -> Option<&'x str> {
    object.descendants().find(|node| node.has_tag_name(attribute))?.first_element_child()?.text()
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn every_entry_holds() {
    assert_eq!(check_entries("planpro/", 0.001), 3);
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn p_hausen_has_its_planners_names() {
    let (project, source) = (p_hausen(), source());
    let (compiled, plan) = (compile(&project), Document::parse(&source).unwrap());
    assert_eq!(compiled.errors().count(), 0);
    assert_eq!(compiled.summary.length.mm() / 100, 789_328);

    let junctions = project.nodes.iter().filter(|node| node.kind.is_junction());
    let derailers =
        project.objects.iter().filter(|object| matches!(object.kind, ObjectKind::Derailer(_)));
    let labels = junctions.map(Identified::label).chain(derailers.map(Identified::label));
    let ours = BTreeSet::from_iter(labels.filter_map(|label| label.split('.').next()));
    let theirs =
        all(&plan, "W_Kr_Gsp_Element").filter_map(|item| value(item, "Bezeichnung_Tabelle"));
    assert_eq!(ours, theirs.chain(["60W28"]).collect());

    let names = Names::new(&project);
    let nodes = project.nodes.iter().filter(|node| !node.name.is_empty());
    let objects = project.objects.iter().filter(|object| !object.name.is_empty());
    for id in nodes.map(Identified::id).chain(objects.map(Identified::id)) {
        assert_eq!(names.by_id(&project, id), project.label(id));
    }

    let tracks = BTreeSet::from_iter(project.tracks.iter().flat_map(|track| track.name.split('/')));
    for name in all(&plan, "Bez_Gleis_Bezeichnung").filter_map(|name| name.first_element_child()) {
        assert!(tracks.contains(name.text().unwrap()), "{name:?}");
    }
    let sections = compiled.control.sections.iter();
    let sections =
        BTreeSet::from_iter(sections.filter_map(|section| section.name.split(['.', ' ']).next()));
    for section in all(&plan, "Gleis_Abschnitt") {
        let name = value(section, "Bezeichnung_Tabelle").unwrap();
        assert!(sections.contains(name), "{name}");
    }

    let platforms =
        project.ranges.iter().filter(|range| matches!(range.kind, RangeKind::Platform(_)));
    assert_eq!(BTreeSet::from_iter(platforms.map(Identified::label)), ["1", "11", "2"].into());
    for count in [" 8 × block end", " 4 × level crossing"] {
        assert!(has_note(&project, false, count), "{count}");
    }
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn p_hausen_has_its_arcs_within_a_centimetre() {
    let (project, source) = (p_hausen(), source());
    let plan = Document::parse(&source).unwrap();
    let number = |object, attribute| value(object, attribute).unwrap().parse::<f64>().unwrap();
    let places = HashMap::<_, _>::from_iter(all(&plan, "GEO_Punkt").map(|point| {
        (value(point, "ID_GEO_Knoten"), Vector::new(number(point, "GK_X"), number(point, "GK_Y")))
    }));
    let courses =
        Vec::from_iter(project.tracks.iter().filter_map(|track| project.course(&track.id)));
    let arcs = Vec::from_iter(
        all(&plan, "GEO_Kante").filter(|link| value(*link, "GEO_Form") == Some("Bogen")),
    );
    assert_eq!(arcs.len(), 100);
    for arc in arcs {
        let [a, b] = ["ID_GEO_Knoten_A", "ID_GEO_Knoten_B"].map(|end| places[&value(arc, end)]);
        let (chord, radius) = (b - a, number(arc, "GEO_Radius_A"));
        // An arc to the right bulges to the left of its chord.
        let bulge = radius - radius.signum() * (radius.powi(2) - chord.dot(chord) / 4.0).sqrt();
        let middle = a + chord * 0.5 + Vector::new(-chord.y, chord.x) * (bulge / chord.length());
        for place in [a, middle, b] {
            assert!(
                courses.iter().any(|course| course.nearest(place).distance < 0.01),
                "{:?}",
                value(arc, "Identitaet")
            );
        }
    }
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn p_hausen_sets_no_route_over_the_dead_leg_of_w22() {
    let project = p_hausen();
    let compiled = compile(&project);
    let w22 = project.nodes.iter().position(|node| node.name == "W22").unwrap();
    assert!(matches!(project.nodes[w22].kind, NodeKind::Points(_)));
    let over = |leg: Port| {
        let settable = compiled.control.entries.iter().filter(|entry| !entry.is_forbidden);
        let passages = settable.flat_map(|entry| &entry.path.passages).map(|(passage, _)| passage);
        passages
            .filter(|passage| passage.node == w22 && [passage.from, passage.to].contains(&leg))
            .count()
    };
    assert_eq!(over(Port::Left), 0);
    assert!(over(Port::Right) > 0);
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn p_hausen_has_no_flank_that_relies_on_a_fictitious_signal() {
    let (project, source) = (p_hausen(), source());
    let plan = Document::parse(&source).unwrap();
    let fictitious = all(&plan, "Signal_Fiktiv").filter_map(|group| group.parent());
    let names =
        Vec::from_iter(fictitious.filter_map(|signal| value(signal, "Bezeichnung_Tabelle")));
    assert_eq!(names.len(), 24);
    let guards = flank_guards(&project);
    assert!(names.iter().all(|name| !guards.contains(name)));
    assert!(guards.contains(&"60AA") && guards.contains(&"60B"));
}
