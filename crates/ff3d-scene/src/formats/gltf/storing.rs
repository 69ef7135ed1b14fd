//! Stores geometry on a second thread, while the first makes more. The buffers go back to be filled again.

use std::collections::BTreeMap;
use std::io;
use std::sync::mpsc::{Receiver, SyncSender, TrySendError, channel, sync_channel};
use std::thread::{self, JoinHandle};

use glam::Vec3;
use gltf_json::mesh::Primitive;

use super::document::Document;
use super::lines::LineStore;
use crate::mesh::{LineBlock, Part, Patch};

const MOST_WAITING: usize = 3;

pub type Parts = BTreeMap<Part, Vec<Primitive>>;

/// With its bounds, if the first thread had time to find them.
enum Piece {
    Lines(LineBlock, Option<[Vec3; 2]>),
    Triangles(Patch, Option<[Vec3; 2]>),
}

impl Piece {
    fn with_bounds(self) -> Piece {
        match self {
            Piece::Lines(block, _) => {
                let bounds = block.bounds();
                Piece::Lines(block, Some(bounds))
            }
            Piece::Triangles(patch, _) => {
                let bounds = patch.finite_bounds();
                Piece::Triangles(patch, bounds)
            }
        }
    }
}

pub struct Storer {
    pieces: SyncSender<Piece>,
    stored_lines: Receiver<LineBlock>,
    stored_patches: Receiver<Patch>,
    /// `None` once it has failed and said why.
    worker: Option<JoinHandle<io::Result<(Document, Parts)>>>,
}

impl Storer {
    pub fn start(mut document: Document) -> io::Result<Storer> {
        let (pieces, to_store) = sync_channel(MOST_WAITING);
        let ((return_lines, stored_lines), (return_patch, stored_patches)) = (channel(), channel());
        let worker = thread::Builder::new().spawn(move || {
            let (mut parts, mut lines) = (Parts::new(), LineStore::default());
            for piece in to_store {
                match piece {
                    Piece::Lines(block, bounds) => {
                        lines.add(&block, bounds.unwrap_or_else(|| block.bounds()), &mut document)?;
                        let _ = return_lines.send(block);
                    }
                    Piece::Triangles(patch, bounds) => {
                        parts.entry(patch.part).or_default().push(document.store_patch(&patch, bounds)?);
                        let _ = return_patch.send(patch);
                    }
                }
            }
            for (part, primitive) in lines.into_primitives(&mut document) {
                parts.entry(part).or_default().push(primitive);
            }
            Ok((document, parts))
        })?;
        Ok(Storer { pieces, stored_lines, stored_patches, worker: Some(worker) })
    }

    /// Gives back an earlier one, if it is finished with.
    pub fn add_lines(&mut self, block: LineBlock) -> io::Result<Option<LineBlock>> {
        self.send(Piece::Lines(block, None)).map(|()| self.stored_lines.try_recv().ok())
    }

    pub fn add_patch(&mut self, patch: Patch) -> io::Result<Option<Patch>> {
        self.send(Piece::Triangles(patch, None)).map(|()| self.stored_patches.try_recv().ok())
    }

    /// Rather than wait for the second thread, the first does some of its work.
    fn send(&mut self, piece: Piece) -> io::Result<()> {
        let (Err(TrySendError::Full(piece)) | Err(TrySendError::Disconnected(piece))) = self.pieces.try_send(piece)
        else {
            return Ok(());
        };
        self.pieces.send(piece.with_bounds()).or_else(|_| join(self.worker.take()).map(drop))
    }

    pub fn finish(self) -> io::Result<(Document, Parts)> {
        drop(self.pieces);
        join(self.worker)
    }
}

fn join<T>(worker: Option<JoinHandle<io::Result<T>>>) -> io::Result<T> {
    let worker = worker.ok_or_else(|| io::Error::other("an earlier write failed"))?;
    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
