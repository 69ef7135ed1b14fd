//! Finds the chain of calls on the stack. A running program keeps no record of them, so this costs it nothing.

use std::collections::HashMap;
use std::ffi::{c_int, c_void};
use std::ptr;

use crate::abi::{Program, Site};

/// A runaway recursion has millions of frames, and each takes a moment.
const MOST_CALLS: usize = 300_000;
const GO_ON: c_int = 0;
const STOP: c_int = 5;

#[allow(improper_ctypes, reason = "libgcc only hands the walk back")]
unsafe extern "C" {
    fn __register_frame(unwinding: *const c_void);
    fn _Unwind_Backtrace(visit: extern "C" fn(*mut c_void, &mut Walk) -> c_int, walk: &mut Walk) -> c_int;
    fn _Unwind_GetIP(frame: *mut c_void) -> usize;
    fn _Unwind_FindEnclosingFunction(return_address: *const c_void) -> *const c_void;
}

pub struct Chain {
    /// The innermost first.
    pub sites: Vec<Site>,
    pub is_cut_short: bool,
}

struct Walk {
    /// Each address just after a call, with the sites that it stands for, in order.
    labels: Vec<(usize, &'static [i32])>,
    known: HashMap<usize, &'static [i32]>,
    chain: Chain,
}

/// A process may call this once.
pub fn chain_of_calls(program: &Program) -> Chain {
    let chain = Chain { sites: Vec::new(), is_cut_short: false };
    let mut walk = Walk { labels: Vec::new(), known: HashMap::new(), chain };
    for table in program.call_tables() {
        // SAFETY: the linker gives a whole `.eh_frame` with its terminator, which lasts as long as the process.
        unsafe { __register_frame(table.unwinding) };
        let mut words = table.words();
        while let [distance, count, rest @ ..] = words {
            let sites;
            (sites, words) = rest.split_at(*count as usize);
            walk.labels.push((ptr::from_ref(distance).addr().wrapping_add_signed(*distance as isize), sites));
        }
    }
    walk.labels.sort_unstable_by_key(|&(address, _)| address);
    // SAFETY: it only reads the stack, and `walk` outlives the call.
    unsafe { _Unwind_Backtrace(visit_frame, &mut walk) };
    walk.chain
}

extern "C" fn visit_frame(frame: *mut c_void, walk: &mut Walk) -> c_int {
    // SAFETY: libgcc gives a live frame, and looks an address up without reading it.
    let (address, function_at) = unsafe {
        (_Unwind_GetIP(frame), |address: usize| _Unwind_FindEnclosingFunction(ptr::without_provenance(address)))
    };
    let sites = walk.known.entry(address).or_insert_with(|| {
        let next = walk.labels.get(walk.labels.partition_point(|&(label, _)| label < address));
        next.filter(|&&(label, _)| function_at(label) == function_at(address)).map_or(&[], |&(_, sites)| sites)
    });
    walk.chain.sites.extend(sites.iter().map(|&site| Site(site as u64)));
    walk.chain.is_cut_short = walk.chain.sites.len() > MOST_CALLS;
    if walk.chain.is_cut_short { STOP } else { GO_ON }
}
