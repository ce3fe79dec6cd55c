//! Jobs that are kept between processes.

use std::fs;

use marquetry::{Marquetry, Tree};

use crate::scratch::{Scratch, files_under, shown};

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

#[test]
fn a_reused_job_gives_its_warnings_with_their_lines() {
    let site = site();
    let [first, second] = [(); 2].map(|()| site.publish(site.options()));
    assert_eq!((first.rendered(), second.rendered()), ((3, 3), (0, 0)));
    assert!(shown(&second).concat().contains("3 | <script>a</script>"));
    assert_eq!(shown(&first), shown(&second));
}

#[test]
fn a_fresh_checkout_reuses_every_body_and_with_the_output_every_layout() {
    let site = site();
    site.publish(site.options());
    let copy = site.checked_out_again();
    assert_eq!(copy.publish(copy.options()).rendered(), (0, 3));
    assert_eq!(copy.output(), site.output());
    let mut copy = site.checked_out_again();
    site.output().iter().for_each(|(name, bytes)| copy.write(&format!("_site/{name}"), bytes));
    assert_eq!(copy.publish(copy.options()).rendered(), (0, 0));
}

#[test]
fn a_missing_or_changed_output_file_is_written_again() {
    let mut site = site();
    site.publish(site.options());
    let output = site.output();
    fs::remove_file(site.root.join("_site/page/2/index.html")).unwrap();
    site.write("_site/a/index.html", "x".repeat(output["a/index.html"].len()));
    site.write("_site/llms.txt", "");
    assert_eq!(site.publish(site.options()).rendered(), (0, 2));
    assert_eq!(site.output(), output);
}

#[test]
fn a_damaged_or_foreign_cache_changes_nothing() {
    let mut site = site();
    site.publish(site.options());
    let (output, cache) = (site.output(), files_under(&site.root.join(".marquetry")));
    for (name, bytes) in &cache {
        site.write(&format!(".marquetry/{name}"), &bytes[..bytes.len() / 2]);
    }
    assert_eq!(site.publish(site.options()).rendered(), (3, 3));
    let mut other = self::site();
    other.write("content/a.md", "Another site's");
    other.publish(other.options());
    for (name, bytes) in files_under(&other.root.join(".marquetry")) {
        site.write(&format!(".marquetry/{name}"), bytes);
    }
    assert_eq!(site.publish(site.options()).rendered(), (1, 1));
    assert_eq!(site.output(), output);
}

#[test]
fn a_library_users_code_is_run_in_every_process() {
    let site = site();
    for word in ["one", "two"] {
        let pass = move |tree: &mut Tree| {
            tree.append_text(tree.root().id(), word);
            Ok(())
        };
        Marquetry::builder().pass_after(pass).finish().unwrap().build(&site.root).unwrap();
        assert!(site.read("_site/b/index.html").unwrap().ends_with(word));
    }
}

#[cfg(unix)]
#[test]
fn a_job_whose_plugin_failed_is_run_again() {
    use marquetry::probe::{Options, Preview};

    let mut site = site();
    site.write("marquetry.yaml", "theme: none\nplugins: [{command: [sh, plugin.sh]}]");
    let mut preview = Preview::new(Options { allows_plugins: true, ..site.options() });
    assert!(site.rebuild(&mut preview).has_errors());
    fs::write(site.root.join("plugin.sh"), "cat").unwrap();
    assert!(!site.rebuild(&mut preview).has_errors());
}
