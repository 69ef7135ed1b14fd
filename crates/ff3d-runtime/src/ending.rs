//! The ways a run ends.

use std::cell::Cell;
use std::path::Path;
use std::process;

use ff3d_options::status;
use ff3d_scene::{MOST_AUTOMATIC_TUBES, SceneError, Summary};

use crate::abi::{Site, with_firefly};
use crate::canvas::{self, Drawing};
use crate::console::{self, say, with_commas};
use crate::start::this_run;

thread_local! {
    /// Puts on the canvas what a program has drawn but is holding back, as SFPL does with its plan.
    pub static BEFORE_PARTIAL_SCENE: Cell<Option<fn()>> = const { Cell::new(None) };
}

/// The program ran to its end.
pub fn finish(exit_status: u8) -> ! {
    console::finish_printing();
    let options = &this_run().options;
    let Drawing { recorder, solids, is_empty, was_ever_drawn_on, has_unfinished_fill } =
        canvas::close().unwrap_or_else(scene_failed);
    if !is_empty || !options.outputs.is_empty() {
        let summary = recorder.finish(solids).unwrap_or_else(scene_failed);
        if !options.quiet {
            say(&summarise(&summary));
            summary.notes.iter().for_each(|note| say(&format!("note: {note}")));
        }
    }
    if has_unfinished_fill && !options.quiet {
        say("note: the last `beginFill` has no `endFill`, so its outline was not filled");
    } else if !was_ever_drawn_on && with_firefly(|firefly| firefly.moved_with_pen_up) && !options.quiet {
        say("note: the firefly moved but drew nothing, because its pen was up; `setPen(true);` puts it down");
    }
    exit(exit_status)
}

/// A run-time error. Keeps the drawing so far, since seeing it often explains the error.
/// Its symbol is where the docs tell gdb to stop.
#[unsafe(export_name = "ff3d_error")]
#[inline(never)]
pub fn fail(site: Site, message: &str) -> ! {
    let run = this_run();
    let position = site.line_and_column().map(|(line, column)| format!(":{line}:{column}")).unwrap_or_default();
    say(&format!("{}{position}: error: {message}", run.source_name));
    BEFORE_PARTIAL_SCENE.take().inspect(|draw_held_back| draw_held_back());
    let drawing = canvas::close().ok().filter(|drawing| !drawing.is_empty);
    if let Some((drawing, path)) = drawing.zip(run.options.partial_scene(&run.stem)) {
        say(&match drawing.recorder.finish_partial(drawing.solids, &path) {
            Ok(_) => format!("note: the drawing so far is in {}", path.display()),
            Err(error) => format!(
                "note: the drawing so far could not be saved to {}: {}",
                path.display(),
                ff3d_files::describe(&error.cause)
            ),
        });
    }
    exit(status::RUN_TIME_ERROR)
}

pub fn scene_failed<T>(error: SceneError) -> T {
    cannot_write(&error.path, &ff3d_files::describe(&error.cause))
}

pub fn cannot_write(path: &Path, cause: &str) -> ! {
    stop(status::CANNOT_WRITE, &format!("cannot write {}: {cause}", path.display()))
}

pub fn stop(exit_status: u8, message: &str) -> ! {
    say(&format!("error: {message}"));
    exit(exit_status)
}

fn exit(exit_status: u8) -> ! {
    console::close();
    ff3d_files::remove_unfinished();
    process::exit(exit_status.into())
}

fn summarise(summary: &Summary) -> String {
    let files = summary.files.iter().map(|(path, bytes)| format!("{} ({})", path.display(), file_size(*bytes)));
    let others =
        [(summary.triangles, "triangle"), (summary.solids, "solid")].into_iter().filter(|(count, _)| *count > 0);
    let has_segments_to_tell = summary.segments > 0 || others.clone().count() == 0;
    let counts = has_segments_to_tell.then_some((summary.segments, "segment")).into_iter().chain(others);
    let counts =
        counts.map(|(count, noun)| format!("{} {noun}{}", with_commas(count), if count == 1 { "" } else { "s" }));
    let most = with_commas(MOST_AUTOMATIC_TUBES);
    let switch = format!("; drawn as lines because there are over {most} (--style tubes overrides this)");
    let switch = if summary.switched_to_lines { &switch } else { "" };
    format!("wrote {}: {}{switch}", files.collect::<Vec<_>>().join(", "), counts.collect::<Vec<_>>().join(", "))
}

fn file_size(bytes: u64) -> String {
    let larger_unit = [(1e9, "GB"), (1e6, "MB"), (1e3, "kB")].into_iter().find(|&(scale, _)| bytes as f64 >= scale);
    larger_unit.map_or(format!("{bytes} bytes"), |(scale, unit)| format!("{:.1} {unit}", bytes as f64 / scale))
}
