//! How much stack a program needs, from the frames that LLVM really gave its functions.
//!
//! LLVM's C interface tells a frame's size only in a warning that it is too large. So every frame is too large.

use std::collections::HashMap;
use std::ffi::{CStr, c_void};
use std::ptr;

use inkwell::attributes::AttributeLoc;
use inkwell::context::Context;
use inkwell::llvm_sys::LLVMDiagnosticSeverity;
use inkwell::llvm_sys::core::{
    LLVMContextSetDiagnosticHandler, LLVMDisposeMessage, LLVMGetDiagInfoDescription, LLVMGetDiagInfoSeverity,
};
use inkwell::llvm_sys::prelude::LLVMDiagnosticInfoRef;
use inkwell::module::Module;

use crate::{Error, Job};

const PROMISED_DEPTH: u64 = 100_000;
/// A recursion gets room for this depth too, as long as that is within [`USUAL_BYTES`].
const USUAL_DEPTH: u64 = 1_000_000;
const USUAL_BYTES: (u64, u64) = (128 << 20, 2 << 30);
const BYTES_WITHOUT_RECURSION: u64 = 8 << 20;
/// What a call adds to the frame: its return address, and padding.
const CALL_BYTES: u64 = 32;

/// In bytes, by symbol.
#[derive(Default)]
pub struct FrameSizes(HashMap<String, u64>);

#[derive(Default)]
struct Remarks {
    frames: FrameSizes,
    error: Option<String>,
}

impl FrameSizes {
    /// `generate` turns the module into machine code.
    #[allow(unsafe_code)]
    pub fn measure<T>(context: &Context, module: &Module, generate: impl FnOnce() -> T) -> Result<(T, Self), Error> {
        let warn_always = context.create_string_attribute("warn-stack-size", "0");
        for function in module.get_functions() {
            function.add_attribute(AttributeLoc::Function, warn_always);
        }
        let mut remarks = Remarks::default();
        // SAFETY: the handler is removed again while `remarks` is still there, and nothing else touches that meanwhile.
        let generated = unsafe {
            LLVMContextSetDiagnosticHandler(context.raw(), Some(take_remark), (&raw mut remarks).cast());
            let generated = generate();
            LLVMContextSetDiagnosticHandler(context.raw(), None, ptr::null_mut());
            generated
        };
        remarks.error.map_or(Ok((generated, remarks.frames)), |error| Err(Error::Internal(error)))
    }

    pub fn stack_bytes(&self, job: &Job) -> u64 {
        let (mut all, mut of_one_call) = (0, HashMap::new());
        for id in job.lowered.program.function_ids() {
            let symbols = job.division.editions().map(|edition| job.division.function_symbol(id, edition));
            let bytes = CALL_BYTES + symbols.filter_map(|symbol| self.0.get(&symbol)).max().unwrap_or(&0);
            all += bytes;
            if job.lowered.plans[id.0].may_nest {
                // One call in the source may go through each of the parts that lowering made of the function.
                *of_one_call.entry(job.lowered.program.functions[id.0].span).or_insert(0) += bytes;
            }
        }
        let nested =
            |&bytes: &u64| (bytes * USUAL_DEPTH).clamp(USUAL_BYTES.0, USUAL_BYTES.1).max(bytes * PROMISED_DEPTH);
        BYTES_WITHOUT_RECURSION + all + of_one_call.values().max().map_or(0, nested)
    }
}

impl<'a> FromIterator<&'a FrameSizes> for FrameSizes {
    fn from_iter<I: IntoIterator<Item = &'a FrameSizes>>(modules: I) -> FrameSizes {
        FrameSizes(modules.into_iter().flat_map(|module| module.0.clone()).collect())
    }
}

#[allow(unsafe_code)]
extern "C" fn take_remark(remark: LLVMDiagnosticInfoRef, remarks: *mut c_void) {
    // SAFETY: LLVM passes a live remark and the pointer that `measure` gave it. The description is ours to free.
    let (remarks, severity, text) = unsafe {
        let description = LLVMGetDiagInfoDescription(remark);
        let text = CStr::from_ptr(description).to_string_lossy().into_owned();
        LLVMDisposeMessage(description);
        (&mut *remarks.cast::<Remarks>(), LLVMGetDiagInfoSeverity(remark), text)
    };
    match severity {
        LLVMDiagnosticSeverity::LLVMDSError => remarks.error = Some(text),
        _ => remarks.frames.0.extend(read_frame_size(&text)),
    }
}

/// From "stack frame size (48) exceeds limit (0) in function 'ff.walk'".
fn read_frame_size(remark: &str) -> Option<(String, u64)> {
    let (bytes, rest) = remark.rsplit_once("stack frame size (")?.1.split_once(')')?;
    Some((rest.split('\'').nth(1)?.to_owned(), bytes.parse().ok()?))
}
