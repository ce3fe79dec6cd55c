//! Feeds, read back by a real feed parser.

use crate::site::Site;

#[test]
fn every_feed_holds_its_posts_with_absolute_urls() {
    let site = Site::new("base_url: https://example.org/b/\ntitle: A & B\nfeeds: [atom, rss, json]");
    site.write("layouts/term.html", "");
    site.write("static/a.svg", "<svg/>");
    site.write("content/posts/new.md", "---\ntitle: R&D <1> ]]>\ndate: 2025-03-04 09:15 +0100\ntags: [C++]\n---\n![a](/a.svg) [old](../old.md) [up](#top)\x0b");
    site.write("content/old.md", "---\ndate: 2020-01-01\n---\n");
    site.write("content/undated.md", "");
    site.run("build --strict").succeeds();
    for (folder, count) in [("", 2), ("posts/", 1), ("tags/c-plus-plus/", 1)] {
        for name in ["atom.xml", "rss.xml", "feed.json"] {
            let parser = feed_rs::parser::Builder::new().sanitize_content(false).build();
            let feed = parser.parse(site.read(&format!("_site/{folder}{name}")).as_bytes()).unwrap();
            assert!(feed.title.unwrap().content.ends_with("A & B"));
            assert_eq!(feed.entries.len(), count, "{folder}{name}");
            let entry = &feed.entries[0];
            assert_eq!(entry.title.as_ref().unwrap().content, "R&D <1> ]]>");
            assert_eq!(entry.links[0].href, "https://example.org/b/posts/new/");
            assert_eq!(entry.published.unwrap().timestamp(), 1_741_076_100);
            assert_eq!(entry.categories[0].term, "C++");
            let html = entry.content.as_ref().unwrap().body.as_ref().unwrap();
            for url in ["a.svg", "old/", "posts/new/#top"] {
                assert!(html.contains(&format!("\"https://example.org/b/{url}\"")), "{html}");
            }
        }
    }
}
