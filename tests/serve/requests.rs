//! What the plain server answers.

use crate::client::send;
use crate::server::Site;

#[test]
fn drafts_are_served_and_nothing_is_written() {
    let site = Site::new(&[("content/soon.md", "---\ndraft: true\n---\nNot yet")]);
    assert!(site.serve(&[]).get("/soon/").text().contains("<p>Not yet</p>"));
    assert_eq!(site.names_in(""), ["content", "layouts", "marquetry.yaml"]);
}

#[test]
fn the_site_is_under_its_base_path_and_absolute_urls_lead_to_the_preview() {
    let site = Site::new(&[
        ("marquetry.yaml", "theme: none\nbase_url: https://example.org/my docs/"),
        ("content/a.md", "[home](index.md)"),
    ]);
    let server = site.serve(&[]);
    assert_eq!(server.address, format!("http://127.0.0.1:{}/my%20docs/", server.port));
    assert!(server.get("/my%20docs/a/").text().contains("href=\"/my%20docs/\""));
    assert!(server.get("/my%20docs/sitemap.xml").text().contains(&format!("{}a/", server.address)));
    assert_eq!(server.get("/").header("location"), "/my%20docs/");
    assert_eq!(server.get("/my%20docs").header("location"), "/my%20docs/");
    assert_eq!(server.get("/a/").status, 404);
    assert_eq!(server.get("/my%20docsa/").status, 404);

    site.write("marquetry.yaml", "theme: none\nbase_url: https://example.org/v2/");
    server.wait_for_text("/v2/sitemap.xml", &format!("http://127.0.0.1:{}/v2/a/", server.port));
}

#[test]
fn each_file_has_its_media_type() {
    let types = [
        ("a.css", "text/css; charset=utf-8"),
        ("a.js", "text/javascript; charset=utf-8"),
        ("a.mjs", "text/javascript; charset=utf-8"),
        ("a.json", "application/json"),
        ("a.svg", "image/svg+xml"),
        ("a.PNG", "image/png"),
        ("a.avif", "image/avif"),
        ("a.mp4", "video/mp4"),
        ("a.wasm", "application/wasm"),
        ("a.woff2", "font/woff2"),
        ("atom.xml", "application/atom+xml"),
        ("CNAME", "application/octet-stream"),
    ];
    let site = Site::new(&[]);
    types.iter().for_each(|(name, _)| site.write(&format!("static/{name}"), "x"));
    let server = site.serve(&[]);
    for (name, expected) in types {
        assert_eq!(server.get(&format!("/{name}")).header("content-type"), expected, "{name}");
    }
    assert_eq!(server.get("/").header("content-type"), "text/html; charset=utf-8");
    assert_eq!(server.get("/").header("cache-control"), "no-store");
}

#[test]
fn a_large_file_is_sent_whole_or_in_ranges() {
    let film: Vec<u8> = (0..3_000_000_u32).map(|index| (index % 251) as u8).collect();
    let site = Site::new(&[]);
    site.write("static/film.mp4", &film);
    let server = site.serve(&[]);
    let ask = |target: &str, range| send(server.port, &format!("GET {target}"), &[("range", range)], "");
    assert!(server.get("/film.mp4").body == film);

    let part = ask("/film.mp4", "bytes=1000-1009");
    assert_eq!((part.status, part.header("content-range")), (206, "bytes 1000-1009/3000000"));
    assert_eq!(part.body, film[1000..1010]);
    assert!(ask("/film.mp4", "bytes=7-").body == film[7..]);
    assert_eq!(ask("/film.mp4", "bytes=-3").body, film[film.len() - 3..]);
    let beyond = ask("/film.mp4", "bytes=3000000-");
    assert_eq!((beyond.status, beyond.header("content-range")), (416, "bytes */3000000"));
    assert_eq!(ask("/", "bytes=2-8").text(), "doctype");

    let head = send(server.port, "HEAD /film.mp4", &[], "");
    assert_eq!((head.header("content-length"), head.body.len()), ("3000000", 0));
}

#[test]
fn names_outside_ascii_are_found_in_either_unicode_form() {
    let site = Site::new(&[("content/Café 日本.md", "Menu"), ("static/50% #1?.txt", "odd")]);
    let server = site.serve(&[]);
    assert!(server.get("/caf%C3%A9-%E6%97%A5%E6%9C%AC/").text().contains("Menu"));
    assert!(server.get("/cafe%CC%81-%E6%97%A5%E6%9C%AC/").text().contains("Menu"));
    assert_eq!(server.get("/50%25%20%231%3F.txt").text(), "odd");
}

