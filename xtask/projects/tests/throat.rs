use pointwork_compiler::compile;
use pointwork_test_projects::throat;

#[test]
fn a_throat_has_no_errors_and_all_its_routes_conflict() {
    let compilation = compile(&throat(44, 50));
    assert_eq!(Vec::from_iter(compilation.errors()), Vec::<&_>::new());
    assert_eq!(compilation.routes.len(), 2200);
    for route in [0, 1000, 2199] {
        assert_eq!(compilation.control.conflicts(route).len(), 2199);
    }
}
