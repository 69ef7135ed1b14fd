//! A Firefly3D file, as a request sees it.

use ff3d_sema::Analysis;
use ff3d_source::FileId;

use super::capabilities::Client;
use super::file::File;
use super::positions::Text;
use super::program::Program;
use super::workspace::Workspace;

pub struct View<'a> {
    pub workspace: &'a Workspace,
    pub client: &'a Client,
    /// The file with all that it imports.
    pub program: &'a Program,
    pub analysis: &'a Analysis,
    pub file: &'a File,
    pub text: &'a Text,
}

impl<'a> View<'a> {
    /// `None` for the other languages.
    pub fn of(program: &'a Program, workspace: &'a Workspace) -> Option<View<'a>> {
        let (file, analysis) = (&program[FileId::MAIN], program.analysis()?);
        Some(View { workspace, client: &workspace.client, program, analysis, file, text: &file.text })
    }
}
