//! Bundles on real file systems: links, other places, other machines.

use std::fs;
use std::os::unix::fs::symlink;

use crate::site::{Run, Site};

const EXPORTS: &str = r#"{"type": "module", "exports": {".": "./index.js", "./*": "./index.js"}}"#;

fn link(site: &Site, name: &str, target: &str) {
    fs::create_dir_all(site.path(name).parent().unwrap()).unwrap();
    symlink(target, site.path(name)).unwrap();
}

fn published(site: &Site) -> String {
    site.output().values().map(|bytes| String::from_utf8_lossy(bytes)).collect()
}

fn site_that_imports(name: &str) -> Site {
    let site = Site::new("");
    site.write("components/A.html", "a");
    site.write("components/A.ts", format!("import '{name}';"));
    site.write("content/index.md", "<A />");
    site
}

#[test]
fn the_links_of_pnpm_are_followed_in_the_site_and_in_a_workspace() {
    for (store, way) in
        [("node_modules/.pnpm", ".pnpm"), ("../node_modules/.pnpm", "../../node_modules/.pnpm")]
    {
        let site = site_that_imports("outer");
        for version in ["1", "2"] {
            let folder = format!("{store}/outer@{version}/node_modules");
            site.write(&format!("{folder}/outer/package.json"), format!(r#"{{"version": "{version}"}}"#));
            site.write(&format!("{folder}/outer/index.js"), "import 'inner';");
            site.write(
                &format!("{store}/inner@{version}/node_modules/inner/index.js"),
                format!("alert('inner-{version}')"),
            );
            link(&site, &format!("{folder}/inner"), &format!("../../inner@{version}/node_modules/inner"));
            let _ = fs::remove_file(site.path("node_modules/outer"));
            link(&site, "node_modules/outer", &format!("{way}/outer@{version}/node_modules/outer"));
            site.run("build --strict").succeeds();
            assert!(published(&site).contains(&format!("inner-{version}")), "{store}");
        }
    }
}

#[test]
fn a_link_does_not_lead_an_import_out_of_the_site() {
    for (name, from, target) in [
        ("./out.js", "components/out.js", "../../secret/index.js"),
        ("out", "node_modules/out", "../../secret"),
    ] {
        let site = site_that_imports(name);
        site.write("../secret/index.js", "alert('secret')");
        link(&site, from, target);
        site.run("build").fails_with("leads outside the site");
        site.run("build --set include_roots=[../secret]").succeeds();
    }
}

#[test]
fn a_link_that_is_turned_to_another_file_is_noticed() {
    let site = site_that_imports("../lib/chosen.js");
    for name in ["one", "two"] {
        site.write(&format!("lib/{name}/a.js"), "import './b.js'");
        site.write(&format!("lib/{name}/b.js"), format!("alert('from-{name}')"));
        let _ = fs::remove_file(site.path("lib/chosen.js"));
        link(&site, "lib/chosen.js", &format!("{name}/a.js"));
        site.run("build").succeeds();
        assert!(published(&site).contains(&format!("from-{name}")));
    }
}

#[test]
fn the_bytes_depend_on_no_place_zone_or_number_of_threads() {
    let build = |jobs: usize, zone: &str| {
        let site = Site::new("");
        for package in ["react", "react-dom"] {
            site.write(&format!("node_modules/{package}/package.json"), EXPORTS);
            site.write(&format!("node_modules/{package}/index.js"), include_str!("../stand-in-react.js"));
        }
        site.write("lib/count.cjs", "let count = 0; exports.next = () => count++;");
        for number in 0..12 {
            let shown = "{next()} {Math.random()} {String(new Date(2024, 5, 1, 12))} {new Date('2024-06-01 12:00').getTime()}";
            let code = format!(
                "import {{ next }} from '../lib/count.cjs'; export default () => <p>{number} {shown}</p>"
            );
            site.write(&format!("components/C{number}.tsx"), code);
            site.write(&format!("content/{number}.md"), format!("<C{number} client:idle />\n\n<C0 />"));
        }
        Run::of(site.command(&format!("build --strict --jobs {jobs}")).env("TZ", zone)).succeeds();
        assert!(!published(&site).contains(site.scratch.path().file_name().unwrap().to_str().unwrap()));
        site.output()
    };
    assert!(build(1, "UTC0") == build(5, "XYZ-9:30"));
}

#[test]
fn code_that_is_nested_without_end_fails_only_its_own_component() {
    let site = site_that_imports("../lib/deep.js");
    site.write("lib/deep.js", "[".repeat(3_000_000));
    site.write("components/B.html", "b");
    site.write("components/B.ts", "alert('fine')");
    site.run("build").fails_with("components/A.ts:1");
    site.write("content/index.md", "<B />");
    site.run("build --strict").succeeds();
}
