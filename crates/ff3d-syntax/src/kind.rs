use logos::Logos;

use crate::lexer::finish_string;
use crate::machinery::lexical::{finish_block_comment, finish_line, finish_misquoted};
use crate::machinery::{Braced, Kind};

/// The reserved words.
pub const KEYWORDS: &[&str] = &[
    "int", "float", "bool", "string", "vec3", "void", "const", "if", "elseif", "else", "while", "repeat", "for",
    "break", "continue", "return", "true", "false",
];

crate::syntax_kinds! {
    /// A token's first pattern is its proper spelling. The others are common mistakes: the lexer reports them,
    /// and the parser reads them as what was meant.
    #[derive(Logos)]
    pub enum SyntaxKind {
        #[regex(r"[\s\u{200B}\u{FEFF}]+")] Whitespace,
        #[token("/*", finish_block_comment)] BlockComment,
        #[token("//", finish_line)] #[token("#", finish_line)] LineComment,

        #[regex(r"[\p{Alphabetic}_][\p{Alphabetic}\p{Mn}0-9_]*")] Identifier,
        #[regex("[0-9]+", priority = 5)] IntLiteral,
        #[regex(r"([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+", priority = 4)]
        #[regex(r"\.?[0-9][0-9A-Za-z_.]*", priority = 3)] FloatLiteral,
        #[token("\"", finish_string)] #[regex("['`´“”„‘’«»]", finish_misquoted)]
        #[regex("#[0-9A-Fa-f]{6}")] StringLiteral,

        #[token("int", priority = 9)] IntKeyword,
        #[token("float", priority = 9)] FloatKeyword,
        #[token("bool", priority = 9)] BoolKeyword,
        #[token("string", priority = 9)] StringKeyword,
        #[token("vec3", priority = 9)] Vec3Keyword,
        #[token("void", priority = 9)] VoidKeyword,
        #[token("const", priority = 9)] ConstKeyword,
        #[token("if", priority = 9)] IfKeyword,
        #[token("elseif", priority = 9)] ElseifKeyword,
        #[token("else", priority = 9)] ElseKeyword,
        #[token("while", priority = 9)] WhileKeyword,
        #[token("repeat", priority = 9)] RepeatKeyword,
        #[token("for", priority = 9)] ForKeyword,
        #[token("break", priority = 9)] BreakKeyword,
        #[token("continue", priority = 9)] ContinueKeyword,
        #[token("return", priority = 9)] ReturnKeyword,
        #[token("true", priority = 9)] TrueKeyword,
        #[token("false", priority = 9)] FalseKeyword,
        // Keywords only where the parser says so.
        ParamKeyword, FromKeyword, ToKeyword, ShapeKeyword, StructKeyword, ImportKeyword, AsKeyword, InKeyword,

        #[token("(")] OpenParenthesis,
        #[token(")")] CloseParenthesis,
        #[token("{")] OpenBrace,
        #[token("}")] CloseBrace,
        #[token("[")] OpenBracket,
        #[token("]")] CloseBracket,
        #[token(";")] Semicolon,
        #[token(",")] Comma,
        #[token(".")] Dot,
        #[token(":")] Colon,
        #[token("?")] Question,
        #[token("+")] Plus,
        #[token("-")] #[regex("[–—‐‑‒−]")] Minus,
        #[token("*")] #[token("×")] #[token("∗")] #[token("**")] #[token("^")] Star,
        #[token("/")] #[token("÷")] Slash,
        #[token("%")] Percent,
        #[token("!")] Not,
        #[token("&&")] #[token("&")] And,
        #[token("||")] #[token("|")] Or,
        #[token("==")] #[token("===")] Equal,
        #[token("!=")] #[token("≠")] #[token("!==")] #[token("<>")] NotEqual,
        #[token("<")] Less,
        #[token("<=")] #[token("≤")] #[token("=<")] LessOrEqual,
        #[token(">")] Greater,
        #[token(">=")] #[token("≥")] #[token("=>")] GreaterOrEqual,
        #[token("=")] #[token(":=")] Assign,
        #[token("+=")] PlusAssign,
        #[token("-=")] MinusAssign,
        #[token("*=")] StarAssign,
        #[token("/=")] #[token("%=")] SlashAssign,
        #[token("++")] Increment,
        #[token("--")] Decrement,

        File, Function, ParameterList, Parameter, Type, Name, ParamDeclaration, ParamRange,
        Import, Qualifier, Struct, Members, Member,
        Block, Declaration, Assignment, ExpressionStatement, If, Arm, Else, While, Repeat,
        For, ForStart, ForCondition, ForStep, ForEach, Break, Continue, Return,
        Literal, NameReference, Parenthesised, Vector, Array, Call, ArgumentList, Index, Field, Unary, Chain, Choice,
        Error, End,
    }
}

impl Kind for SyntaxKind {
    const ROOT: SyntaxKind = SyntaxKind::File;
    const END: SyntaxKind = SyntaxKind::End;
    const ERROR: SyntaxKind = SyntaxKind::Error;

    fn is_trivia(self) -> bool {
        matches!(self, SyntaxKind::Whitespace | SyntaxKind::BlockComment | SyntaxKind::LineComment)
    }
}

impl Braced for SyntaxKind {
    const OPEN_BRACE: SyntaxKind = SyntaxKind::OpenBrace;
    const CLOSE_BRACE: SyntaxKind = SyntaxKind::CloseBrace;
    const SEMICOLON: SyntaxKind = SyntaxKind::Semicolon;
    const IDENTIFIER: SyntaxKind = SyntaxKind::Identifier;
}

impl SyntaxKind {
    pub fn is_reserved_word(self) -> bool {
        (SyntaxKind::IntKeyword..=SyntaxKind::FalseKeyword).contains(&self)
    }

    pub fn is_type_keyword(self) -> bool {
        (SyntaxKind::IntKeyword..=SyntaxKind::VoidKeyword).contains(&self)
    }

    pub fn is_assignment_operator(self) -> bool {
        (SyntaxKind::Assign..=SyntaxKind::Decrement).contains(&self)
    }
}
