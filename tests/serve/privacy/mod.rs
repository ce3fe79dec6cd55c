//! A marker in anything that is held back reaches no reader: not in a build that has its cache and its last output,
//! and not in a preview that other devices can reach.

mod own_sites;
mod projects;

use std::collections::{BTreeMap, BTreeSet};

use crate::files::files_under;
use crate::server::{Server, Site};

const MARKER: &str = "xyzzy";

/// Each file's bytes, by its address.
type Files = BTreeMap<String, Vec<u8>>;

/// A site, and all that its readers can get.
struct Readers<'a> {
    site: &'a Site,
    /// Every address that any build has had, since a preview cannot be listed.
    addresses: BTreeSet<String>,
}

impl<'a> Readers<'a> {
    fn of(site: &'a Site) -> Self {
        Self { site, addresses: BTreeSet::new() }
    }

    #[track_caller]
    fn build(&mut self) -> Files {
        let run = self.site.command("build").output().unwrap();
        assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
        let files = self.files_in("_site");
        self.addresses.extend(files.keys().cloned());
        files
    }

    fn files_in(&self, folder: &str) -> Files {
        let address = |path: &str| format!("/{}", path.replace('\\', "/"));
        let files = files_under(&self.site.path(folder)).into_iter();
        files.map(|(path, bytes)| (address(path.to_str().unwrap()), bytes)).collect()
    }

    /// What the preview gives for those addresses and for the paths of the sources, and what it tells open pages.
    fn ask(&self, server: &Server) -> Files {
        let sources = self.files_in("").into_keys().filter(|path| !path.starts_with("/.marquetry/"));
        let mut files =
            Files::from([("events".to_owned(), server.events().first().to_string().into_bytes())]);
        for address in self.addresses.iter().cloned().chain(sources) {
            let response = server.get(&address.replace(' ', "%20").replace('#', "%23"));
            // A page that is not found must not be named after what was asked for.
            files.insert(if response.status == 200 { address } else { "missing".into() }, response.body);
        }
        files
    }

    /// The files that have the marker in their names or their bytes, in a build and then in a preview.
    #[track_caller]
    fn leaks(&mut self) -> [Vec<String>; 2] {
        let built = self.build();
        [built, self.ask(&self.site.serve(&["--host", "0.0.0.0"]))].map(|files| with(&files, MARKER))
    }
}

fn with(files: &Files, marker: &str) -> Vec<String> {
    let has_it = |(path, bytes): &(&String, &Vec<u8>)| {
        path.contains(marker) || String::from_utf8_lossy(bytes).contains(marker)
    };
    files.iter().filter(has_it).map(|(path, _)| path.clone()).collect()
}

#[test]
fn only_a_preview_on_loopback_shows_drafts_unasked_and_it_marks_them() {
    let site =
        Site::new(&[("content/soon/_index.md", "---\ndraft: true\n---"), ("content/soon/a.md", MARKER)]);
    for arguments in [&[][..], &["--host", "0.0.0.0", "--drafts"]] {
        let server = site.serve(arguments);
        let is_marked = |address| server.get(address).text().contains("data-marquetry-draft");
        assert_eq!(["/soon/", "/soon/a/", "/"].map(is_marked), [true, true, false]);
    }
    assert_eq!(site.serve(&["--host", "0.0.0.0"]).get("/soon/a/").status, 404);
}

#[test]
fn a_public_preview_does_not_quote_a_faulty_draft() {
    let site = Site::new(&[("content/a.md", "---\ndraft: true\ntitle: [xyzzy\n---\nxyzzy")]);
    let server = site.serve(&["--host", "0.0.0.0"]);
    let event = server.events().first();
    assert_eq!((event["errorCount"].as_u64(), event.to_string().contains(MARKER)), (Some(1), false));
    assert!(!server.get("/a/").text().contains(MARKER));
}
