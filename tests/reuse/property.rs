//! Random sites under random edits, built in every way that reuses something, beside a clean build to disk.

use std::collections::BTreeSet;
use std::fs;
use std::sync::Arc;

use super::author::Author;
use super::scratch::{Files, Scratch, files_under, shown};
use crate::build::{Build, Pipeline, Request, early};
use crate::diagnostic::Code;
use crate::site::output_path;
use crate::track::Key;

const SEEDS: u64 = 8;
const STEPS: usize = 30;

/// What the states were like, so that the test can tell that it has met enough.
#[derive(Default)]
struct Tally {
    states: usize,
    sound: usize,
    jobs: usize,
    reused_in_memory: usize,
    reused_from_disk: usize,
    early_pages: usize,
    /// Those of the signs below that some output had.
    signs: BTreeSet<&'static str>,
}

const SIGNS: [&str; 12] = [
    "<li class=\"more\">",
    "mq-sidebar",
    "mq-preview",
    "hreflang=\"de\"",
    " srcset=",
    ">One ",
    ">Named<",
    "id=\"g",
    "mq-versions",
    "nicht übersetzt",
    "/teas/",
    "mq-copy-page",
];

fn jobs_run(build: &Build) -> usize {
    build.bodies_rendered + build.layouts_rendered
}

/// The error says how `build`, with `files`, differs from the clean one.
fn compare(
    side: &str,
    build: &Build,
    files: impl FnOnce() -> Files,
    clean: &(Build, Files),
) -> Result<(), String> {
    let (found, expected) = (shown(build), shown(&clean.0));
    if found != expected {
        let only = |these: &[String], those: &[String]| {
            these.iter().filter(|one| !those.contains(one)).cloned().collect::<Vec<_>>().join("\n")
        };
        return Err(format!(
            "{side} says\n{}\nand not\n{}",
            only(&found, &expected),
            only(&expected, &found)
        ));
    }
    if build.has_errors() {
        return Ok(());
    }
    let (files, expected) = (files(), &clean.1);
    let mut paths = files.keys().chain(expected.keys());
    match paths.find(|path| files.get(*path) != expected.get(*path)) {
        Some(path) => Err(format!("{side} differs in {path}")),
        None => Ok(()),
    }
}

/// Builds as the preview does. It asks for pages early, and is sometimes cut short once.
fn preview(
    author: &mut Author,
    pipeline: &mut Pipeline,
    clean: &(Build, Files),
    tally: &mut Tally,
) -> Result<Build, String> {
    if author.rng.u8(0..6) == 0 {
        let mut build = pipeline.read(&author.site.take_changes());
        pipeline.render_bodies(&mut build);
        let asked = std::sync::atomic::AtomicUsize::new(0);
        pipeline.finish(&mut build, &|| asked.fetch_add(1, std::sync::atomic::Ordering::Relaxed) > 10);
    }
    let mut build = pipeline.read(&author.site.take_changes());
    let mut ask_early = |build: &Build| {
        let Some(state) = build.state.as_ref().filter(|_| !clean.0.has_errors()) else { return Ok(()) };
        for _ in 0..4 {
            let route = &author.rng.choice(&state.site().pages).unwrap().route;
            let Some(page) = early::page(state, route) else { continue };
            tally.early_pages += 1;
            let needed = page
                .files
                .iter()
                .map(|(path, payload)| (path.clone(), payload.bytes().unwrap().into_owned()));
            for (path, bytes) in needed.chain([(output_path(route), page.html.into_bytes())]) {
                if clean.1.get(&path) != Some(&bytes) {
                    return Err(format!("the early {path} differs"));
                }
            }
        }
        Ok(())
    };
    ask_early(&build)?;
    pipeline.render_bodies(&mut build);
    ask_early(&build)?;
    pipeline.finish(&mut build, &|| false);
    Ok(build)
}

/// Removes or changes a file of the output or of the cache, now and then.
fn meddle(author: &mut Author) {
    let Some(folder) = ["_site", "_site", ".marquetry"].get(author.rng.usize(0..8)) else { return };
    let top = author.site.root.join(folder);
    let mut files = files_under(&top);
    files.retain(|name, bytes| !name.starts_with('.') && !bytes.is_empty());
    let Some((name, bytes)) = author.rng.choice(&files) else { return };
    fs::remove_file(top.join(name)).unwrap();
    if author.rng.bool() {
        let mut changed = bytes.clone();
        changed[author.rng.usize(..bytes.len())] ^= 1;
        fs::write(top.join(name), changed).unwrap();
    }
}

