//! Small PlanPro files of our own, each with one trap.

mod archive;
mod fouling;
mod geometry;
mod lineside;
mod listings;
mod p_hausen;
mod points;
mod reference;
mod signals;
#[path = "../support/mod.rs"]
mod support;

use insta::assert_snapshot;
use pointwork_compiler::compile;
use pointwork_formats::read_project;
use pointwork_layout::{End, NodeKind, Project, Side, Speed};
use support::{has_note, junctions, objects, ranges, refusal};

/// The XML for attributes that are given as `Name=value`, with spaces between.
fn values(values: &str) -> String {
    let pairs = values.split(' ').filter_map(|pair| pair.split_once('='));
    pairs.map(|(name, value)| format!("<{name}><Wert>{value}</Wert></{name}>")).collect()
}

fn object(kind: &str, id: &str, attributes: &str, groups: &str) -> String {
    format!("<{kind}>{}{groups}</{kind}>\n", values(&format!("Identitaet={id} {attributes}")))
}

/// Each end is a node and how the edge joins it, such as `P:Links`.
fn edge(id: &str, length: u32, ends: [&str; 2]) -> String {
    let [(a, joint_a), (b, joint_b)] = ends.map(|end| end.split_once(':').unwrap_or((end, "Ende")));
    let attributes = format!(
        "ID_TOP_Knoten_A={a} ID_TOP_Knoten_B={b} TOP_Anschluss_A={joint_a} TOP_Anschluss_B={joint_b} TOP_Laenge={length}"
    );
    let nodes = [a, b].map(|node| object("TOP_Knoten", node, &format!("ID_GEO_Knoten={node}"), ""));
    nodes.concat() + &object("TOP_Kante", id, &attributes, "")
}

fn at(edge: &str, offset: u32, facing: &str) -> String {
    let attributes = values(&format!("ID_TOP_Kante={edge} Abstand={offset} Wirkrichtung={facing}"));
    format!("<Punkt_Objekt_TOP_Kante>{attributes}</Punkt_Objekt_TOP_Kante>")
}

fn over(edge: &str, from: u32, to: u32) -> String {
    let attributes = values(&format!("ID_TOP_Kante={edge} Begrenzung_A={from} Begrenzung_B={to}"));
    format!("<Bereich_Objekt_Teilbereich>{attributes}</Bereich_Objekt_Teilbereich>")
}

/// A file with each object in a separate container. Its state before the plan has another edge.
fn file(objects: &[String]) -> String {
    let state = |name, content: &str| {
        format!("<LST_Zustand_{name}><Container>{content}</Container></LST_Zustand_{name}>")
    };
    let planned: String = objects.iter().map(|object| state("Ziel", object)).collect();
    format!(
        "<PlanPro_Schnittstelle>{}{planned}</PlanPro_Schnittstelle>",
        state("Start", &edge("old", 5, ["x", "y"]))
    )
}

fn open(objects: &[String]) -> Project {
    read_project(file(objects).as_bytes(), "test").unwrap()
}

fn fork(rest: &[String]) -> Project {
    let edges = [
        edge("t", 100, ["W", "P:Spitze"]),
        edge("l", 200, ["P:Links", "N"]),
        edge("r", 300, ["S", "P:Rechts"]),
    ];
    open(&[&edges, rest].concat())
}

/// A signal with a frame that has these aspects. A figure follows its aspect, as in `Lf_7=12`.
fn signal(id: &str, attributes: &str, place: &str, aspects: &str) -> String {
    let frame = format!("{id}-frame");
    let aspects = aspects.split_whitespace().map(|aspect| {
        let (name, symbol) = aspect.split_once('=').unwrap_or((aspect, ""));
        object(
            "Signal_Signalbegriff",
            &format!("{id}-{name}"),
            &format!("ID_Signal_Rahmen={frame}"),
            &format!(
                "<Signalbegriff_ID type='ril:{name}'><Symbol>{symbol}</Symbol></Signalbegriff_ID>"
            ),
        )
    });
    object("Signal", id, attributes, place)
        + &object("Signal_Rahmen", &frame, &format!("ID_Signal={id}"), "")
        + &String::from_iter(aspects)
}

fn sample(name: &str) -> Project {
    let path = format!("{}/tests/planpro/files/{name}", env!("CARGO_MANIFEST_DIR"));
    read_project(&std::fs::read(path).unwrap(), name).unwrap()
}

/// The routes that can be set, by the labels of their ends.
fn settable_routes(project: &Project) -> Vec<String> {
    let routes = compile(project).routes.into_iter().filter(|route| !route.forbidden);
    Vec::from_iter(routes.map(|route| {
        format!("{}-{}", project.label(&route.start.id), project.label(&route.end.id))
    }))
}

/// The labels of what protects any flank.
fn flank_guards(project: &Project) -> Vec<&str> {
    let entries = compile(project).control.entries;
    let guards = entries.iter().flat_map(|entry| &entry.flanks).flat_map(|flank| &flank.guards);
    let protecting = guards.filter(|(guard, _)| guard.protects());
    protecting.filter_map(|(guard, _)| Some(project.label(guard.id(project)?))).collect()
}

#[test]
fn sides_come_from_the_edge_ends_and_speeds_from_the_blades() {
    let blades = "Geschwindigkeit_L=60 Stammgleis=rechts ID_W_Kr_Gsp_Element=E";
    let project = fork(&[
        object("W_Kr_Gsp_Komponente", "K", blades, &at("T", 100, "in")),
        object("W_Kr_Gsp_Element", "e", "Bezeichnung_Tabelle=W1", ""),
    ]);
    assert_eq!(
        (junctions(&project), project.tracks.len()),
        ("points P: toe=t left=l right=r".into(), 3)
    );
    let node = project.nodes.get("P").unwrap();
    let NodeKind::Points(points) = node.kind else { panic!("{node:?}") };
    assert_eq!(
        (&*node.name, points.diverging, points.left_speed),
        ("W1", Some(Side::Left), Some(Speed::whole(60)))
    );
}

