//! Sharing a list of tasks among threads.

/// Does each task, and returns the results in order. With one thread none is started, as in wasm.
pub(super) fn map_on_threads<T: Send, R: Send>(
    threads: usize,
    tasks: impl Iterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    if threads < 2 {
        return tasks.map(work).collect();
    }
    let mut tasks: Vec<T> = tasks.collect();
    let tasks_per_thread = tasks.len().div_ceil(threads);
    let work = &work;
    std::thread::scope(|scope| {
        // The other threads take tasks from the end, and this one does the first.
        let mut others = Vec::new();
        while tasks.len() > tasks_per_thread {
            let theirs = tasks.split_off(tasks.len() - tasks_per_thread);
            others.push(scope.spawn(move || theirs.into_iter().map(work).collect::<Vec<R>>()));
        }
        let mut results: Vec<R> = tasks.into_iter().map(work).collect();
        for thread in others.into_iter().rev() {
            results.extend(thread.join().expect("the work does not panic"));
        }
        results
    })
}
