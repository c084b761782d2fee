//! Gathering pairs of events that exclude each other into machines.

use annealab_kernels::shop::Task;
use rustc_hash::FxHashMap;

/// Two events of which either may come first, each with the time that it then takes.
pub(super) type Disjunction = [Task; 2];

/// Covers the disjunctions with machines: sets of tasks that all exclude each other, where each
/// takes the same time whichever comes after it. Every disjunction is on exactly one machine.
pub(super) fn machines(disjunctions: &[Disjunction], events: usize) -> Vec<Vec<Task>> {
    // The time that the first event takes before the second, while that pair is on no machine.
    let mut open = FxHashMap::<(u32, u32), f64>::default();
    let mut rivals = vec![Vec::new(); events];
    for &[first, second] in disjunctions {
        for [task, rival] in [[first, second], [second, first]] {
            open.insert((task.event, rival.event), task.duration);
            rivals[task.event as usize].push(rival.event);
        }
    }
    let mut machines = Vec::new();
    for &[first, second] in disjunctions {
        if !open.contains_key(&(first.event, second.event)) {
            continue;
        }
        let mut machine = vec![first, second];
        for &event in &rivals[first.event as usize] {
            let Some(&duration) = open.get(&(event, first.event)) else { continue };
            let excludes = |member: &Task| {
                open.get(&(event, member.event)) == Some(&duration)
                    && open.get(&(member.event, event)) == Some(&member.duration)
            };
            if machine.iter().all(excludes) {
                machine.push(Task { event, duration });
            }
        }
        for task in &machine {
            for rival in &machine {
                open.remove(&(task.event, rival.event));
            }
        }
        machines.push(machine);
    }
    machines
}
