//! Whatever goes wrong around a build, no source changes, no file is half-written, and the next build is right.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::files::files_under;
use crate::site::{PROGRAM, Run, Site};

/// Gives the site 150 pages that all differ between versions, and a folder that only this version has.
fn write_version(site: &Site, version: usize) {
    let _ = fs::remove_dir_all(site.path("content"));
    for page in 0..150 {
        let folder = if page < 30 { format!("v{version}/") } else { String::new() };
        site.write(&format!("content/{folder}p{page}.md"), format!("{version} ").repeat(2000));
    }
}

/// Runs as a user whom permissions bind, which root is not.
fn run_unprivileged(site: &Site) -> Run {
    if fs::metadata(site.path("")).unwrap().uid() != 0 {
        return site.run("build");
    }
    let copy = site.scratch.path().join("marquetry");
    // Another process makes the copy, because a file that this one has open for writing cannot be run.
    Run::of(Command::new("cp").arg(PROGRAM).arg(&copy)).succeeds();
    fs::set_permissions(site.scratch.path(), Permissions::from_mode(0o755)).unwrap();
    Run::of(Command::new(copy).arg("build").current_dir(site.path("")).uid(65534).gid(65534))
}

#[test]
fn a_killed_build_leaves_whole_files_and_the_next_repairs_the_rest() {
    let site = Site::new("search: false");
    let mut longest = std::time::Duration::ZERO;
    let versions = [0, 1].map(|version| {
        write_version(&site, version);
        let started = Instant::now();
        site.run("build").succeeds();
        longest = longest.max(started.elapsed());
        site.output()
    });
    let mut rng = fastrand::Rng::with_seed(7);
    for round in 0..12 {
        write_version(&site, round % 2);
        let sources = files_under(&site.path("content"));
        let mut child = site.command("build").stderr(Stdio::null()).spawn().unwrap();
        std::thread::sleep(longest.mul_f64(0.4 + 0.6 * rng.f64()));
        child.kill().unwrap();
        child.wait().unwrap();
        for (path, bytes) in
            site.output().iter().filter(|(path, _)| !path.starts_with(".marquetry-files.json"))
        {
            assert!(versions.iter().any(|version| version.get(path) == Some(bytes)), "{path:?} is damaged");
        }
        site.run("build").succeeds();
        assert!(site.output() == versions[round % 2] && files_under(&site.path("content")) == sources);
        assert!(!site.path("._site.marquetry-staging").exists());
    }
}

#[test]
fn two_builds_at_once_leave_one_whole_site() {
    let site = Site::new("");
    write_version(&site, 0);
    site.write("layouts/page.html", "{{ site.title }}{{ page.content }}");
    let children = ["a", "b", "c"]
        .map(|title| site.command(&format!("build --quiet --set title={title}")).spawn().unwrap());
    assert!(children.map(|mut child| child.wait().unwrap().success()).iter().all(|&succeeded| succeeded));
    let output = site.output();
    site.run(&format!("build --set title={}", &site.read("_site/index.html")[..1])).succeeds();
    assert!(site.output() == output);
}

#[test]
fn a_full_disk_leaves_the_last_output() {
    let site = Site::new("");
    write_version(&site, 0);
    site.run("build").succeeds();
    let before = site.output();
    write_version(&site, 1);
    // A limit on the size of files fails a write halfway, as a full disk does.
    let limited = "trap '' XFSZ; ulimit -f 2; exec \"$0\" build";
    Run::of(Command::new("sh").args(["-c", limited, PROGRAM]).current_dir(site.path("")))
        .fails_with("cannot write");
    assert!(site.output() == before);
}

#[test]
fn an_unwritable_output_is_named() {
    let site = Site::new("");
    site.run("build").succeeds();
    let before = site.output();
    site.write("content/index.md", "new");
    fs::set_permissions(site.path("_site"), Permissions::from_mode(0o555)).unwrap();
    run_unprivileged(&site).fails_with("cannot write");
    fs::set_permissions(site.path("_site"), Permissions::from_mode(0o755)).unwrap();
    assert!(site.output() == before);
}

#[test]
fn a_failure_halfway_leaves_the_last_output() {
    for mode in [0o000, 0o555] {
        let site = Site::new("");
        write_version(&site, 0);
        site.run("build").succeeds();
        let before = site.output();
        write_version(&site, 1);
        Run::of(Command::new("chmod").args(["-R", "a+rwX"]).arg(site.path(""))).succeeds();
        fs::set_permissions(site.path("_site/p77"), Permissions::from_mode(mode)).unwrap();
        run_unprivileged(&site).fails_with("p77");
        fs::set_permissions(site.path("_site/p77"), Permissions::from_mode(0o755)).unwrap();
        assert!(site.output() == before);
    }
}

#[test]
fn an_unreadable_source_is_named() {
    let site = Site::new("");
    site.write("content/private.md", "");
    fs::set_permissions(site.path("content/private.md"), Permissions::from_mode(0o000)).unwrap();
    run_unprivileged(&site).fails_with("cannot read `content/private.md`");
}

#[test]
fn links_may_stay_in_the_site_but_not_loop_or_leave() {
    let site = Site::new("");
    site.write("common/a.md", "linked");
    symlink("../common", site.path("content/in")).unwrap();
    symlink(".", site.path("content/loop")).unwrap();
    symlink("self.md", site.path("content/self.md")).unwrap();
    let run = site.run("build").succeeds();
    assert!(run.stderr.contains("holds itself") && run.stderr.contains("leads nowhere"), "{run:?}");
    assert!(site.read("_site/in/a/index.html").contains("linked"));

    site.write("../secret.md", "secret");
    symlink("../../secret.md", site.path("content/out.md")).unwrap();
    site.run("build").fails_with("include_roots");
    site.run("build --set include_roots=[..]").succeeds();
    fs::rename(site.path("content/out.md"), site.path("content/_out.md")).unwrap();
    site.write("content/index.md", "<Include src=\"_out.md\" />");
    site.run("build").fails_with("include_roots");
}

#[test]
fn a_damaged_cache_changes_nothing() {
    let site = Site::new("");
    site.write("content/index.md", "$a$\n\n```json\n1\n```");
    site.run("build").succeeds();
    let (before, cache) = (site.output(), fs::read(site.path(".marquetry/html")).unwrap());
    let swapped = String::from_utf8_lossy(&cache).replace("span", "spam").into_bytes();
    for damaged in [&cache[..cache.len() / 2], &swapped, b""] {
        site.write(".marquetry/html", damaged);
        site.run("build").succeeds();
        assert!(site.output() == before);
    }
    fs::remove_dir_all(site.path(".marquetry")).unwrap();
    site.write(".marquetry", "a file");
    site.run("build").succeeds();
}
