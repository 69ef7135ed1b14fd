//! Labels the calls that are left in a finished module, so that a run-time error can tell its chain of calls.
//!
//! Each call was given a debug location, and inlining has added those of the calls that it came through. A label is
//! an address and that list, in a table of its own. It is no instruction, and comes too late to hinder the optimiser.

use std::{iter, slice};

use ff3d_link::CALLS_SECTION;
use inkwell::builder::BuilderError;
use inkwell::context::Context;
use inkwell::llvm_sys::debuginfo::{
    LLVMDIFileGetFilename, LLVMDILocationGetColumn, LLVMDILocationGetInlinedAt, LLVMDILocationGetLine,
    LLVMDILocationGetScope, LLVMDIScopeGetFile, LLVMInstructionGetDebugLoc,
};
use inkwell::module::Module;
use inkwell::values::{AsValueRef, CallSiteValue, InstructionValue};

use crate::Job;

pub fn add<'ctx>(context: &'ctx Context, module: &Module<'ctx>, job: &Job) -> Result<(), BuilderError> {
    let (builder, nothing) = (context.create_builder(), context.void_type().fn_type(&[], false));
    for function in module.get_functions().filter(|_| !job.calls.is_empty()) {
        let mut labels = Vec::new();
        for block in function.get_basic_block_iter() {
            let mut calls: Vec<_> =
                block.get_instructions().filter_map(|call| Some((call, sites_of(call, job)?))).collect();
            // A call is found by the next label after it, so one serves a run of calls that are alike.
            calls.reverse();
            calls.dedup_by(|(_, earlier), (_, later)| earlier == later);
            labels.extend(calls);
        }
        if labels.iter().all(|(_, sites)| sites.is_empty()) {
            continue;
        }
        for (call, sites) in labels {
            let words: String = sites.iter().map(|site| format!(",{site}")).collect();
            let record = format!(
                "1:\n.pushsection {CALLS_SECTION},\"a\"\n.balign 4\n.long 1b-.,{}{words}\n.popsection",
                sites.len()
            );
            let label = context.create_inline_asm(nothing, record, String::new(), true, false, None, false);
            builder.position_before(&call.get_next_instruction().expect("a call ends no block"));
            // A line of its own would be spent on the table, and the debugger would miss it in the code.
            builder.unset_current_debug_location();
            builder.build_indirect_call(nothing, label, &[], "")?;
        }
    }
    Ok(())
}

/// Of the program's calls that are under way during this one, innermost first. `None` if no error can come of it.
fn sites_of(instruction: InstructionValue, job: &Job) -> Option<Vec<usize>> {
    let callee = CallSiteValue::try_from(instruction).ok()?.get_called_fn_value();
    let is_own = match callee.as_ref().map(|callee| callee.get_name().to_bytes()) {
        None | Some([b'f', b'f', b'.', ..]) => true,
        Some(name) if name.starts_with(b"ff3d_") => false,
        Some(_) => return None,
    };
    let spans = places_of(instruction)
        .skip(usize::from(!is_own))
        .filter_map(|(file, line, column)| job.calls.at(file, line, column));
    Some(spans.map(|span| job.sites.index(span)).collect())
}

/// Its own file, line and column, and then those of each call that it was inlined through.
#[allow(unsafe_code)]
fn places_of<'ctx>(instruction: InstructionValue<'ctx>) -> impl Iterator<Item = (&'ctx str, u32, u32)> {
    // SAFETY: the instruction is live.
    let mut location = unsafe { LLVMInstructionGetDebugLoc(instruction.as_value_ref()) };
    iter::from_fn(move || {
        (!location.is_null()).then_some(())?;
        let mut length = 0;
        // SAFETY: a location's scope has a file, whose name we gave as UTF-8, and all last as long as the context.
        unsafe {
            let name = LLVMDIFileGetFilename(LLVMDIScopeGetFile(LLVMDILocationGetScope(location)), &mut length);
            let name = if length == 0 {
                ""
            } else {
                str::from_utf8_unchecked(slice::from_raw_parts(name.cast(), length as usize))
            };
            let place = (name, LLVMDILocationGetLine(location), LLVMDILocationGetColumn(location));
            location = LLVMDILocationGetInlinedAt(location);
            Some(place)
        }
    })
}
