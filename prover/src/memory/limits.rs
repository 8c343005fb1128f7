//! The limits that the system sets on the memory of this process.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::LazyLock,
};

#[derive(Clone, Copy)]
pub struct Limit {
    pub bytes: u64,
    /// What a user knows it as.
    pub name: &'static str,
    /// The line of `/proc/self/status` that tells how much of it is in use.
    counter: &'static str,
    /// What each thread takes of it, however little the thread does.
    pub for_a_thread: u64,
}

/// A thread has a stack of 2 MiB, and the GNU C library reserves 64 MiB of addresses for its heap.
const STACK: u64 = 3 << 20;
const ARENA: u64 = 64 << 20;

pub static LIMITS: LazyLock<Vec<Limit>> = LazyLock::new(|| {
    let assumed = (8_000_000_000, "assumed, since the system does not tell it");
    let (bytes, name) = memory_under(Path::new("/")).unwrap_or(assumed);
    let table = fs::read_to_string("/proc/self/limits").unwrap_or_default();
    let of_the_shell = |row, name, counter, for_a_thread| {
        Some(Limit { bytes: number_after(&table, row)?, name, counter, for_a_thread })
    };
    let all = [
        Some(Limit { bytes, name, counter: "VmRSS:", for_a_thread: 0 }),
        of_the_shell("Max address space", "ulimit -v", "VmSize:", STACK + ARENA),
        of_the_shell("Max data size", "ulimit -d", "VmData:", STACK),
    ];
    all.into_iter().flatten().collect()
});

impl Limit {
    pub fn used(self) -> u64 {
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        number_after(&status, self.counter).unwrap_or(0) * 1024
    }
}

fn number_after(table: &str, label: &str) -> Option<u64> {
    let rest = table.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse().ok()
}

/// The least of the machine's memory and of the limits of the process's control group and of every
/// group above it. Containers, Slurm and systemd all limit memory in that way.
fn memory_under(root: &Path) -> Option<(u64, &'static str)> {
    let read = |path: &Path| {
        let bytes = fs::read(root.join(path.strip_prefix("/").unwrap_or(path)));
        String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned()
    };
    let [machine, groups, mounts] =
        ["/proc/meminfo", "/proc/self/cgroup", "/proc/self/mountinfo"].map(|x| read(Path::new(x)));
    let machine = number_after(&machine, "MemTotal:").map(|kibibytes| kibibytes * 1024);
    let files = mounts.lines().filter_map(|mount| limit_files(mount, &groups)).flatten();
    // No limit is written as `max` in version 2, and as a huge number in version 1.
    let limits = files.filter_map(|file| read(&file).trim().parse::<u64>().ok());
    let limits = limits.map(|bytes| (bytes, "that of the control group"));
    limits.chain(machine.map(|bytes| (bytes, "the machine's memory"))).min()
}

/// The files that limit our memory under one line of `mountinfo`, if it mounts our control group.
fn limit_files(mount: &str, groups: &str) -> Option<Vec<PathBuf>> {
    let (place, kind) = mount.split_once(" - ")?;
    let (place, kind): (Vec<&str>, Vec<&str>) =
        (place.split(' ').collect(), kind.split(' ').collect());
    let has = |list: &str, name: &str| list.split(',').any(|entry| entry == name);
    // Version 2 has one tree of groups, which is listed with no controller's name.
    let (controller, file) = match kind.as_slice() {
        ["cgroup2", ..] => ("", "memory.max"),
        ["cgroup", _, options] if has(options, "memory") => ("memory", "memory.limit_in_bytes"),
        _ => return None,
    };
    let group = groups.lines().find_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        has(controllers, controller).then_some(Path::new(group))
    })?;
    // A container is often shown only the part of the tree from its own group down.
    let (top, mount_point) = (unescaped(place.get(3)?), unescaped(place.get(4)?));
    let below = group.strip_prefix(top).ok().filter(|below| !below.starts_with(".."))?;
    Some(below.ancestors().map(|group| mount_point.join(group).join(file)).collect())
}

