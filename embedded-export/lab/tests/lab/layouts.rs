//! Commissioning of the public layouts, which are not ours to keep in the project.

mod reference {
    use std::fs;
    use std::path::{Path, PathBuf};

    use pointwork_compiler::compile;
    use pointwork_layout::Length;

    use crate::support::{read, skipped_tests};

    /// Networks that are too large to commission whole: an element of a station, and the metres
    /// around it.
    const STATIONS: [(&str, &str, i32); 2] = [
        ("railjson/hamelinfra.json.gz", "CARRE.D.1", 1500),
        ("railml2/gen-15x15.railml", "sig0", 1200),
    ];
    /// Layouts with errors, which other tests show. Finding the errors again would take longer than
    /// the stations' tests.
    const WITH_ERRORS: [&str; 6] = [
        "osm/vde82-rail.osm.gz",
        "osm/cologne-railway.osm.gz",
        "cases/forty-loops.railml",
        "railml2/fi-track007.xml",
        "railml2/twotrack.railml",
        "railml3/osm2railml.xml",
    ];
    /// The allowed causes of a skipped test: the check has warned of it, or there is nothing to
    /// test.
    const CAUSES: [&str; 4] = [
        ": the check warns of ",
        ": with no approach section, it is always held",
        ": no route has room for it at its start, and a stop at its end",
        "It has routes: it has none",
    ];

    fn layouts() -> PathBuf {
        Path::new(&std::env::var("POINTWORK_REFERENCE").unwrap()).join("layouts")
    }

    fn assert_commissions(folder: &str, expected_count: usize) {
        let files = fs::read_dir(layouts().join(folder)).unwrap().map(|file| file.unwrap().path());
        let is_left_out = |path: &PathBuf| {
            path.ends_with("expected.json") || WITH_ERRORS.iter().any(|file| path.ends_with(file))
        };
        let files = Vec::from_iter(files.filter(|path| !is_left_out(path)));
        assert_eq!(files.len(), expected_count);
        for path in files {
            let mut project = read(path.to_str().unwrap());
            if let Some(&(_, element, metres)) =
                STATIONS.iter().find(|(file, ..)| path.ends_with(file))
            {
                project = project
                    .cut_out(&project.tracks_around(element, Length::from_whole_metres(metres)));
                assert!(compile(&project).routes.len() >= 10, "{path:?}");
            }
            for test in skipped_tests(project) {
                assert!(CAUSES.iter().any(|cause| test.contains(cause)), "{path:?}: {test}");
            }
        }
    }

    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn our_own_cases_commission() {
        assert_commissions("cases", 9);
    }

    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn the_osm_layouts_commission() {
        assert_commissions("osm", 4);
    }

    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn the_planpro_layouts_commission() {
        assert_commissions("planpro", 3);
    }

    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn the_railjson_layouts_commission() {
        assert_commissions("railjson", 5);
    }

    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn the_railml_2_layouts_commission() {
        assert_commissions("railml2", 6);
    }

    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn the_railml_3_layouts_commission() {
        assert_commissions("railml3", 5);
    }
}
