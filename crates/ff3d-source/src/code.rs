//! The stable code of every kind of compile error and warning. A code is never reused or renumbered.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

macro_rules! codes {
    ($($name:ident = $text:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($name,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$name,)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Code::$name => $text,)*
                }
            }
        }
    };
}

codes! {
    // Characters and words
    UnexpectedCharacter = "E0001",
    TypographicCharacter = "E0002",
    UnclosedString = "E0003",
    UnclosedComment = "E0004",
    UnknownEscape = "E0005",
    MalformedNumber = "E0006",
    NumberTooLarge = "E0007",
    MalformedName = "E0008",
    MalformedColor = "E0009",

    // Grammar
    UnexpectedToken = "E0101",
    MissingSemicolon = "E0102",
    UnclosedBracket = "E0103",
    AssignmentAsCondition = "E0104",
    MissingBraces = "E0105",
    NestedFunction = "E0106",
    StatementOutsideFunction = "E0107",
    NestingTooDeep = "E0108",
    ExtensionInStrictMode = "E0109",
    ReservedWord = "E0110",
    FunctionAfterStatements = "E0111",

    // Names
    UnknownVariable = "E0201",
    UnknownFunction = "E0202",
    UnknownType = "E0203",
    DuplicateName = "E0204",
    LibraryRedefined = "E0205",
    MissingMain = "E0206",
    WrongMain = "E0207",
    FunctionAsValue = "E0208",
    UsedBeforeInitialised = "E0209",
    NotAssignable = "E0210",
    UnreadableImport = "E0211",
    ImportCycle = "E0212",
    AmbiguousName = "E0213",
    UnloadableFile = "E0220",
    ComputedFileName = "E0221",

    // Types and values
    TypeMismatch = "E0301",
    WrongOperands = "E0302",
    WrongArgumentCount = "E0303",
    NoValue = "E0304",
    MalformedVector = "E0305",
    MalformedArray = "E0306",
    NoSuchPart = "E0307",
    UnknownDirection = "E0308",
    NoSuchColor = "E0309",
    MalformedParameter = "E0310",
    MissingValue = "E0311",
    NeitherZeroNorOne = "E0312",
    MalformedStruct = "E0320",
    WrongFunctionArgument = "E0321",
    ImpureField = "E0322",

    // Flow
    MissingReturn = "E0401",
    WrongReturn = "E0402",
    OutsideLoop = "E0403",
    UnusedValue = "E0404",

    // Warnings
    AmbiguousLogic = "W0001",
    UnusedVariable = "W0002",
    UnreachableCode = "W0003",
    LeftToRightArithmetic = "W0004",
    AssignmentInCondition = "W0005",
    LostFraction = "W0006",
    DroppedResult = "W0007",
    UncalledFunction = "W0008",
    Radians = "W0009",
    ColorScale = "W0010",
    IdlePen = "W0011",
    HiddenVariable = "W0012",
    LostChange = "W0013",
    CommentInComment = "W0014",
    EndlessLoop = "W0015",
    LoopNeverRepeats = "W0016",
    EndlessRecursion = "W0017",
    ForegoneCondition = "W0018",
    PartlyLoaded = "W0020",
}

impl Code {
    pub fn severity(self) -> Severity {
        if self.as_str().starts_with('W') { Severity::Warning } else { Severity::Error }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        })
    }
}

#[test]
fn codes_are_distinct() {
    let texts: std::collections::HashSet<_> = Code::ALL.iter().map(|code| code.as_str()).collect();
    assert_eq!(texts.len(), Code::ALL.len());
}