fn unescaped(path: &str) -> PathBuf {
    let escapes = [(r"\040", " "), (r"\011", "\t"), (r"\012", "\n"), (r"\134", r"\")];
    escapes.iter().fold(path.to_owned(), |path, (code, plain)| path.replace(code, plain)).into()
}

#[cfg(test)]
mod tests {
    use super::{fs, memory_under};

    const MACHINE: u64 = 16 << 30;
    const V1: &str = "33 32 0:30 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n\
                      36 32 0:33 / /sys/fs/cgroup/memory rw shared:9 - cgroup cgroup rw,memory\n\
                      42 32 0:39 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n";
    const V2: &str = "25 1 8:1 / / rw - ext4 /dev/sda1 rw\n\
                      35 25 0:30 / /sys/fs/cgroup rw shared:9 - cgroup2 cgroup2 rw,nsdelegate\n";

    /// `limits` are files under `/sys/fs/cgroup`.
    fn memory(groups: &str, mounts: &str, limits: &[(&str, &str)]) -> u64 {
        let root = tempfile::tempdir().unwrap();
        let write = |path: &str, text: &str| {
            fs::create_dir_all(root.path().join(path).parent().unwrap()).unwrap();
            fs::write(root.path().join(path), format!("{text}\n")).unwrap();
        };
        write("proc/meminfo", "MemTotal:       16777216 kB\nMemFree:         1 kB");
        write("proc/self/cgroup", groups);
        write("proc/self/mountinfo", mounts);
        for (path, limit) in limits {
            write(&format!("sys/fs/cgroup/{path}"), limit);
        }
        memory_under(root.path()).unwrap().0
    }

    #[test]
    fn the_least_limit_of_our_group_and_those_above_it_counts() {
        let limited = |own, above| {
            let limits = [
                ("jobs/job:1/step/memory.max", own),
                ("jobs/job:1/memory.max", "max"),
                ("jobs/memory.max", above),
                ("jobs/job:2/memory.max", "1"),
            ];
            memory("0::/jobs/job:1/step", V2, &limits)
        };
        assert_eq!(limited("3000", "max"), 3000);
        assert_eq!(limited("3000", "2000"), 2000);
        assert_eq!(limited("max", "max"), MACHINE);
        assert_eq!(limited("99999999999999", ""), MACHINE);
    }

    #[test]
    fn version_1_has_a_tree_of_its_own_for_memory() {
        let limits = [
            ("memory/memory.limit_in_bytes", "9223372036854771712"),
            ("memory/slurm/memory.limit_in_bytes", "5000"),
            ("memory/slurm/job/memory.limit_in_bytes", "9223372036854771712"),
            ("memory/other/memory.limit_in_bytes", "1"),
        ];
        assert_eq!(memory("5:cpu:/other\n4:memory:/slurm/job\n0::/other", V1, &limits), 5000);
        assert_eq!(memory("4:memory:/\n0::/", V1, &limits), MACHINE);
    }

    #[test]
    fn a_container_sees_the_tree_from_its_own_group_down() {
        assert_eq!(memory("0::/", V2, &[("memory.max", "7000")]), 7000);
        assert_eq!(memory("0::/../elsewhere", V2, &[("memory.max", "7000")]), MACHINE);
        let mounts =
            r"9 8 0:3 /box\134x2d1 /sys/fs/cgroup/the\040box ro - cgroup cgroup rw,cpu,memory";
        let limits = [("the box/inner/memory.limit_in_bytes", "6000")];
        assert_eq!(memory(r"4:cpu,memory:/box\x2d1/inner", mounts, &limits), 6000);
        assert_eq!(memory("4:cpu,memory:/inner", mounts, &limits), MACHINE);
    }

    #[test]
    fn a_system_that_says_nothing_gives_nothing() {
        assert_eq!(memory("", "", &[]), MACHINE);
        assert_eq!(memory_under(tempfile::tempdir().unwrap().path()), None);
    }
}
