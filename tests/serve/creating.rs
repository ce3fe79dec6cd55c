//! The files that the editor makes: pages and images.

use serde_json::json;

use crate::client::Response;
use crate::server::{Server, Site};

const HOME: &str = "content/index.md";
const PNG: &[u8] = include_bytes!("../../example-site/content/guide/images/cubes.png");
// The parts of each format that the editor looks at.
const GIF: &[u8] = b"GIF89a\x01\0\x01\0\0\0\0,\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0;";
const JPEG: &[u8] = b"\xff\xd8\xff\xc0\0\x0b\x08\0\x01\0\x01\x01\x01\x11\0\xff\xda\0\x02\xff\xd9";
const WEBP: &[u8] = b"RIFF\x1a\0\0\0WEBPVP8L\x0d\0\0\0\x2f\0\0\0\x10\x07\x10\x11\x11\x88\x88\xfe\x07\0";
const AVIF: &[u8] = b"\0\0\0\x14ftypavif\0\0\0\0mif1\0\0\0\x30meta\0\0\0\0\0\0\0\x24iprp\0\0\0\x1cipco\
    \0\0\0\x14ispe\0\0\0\0\0\0\0\x01\0\0\0\x01\0\0\0\x09mdat\0";

fn create(server: &Server, path: &str) -> Response {
    server.call("POST page", json!({"path": path}))
}

fn store(server: &Server, page: &str, name: &str, bytes: &[u8]) -> Response {
    server.call_with_bytes(&format!("POST image?page={page}&name={name}"), bytes)
}

#[test]
fn a_new_page_can_be_previewed_and_saved_at_once() {
    let site = Site::new(&[]);
    let server = site.serve(&["--edit"]);
    let page = create(&server, " guide/first-steps ").json();
    assert_eq!([&page["name"], &page["text"]], ["content/guide/first-steps.md", "# First steps\n\n"]);
    let edit = json!({"name": page["name"], "text": "Glue", "version": page["version"]});
    assert!(server.call("POST preview", edit.clone()).json()["html"].as_str().unwrap().contains("Glue"));
    assert_eq!(server.call("PUT page", edit).status, 200);
    server.wait_for_text("/guide/first-steps/", "Glue");
    assert_eq!(create(&server, "v1.2").json()["name"], "content/v1.2.md");
    assert_eq!(create(&server, "wood/index.md").json()["text"], "# Wood\n\n");
}

#[test]
fn a_new_page_goes_where_the_site_reads_it() {
    let bare = Site::bare(&[("README.md", "Home")]);
    assert_eq!(create(&bare.serve(&["--edit"]), "a").json()["name"], "a.md");
    let settings = "theme: none\nmounts: [{path: notes, url: more}]";
    let mounted = Site::new(&[("marquetry.yaml", settings), ("notes/a.md", "A")]);
    assert_eq!(create(&mounted.serve(&["--edit"]), "more/b").json()["name"], "notes/b.md");
}

#[test]
fn a_new_page_replaces_nothing() {
    let site = Site::new(&[("content/folder.md/a.md", "A"), ("content/file", "text")]);
    let server = site.serve(&["--edit"]);
    for path in ["index", "index.md", "INDEX.md", "folder.md"] {
        assert_eq!(create(&server, path).status, 409, "{path}");
    }
    assert!(create(&server, "file/a.md").text().contains("a file is in its way"));
    assert_eq!([site.read(HOME), site.read("content/file")], [b"Home", b"text"]);
}

#[test]
fn a_path_that_the_site_would_not_read_is_refused() {
    let site = Site::new(&[("marquetry.yaml", "theme: none\nignore: [old]")]);
    let server = site.serve(&["--edit"]);
    let (absolute, long) = (site.path("a.md").to_string_lossy().into_owned(), "é".repeat(127));
    let leaving = ["../a.md", "a/../../a.md", "..\\a.md", "c:a.md", &absolute];
    let hidden = [".a.md", ".git/a.md", ".md", "_a.md", "_parts/a.md", "node_modules/a.md", "old/a.md"];
    let malformed = ["", "a/", "a//b.md", "./a.md", "a\0.md", "a\nb.md", "a /b.md", "a.html", "a.", &long];
    for path in [&leaving[..], &hidden, &malformed].concat() {
        let refusal = create(&server, path);
        assert_eq!((refusal.status, &refusal.json()["kind"]), (422, &json!("path")), "{path}");
    }
    assert_eq!(server.call("POST page", json!({"path": 1})).status, 400);
    assert_eq!(site.names_in("content"), ["index.md"]);
    assert!(!site.path("a.md").exists());
}

