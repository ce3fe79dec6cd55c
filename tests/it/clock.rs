//! The time that pages and scripts see, from one day to the next.

use crate::site::{Run, Site};

/// Noon on 1 January 2030, and a year later.
const DAYS: [(&str, &str); 2] = [("1893499200", "2030-01-01T12:00"), ("1925035200", "2031-01-01T12:00")];

fn build_at(site: &Site, seconds: &str) {
    Run::of(site.command("build --strict").env("SOURCE_DATE_EPOCH", seconds)).succeeds();
}

#[test]
fn a_stored_page_that_read_the_clock_follows_it() {
    let site = Site::new("markdown: {syntax: [liquid]}\ntimezone: Asia/Tokyo");
    let ways =
        [r#"{{ site.time }}"#, r#"{{ "now" | date: "%FT%R" }}"#, r#"{{ "Today" | date_to_xmlschema }}"#];
    for (index, way) in ways.iter().enumerate() {
        site.write(&format!("content/{index}.md"), way);
    }
    for (seconds, shown) in DAYS {
        build_at(&site, seconds);
        for (index, way) in ways.iter().enumerate() {
            assert!(site.read(&format!("_site/{index}/index.html")).contains(shown), "{way}");
        }
    }
}

#[test]
fn a_configuration_follows_the_clock() {
    let site = Site { scratch: tempfile::tempdir().unwrap() };
    site.write("docusaurus.config.js", "module.exports = {title: new Date().toISOString()};");
    site.write("docs/a.md", "# A");
    for (seconds, shown) in DAYS {
        build_at(&site, seconds);
        assert!(site.read("_site/docs/a/index.html").contains(shown));
    }
}
