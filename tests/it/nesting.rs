//! Any nesting of tags, lists, quotes, fences and indentation keeps every word, with true positions.

use fastrand::Rng;
use marquetry::{Code, Marquetry, NodeRef};

/// Writes random documents. Each word is unique and says what it must become: `w1x` text, `c2x` code.
struct Author {
    rng: Rng,
    words: Vec<String>,
    calls: usize,
}

fn indented(lines: Vec<String>, first: &str, rest: &str) -> Vec<String> {
    lines
        .iter()
        .enumerate()
        .map(|(index, line)| format!("{}{line}", if index == 0 { first } else { rest }))
        .collect()
}

impl Author {
    fn word(&mut self, kind: char) -> String {
        self.words.push(format!("{kind}{}x", self.words.len()));
        self.words.last().unwrap().clone()
    }

    fn text(&mut self) -> String {
        let (first, inner) = (self.word('w'), self.rng.u8(0..5));
        self.calls += usize::from(inner < 2);
        match inner {
            0 => format!("{first} <Box>*{}*</Box>", self.word('w')),
            1 => format!("{first} :box[{}]", self.word('w')),
            2 => format!("{first} `</Box> {}`", self.word('c')),
            _ => first,
        }
    }

    fn blocks(&mut self, depth: usize) -> Vec<String> {
        let blocks: Vec<_> = (0..self.rng.usize(1..3)).map(|_| self.block(depth)).collect();
        blocks.join(&String::new())
    }

    fn block(&mut self, depth: usize) -> Vec<String> {
        let choice = self.rng.u8(if depth == 0 { 0..4 } else { 0..10 });
        self.calls += usize::from(matches!(choice, 3 | 7..));
        match choice {
            0 => vec![self.text(), self.text()],
            1 => vec![format!("## {}", self.text())],
            2 => vec![
                "```".into(),
                "</Box>".into(),
                String::new(),
                format!("  {}", self.word('c')),
                ":::".into(),
                "```".into(),
            ],
            3 => vec![format!("<Box>{}</Box>", self.text())],
            4 => indented(self.blocks(depth - 1), "> ", "> "),
            5 => indented(self.blocks(depth - 1), "- ", "  "),
            6 => indented(self.blocks(depth - 1), "1.  ", "    "),
            7 => [vec![":::box".into()], self.blocks(depth - 1), vec![":::".into()]].concat(),
            _ => {
                let opener: Vec<String> = self
                    .rng
                    .choice(["<Box>", "<Box a=\"1 > 0\">", "<Box\n  a={[1,\n  2]}\n>"])
                    .unwrap()
                    .lines()
                    .map(Into::into)
                    .collect();
                let (indent, gap) = (
                    " ".repeat(self.rng.choice([0, 2, 4, 7]).unwrap()),
                    vec![String::new(); self.rng.usize(0..2)],
                );
                [
                    opener,
                    gap.clone(),
                    indented(self.blocks(depth - 1), &indent, &indent),
                    gap,
                    vec!["</Box>".into()],
                ]
                .concat()
            }
        }
    }
}

fn check_position(node: NodeRef) -> Result<(), String> {
    let source = node.source();
    let is_true = match (node.as_text(), node.tag()) {
        (Some(text), _) => text.split_whitespace().all(|word| source.contains(word)),
        (_, Some("Box")) => {
            (source.starts_with("<Box") && source.ends_with("</Box>"))
                || (source.starts_with(':') && source.ends_with([':', ']']))
        }
        (_, Some("em")) => source.starts_with("*w") && source.ends_with("x*"),
        (_, Some("h2")) => source.starts_with("## w"),
        (_, Some("pre")) => source.starts_with("```") && source.ends_with("```"),
        _ => true,
    };
    if is_true { Ok(()) } else { Err(format!("{:?} points at {source:?}", node.tag())) }
}

fn renderer() -> marquetry::Builder {
    Marquetry::builder()
        .component("Box", "<x-box>{{ children }}</x-box>")
        .element("h2", "<h2>{{ children }}</h2>")
}

#[test]
fn well_formed_nesting_keeps_every_word_in_its_role() {
    let marquetry = renderer()
        .pass_before(|tree| Ok(tree.root().descendants().try_for_each(check_position)?))
        .finish()
        .unwrap();
    for seed in 0..1500 {
        let mut author = Author { rng: Rng::with_seed(seed), words: Vec::new(), calls: 0 };
        let text = author.blocks(4).join("\n");
        let page = marquetry.render(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert!(
            page.warnings.is_empty() && page.html.matches("<x-box>").count() == author.calls,
            "{text}\n{}",
            page.html
        );
        let mut rest = page.html.as_str();
        for word in &author.words {
            rest =
                &rest[rest.find(word).unwrap_or_else(|| panic!("{word} is lost:\n{text}\n{}", page.html))..];
            let before = &page.html[..page.html.len() - rest.len()];
            assert_eq!(
                before.rfind("<code") > before.rfind("</code"),
                word.starts_with('c'),
                "{word}:\n{text}\n{}",
                page.html
            );
        }
    }
}

#[test]
fn any_soup_keeps_its_words_or_says_why_not() {
    const PIECES: [&str; 30] = [
        "<Box>",
        "</Box>",
        "<Box />",
        "<Other>",
        "</Other>",
        "<div>",
        "</div>",
        "\n",
        "\n",
        "\n\n",
        "    ",
        "\t",
        "  ",
        "> ",
        "- ",
        "1. ",
        "```\n",
        "`",
        ":::box\n",
        ":::\n",
        "::box[",
        ":box[",
        "]",
        "*",
        "\\",
        "# ",
        "é",
        "\u{2e00}0\u{2e00}",
        ": ",
        "[[",
    ];
    let marquetry = renderer().finish().unwrap();
    let mut rendered = 0;
    for seed in 0..6000 {
        let mut rng = Rng::with_seed(seed);
        let pieces: Vec<String> =
            (0..rng.usize(1..14))
                .map(|index| {
                    if rng.u8(0..4) == 0 { format!("w{index}x ") } else { rng.choice(PIECES).unwrap().into() }
                })
                .collect();
        let text = pieces.concat();
        match marquetry.render(&text) {
            Ok(page) => {
                rendered += 1;
                let lost =
                    pieces.iter().find(|piece| piece.starts_with('w') && !page.html.contains(piece.trim()));
                assert!(
                    lost.is_none()
                        && page.html.matches('\u{2e00}').count() == text.matches('\u{2e00}').count(),
                    "{text:?}\n{:?}",
                    page.html
                );
            }
            Err(error) => {
                assert!(error.diagnostics().iter().all(|found| found.code() != Code::Internal), "{text:?}")
            }
        }
    }
    assert!(rendered > 3000);
}