#[test]
fn a_folder_without_its_slash_is_redirected_with_its_query() {
    let site = Site::new(&[("content/é.md", "Text")]);
    let reply = site.serve(&[]).get("/%C3%A9?q=1");
    assert_eq!((reply.status, reply.header("location")), (302, "/%C3%A9/?q=1"));
}

#[test]
fn a_missing_page_gets_the_sites_404_page_or_a_plain_one() {
    let site = Site::new(&[]);
    let server = site.serve(&[]);
    let plain = server.get("/%3Cb%3E");
    assert_eq!(plain.status, 404);
    assert!(plain.text().contains("no page here") && !plain.text().contains("<b>"));

    site.write("layouts/404.html", "<p>Lost?</p>");
    server.wait_for_text("/nowhere/", "Lost?");
    assert_eq!(server.get("/nowhere/").status, 404);
}

#[test]
fn the_search_index_is_the_one_that_a_build_writes() {
    let site = Site::bare(&[("index.md", "# Home\n\nwalnut")]);
    let server = site.serve(&[]);
    assert!(site.command("build").arg("--quiet").status().unwrap().success());
    let mut folders = vec!["search-index".to_owned()];
    let mut compared = 0;
    while let Some(folder) = folders.pop() {
        for name in site.names_in(&format!("_site/{folder}")).iter().map(|name| format!("{folder}/{name}")) {
            if site.path(&format!("_site/{name}")).is_dir() {
                folders.push(name);
            } else {
                assert_eq!(
                    server.get(&format!("/{name}")).body,
                    site.read(&format!("_site/{name}")),
                    "{name}"
                );
                compared += 1;
            }
        }
    }
    assert!(compared > 1);
}

#[test]
fn only_the_built_site_can_be_read() {
    let site = Site::bare(&[
        ("index.md", "Home"),
        ("notes.txt", "secret"),
        (".env", "secret"),
        ("../outside.txt", "secret"),
    ]);
    let server = site.serve(&[]);
    let targets = [
        "/index.md",
        "/notes.txt",
        "/.env",
        "/../outside.txt",
        "/%2e%2e/outside.txt",
        "/..%2foutside.txt",
        "/..%5coutside.txt",
        "/__marquetry/../.env",
        "/__edit/",
        "/__edit/api/pages",
        "//example.org",
        "/%00",
        "/%ff",
        "//",
    ];
    for target in targets {
        let reply = server.get(target);
        assert!(reply.status == 404 && !reply.text().contains("secret"), "{target}: {}", reply.status);
    }
    assert_eq!(send(server.port, "PUT /index.html", &[], "").status, 405);
}

#[cfg(unix)]
#[test]
fn a_file_that_becomes_a_link_out_of_the_site_is_not_served() {
    let site = Site::new(&[("static/a.txt", "public"), ("../outside.txt", "secret")]);
    let server = site.serve(&[]);
    std::os::unix::fs::symlink(site.path("../outside.txt"), site.path("../link")).unwrap();
    site.rename("../link", "static/a.txt");
    server.events().until(|event| event["errorCount"] == 1);
    assert_eq!(server.get("/a.txt").status, 404);
}

#[test]
fn a_foreign_host_name_is_refused() {
    let site = Site::new(&[]);
    let server = site.serve(&[]);
    let status =
        |target: &str, host| send(server.port, &format!("GET {target}"), &[("host", host)], "").status;
    assert_eq!(status("/", "localhost:1"), 200);
    assert_eq!(status("/", "example.org"), 403);
    assert_eq!(status("/__marquetry/events", "localhost.example.org"), 403);
}

#[test]
fn a_served_page_is_the_built_page_and_one_script() {
    let site = Site::bare(&[("index.md", "# Home\n\n:::tip\nText\n:::")]);
    let server = site.serve(&["--edit"]);
    assert!(site.command("build").arg("--quiet").status().unwrap().success());
    let served = server.get("/").text();
    let (before, rest) = served.split_once("<script type=\"module\" src=\"/__marquetry/live.js\"").unwrap();
    let without_script = [before, rest.split_once("</script>").unwrap().1].concat();
    assert_eq!(without_script, String::from_utf8(site.read("_site/index.html")).unwrap());
}

#[test]
fn a_page_answers_without_its_extension() {
    let site = Site::new(&[("marquetry.yaml", "theme: none\nurls.style: html"), ("content/about.md", "Us")]);
    let response = site.serve(&[]).get("/about");
    assert!(response.status == 200 && response.text().contains("Us"));
    assert!(response.header("content-type").starts_with("text/html"));
}
