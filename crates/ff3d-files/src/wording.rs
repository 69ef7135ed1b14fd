use std::io;

/// The cause of an error in plain words, to follow a colon.
pub fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::StorageFull => return "no space is left on the disk".to_owned(),
        io::ErrorKind::IsADirectory => return "it is a folder, not a file".to_owned(),
        io::ErrorKind::NotADirectory => return "part of the path is a file, not a folder".to_owned(),
        _ => {}
    }
    let text = error.to_string();
    let Some((cause, _)) = text.rsplit_once(" (os error ") else { return text };
    let mut letters = cause.chars();
    letters.next().map(|first| first.to_ascii_lowercase()).into_iter().chain(letters).collect()
}
