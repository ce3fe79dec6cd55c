//! What a template reads, binds and refers to, as its syntax shows it.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use minijinja::machinery::Span;
use minijinja::machinery::ast::{BinOpKind, Call, CallArg, Expr, Stmt};

use crate::diagnostic::{Location, SourceText};
use crate::limits;
use crate::render::syntax;

/// In a path, any item of a list or a map.
pub(super) const ITEM: &str = "*";
const LONGEST_PATH: usize = 12;
/// The filters that give some of a list's items.
const LIST_FILTERS: [&str; 7] = ["list", "reject", "rejectattr", "reverse", "select", "selectattr", "sort"];

/// A variable or one of its fields. Every shorter path is a read of its own.
pub(super) struct Read {
    /// With a loop's variable replaced by what it stands for.
    pub path: Vec<String>,
    /// Where the last name stands.
    pub at: Location,
}

/// A function's call with a text that is written out.
pub(super) struct Literal {
    pub function: String,
    pub text: String,
    pub at: Location,
    pub is_tested: bool,
}

pub(super) struct Block {
    pub name: String,
    pub at: Location,
    pub is_nested: bool,
}

pub(super) struct Facts {
    pub source: Arc<SourceText>,
    pub reads: Vec<Read>,
    /// The paths of which the template allows that they are absent.
    pub tested: BTreeSet<Vec<String>>,
    pub literals: Vec<Literal>,
    pub bound: BTreeSet<String>,
    /// The names of the arguments that it passes to `component`.
    pub passed: BTreeSet<String>,
    pub blocks: Vec<Block>,
    pub parent: Option<String>,
    /// The templates that it extends, includes or imports.
    pub uses: Vec<String>,
    /// Whether it computes the name of such a one.
    pub may_use_any: bool,
    /// Each open loop's variable, with its path if that is known.
    loops: Vec<(String, Option<Vec<String>>)>,
}

fn range(span: Span) -> Range<usize> {
    span.start_offset as usize..span.end_offset as usize
}

fn text_of(expression: &Expr) -> Option<String> {
    let Expr::Const(constant) = expression else { return None };
    constant.value.as_str().map(str::to_owned)
}

impl Facts {
    /// `template` is the text of `source` as MiniJinja gets it. One with a fault may use and bind anything.
    pub fn of(source: Arc<SourceText>, template: &str) -> Self {
        let (reads, tested, literals, bound, passed, blocks, uses, loops) = Default::default();
        let mut facts = Self {
            source,
            reads,
            tested,
            literals,
            bound,
            passed,
            blocks,
            parent: None,
            uses,
            may_use_any: false,
            loops,
        };
        match syntax::parse(template) {
            Some(tree) => facts.statement(&tree, false),
            None => facts.may_use_any = true,
        }
        facts
    }

    fn statement(&mut self, statement: &Stmt, mut is_in_block: bool) {
        let (parts, outer_loops) = (syntax::parts_of(statement), self.loops.len());
        let mut read = parts.read.as_slice();
        match statement {
            Stmt::Extends(it) => {
                self.parent = text_of(&it.name);
                self.note_use(&it.name);
            }
            Stmt::Include(_) | Stmt::Import(_) | Stmt::FromImport(_) => {
                read.iter().for_each(|name| self.note_use(name))
            }
            Stmt::Block(it) => {
                let start = it.span().start_offset as usize;
                let word = start + self.source.text[start..].find("block").map_or(0, |at| at + 5);
                let at = word + self.source.text[word..].find(it.name).unwrap_or(0);
                let at = self.source.at(at..at + it.name.len());
                self.blocks.push(Block { name: it.name.into(), at, is_nested: is_in_block });
                is_in_block = true;
            }
            Stmt::Macro(it) => drop(self.bound.insert(it.name.into())),
            Stmt::CallBlock(it) => self.call(&it.call, false),
            Stmt::ForLoop(it) => {
                self.expression(&it.iter, false);
                read = &read[1..];
            }
            _ => {}
        }
        let item = match statement {
            Stmt::ForLoop(it) if matches!(it.target, Expr::Var(_)) && !it.recursive => {
                self.path_of(&it.iter).map(with_item)
            }
            _ => None,
        };
        if matches!(statement, Stmt::ForLoop(_)) {
            self.bind(&parts.bound, item.as_ref());
        }
        // What is put in a variable may be tested under its new name.
        let is_tested = !matches!(statement, Stmt::EmitExpr(_) | Stmt::CallBlock(_));
        read.iter().for_each(|expression| self.expression(expression, is_tested));
        if !matches!(statement, Stmt::ForLoop(_)) {
            self.bind(&parts.bound, None);
        }
        parts.inner.iter().for_each(|inner| self.statement(inner, is_in_block));
        if matches!(statement, Stmt::ForLoop(_)) {
            self.loops.truncate(outer_loops);
        }
    }

