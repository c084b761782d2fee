//! The `annealab` command.

fn main() -> std::process::ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    reuse_freed_memory();
    annealab::cli::main()
}

/// Left alone, glibc gives each large block back to the system as it is freed, and the next one
/// then costs a page fault for every page. Those are a fifth of the time of reading a large file.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn reuse_freed_memory() {
    // SAFETY: these only tune the allocator, and no other thread has begun.
    unsafe {
        libc::mallopt(libc::M_MMAP_MAX, 0);
        libc::mallopt(libc::M_TRIM_THRESHOLD, libc::c_int::MAX);
    }
}
