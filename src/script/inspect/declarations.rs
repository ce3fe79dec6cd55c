//! The names at the top of a module: its values, its types and its exports.

use foldhash::HashMap;
use oxc::ast::ast::{
    Class, Declaration, ExportDefaultDeclarationKind, Expression, Function, Program, Statement,
    TSInterfaceDeclaration, TSType, VariableDeclarator,
};

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Function(&'a Function<'a>),
    Class(&'a Class<'a>),
    Variable(&'a VariableDeclarator<'a>),
    Expression(&'a Expression<'a>),
}

#[derive(Clone, Copy)]
pub(super) enum NamedType<'a> {
    Alias(&'a TSType<'a>),
    Interface(&'a TSInterfaceDeclaration<'a>),
}

#[derive(Default)]
pub(super) struct Declarations<'a> {
    pub values: HashMap<&'a str, Value<'a>>,
    /// An interface may be declared in several parts.
    pub types: HashMap<&'a str, Vec<NamedType<'a>>>,
    /// The value is absent if it comes from another module.
    pub exports: Vec<(&'a str, Option<Value<'a>>)>,
}

impl<'a> Declarations<'a> {
    pub fn of(program: &'a Program<'a>) -> Self {
        let mut all = Self::default();
        for statement in &program.body {
            if let Some(declaration) = statement.as_declaration() {
                all.declare(declaration);
            } else if let Statement::ExportDeclaration(export) = statement {
                let declared = all.declare(&export.declaration);
                all.exports.extend(declared.into_iter().map(|(name, value)| (name, Some(value))));
            }
        }
        program.body.iter().for_each(|statement| all.export(statement));
        all
    }

    /// Gives the values that it declares.
    fn declare(&mut self, declaration: &'a Declaration<'a>) -> Vec<(&'a str, Value<'a>)> {
        let mut declared = Vec::new();
        match declaration {
            // The signatures of an overloaded function have no body.
            Declaration::FunctionDeclaration(function) if function.body.is_some() => {
                declared.extend(function.id.as_ref().map(|id| (id.name.as_str(), Value::Function(function))))
            }
            Declaration::ClassDeclaration(class) => {
                declared.extend(class.id.as_ref().map(|id| (id.name.as_str(), Value::Class(class))))
            }
            Declaration::VariableDeclaration(variables) => {
                for variable in &variables.declarations {
                    let id = variable.id.get_binding_identifier();
                    declared.extend(id.map(|id| (id.name.as_str(), Value::Variable(variable))));
                }
            }
            Declaration::TSTypeAliasDeclaration(alias) => self
                .types
                .entry(alias.id.name.as_str())
                .or_default()
                .push(NamedType::Alias(&alias.type_annotation)),
            Declaration::TSInterfaceDeclaration(interface) => self
                .types
                .entry(interface.id.name.as_str())
                .or_default()
                .push(NamedType::Interface(interface)),
            _ => {}
        }
        self.values.extend(declared.iter().copied());
        declared
    }

    fn export(&mut self, statement: &'a Statement<'a>) {
        match statement {
            Statement::ExportDefaultDeclaration(export) => {
                let value = match &export.declaration {
                    ExportDefaultDeclarationKind::FunctionDeclaration(it) if it.body.is_some() => {
                        Some(Value::Function(it))
                    }
                    ExportDefaultDeclarationKind::ClassDeclaration(it) => Some(Value::Class(it)),
                    other => other.as_expression().map(Value::Expression),
                };
                self.exports.extend(value.map(|value| ("default", Some(value))));
            }
            Statement::ExportNamedDeclaration(export) if export.export_kind.is_value() => {
                for name in export.specifiers.iter().filter(|name| name.export_kind.is_value()) {
                    let local = name.local.name().as_str();
                    let value = self.values.get(local).copied();
                    if value.is_some() || !self.types.contains_key(local) {
                        self.exports.push((name.exported.name().as_str(), value));
                    }
                }
            }
            Statement::ExportFromDeclaration(export) if export.export_kind.is_value() => {
                let names = export.specifiers.iter().filter(|name| name.export_kind.is_value());
                self.exports.extend(names.map(|name| (name.exported.name().as_str(), None)));
            }
            _ => {}
        }
    }

    pub fn client(&self) -> Option<(String, usize)> {
        let (_, value) = self.exports.iter().find(|(name, _)| *name == "client")?;
        let Some(Value::Variable(variable)) = value else { return None };
        let Expression::StringLiteral(text) = variable.init.as_ref()?.get_inner_expression() else {
            return None;
        };
        Some((text.value.to_string(), text.span.start as usize))
    }
}
