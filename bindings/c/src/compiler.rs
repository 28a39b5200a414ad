//! Compiling with a dialect, a seed or a library.

use std::ffi::c_char;
use std::sync::Arc;

use schedules::{Compiler, Error, Library};

use crate::calls::{
    DaymaskSchedule, DaymaskStatus, answer, guarded, handle, invalid, present, text,
};

/// Settings for compiling. Threads may compile with one at once, while none changes it.
#[derive(Default)]
pub struct DaymaskCompiler {
    settings: Compiler,
    library: Arc<Library>,
}

/// Changes a compiler by a text that the caller gave under `name`.
unsafe fn change(
    compiler: *mut DaymaskCompiler,
    (value, name): (*const c_char, &str),
    apply: impl FnOnce(&mut DaymaskCompiler, &str) -> Result<(), Error>,
) -> DaymaskStatus {
    guarded(|| {
        present(compiler, "compiler")?;
        // SAFETY: the caller passes a live compiler that no other thread is using, and a string.
        let (compiler, value) = unsafe { (&mut *compiler, text(value, name)?) };
        apply(compiler, value).map_err(invalid)?;
        Ok(DaymaskStatus::Ok)
    })
}

/// A compiler that recognises the language, in UTC. Free it with `daymask_compiler_free`.
#[unsafe(no_mangle)]
pub extern "C" fn daymask_compiler_new() -> *mut DaymaskCompiler {
    Box::into_raw(Box::default())
}

/// Sets the zone of whatever has none of its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn daymask_compiler_zone(
    compiler: *mut DaymaskCompiler,
    zone: *const c_char,
) -> DaymaskStatus {
    let apply = |compiler: &mut DaymaskCompiler, zone: &str| {
        let settings = compiler.settings.clone().zone(zone);
        settings.default_zone()?;
        compiler.settings = settings;
        Ok(())
    };
    // SAFETY: the pointers are the caller's, and `change` checks them for null.
    unsafe { change(compiler, (zone, "zone"), apply) }
}

/// Sets the language, by a name such as `quartz`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn daymask_compiler_dialect(
    compiler: *mut DaymaskCompiler,
    dialect: *const c_char,
) -> DaymaskStatus {
    let apply = |compiler: &mut DaymaskCompiler, name: &str| {
        compiler.settings = compiler.settings.clone().dialect(name.parse()?);
        Ok(())
    };
    // SAFETY: as in `daymask_compiler_zone`.
    unsafe { change(compiler, (dialect, "dialect"), apply) }
}

/// Sets the job's full name, from which Jenkins' `H` is drawn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn daymask_compiler_seed(
    compiler: *mut DaymaskCompiler,
    seed: *const c_char,
) -> DaymaskStatus {
    let apply = |compiler: &mut DaymaskCompiler, seed: &str| {
        compiler.settings = compiler.settings.clone().seed(seed);
        Ok(())
    };
    // SAFETY: as in `daymask_compiler_zone`.
    unsafe { change(compiler, (seed, "seed"), apply) }
}

/// Reads a library file, which replaces any entries so far. Its zone counts unless one is set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn daymask_compiler_library(
    compiler: *mut DaymaskCompiler,
    path: *const c_char,
) -> DaymaskStatus {
    let apply = |compiler: &mut DaymaskCompiler, path: &str| {
        compiler.library = Arc::new(Library::from_file(path)?);
        Ok(())
    };
    // SAFETY: as in `daymask_compiler_zone`.
    unsafe { change(compiler, (path, "path"), apply) }
}

/// Adds an expression to the library, for `REF[id]`, or replaces the one with that id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn daymask_compiler_entry(
    compiler: *mut DaymaskCompiler,
    id: *const c_char,
    expression: *const c_char,
) -> DaymaskStatus {
    guarded(|| {
        // SAFETY: as in `daymask_compiler_zone`.
        let expression = unsafe { text(expression, "expression")? };
        let apply = |compiler: &mut DaymaskCompiler, id: &str| {
            Arc::make_mut(&mut compiler.library)
                .set(id, expression)
                .map(drop)
        };
        // SAFETY: likewise.
        Ok(unsafe { change(compiler, (id, "id"), apply) })
    })
}

/// Compiles an expression, or the entry whose id it is. Free the result with `daymask_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn daymask_compiler_compile(
    compiler: *const DaymaskCompiler,
    expression: *const c_char,
    out: *mut *mut DaymaskSchedule,
) -> DaymaskStatus {
    // SAFETY: the pointers are the caller's, and each is checked for null before it is read.
    unsafe {
        answer(out, || {
            present(compiler, "compiler")?;
            let DaymaskCompiler { settings, library } = &*compiler;
            let compiler = settings.clone().library(library.clone());
            handle(compiler.compile(text(expression, "expression")?))
        })
    }
}

/// Frees a compiler, but not the schedules that it made. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn daymask_compiler_free(compiler: *mut DaymaskCompiler) {
    if !compiler.is_null() {
        // SAFETY: the pointer came from `daymask_compiler_new`, and the caller frees it once.
        drop(unsafe { Box::from_raw(compiler) });
    }
}
