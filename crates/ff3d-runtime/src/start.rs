//! From the C `main` to the program's own: options, parameters and threads.

use std::ffi::{CStr, OsStr, c_char, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::sync::OnceLock;
use std::{panic, slice, thread};

use clap::{Args, FromArgMatches};
use ff3d_options::{Parameter, ProgramOptions, Value, describe_parameters, resolve_parameters, status};

use crate::abi::{self, Program, read_c_string, types};
use crate::ending::{self, stop};
use crate::{canvas, console, memory};

/// Room below the recursion limit, for functions that do not recurse and for reporting the error.
const STACK_RESERVE: usize = 32 << 20;

pub struct Run {
    pub source_name: String,
    pub stem: String,
    pub options: ProgramOptions,
    values: Vec<Value>,
}

static RUN: OnceLock<Run> = OnceLock::new();

pub fn this_run() -> &'static Run {
    RUN.get().expect("the program has started")
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_start(count: c_int, arguments: *const *const c_char, program: &Program) -> c_int {
    // SAFETY: these are the C `main`'s arguments and the compiler's description of the program.
    let (arguments, source_name, stem, parameters) = unsafe {
        let arguments = slice::from_raw_parts(arguments, count as usize).iter();
        let arguments: Vec<_> = arguments.map(|&word| OsStr::from_bytes(CStr::from_ptr(word).to_bytes())).collect();
        (arguments, read_c_string(program.source_name), read_c_string(program.stem), read_parameters(program))
    };
    panic::set_hook(Box::new(|panic| {
        stop(status::RUN_TIME_ERROR, &format!("ff3dc's runtime has a bug; please report it with your program: {panic}"))
    }));
    // SAFETY: ignoring a signal involves no handler. A closed pipe then shows as a write error.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_IGN) };

    let options = parse_options(&arguments, &source_name, &stem, &parameters);
    let values = resolve_parameters(&parameters, &options.definitions)
        .unwrap_or_else(|problem| stop(status::WRONG_USAGE, &problem));
    // This function never returns, so a leak checker would otherwise report these.
    drop((arguments, parameters));
    let run = RUN.get_or_init(|| Run { source_name, stem, options, values });
    if ff3d_files::clean_up_on_interrupt(console::flush_if_free).is_err() {
        memory::out_of_memory();
    }
    check_outputs(run);
    spawn_program(program.run_with_avx2.filter(|_| has_avx2()).unwrap_or(program.run), program.stack_bytes as usize);
    console::keep_fresh()
}

fn has_avx2() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

unsafe fn read_parameters(program: &Program) -> Vec<Parameter> {
    // SAFETY: the compiler emits an array of this length, even if empty, whose strings are C strings or null.
    let described = unsafe { slice::from_raw_parts(program.parameters, program.parameter_count as usize) };
    let read = |described: &abi::Parameter| {
        let zero = match described.ty {
            types::INT => Value::Int(0),
            types::FLOAT => Value::Float(0.0),
            types::BOOL => Value::Bool(false),
            _ => Value::String(String::new()),
        };
        // SAFETY: as above.
        let [name, usual, low, high] =
            [described.name, described.usual, described.low, described.high].map(|text| unsafe { read_c_string(text) });
        let range = zero.parse_alike(&low).zip(zero.parse_alike(&high)).filter(|_| !described.low.is_null());
        Parameter { name, usual: zero.parse_alike(&usual).unwrap_or(zero), range }
    };
    described.iter().map(read).collect()
}

fn parse_options(arguments: &[&OsStr], source_name: &str, stem: &str, parameters: &[Parameter]) -> ProgramOptions {
    let command = ProgramOptions::augment_args(clap::Command::new("program"))
        .about(format!("Runs {source_name}, built by ff3dc. Its drawing goes to {stem}.glb."))
        .after_help(describe_parameters(parameters))
        .args_override_self(true);
    ProgramOptions::from_arg_matches(&command.get_matches_from(arguments)).unwrap_or_else(|error| error.exit())
}

fn check_outputs(run: &Run) {
    if let Some(path) = run.options.output_that_overwrites("/proc/self/exe".as_ref(), &run.stem) {
        stop(status::WRONG_USAGE, &format!("the scene `{}` would overwrite this program", path.display()));
    }
    for path in &run.options.outputs {
        if let Err(error) = ff3d_files::check_writable(path) {
            ending::cannot_write(path, &ff3d_files::describe(&error));
        }
    }
}

/// Where memory is capped, settles for a smaller stack.
fn spawn_program(entry: extern "C" fn() -> i64, mut usable_bytes: usize) {
    loop {
        let body = move || run_program(entry, usable_bytes);
        match thread::Builder::new().stack_size(usable_bytes + STACK_RESERVE).spawn(body) {
            Ok(_) => return,
            Err(_) if usable_bytes > 1 << 20 => usable_bytes /= 2,
            Err(_) => memory::out_of_memory(),
        }
    }
}

fn run_program(entry: extern "C" fn() -> i64, usable_bytes: usize) {
    let near_top = 0_u8;
    let stack_limit = (&raw const near_top).wrapping_sub(usable_bytes).cast();
    abi::ff3d_prepare(this_run().options.seed, memory::limit(), stack_limit);
    canvas::open();
    ending::finish(entry() as u8)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_read_parameter(index: i64, value: *mut c_void) {
    // SAFETY: generated code passes room for a value of the parameter's type.
    unsafe {
        match &this_run().values[index as usize] {
            Value::Int(number) => value.cast::<i64>().write(*number),
            Value::Float(number) => value.cast::<f64>().write(*number),
            Value::Bool(truth) => value.cast::<bool>().write(*truth),
            Value::String(text) => value.cast::<*mut abi::Text>().write(abi::new_text(text)),
        }
    }
}
