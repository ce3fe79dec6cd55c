//! The cost of each stage, and how time grows with awkward input. Run it with `cargo bench`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use marquetry::{Builder, Marquetry};

/// The shortest of a few runs, each on a renderer that remembers nothing.
fn time(setup: fn(Builder) -> Builder, text: &str) -> Duration {
    let run = |_| {
        let marquetry = setup(Marquetry::builder().component("Box", "<div>{{ children }}</div>"))
            .finish()
            .expect("valid settings");
        let started = Instant::now();
        let _ = black_box(marquetry.render(text));
        started.elapsed()
    };
    (0..3).map(run).min().unwrap_or_default()
}

/// `piece` many times, with `N` as a running number so that nothing is memoised.
fn repeated(piece: &str, times: usize) -> String {
    (0..times).map(|number| piece.replace('N', &number.to_string())).collect()
}

fn stages() {
    let prose =
        "Some *words* and `code`, with [a link](https://example.org/N) in a line of an ordinary length.\n\n";
    let plain: fn(Builder) -> Builder = |builder| builder;
    let stages = [
        ("parse, passes, write", plain, prose),
        (
            "element templates",
            |builder| builder.element("a", "<a href='{{ href }}'>{{ children }}</a>"),
            prose,
        ),
        (
            "tags and components",
            plain,
            "<Box n={N}>\n  Some *words* in a body of an ordinary length.\n</Box>\n\n",
        ),
        ("raw HTML, sanitised", plain, "<p class='a' style='color: red'>Some <b>words</b> N</p>\n\n"),
        ("heading ids", plain, "## A heading of some length N\n\n"),
        ("expressions", |builder| builder.set("markdown.expressions", true), "The sum is {{ N + 1 }}.\n\n"),
        ("highlighting", plain, "```rust\nfn add(a: u32) -> u32 {\n    a + N // a comment\n}\n```\n\n"),
        ("math", plain, "The sum $\\sum_{i=0}^{N} x_i^2$ is large.\n\n"),
    ];
    println!("{:24} {:>8} {:>22}", "Stage", "MB/s", "times the bare parser");
    for (name, setup, piece) in stages {
        let text = repeated(piece, 5000);
        let parse = |_| {
            let started = Instant::now();
            black_box(pulldown_cmark::Parser::new(&text).count());
            started.elapsed()
        };
        let (ours, parser) = (time(setup, &text), (0..3).map(parse).min().unwrap_or_default());
        println!(
            "{name:24} {:8.1} {:22.1}",
            text.len() as f64 / 1e6 / ours.as_secs_f64(),
            ours.div_duration_f64(parser)
        );
    }
}

fn growth() {
    let pieces = [
        ("unclosed tags", "Vec<T> and <Box> and <Other a=\"N\"> "),
        ("unclosed block tags", "<Other>\n\ntext\n\n"),
        ("unclosed props", "<Box a={ <Box b=\" "),
        ("dollars", "$N costs ${ "),
        ("double dollars", "a $$ N\n\n"),
        ("equal headings", "## Same\n\n"),
        ("broken wikilinks", "[[missing N]] "),
        ("footnotes", "a[^N][^0]\n\n[^N]: b\n\n"),
    ];
    println!("\n{:24} {:>8} {:>22}", "Input", "ms", "ten times the size");
    for (name, piece) in pieces {
        let [small, large] = [4000, 40_000].map(|times| time(|builder| builder, &repeated(piece, times)));
        println!("{name:24} {:8.1} {:20.1} x", small.as_secs_f64() * 1000.0, large.div_duration_f64(small));
    }
}

fn main() {
    stages();
    growth();
}
