//! A page's text and headings in reading order, with what its components have written among them.

use foldhash::{HashMap, HashSet};

use super::outline::{self, Heading, Passage};
use super::written::{Piece, Written};
use crate::config;
use crate::tree::{Kind, NodeId, Tree, names};

/// By the call.
type AllWritten = HashMap<NodeId, Written>;

enum Met<'a> {
    Text(&'a str),
    /// The end of a word, and perhaps of more.
    Gap,
    Heading(Heading),
}

pub(super) fn passages(tree: &Tree, written: &AllWritten, settings: &config::Math) -> Vec<Passage> {
    // Every page's passages are kept, so each gets a copy of just its size.
    let (mut passages, mut current, mut text) = (Vec::new(), Passage::default(), String::new());
    read(tree, written, settings, |met| match met {
        Met::Text(more) => text.push_str(more),
        Met::Gap if text.is_empty() || text.ends_with([' ', '\n']) => {}
        Met::Gap => text.push(' '),
        Met::Heading(Heading { id, title, .. }) => {
            let next = Passage { anchor: id, heading: title, text: String::new() };
            passages.push(Passage { text: text.clone(), ..std::mem::replace(&mut current, next) });
            text.clear();
        }
    });
    passages.push(Passage { text: text.clone(), ..current });
    passages
}

pub(super) fn headings(tree: &Tree, written: &AllWritten, settings: &config::Math) -> Vec<Heading> {
    let mut headings = Vec::new();
    read(tree, written, settings, |met| {
        if let Met::Heading(heading) = met {
            headings.push(heading);
        }
    });
    headings
}

/// A prop may be markdown, with comments and addresses that the page does not show.
fn is_plain(prop: &str) -> bool {
    !prop.contains(['<', '[', '{', '%'])
}

fn read(tree: &Tree, written: &AllWritten, settings: &config::Math, mut meet: impl FnMut(Met)) {
    let title = outline::leading_title(tree);
    let mut extras = Extras::new(tree, written);
    // The calls that have been entered, each with the node that follows it.
    let mut open: Vec<(NodeId, Option<NodeId>)> = Vec::new();
    let mut next = tree.first_child(Tree::ROOT);
    while let Some(id) = next {
        let mut enter = true;
        if tree.is_block(id) || tree.is(id, "br") {
            meet(Met::Gap);
        }
        match tree.kind(id) {
            _ if tree.hides_text(id) => enter = false,
            Kind::Component(_) if let Some(around) = written.get(&id).filter(|it| it.omits_content) => {
                extras.add(id, &around.before, &mut meet);
                extras.add(id, &around.after, &mut meet);
                enter = false;
            }
            Kind::Text(text) => meet(Met::Text(text)),
            Kind::Code(block) => meet(Met::Text(&block.code)),
            Kind::Math(math) if !math.display && !math.tex.contains('\\') => meet(Met::Text(&math.tex)),
            Kind::Component(call) => {
                let props =
                    ["title", "caption", "description"].into_iter().filter_map(|name| call.text_prop(name));
                for text in
                    props.filter(|text| is_plain(text) && !written.get(&id).is_some_and(|it| it.shows(text)))
                {
                    [text, " "].into_iter().map(Met::Text).for_each(&mut meet);
                }
                if let Some(around) = written.get(&id) {
                    extras.add(id, &around.before, &mut meet);
                    open.push((id, tree.following(id, Tree::ROOT, false)));
                }
            }
            Kind::Element(element) => {
                let is_footnote_mark =
                    element.role.is_some() && matches!(element.name.as_str(), "sup" | "a" | "h2");
                enter = Some(id) != title && !is_footnote_mark && !names::is_ruby_note(&element.name);
                if enter && let Some(heading) = outline::heading(tree, id, settings) {
                    meet(Met::Heading(heading));
                    enter = false;
                }
            }
            _ => {}
        }
        next = tree.following(id, Tree::ROOT, enter);
        while let Some((call, _)) = open.pop_if(|(_, end)| *end == next) {
            extras.add(call, &written[&call].after, &mut meet);
        }
    }
}

/// Passes on what components have written, but for what the tree has too.
struct Extras<'a> {
    tree: &'a Tree,
    written: &'a AllWritten,
    /// The ids of the tree's own elements, and of the headings that have been passed on.
    ids: HashSet<&'a str>,
}

impl<'a> Extras<'a> {
    fn new(tree: &'a Tree, written: &'a AllWritten) -> Self {
        let mut ids = HashSet::default();
        if written.iter().any(|(_, written)| written.has_heading()) {
            ids.extend(tree.descendants(Tree::ROOT).filter_map(|id| tree.element(id)?.get("id")));
        }
        Self { tree, written, ids }
    }

    fn add(&mut self, call: NodeId, pieces: &'a [Piece], meet: &mut impl FnMut(Met)) {
        let known = (self.written[&call].repeats_content && !pieces.is_empty()).then(|| self.words_in(call));
        for piece in pieces {
            match piece {
                Piece::Heading { id, title, level } if self.ids.insert(id) => {
                    meet(Met::Heading(Heading { id: id.clone(), title: title.clone(), level: *level }))
                }
                Piece::Heading { .. } => {}
                Piece::Text(text) => {
                    let is_new = |run: &&str| {
                        known.as_ref().is_none_or(|known| words(run).any(|word| !known.contains(word)))
                    };
                    for run in text.split(' ').filter(is_new) {
                        [Met::Gap, Met::Text(run), Met::Gap].into_iter().for_each(&mut *meet);
                    }
                }
            }
        }
    }

    /// The words of a call's content, with those that the components in it have written.
    fn words_in(&self, call: NodeId) -> HashSet<&'a str> {
        let mut known = HashSet::default();
        for id in self.tree.descendants(call) {
            match self.tree.kind(id) {
                Kind::Text(text) => known.extend(words(text)),
                Kind::Code(block) => known.extend(words(&block.code)),
                _ => known.extend(self.written.get(&id).into_iter().flat_map(Written::texts).flat_map(words)),
            }
        }
        known
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}
