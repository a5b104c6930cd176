//! Makes the C library's allocator give memory back in a process that runs for days.
//!
//! This is the project's only `unsafe` code. Its one invariant is that [`prepare_for_serving`] is
//! called before any other thread starts.

/// By default glibc gives each thread an arena that keeps what was freed in it, and learns to keep
/// ever larger blocks. Work moves between threads here, so each arena would grow to the peak.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
pub fn prepare_for_serving() {
    const OPTIONS: [(libc::c_int, libc::c_int); 4] = [
        (libc::M_ARENA_MAX, 1),
        (libc::M_MMAP_THRESHOLD, 512 << 10),
        // Fixing the threshold fixes these too, at sizes that would cost a system call too often.
        (libc::M_TRIM_THRESHOLD, 4 << 20),
        (libc::M_TOP_PAD, 1 << 20),
    ];
    for (option, value) in OPTIONS {
        // SAFETY: `mallopt` takes no pointer, and no other thread is allocating. If it refuses an
        // option, the default stays.
        unsafe { libc::mallopt(option, value) };
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn prepare_for_serving() {}
