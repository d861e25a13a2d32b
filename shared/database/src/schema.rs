//! The tables, each after those that it refers to.
//!
//! A specialisation repeats its parent's `kind` and refers to both, so that no row can be in two.

pub struct SqlTable {
    pub name: String,
    /// Columns, then constraints. MariaDB wants foreign keys apart from their columns.
    pub lines: Vec<String>,
}

const SIDES: &str = "('left', 'right')";
const NODE_KIND: &str =
    "kind VARCHAR(12) NOT NULL CHECK (kind IN ('turnout', 'connection', 'track_end'))";

fn table(name: &str, lines: &[&str]) -> SqlTable {
    SqlTable { name: name.into(), lines: lines.iter().map(|&line| line.into()).collect() }
}

fn foreign_key(columns: &str, table: &str, theirs: &str) -> String {
    format!("FOREIGN KEY ({columns}) REFERENCES {table} ({theirs})")
}

/// A table that specialises `parent` for one `kind`. `parent` is a table's name and its key column.
fn specialisation(
    name: &str,
    (parent, key): (&str, &str),
    kind: &str,
    columns: &[&str],
) -> SqlTable {
    let both = format!("{key}, kind");
    let first = [
        format!("{key} INTEGER PRIMARY KEY"),
        format!("kind VARCHAR(12) NOT NULL CHECK (kind = '{kind}')"),
    ];
    let mut table = table(name, columns);
    table.lines.splice(0..0, first);
    table.lines.push(foreign_key(&both, parent, &both));
    table
}

fn spring_turnout(level: &str) -> SqlTable {
    table(
        &format!("{level}_spring_turnout"),
        &[
            "node_id INTEGER PRIMARY KEY",
            &format!("sprung VARCHAR(5) NOT NULL CHECK (sprung IN {SIDES})"),
            &foreign_key("node_id", &format!("{level}_turnout"), "node_id"),
        ],
    )
}

pub fn tables() -> Vec<SqlTable> {
    let map = table(
        "digital_map",
        &[
            "map_id INTEGER PRIMARY KEY CHECK (map_id = 1)",
            "name TEXT NOT NULL",
            "coordinate_system TEXT",
        ],
    );
    [vec![map], top_nodes(), top_links(), top_points(), geo_nodes(), geo_links(), geo_points()]
        .into_iter()
        .flatten()
        .collect()
}

fn top_nodes() -> Vec<SqlTable> {
    let node = ("top_node", "node_id");
    vec![
        table(
            "top_node",
            &[
                "node_id INTEGER PRIMARY KEY",
                NODE_KIND,
                "element_id TEXT",
                "element_kind VARCHAR(12)",
                "name TEXT",
                "UNIQUE (node_id, kind)",
            ],
        ),
        specialisation(
            "top_turnout",
            node,
            "turnout",
            &[
                &format!("diverging VARCHAR(5) CHECK (diverging IN {SIDES})"),
                "left_speed_kmh DECIMAL(8, 3)",
                "right_speed_kmh DECIMAL(8, 3)",
            ],
        ),
        spring_turnout("top"),
        specialisation("top_connection_node", node, "connection", &[]),
        specialisation(
            "top_track_end",
            node,
            "track_end",
            &["ending VARCHAR(12) NOT NULL CHECK (ending IN ('buffer_stop', 'open'))"],
        ),
    ]
}

fn top_links() -> Vec<SqlTable> {
    let link = ("top_link", "link_id");
    let leg = |kind| {
        let columns = [
            "turnout_id INTEGER NOT NULL UNIQUE",
            &foreign_key("turnout_id", "top_turnout", "node_id"),
        ];
        specialisation(&format!("top_{kind}"), link, kind, &columns)
    };
    vec![
        table(
            "top_link",
            &[
                "link_id INTEGER PRIMARY KEY",
                "kind VARCHAR(12) NOT NULL CHECK (kind IN ('track', 'turnout_le', 'turnout_ri'))",
                "starts_from INTEGER NOT NULL",
                "ends_on INTEGER NOT NULL",
                "length_mm BIGINT NOT NULL CHECK (length_mm >= 0)",
                "element_id TEXT",
                "name TEXT",
                "element_offset_mm BIGINT CHECK (element_offset_mm >= 0)",
                "UNIQUE (link_id, kind)",
                &foreign_key("starts_from", "top_node", "node_id"),
                &foreign_key("ends_on", "top_node", "node_id"),
            ],
        ),
        specialisation("top_track", link, "track", &[]),
        leg("turnout_le"),
        leg("turnout_ri"),
        // Its keys and checks hold a node to three links, two or one.
        table(
            "top_port",
            &[
                "node_id INTEGER NOT NULL",
                "kind VARCHAR(12) NOT NULL",
                "port VARCHAR(5) NOT NULL",
                "link_id INTEGER NOT NULL",
                "link_end VARCHAR(5) NOT NULL CHECK (link_end IN ('start', 'end'))",
                "PRIMARY KEY (node_id, port)",
                "UNIQUE (link_id, link_end)",
                "CHECK (kind <> 'turnout' OR port IN ('toe', 'left', 'right'))",
                "CHECK (kind <> 'connection' OR port IN ('a', 'b'))",
                "CHECK (kind <> 'track_end' OR port = 'a')",
                &foreign_key("node_id, kind", "top_node", "node_id, kind"),
                &foreign_key("link_id", "top_link", "link_id"),
            ],
        ),
    ]
}

