//! Carrying images forward, on generated projects.

use pointwork_builder::review::{Extent, differences, one_release};
use pointwork_builder::{PrivateKey, Release, export, unit_data};
use pointwork_checker::{Policy, check_image};
use pointwork_compiler::compile;
use pointwork_layout::{Length, Project};
use pointwork_test_projects::sound_projects;

/// With one object a metre further back, and the counter raised for the release.
fn edited(project: &Project, choice: usize) -> Project {
    let mut next = project.clone();
    let mut objects = Vec::from_iter(project.objects.iter().cloned());
    if let Some(object) = objects.get_mut(choice % project.objects.len().max(1)) {
        object.offset = (object.offset - Length::from_mm(1000)).max(Length::ZERO);
    }
    next.objects = objects.into_iter().collect();
    next.settings.security_counter += 1;
    next
}

#[test]
fn a_release_carries_just_the_units_that_a_comparison_leaves_out() {
    let key = PrivateKey::from_seed(&[1; 32]);
    let trusted = [key.public().to_bytes()];
    let policy = Policy { trusted: &trusted, threshold: 1, ..Policy::default() };
    let (mut carried, mut built) = (0, 0);
    for (choice, (old, old_compilation)) in sound_projects(0).take(12).enumerate() {
        let new = edited(&old, choice * 7);
        let compilation = compile(&new);
        let Ok(new_data) = unit_data(&new, &compilation) else { continue };
        let old_data = unit_data(&old, &old_compilation).unwrap();
        let earlier = export(&old, &old_compilation, std::slice::from_ref(&key)).unwrap();
        let mut release = Release::build_since(&new, &compilation, &earlier.images).unwrap();
        release.sign(&key).unwrap();

        let manifest = check_image(release.manifest.bytes(), policy).unwrap();
        let mut on_site = vec![release.manifest.clone()];
        for (at, image) in release.images.iter().enumerate() {
            let is_unchanged = new_data[at].change_since(&old_data[at]).is_none();
            assert_eq!(release.carries(image.unit_id()), is_unchanged, "{}", old.name);
            let image = if is_unchanged { &earlier.images[at] } else { image };
            check_image(image.bytes(), policy).unwrap().check_release(&manifest).unwrap();
            on_site.push(image.clone());
            *(if is_unchanged { &mut carried } else { &mut built }) += 1;
        }
        assert_eq!(one_release(&on_site, Extent::Whole), [], "{}", old.name);
        let rebuilt = Release::rebuild(&new, &compilation, &on_site).unwrap();
        assert_eq!(differences(&on_site, &rebuilt), [], "{}", old.name);
    }
    assert!(carried >= 10 && built >= 10, "{carried} carried, {built} built");
}
