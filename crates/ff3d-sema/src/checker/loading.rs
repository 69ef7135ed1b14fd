//! Calls that load a file, which is read now and becomes a part of the program.

use ff3d_assets::{Error, Format};
use ff3d_hir::{Asset, AssetKind, Expression, Literal};
use ff3d_source::{Code, Diagnostic, Span};
use ff3d_syntax::{Mode, Spanned};

use super::Checker;
use super::calls::Call;
use crate::assets::{self, Decoded, MOST_BYTES, Refusal};

const WHY_A_LITERAL: &str = "the file is read when the program is compiled";

impl Checker<'_> {
    /// Gives the asset's name, in place of the `argument` that was written.
    pub(super) fn load(&mut self, call: &Call, kind: AssetKind, argument: &Expression) -> Option<Expression> {
        let span = call.arguments[0].span();
        let Some(Literal::String(written)) = argument.literal() else {
            let message = format!("`{}` needs the file's name written out in quotes", call.name);
            let help = format!("{WHY_A_LITERAL}; to choose among files, write a call for each");
            return self.fail(Diagnostic::new(Code::ComputedFileName, span, message).help(help));
        };
        if self.mode == Mode::Strict {
            return None;
        }
        let path = self.loader.resolve(self.sources[self.file].path(), written);
        let name = self.loader.identify(&path).display().to_string();
        if !self.whole.loaded_files.contains(&path) {
            self.whole.loaded_files.push(path.clone());
        }
        if !self.whole.program.assets.iter().any(|asset| asset.kind == kind && asset.name == name) {
            let shown = format!("{:?}", path.display().to_string());
            let Decoded { bytes, omissions } = match assets::load(self.loader, &path, kind) {
                Ok(decoded) => decoded,
                Err(refusal) => return self.fail(refused(call, &shown, &refusal)),
            };
            if self.whole.program.assets.iter().map(|asset| asset.bytes.len()).sum::<usize>() + bytes.len() > MOST_BYTES
            {
                let cause = format!("decoded, the program's files would be more than {} MiB", MOST_BYTES >> 20);
                return self.fail(cannot_load(span, &shown, &cause));
            }
            for omission in omissions {
                let warning = Diagnostic::new(Code::PartlyLoaded, span, format!("in {shown}, {omission}"));
                self.report(warning.help(omission.remedy()));
            }
            self.whole.program.assets.push(Asset { name: name.clone(), kind, bytes });
        }
        Some(Expression::from_literal(Literal::String(name), span))
    }
}

pub(super) fn passed_as_argument(name: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::ComputedFileName, span, format!("`{name}` cannot be passed to a function"))
        .help(format!("{WHY_A_LITERAL}; call `{name}` with the name in quotes, and pass what it gives"))
}

fn cannot_load(span: Span, file: &str, cause: &str) -> Diagnostic {
    Diagnostic::new(Code::UnloadableFile, span, format!("cannot load {file}: {cause}"))
}

fn refused(call: &Call, file: &str, refusal: &Refusal) -> Diagnostic {
    let span = call.arguments[0].span();
    let error = match refusal {
        Refusal::Undecodable(error) => error,
        Refusal::Unreadable(cause) => {
            return cannot_load(span, file, cause)
                .help("the path starts from the folder of the file that has the call");
        }
    };
    let diagnostic = cannot_load(span, file, &error.to_string());
    let meant = match error {
        Error::WrongFormat { found: Some(Format::Png | Format::Jpeg), .. } => "loadImage",
        Error::WrongFormat { found: Some(Format::Svg), .. } => "loadOutlines",
        Error::WrongFormat { found: Some(Format::Stl), .. } => "loadShape",
        Error::WrongFormat { found: Some(_), wanted } => return diagnostic.help(format!("save it as {wanted}")),
        Error::NoOutlines(omissions) if !omissions.is_empty() => return diagnostic.help(omissions[0].remedy()),
        Error::NotClosed(_) => {
            return diagnostic.help("a solid needs a skin without holes; a slicer or Blender can mend it");
        }
        Error::TooManyPixels { .. } => return diagnostic.help("save a smaller copy"),
        _ => return diagnostic,
    };
    diagnostic.help(format!("`{meant}` reads it")).fix(call.name_span, meant)
}