fn top_points() -> Vec<SqlTable> {
    vec![
        table(
            "top_ref_pt",
            &[
                "ref_pt_id INTEGER PRIMARY KEY",
                "kind VARCHAR(12) NOT NULL CHECK (kind IN ('blades', 'frog', 'guard_rail', 'balise', \
             'signal', 'detector', 'derailer', 'other'))",
                "belongs_to INTEGER NOT NULL",
                "offset_mm BIGINT NOT NULL CHECK (offset_mm >= 0)",
                "direction VARCHAR(8) CHECK (direction IN ('forward', 'backward'))",
                "element_id TEXT NOT NULL",
                "name TEXT NOT NULL",
                "UNIQUE (ref_pt_id, kind)",
                &foreign_key("belongs_to", "top_link", "link_id"),
            ],
        ),
        specialisation(
            "top_balise",
            ("top_ref_pt", "ref_pt_id"),
            "balise",
            &["balises INTEGER", "nid_bg INTEGER"],
        ),
    ]
}

fn geo_nodes() -> Vec<SqlTable> {
    let node = ("geo_node", "node_id");
    vec![
        table(
            "geo_node",
            &[
                "node_id INTEGER PRIMARY KEY",
                NODE_KIND,
                "top_node_id INTEGER UNIQUE",
                "easting_mm BIGINT NOT NULL",
                "northing_mm BIGINT NOT NULL",
                "height_mm BIGINT",
                "UNIQUE (node_id, kind)",
                "CHECK (kind = 'connection' OR top_node_id IS NOT NULL)",
                &foreign_key("top_node_id, kind", "top_node", "node_id, kind"),
            ],
        ),
        specialisation("geo_turnout", node, "turnout", &[]),
        spring_turnout("geo"),
        specialisation("geo_connection_node", node, "connection", &[]),
        specialisation("geo_track_end", node, "track_end", &[]),
    ]
}

fn geo_links() -> Vec<SqlTable> {
    let mut tables = vec![table(
        "geo_link",
        &[
            "link_id INTEGER PRIMARY KEY",
            "kind VARCHAR(12) NOT NULL CHECK (kind IN ('straight', 'curved', 'transition'))",
            "top_link_id INTEGER NOT NULL",
            "ordinal INTEGER NOT NULL CHECK (ordinal >= 1)",
            "starts_from INTEGER NOT NULL",
            "ends_on INTEGER NOT NULL",
            "bearing_deg DECIMAL(11, 8) CHECK (bearing_deg BETWEEN 0 AND 360)",
            "length_mm BIGINT NOT NULL CHECK (length_mm >= 0)",
            "UNIQUE (link_id, kind)",
            "UNIQUE (link_id, top_link_id)",
            "UNIQUE (top_link_id, ordinal)",
            "CHECK (bearing_deg IS NOT NULL OR length_mm = 0)",
            &foreign_key("top_link_id", "top_link", "link_id"),
            &foreign_key("starts_from", "geo_node", "node_id"),
            &foreign_key("ends_on", "geo_node", "node_id"),
        ],
    )];
    let shapes: [(&str, &str, &[&str]); 3] = [
        ("geo_track", "straight", &[]),
        ("geo_curved_track", "curved", &["radius_mm BIGINT NOT NULL CHECK (radius_mm <> 0)"]),
        (
            "geo_transition_curved",
            "transition",
            &[
                "start_radius_mm BIGINT",
                "end_radius_mm BIGINT",
                "CHECK (COALESCE(start_radius_mm, 0) <> COALESCE(end_radius_mm, 0))",
            ],
        ),
    ];
    for (shape, kind, columns) in shapes {
        tables.push(specialisation(shape, ("geo_link", "link_id"), kind, columns));
        tables.extend(["le", "ri"].map(|side| {
            table(
                &format!("{shape}_turnout_{side}"),
                &[
                    "link_id INTEGER PRIMARY KEY",
                    "top_link_id INTEGER NOT NULL",
                    &foreign_key("link_id", shape, "link_id"),
                    &foreign_key("link_id, top_link_id", "geo_link", "link_id, top_link_id"),
                    &foreign_key("top_link_id", &format!("top_turnout_{side}"), "link_id"),
                ],
            )
        }));
    }
    tables
}

fn geo_points() -> Vec<SqlTable> {
    vec![
        table(
            "geo_ref_pt",
            &[
                "ref_pt_id INTEGER PRIMARY KEY",
                "belongs_to INTEGER NOT NULL",
                "offset_mm BIGINT NOT NULL CHECK (offset_mm >= 0)",
                "easting_mm BIGINT NOT NULL",
                "northing_mm BIGINT NOT NULL",
                "height_mm BIGINT",
                &foreign_key("ref_pt_id", "top_ref_pt", "ref_pt_id"),
                &foreign_key("belongs_to", "geo_link", "link_id"),
            ],
        ),
        table(
            "geo_balise",
            &[
                "ref_pt_id INTEGER PRIMARY KEY",
                &foreign_key("ref_pt_id", "geo_ref_pt", "ref_pt_id"),
                &foreign_key("ref_pt_id", "top_balise", "ref_pt_id"),
            ],
        ),
    ]
}
