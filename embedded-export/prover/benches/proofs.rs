//! Whole proofs, from the project to the verdict. `cargo xtask bench` names a generated line in
//! `POINTWORK_LINE`, and the real stations lie in the folder that `POINTWORK_REFERENCE` names.

use divan::Bencher;
use pointwork_prover::{Excuses, Prover, Verdict};

fn main() {
    divan::main();
}

fn prove(bencher: Bencher<'_, '_>, path: &str) {
    let project = pointwork_formats::read_project(&std::fs::read(path).unwrap(), path).unwrap();
    bencher.bench_local(|| {
        let compilation = pointwork_compiler::compile(&project);
        let payload = pointwork_builder::payload_to_prove(&project, &compilation).unwrap();
        let excuses = Excuses::new(&compilation.diagnostics);
        let proof = Prover::new(&project, &payload, excuses).unwrap().prove(&mut |_| {});
        assert_eq!(proof.result, Verdict::Proved);
    });
}

#[divan::bench(args = ["passing-loop", "junction", "valley-line"], sample_count = 5)]
fn example_station(bencher: Bencher<'_, '_>, name: &str) {
    prove(bencher, &format!("../../examples/{name}.json"));
}

#[divan::bench(args = ["arna", "asker"], sample_count = 5)]
fn real_station(bencher: Bencher<'_, '_>, name: &str) {
    let folder = std::env::var("POINTWORK_REFERENCE").expect("POINTWORK_REFERENCE is set");
    prove(bencher, &format!("{folder}/layouts/railml2/{name}.railml"));
}

#[divan::bench(sample_count = 3)]
fn generated_line(bencher: Bencher<'_, '_>) {
    prove(bencher, &std::env::var("POINTWORK_LINE").expect("POINTWORK_LINE is set"));
}
