//! Ends the server when the editor that started it is gone, even if something else holds its pipes.

#[cfg(unix)]
pub(crate) fn exit_with(process_id: i64, clean_up: impl FnOnce() + Send + 'static) {
    use rustix::process::{Pid, test_kill_process};

    let process_id = i32::try_from(process_id).ok().filter(|it| *it > 0);
    let Some(pid) = process_id.and_then(Pid::from_raw) else { return };
    let is_alive = move || test_kill_process(pid) != Err(rustix::io::Errno::SRCH);
    // An editor in another container names a process that was never ours to see.
    if is_alive() {
        // Not a task: the async thread may be waiting to write to a pipe that nobody reads.
        std::thread::spawn(move || {
            while is_alive() {
                std::thread::sleep(std::time::Duration::from_secs(1));
            }
            clean_up();
            std::process::exit(1);
        });
    }
}

/// Elsewhere the end of the input is the only sign.
#[cfg(not(unix))]
pub(crate) fn exit_with(_process_id: i64, _clean_up: impl FnOnce()) {}
