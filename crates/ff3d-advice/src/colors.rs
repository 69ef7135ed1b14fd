//! Colours on a scale from 0 to 1.

use ff3d_hir::ExpressionKind;
use ff3d_source::{Code, Diagnostic};

use crate::Study;
use crate::term::Term;

impl<'a> Study<'a> {
    pub fn color_from_zero_to_one(&self, color: Term<'a>) -> Option<Diagnostic> {
        self.trace(color).into_iter().find_map(|origin| {
            let ExpressionKind::Record(channels) = &origin.value.plain()?.kind else { return None };
            let values: Vec<_> = channels.iter().map(|channel| self.samples(origin.value.beside(channel))).collect();
            let is_small = values.iter().all(|channel| channel.always(|value| value == 0.0 || value == 1.0));
            (is_small && values.iter().any(|channel| channel.values.contains(&1.0))).then_some(())?;
            let span = origin.value.span();
            let message = "this colour is almost black, since each part of a colour runs from 0 to 255, not to 1";
            let scaled = |channel| match origin.value.beside(channel).number() {
                Some(share) => (255.0 * share).to_string(),
                None => format!("255 * ({})", self.text(channel.span)),
            };
            let meant: Vec<_> = channels.iter().map(scaled).collect();
            Some(
                Diagnostic::new(Code::ColorScale, span, message)
                    .help("the brightest is 255")
                    .fix(span, format!("({})", meant.join(", "))),
            )
        })
    }

    pub fn hue_from_zero_to_one(&self, hue: Term<'a>) -> Option<Diagnostic> {
        let values = self.samples(hue);
        (values.always(|value| (0.0..=1.0).contains(&value)) && values.example(|value| value.fract() != 0.0).is_some())
            .then_some(())?;
        let text = self.text(hue.span());
        let meant = match hue.number().filter(|_| !text.contains(char::is_alphabetic)) {
            Some(share) => crate::shown(share * 360.0).to_string(),
            None if text.contains(['+', '-', '?']) => format!("360 * ({text})"),
            None => format!("360 * {text}"),
        };
        let message = "this hue is always red, since a hue runs from 0 to 360 degrees, not to 1";
        Some(
            Diagnostic::new(Code::ColorScale, hue.span(), message)
                .help("0 is red, 120 is green and 240 is blue")
                .fix(hue.span(), meant),
        )
    }
}
