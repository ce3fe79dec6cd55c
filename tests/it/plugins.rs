//! Plugins, written here as shell scripts.

use crate::site::Site;

fn site_with(script: &str) -> Site {
    let site = Site::new("plugins: [{command: [sh, plugin.sh], timeout: 3}]");
    site.write("plugin.sh", script);
    site.write("content/index.md", "---\nmood: calm\n---\nold");
    site
}

#[test]
fn a_plugin_that_changes_nothing_loses_nothing() {
    let site = site_with("echo started >> log; exec cat");
    site.write(
        "components/Box.html",
        "{{ n }}{{ node.source }}{{ node.position.line }}{{ children }}{{ slots.end }}",
    );
    site.write("content/a.md", "# A\n\n<Box n={1 + 1}>\n  *b*[^1] $c$ [d](index.md)\n  <Fragment slot=\"end\">e</Fragment>\n</Box>\n\n```js title=\"f\" {1}\ng\nh // [!code ++]\n```\n\n- [x] <b class=\"i j\" data-k>l</b>\n\n[^1]: m");
    site.run("build --set plugins=[]").succeeds();
    let without = site.read("_site/a/index.html");
    site.run("build --allow-plugins --strict").succeeds();
    assert_eq!(site.read("_site/a/index.html"), without);
    assert_eq!(site.read("log"), "started\n", "one process serves every page");
}

#[test]
fn a_parallel_plugin_works_on_two_pages_at_once() {
    // No process answers before two have started.
    let site = site_with("echo started >> log; until [ $(wc -l < log) = 2 ]; do sleep 0.05; done; exec cat");
    site.write("marquetry.yaml", "plugins: [{command: [sh, plugin.sh], parallel: true}]");
    site.write("content/a.md", "a");
    site.run("build --allow-plugins --strict --jobs 2").succeeds();
    assert_eq!(site.read("log"), "started\nstarted\n");
}

#[test]
fn a_plugin_sees_the_page_and_its_answer_is_sanitised() {
    let site = site_with(
        r#"while read -r line; do printf '%s\n' "$line" | tee seen | sed 's/"old"/"new"/; s/"properties":{}/"properties":{"onClick":"go()"}/'; done"#,
    );
    site.run("build --allow-plugins").succeeds();
    assert!(site.read("_site/index.html").contains("<p>new</p>"));
    assert!(
        site.read("seen").starts_with(
            r#"{"path":"content/index.md","front_matter":{"mood":"calm"},"tree":{"type":"root""#
        )
    );
}

#[test]
fn a_failure_names_the_plugin_and_the_page() {
    let failures = [
        ("exit 3", "ended without an answer"),
        ("exec sleep 60", "no answer within 3 seconds"),
        ("echo '{oops'; exec cat", "not JSON"),
        ("echo '{\"tree\": 1}'; exec cat", "not hast"),
    ];
    for (script, reason) in failures {
        site_with(script)
            .run("build --allow-plugins")
            .fails_with(reason)
            .fails_with("`sh plugin.sh`")
            .fails_with("content/index.md");
    }
}

#[test]
fn a_pause_of_the_build_does_not_use_up_a_plugins_timeout() {
    // It answers late enough for a deadline that passed in the pause to be noticed first.
    let site = site_with("sleep 0.2; kill -STOP $PPID; sleep 4; kill -CONT $PPID; sleep 0.2; exec cat");
    site.run("build --allow-plugins --strict").succeeds();
}