#[test]
fn objects_are_read_by_kind_and_routes_by_their_edges() {
    let project = fork(&[
        object(
            "Signal",
            "A",
            "Signal_Art=Mehrabschnittssignal",
            &(at("l", 0, "in") + &at("t", 100, "in")),
        ),
        object("Stellelement", "A", "", ""),
        object("Signal", "B", "Signal_Art=Hauptsignal", &at("r", 50, "gegen")),
        object("Signal", "C", "Signal_Art=Sperrsignal", &at("l", 90, "gegen")),
        object("FMA_Komponente", "D", "", &at("l", 20, "")),
        object("Datenpunkt", "E", "Ausrichtung=in", &at("t", 30, "beide")),
        object("W_Kr_Gsp_Komponente", "F", "", &(at("l", 60, "") + "<Entgleisungsschuh/>")),
        object("Markanter_Punkt", "M", "ID_Markante_Stelle=b", ""),
        object(
            "Fstr_Fahrweg",
            "R",
            "ID_Start=A ID_Ziel=M",
            &(over("t", 90, 100) + &over("r", 50, 300)),
        ),
    ]);
    assert_snapshot!(objects(&project), @"
    main signal A on t at 100 forward
    main signal B on r at 50 backward
    shunting signal C on l at 90 backward
    detector D on l at 20
    balise group E on t at 30 forward
    derailer F on l at 60
    ");
    assert_eq!(project.listed_routes[0].legs[0].port, Side::Right.leg());
    assert!(compile(&project).audit.is_empty() && !has_note(&project, true, ""));
}

#[test]
fn gradients_come_from_heights_across_nodes() {
    let project = fork(&[
        object("Hoehenpunkt", "h1", "Hoehenpunkt_Hoehe=10 Neigung=-99", &at("t", 0, "")),
        object("Hoehenpunkt", "h2", "Hoehenpunkt_Hoehe=12", &at("r", 0, "")),
        object(
            "Geschwindigkeitsprofil",
            "v",
            "Geschwindigkeit=80 Wirkrichtung=gegen",
            &over("l", 150, 20),
        ),
    ]);
    assert_snapshot!(ranges(&project), @"
    r 0..300: -5 ‰
    t 0..100: 5 ‰
    l 20..150: 80 km/h backward
    ");
}

#[test]
fn diamonds_and_buffer_stops_cut_their_edges() {
    let project = open(&[
        edge("a", 100, ["1", "2"]),
        edge("b", 100, ["3", "4"]),
        object(
            "W_Kr_Gsp_Komponente",
            "X",
            "",
            &(at("a", 40, "") + &at("b", 60, "") + "<Kreuzung/>"),
        ),
        object("Gleis_Abschluss", "G", "", &at("b", 5, "")),
        object("Gleis_Abschluss", "H", "", &at("a", 100, "")),
        object("FMA_Komponente", "D", "", &at("a", 70, "")),
    ]);
    assert_eq!(
        junctions(&project),
        "crossing X: a_left=a a_right=b.2 b_left=a.2 b_right=b.3 (assumed)"
    );
    assert_eq!(objects(&project), "detector D on a.2 at 30");
    assert_eq!(&*project.tracks.get("b.2").unwrap().at(End::Start).node, "G");
    assert_eq!(project.nodes.get("2").unwrap().kind, NodeKind::BufferStop);
}

#[test]
fn the_straights_of_a_slip_cross() {
    let blades = |id, edge, offset| {
        object("W_Kr_Gsp_Komponente", id, "ID_W_Kr_Gsp_Element=E", &at(edge, offset, ""))
    };
    let parts = [
        edge("w", 50, ["1", "P:Spitze"]),
        edge("e", 50, ["Q:Spitze", "2"]),
        edge("curve", 30, ["P:Links", "Q:Rechts"]),
        edge("p", 80, ["P:Rechts", "3"]),
        edge("q", 80, ["4", "Q:Links"]),
        object("W_Kr_Anlage", "X", "W_Kr_Art=EKW", ""),
        object("W_Kr_Gsp_Element", "E", "ID_W_Kr_Anlage=X", ""),
        blades("K1", "w", 50),
        blades("K2", "e", 0),
    ];
    let project = open(&parts);
    assert_eq!(project.nodes.get("X").unwrap().kind, NodeKind::Crossing);
    assert_eq!(["p", "q.2"].map(|id| project.tracks.get(id).unwrap().length.mm()), [15_000; 2]);
    assert!(has_note(&open(&parts[..8]), true, "does not show which two edges cross"));
}

#[test]
fn faults_are_errors_that_name_their_place() {
    let fault = |rest: String, words| assert!(has_note(&fork(&[rest]), true, words), "{words}");
    fault(
        edge("u", 5, ["P:Links", "Z"]),
        "<TOP_Knoten> P has edges that meet as [spitze, links, rechts, links]",
    );
    fault(edge("t", 101, ["W", "P:Spitze"]), "<TOP_Kante> t differs from an earlier object");
    fault(object("Signal", "A", "", &at("t", 120, "in")), "was moved to its end");
    fault(object("Signal", "A", "", &at("gone", 1, "in")), "names no usable edge");
    fault(object("Geschwindigkeitsprofil", "v", "Geschwindigkeit=40", ""), "is on no edge");
    assert!(refusal(file(&[])).ends_with("this PlanPro holds no usable track"));
}
