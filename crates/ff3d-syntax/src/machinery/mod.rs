//! What every language's lexer and parser are built from.

mod braces;
pub mod lexical;
mod parser;
mod productions;

pub use braces::{Braced, BracedState};
use ff3d_source::{Diagnostic, FileId, Span};
pub use lexical::{Lexed, Token};
pub use parser::{MAX_NESTING, Parser};
use rowan::{GreenNode, SyntaxNode, SyntaxToken};

/// A root's raw kind is this plus its file's id. So every node knows its file, which rowan has no other place for.
#[doc(hidden)]
pub const FIRST_ROOT: u16 = 1 << 15;

/// The token and node kinds of one language. [`syntax_kinds!`](crate::syntax_kinds) gives the rowan half.
pub trait Kind: rowan::Language<Kind = Self> {
    /// The node around a whole file.
    const ROOT: Self;
    /// Stands after the last token; it is never in a tree.
    const END: Self;
    /// A token that the lexer refused, or a node around tokens that the parser skipped.
    const ERROR: Self;

    fn is_trivia(self) -> bool;
}

/// Declares an enum of token and node kinds, and makes it a rowan language.
#[macro_export]
macro_rules! syntax_kinds {
    ($(#[$attribute:meta])* $visibility:vis enum $name:ident { $($(#[$pattern:meta])* $kind:ident,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $(#[$attribute])*
        $visibility enum $name {
            $($(#[$pattern])* $kind,)*
        }

        impl rowan::Language for $name {
            type Kind = $name;

            fn kind_from_raw(raw: rowan::SyntaxKind) -> $name {
                const ALL: &[$name] = &[$($name::$kind,)*];
                match raw.0 {
                    $crate::machinery::FIRST_ROOT.. => <$name as $crate::machinery::Kind>::ROOT,
                    index => ALL[usize::from(index)],
                }
            }

            fn kind_to_raw(kind: $name) -> rowan::SyntaxKind {
                rowan::SyntaxKind(kind as u16)
            }
        }
    };
}

/// A tree that holds every byte of the source, and what was wrong with it.
#[derive(Debug)]
pub struct Parsed<K> {
    pub diagnostics: Vec<Diagnostic>,
    /// They do no harm to the tree.
    pub warnings: Vec<Diagnostic>,
    /// The parser gave up at the nesting limit, so the tree is not worth checking.
    pub abandoned: bool,
    green: GreenNode,
    damaged_offsets: Vec<u32>,
    language: std::marker::PhantomData<K>,
}

impl<K: Kind> Parsed<K> {
    pub fn root(&self) -> SyntaxNode<K> {
        SyntaxNode::new_root(self.green.clone())
    }

    /// Whether the parser had to guess here, so that further complaints would be noise.
    pub fn is_damaged(&self, span: Span) -> bool {
        let first = self.damaged_offsets.partition_point(|&offset| offset <= span.start);
        self.damaged_offsets.get(first).is_some_and(|&offset| offset <= span.end)
    }
}

pub trait Spanned {
    fn span(&self) -> Span;
}

impl<K: Kind> Spanned for SyntaxNode<K> {
    fn span(&self) -> Span {
        Span::new(file_of(self.ancestors()), self.text_range().into())
    }
}

impl<K: Kind> Spanned for SyntaxToken<K> {
    fn span(&self) -> Span {
        Span::new(file_of(self.parent_ancestors()), self.text_range().into())
    }
}

fn file_of<K: Kind>(ancestors: impl Iterator<Item = SyntaxNode<K>>) -> FileId {
    FileId(ancestors.last().expect("every tree has a root").green().kind().0 - FIRST_ROOT)
}

/// The tokens directly inside a node, without spaces and comments.
pub fn own_tokens<K: Kind>(node: &SyntaxNode<K>) -> impl Iterator<Item = SyntaxToken<K>> + use<K> {
    node.children_with_tokens().filter_map(|element| element.into_token()).filter(|token| !token.kind().is_trivia())
}
