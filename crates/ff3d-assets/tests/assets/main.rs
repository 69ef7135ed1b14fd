//! Every file here is made by the test that reads it.

mod damage;
mod images;
mod meshes;
mod outlines;

use ff3d_assets::{Asset, Error};

/// Takes one 64-bit number from the front.
fn take(bytes: &mut &[u8]) -> [u8; 8] {
    bytes.split_off(..8).unwrap().try_into().unwrap()
}

fn take_count(bytes: &mut &[u8]) -> usize {
    usize::from_ne_bytes(take(bytes))
}

#[track_caller]
fn assert_refused(outcome: Result<Asset, Error>, words: &str) {
    let message = outcome.map(drop).expect_err(words).to_string();
    assert!(message.contains(words), "wanted {words:?} in {message:?}");
}