#[cfg(unix)]
#[test]
fn nothing_is_made_through_a_link_out_of_the_content() {
    let site =
        Site::new(&[("content/guide/a.md", "A"), ("content/.git/a", ""), ("../outside/a.md", "secret")]);
    let server = site.serve(&["--edit"]);
    site.rename("content/guide", "../gone");
    for (link, target) in [
        ("guide", "../outside"),
        ("own", "layouts"),
        ("hidden", "content/.git"),
        ("nowhere", "../outside/folder"),
        ("loose.md", "../outside/loose.md"),
        ("loose.png", "../outside/loose.png"),
    ] {
        std::os::unix::fs::symlink(site.path(target), site.path("content").join(link)).unwrap();
    }
    for path in ["guide/b.md", "guide/deep/b.md", "own/b.md", "hidden/b.md", "nowhere/b.md"] {
        assert_eq!(create(&server, path).status, 422, "{path}");
    }
    assert_eq!(create(&server, "loose.md").status, 409);
    assert_eq!(store(&server, "content/guide/a.md", "b.png", PNG).status, 404);
    assert_eq!(store(&server, HOME, "loose.png", PNG).json()["name"], "loose-2.png");
    let names = ["../outside", "layouts", "content/.git"].map(|folder| site.names_in(folder));
    assert_eq!(names, [["a.md"], ["page.html"], ["a"]]);
}

#[test]
fn an_image_gets_a_free_and_plain_name_beside_its_page() {
    let site = Site::new(&[("content/guide/a.md", "A"), ("content/guide/oak.png", "taken")]);
    let server = site.serve(&["--edit"]);
    let long = "x".repeat(400);
    for (offered, bytes, name) in [
        ("Oak.png", PNG, "oak-2.png"),
        ("oak.html", PNG, "oak-3.png"),
        ("../../.my%20(1).png", GIF, "my-1.gif"),
        ("_%C3%89.png", JPEG, "é.jpg"),
        ("", WEBP, "image.webp"),
        (&long, AVIF, &format!("{}.avif", &long[..50])),
    ] {
        assert_eq!(store(&server, "content/guide/a.md", offered, bytes).json()["name"], name);
        assert_eq!(site.read(&format!("content/guide/{name}")), bytes);
    }
    assert_eq!(site.read("content/guide/oak.png"), b"taken");
}

#[test]
fn only_a_whole_image_of_a_bounded_size_is_stored() {
    let site = Site::new(&[]);
    let server = site.serve(&["--edit"]);
    let others: [&[u8]; 4] =
        [b"<svg/>", b"GIF89a<script>", b"\0\0\0\x10ftypheic\0\0\0\0mdat", b"\0\0\0\0ftyp"];
    let cut = [GIF, JPEG, WEBP, &AVIF[..AVIF.len() - 1], &PNG[..40]]
        .into_iter()
        .flat_map(|image| (0..image.len()).map(move |length| &image[..length]));
    for bytes in others.into_iter().chain(cut).chain([&PNG[..PNG.len() / 2]]) {
        assert_eq!(store(&server, HOME, "a.png", bytes).status, 415, "{bytes:?}");
    }
    assert_eq!(store(&server, HOME, "a.png", &[PNG, &vec![0; 20 << 20]].concat()).status, 413);
    for page in ["", "marquetry.yaml", "content/../layouts/page.html", "content/new.md"] {
        assert_eq!(store(&server, page, "a.png", PNG).status, 404, "{page}");
    }
    assert_eq!(site.names_in("content"), ["index.md"]);
}
