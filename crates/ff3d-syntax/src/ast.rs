//! Typed views of the tree. A part is `None` where the source lacks it.

use ff3d_source::Span;

use crate::machinery::own_tokens;
use crate::{Spanned, SyntaxKind, SyntaxNode, SyntaxToken, lexer};

pub trait View: Sized {
    fn cast(node: SyntaxNode) -> Option<Self>;
    fn syntax(&self) -> &SyntaxNode;
}

impl<V: View> Spanned for V {
    fn span(&self) -> Span {
        self.syntax().span()
    }
}

/// Declares views of the node kinds of the same names, each with its optional and repeated children.
macro_rules! views {
    ($($name:ident { $($method:ident: $count:tt $part:ident),* })*) => {$(
        #[derive(Clone, Debug)]
        pub struct $name(SyntaxNode);

        impl View for $name {
            fn cast(node: SyntaxNode) -> Option<$name> {
                (node.kind() == SyntaxKind::$name).then_some($name(node))
            }

            fn syntax(&self) -> &SyntaxNode {
                &self.0
            }
        }

        impl $name {
            $(views!(@part $method $count $part);)*
        }
    )*};
    (@part $method:ident all $part:ident) => {
        pub fn $method(&self) -> impl Iterator<Item = $part> + use<> {
            self.0.children().filter_map($part::cast)
        }
    };
    (@part $method:ident $index:literal $part:ident) => {
        pub fn $method(&self) -> Option<$part> {
            self.0.children().filter_map($part::cast).nth($index)
        }
    };
}

macro_rules! choices {
    ($($name:ident: $($choice:ident)|*;)*) => {$(
        #[derive(Clone, Debug)]
        pub enum $name {
            $($choice($choice),)*
        }

        impl View for $name {
            fn cast(node: SyntaxNode) -> Option<$name> {
                match node.kind() {
                    $(SyntaxKind::$choice => Some($name::$choice($choice(node))),)*
                    _ => None,
                }
            }

            fn syntax(&self) -> &SyntaxNode {
                match self {
                    $($name::$choice(view) => &view.0,)*
                }
            }
        }
    )*};
}

choices! {
    Item: Function | Declaration | ParamDeclaration | Struct | Import;
    Statement: Declaration | Assignment | ExpressionStatement | Block | If | While | Repeat | For | ForEach | Break
        | Continue | Return;
    Expression: Literal | NameReference | Parenthesised | Vector | Array | Call | Index | Field | Unary | Chain
        | Choice;
}

views! {
    Function { result: 0 Type, name: 0 Name, parameter_list: 0 ParameterList, body: 0 Block }
    ParameterList { parameters: all Parameter }
    Parameter { ty: 0 Type, name: 0 Name, parameter_list: 0 ParameterList }
    Import { path: 0 Literal, name: 0 Name }
    Struct { name: 0 Name, members: 0 Members }
    Members { members: all Member }
    Member { ty: 0 Type, names: all Name }
    Type { qualifier: 0 Qualifier }
    Qualifier {}
    Name {}
    ParamDeclaration { ty: 0 Type, name: 0 Name, value: 0 Expression, range: 0 ParamRange }
    ParamRange { low: 0 Expression, high: 1 Expression }

    Block { statements: all Statement }
    Declaration { ty: 0 Type, names: all Name, value: 0 Expression }
    Assignment { target: 0 Expression, value: 1 Expression }
    ExpressionStatement { expression: 0 Expression }
    If { arms: all Arm, otherwise: 0 Else }
    Arm { condition: 0 Expression, body: 0 Block }
    Else { body: 0 Block }
    While { condition: 0 Expression, body: 0 Block }
    Repeat { count: 0 Expression, body: 0 Block }
    For { start: 0 ForStart, condition: 0 ForCondition, step: 0 ForStep, body: 0 Block }
    ForStart { statement: 0 Statement }
    ForCondition { expression: 0 Expression }
    ForStep { statement: 0 Statement }
    ForEach { ty: 0 Type, name: 0 Name, sequence: 0 Expression, body: 0 Block }
    Break {}
    Continue {}
    Return { value: 0 Expression }

    Literal {}
    NameReference {}
    Parenthesised { inner: 0 Expression }
    Vector { components: all Expression }
    Array { items: all Expression }
    Call { qualifier: 0 Qualifier, argument_list: 0 ArgumentList }
    ArgumentList { arguments: all Expression }
    Index { sequence: 0 Expression, index: 1 Expression }
    Field { record: 0 Expression }
    Unary { operand: 0 Expression }
    Chain { operands: all Expression }
    Choice { parts: all Expression }
}

/// The word, number or sign that a name, literal, call, type or unary expression starts with, after any qualifier.
pub fn first_token(view: &impl View) -> Option<SyntaxToken> {
    own_tokens(view.syntax()).next()
}

pub fn token_of_kind(view: &impl View, kind: SyntaxKind) -> Option<SyntaxToken> {
    own_tokens(view.syntax()).find(|token| token.kind() == kind)
}

impl Assignment {
    pub fn operator(&self) -> Option<SyntaxToken> {
        own_tokens(&self.0).find(|token| token.kind().is_assignment_operator())
    }
}

impl Chain {
    pub fn operators(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        own_tokens(&self.0)
    }
}

impl Literal {
    /// The text of a string literal, with its escapes replaced.
    pub fn string(&self) -> Option<String> {
        lexer::unescape(token_of_kind(self, SyntaxKind::StringLiteral)?.text()).ok()
    }
}
