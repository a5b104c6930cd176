//! Ends the server when the editor that started it is gone, even if something else holds its pipes.

#[cfg(unix)]
pub(crate) fn exit_with(process_id: u32) {
    use rustix::process::{Pid, test_kill_process};

    let Some(pid) = i32::try_from(process_id).ok().and_then(Pid::from_raw) else { return };
    let is_alive = move || test_kill_process(pid) != Err(rustix::io::Errno::SRCH);
    // An editor in another container names a process that was never ours to see.
    if is_alive() {
        tokio::spawn(async move {
            while is_alive() {
                tokio::time::sleep(std::time::Duration::from_secs(1)).await;
            }
            std::process::exit(1);
        });
    }
}

/// Elsewhere the end of the input is the only sign.
#[cfg(not(unix))]
pub(crate) fn exit_with(_process_id: u32) {}