    fn note_use(&mut self, name: &Expr) {
        match (text_of(name), name) {
            (Some(name), _) => self.uses.push(name),
            (None, Expr::List(names)) => names.items.iter().for_each(|name| self.note_use(name)),
            (None, _) => self.may_use_any = true,
        }
    }

    fn bind(&mut self, targets: &[&Expr], path: Option<&Vec<String>>) {
        for target in targets {
            match target {
                Expr::Var(it) => {
                    self.bound.insert(it.id.into());
                    self.loops.push((it.id.into(), path.cloned()));
                }
                Expr::List(_) | Expr::Tuple(_) => self.bind(&syntax::operands_of(target), None),
                _ => {}
            }
        }
    }

    fn expression(&mut self, expression: &Expr, is_tested: bool) {
        let last_name = match expression {
            Expr::Var(it) if !self.loops.iter().any(|(name, _)| name == it.id) => Some(range(it.span())),
            Expr::GetAttr(it) => {
                Some(range(it.span()).end.saturating_sub(it.name.len())..range(it.span()).end)
            }
            Expr::GetItem(it) if text_of(&it.subscript_expr).is_some() => {
                Some(range(it.subscript_expr.span()))
            }
            _ => None,
        };
        if let Some(at) = last_name
            && let Some(path) = self.path_of(expression)
        {
            if is_tested {
                self.tested.insert(path.clone());
            }
            self.reads.push(Read { path, at: self.source.at(at) });
        }
        if let Expr::Call(call) = expression {
            self.call(call, is_tested);
        }
        for (index, operand) in syntax::operands_of(expression).into_iter().enumerate() {
            let tests = match expression {
                Expr::IfExpr(_) | Expr::Test(_) => index == 0,
                Expr::Filter(it) => index == 0 && matches!(it.name, "default" | "d"),
                Expr::BinOp(it) => matches!(it.op, BinOpKind::ScAnd | BinOpKind::ScOr),
                _ => false,
            };
            limits::with_stack(|| self.expression(operand, is_tested || tests));
        }
    }

    fn call(&mut self, call: &Call, is_tested: bool) {
        let Expr::Var(function) = &call.expr else { return };
        for argument in &call.args {
            if function.id == "component"
                && let CallArg::Kwarg(name, _) = argument
            {
                self.passed.insert((*name).into());
            }
        }
        if let Some(CallArg::Pos(first)) = call.args.first()
            && let Some(text) = text_of(first)
        {
            let at = self.source.at(range(first.span()));
            self.literals.push(Literal { function: function.id.into(), text, at, is_tested });
        }
    }

    /// The path of a value, or of one that has the same fields.
    fn path_of(&self, mut expression: &Expr) -> Option<Vec<String>> {
        let mut steps: Vec<String> = Vec::new();
        for _ in 0..LONGEST_PATH {
            let start: Vec<String> = match expression {
                Expr::Var(it) => match self.loops.iter().rfind(|(name, _)| name == it.id) {
                    Some((_, path)) => path.clone()?,
                    None => vec![it.id.into()],
                },
                Expr::Call(it) => match &it.expr {
                    Expr::Var(function) if function.id == "posts" => vec!["site".into(), "pages".into()],
                    Expr::Var(function) if function.id == "get_page" => vec!["site".into(), "home".into()],
                    _ => return None,
                },
                _ => {
                    let step;
                    (step, expression) = match expression {
                        Expr::GetAttr(it) => (Some(it.name.into()), &it.expr),
                        Expr::GetItem(it) => {
                            (Some(text_of(&it.subscript_expr).unwrap_or(ITEM.into())), &it.expr)
                        }
                        Expr::Slice(it) => (None, &it.expr),
                        Expr::Filter(it) if LIST_FILTERS.contains(&it.name) => (None, it.expr.as_ref()?),
                        _ => return None,
                    };
                    steps.extend(step);
                    continue;
                }
            };
            return Some(start.into_iter().chain(steps.into_iter().rev()).collect());
        }
        None
    }
}

fn with_item(mut path: Vec<String>) -> Vec<String> {
    path.push(ITEM.into());
    path
}
