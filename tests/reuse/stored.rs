//! Jobs that are kept between processes.

use std::fs;
use std::sync::Arc;

use super::scratch::{Scratch, files_under, shown};
use crate::build::{Build, Pipeline, Request};
use crate::extension::Extensions;

fn site() -> Scratch {
    Scratch::new(&[
        ("marquetry.yaml", "theme: none\npaginate: 1"),
        ("layouts/page.html", "{{ page.content }}"),
        ("layouts/section.html", "{% for p in paginator.pages %}{{ p.title }}{% endfor %}"),
        ("content/_part.md", "Above\n\n<script>a</script>"),
        ("content/a.md", "<Include src=\"_part.md\" />"),
        ("content/b.md", "Above\n\n[x](gone.md)"),
    ])
}

fn counts(build: &Build) -> (usize, usize) {
    (build.bodies_rendered, build.layouts_rendered)
}

#[test]
fn a_reused_job_gives_its_warnings_with_their_lines() {
    let site = site();
    let [first, second] = [(); 2].map(|()| site.publish(site.request()));
    assert_eq!((counts(&first), counts(&second)), ((3, 3), (0, 0)));
    assert!(shown(&second).concat().contains("3 | <script>a</script>"));
    assert_eq!(shown(&first), shown(&second));
}

#[test]
fn a_fresh_checkout_reuses_every_body_and_with_the_output_every_layout() {
    let site = site();
    site.publish(site.request());
    let copy = site.checked_out_again();
    assert_eq!(counts(&copy.publish(copy.request())), (0, 3));
    assert_eq!(copy.output(), site.output());
    let mut copy = site.checked_out_again();
    site.output().iter().for_each(|(name, bytes)| copy.write(&format!("_site/{name}"), bytes));
    assert_eq!(counts(&copy.publish(copy.request())), (0, 0));
}

#[test]
fn a_missing_or_changed_output_file_is_written_again() {
    let mut site = site();
    site.publish(site.request());
    let output = site.output();
    fs::remove_file(site.root.join("_site/page/2/index.html")).unwrap();
    site.write("_site/a/index.html", "x".repeat(output["a/index.html"].len()));
    site.write("_site/llms.txt", "");
    assert_eq!(counts(&site.publish(site.request())), (0, 2));
    assert_eq!(site.output(), output);
}

#[test]
fn a_damaged_or_foreign_cache_changes_nothing() {
    let mut site = site();
    site.publish(site.request());
    let (output, cache) = (site.output(), files_under(&site.root.join(".marquetry")));
    for (name, bytes) in &cache {
        site.write(&format!(".marquetry/{name}"), &bytes[..bytes.len() / 2]);
    }
    assert_eq!(counts(&site.publish(site.request())), (3, 3));
    let mut other = self::site();
    other.write("content/a.md", "Another site's");
    other.publish(other.request());
    for (name, bytes) in files_under(&other.root.join(".marquetry")) {
        site.write(&format!(".marquetry/{name}"), bytes);
    }
    assert_eq!(counts(&site.publish(site.request())), (1, 1));
    assert_eq!(site.output(), output);
}

#[test]
fn a_library_users_code_is_run_in_every_process() {
    let site = site();
    for word in ["one", "two"] {
        let pass = move |tree: &mut crate::Tree| {
            tree.append_text(tree.root().id(), word);
            Ok(())
        };
        let extensions = Arc::new(Extensions { passes_after: vec![Arc::new(pass)], ..Extensions::default() });
        site.publish(Request { extensions, ..site.request() });
        assert!(site.read("_site/b/index.html").unwrap().ends_with(word));
    }
}

#[cfg(unix)]
#[test]
fn a_job_whose_plugin_failed_is_run_again() {
    let mut site = site();
    site.write("marquetry.yaml", "theme: none\nplugins: [{command: [sh, plugin.sh]}]");
    let mut pipeline = Pipeline::new(Request { allows_plugins: true, ..site.request() });
    assert!(site.rebuild(&mut pipeline).has_errors());
    fs::write(site.root.join("plugin.sh"), "cat").unwrap();
    assert!(!site.rebuild(&mut pipeline).has_errors());
}