fn follow(seed: u64, steps: usize, request: &Request) -> Result<Tally, String> {
    let (mut author, mut tally) = (Author::new(seed), Tally::default());
    let mut pipeline = Pipeline::new(Request { folder: author.site.root.clone(), ..request.clone() });
    for step in 0..steps {
        let clean = author.site.publish_clean();
        let mut check = || {
            let in_memory = preview(&mut author, &mut pipeline, &clean, &mut tally)?;
            let with_list = || {
                let list = clean
                    .1
                    .get_key_value(".marquetry-files.json")
                    .map(|(name, list)| (name.clone(), list.clone()));
                in_memory.outputs.to_map().into_iter().chain(list).collect()
            };
            compare("the preview", &in_memory, with_list, &clean)?;
            meddle(&mut author);
            let on_disk = author.site.publish(request.clone());
            compare("the second build", &on_disk, || author.site.output(), &clean)?;
            if step % 10 == 9 {
                let copy: Scratch = author.site.checked_out_again();
                compare("the fresh checkout", &copy.publish(request.clone()), || copy.output(), &clean)?;
            }
            tally.reused_in_memory += jobs_run(&clean.0) - jobs_run(&in_memory);
            tally.reused_from_disk += jobs_run(&clean.0) - jobs_run(&on_disk);
            Ok(())
        };
        check().map_err(|reason: String| format!("seed {seed}, step {step}: {reason}"))?;
        tally.states += 1;
        tally.sound += usize::from(!clean.0.has_errors());
        tally.jobs += jobs_run(&clean.0);
        for bytes in clean.1.values() {
            tally
                .signs
                .extend(SIGNS.iter().filter(|sign| memchr::memmem::find(bytes, sign.as_bytes()).is_some()));
        }
        author.work();
    }
    Ok(tally)
}

/// `MARQUETRY_SEEDS` asks for a longer search.
#[test]
fn an_incremental_build_equals_a_clean_one() {
    let seeds = std::env::var("MARQUETRY_SEEDS").map_or(SEEDS, |count| count.parse().unwrap());
    // The checking mode takes no shortcuts, so only half of the sites use it.
    let run = |seed| follow(seed, STEPS, &Request { checks_reuse: seed % 8 >= 4, ..Request::default() });
    let tallies: Vec<Tally> =
        (0..seeds).map(|seed| run(seed).unwrap_or_else(|reason| panic!("{reason}"))).collect();
    let sum = |part: fn(&Tally) -> usize| tallies.iter().map(part).sum::<usize>();
    let (states, sound, jobs) =
        (sum(|tally| tally.states), sum(|tally| tally.sound), sum(|tally| tally.jobs));
    assert!(sound * 4 > states * 3, "most states must build, not {sound} of {states}");
    assert!(sum(|tally| tally.early_pages) > states);
    for reused in [sum(|tally| tally.reused_in_memory), sum(|tally| tally.reused_from_disk)] {
        assert!(reused * 2 > jobs, "most jobs must be reused, not {reused} of {jobs}");
    }
    let met: BTreeSet<_> = tallies.iter().flat_map(|tally| tally.signs.clone()).collect();
    assert_eq!(met, BTreeSet::from(SIGNS));
}

fn forgetting(lost: Key<'static>) -> Request {
    let is_lost = move |key: &Key| std::mem::discriminant(key) == variant(lost);
    Request { forgets: Some(Arc::new(is_lost)), ..Request::default() }
}

fn variant<'a>(key: Key<'a>) -> std::mem::Discriminant<Key<'a>> {
    std::mem::discriminant(&key)
}

#[test]
fn the_comparison_fails_when_a_read_is_left_out() {
    let request = forgetting(Key::Link { path: "", file: "" });
    let failure = (0..SEEDS).find_map(|seed| follow(seed, STEPS, &request).err());
    assert!(failure.is_some_and(|reason| reason.contains("the preview")));
}

/// One key of each kind. Decoding them lists even a kind that was added after this test.
fn every_kind_of_key() -> impl Iterator<Item = Key<'static>> {
    (0..).map_while(|kind| postcard::from_bytes(vec![kind, 0, 0, 0, 0].leak()).ok())
}

#[test]
fn the_checking_mode_misses_no_kind_of_read() {
    let is_noticed = |lost: Key<'static>| {
        (0..4 * SEEDS).any(|seed| {
            let mut author = Author::new(seed * 2 + 1);
            let request =
                Request { folder: author.site.root.clone(), checks_reuse: true, ..forgetting(lost) };
            let mut pipeline = Pipeline::new(request);
            (0..STEPS).any(|_| {
                let build = author.site.rebuild(&mut pipeline);
                author.work();
                build
                    .diagnostics
                    .iter()
                    .any(|found| found.code() == Code::Internal && found.message().ends_with("is stale"))
            })
        })
    };
    // No edit makes the clock or a plugin fail. `stored` has a test for that.
    let kinds: Vec<_> = every_kind_of_key().filter(|key| *key != Key::Unknowable).collect();
    assert!(kinds.len() > 25);
    assert_eq!(kinds.into_iter().filter(|&key| !is_noticed(key)).collect::<Vec<_>>(), []);
}
