//! The memory limit of the container or service that the process runs in.

use std::path::{Path, PathBuf};

type Read<'a> = &'a dyn Fn(&Path) -> Option<String>;

#[derive(Clone, Copy, PartialEq)]
enum Version {
    One,
    Two,
}

/// A folder that shows the groups from `root` down.
struct Mount {
    version: Version,
    root: PathBuf,
    folder: PathBuf,
}

/// The least limit of the process's group and of those above it. `read` gives a file's text.
pub fn memory_limit(read: Read) -> Option<u64> {
    let memberships = read("/proc/self/cgroup".as_ref()).unwrap_or_default();
    let mut mounts: Vec<_> =
        read("/proc/self/mountinfo".as_ref()).unwrap_or_default().lines().filter_map(mount).collect();
    for (version, usual) in [(Version::One, "/sys/fs/cgroup/memory"), (Version::Two, "/sys/fs/cgroup")] {
        if !mounts.iter().any(|mount| mount.version == version && mount.folder == Path::new(usual)) {
            mounts.push(Mount { version, root: "/".into(), folder: usual.into() });
        }
    }
    let limits = mounts.iter().flat_map(|mount| {
        let group = memberships.lines().find_map(|line| group(line, mount.version));
        let below_root = group.and_then(|group| group.strip_prefix(&mount.root).ok()).unwrap_or("".as_ref());
        below_root.ancestors().filter_map(|group| own_limit(&mount.folder.join(group), mount.version, read))
    });
    limits.min()
}

/// Reads `ID:CONTROLLERS:GROUP`.
fn group(line: &str, version: Version) -> Option<&Path> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    let is_wanted = if version == Version::One { names_memory(controllers) } else { controllers.is_empty() };
    is_wanted.then_some(group.as_ref())
}

/// Reads `ID PARENT DEVICE ROOT FOLDER ... - TYPE SOURCE OPTIONS`.
fn mount(line: &str) -> Option<Mount> {
    let (place, kind) = line.split_once(" - ")?;
    let version = match kind.split(' ').collect::<Vec<_>>()[..] {
        ["cgroup", _, options] if names_memory(options) => Version::One,
        ["cgroup2", ..] => Version::Two,
        _ => return None,
    };
    let mut paths = place.split(' ').skip(3).map(|path| path.replace("\\040", " ").replace("\\134", "\\").into());
    Some(Mount { version, root: paths.next()?, folder: paths.next()? })
}

fn names_memory(list: &str) -> bool {
    list.split(',').any(|name| name == "memory")
}

fn own_limit(folder: &Path, version: Version, read: Read) -> Option<u64> {
    let number = |name| read(&folder.join(name))?.trim().parse().ok();
    if version == Version::Two {
        return number("memory.max");
    }
    let own = number("memory.limit_in_bytes")?;
    // This one also covers the groups above a container's own, which it cannot see.
    let statistics = read(&folder.join("memory.stat")).unwrap_or_default();
    let inherited = statistics.lines().find_map(|line| line.strip_prefix("hierarchical_memory_limit ")?.parse().ok());
    Some(own.min(inherited.unwrap_or(own)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit(files: &[(&str, &str)]) -> Option<u64> {
        memory_limit(&|path| files.iter().find(|(name, _)| Path::new(name) == path).map(|(_, text)| text.to_string()))
    }

    #[test]
    fn the_tightest_group_on_the_way_up_counts() {
        let files = [
            ("/proc/self/cgroup", "0::/class/pupil:7/run\n"),
            ("/sys/fs/cgroup/class/pupil:7/run/memory.max", "max\n"),
            ("/sys/fs/cgroup/class/pupil:7/memory.max", "900\n"),
            ("/sys/fs/cgroup/class/memory.max", "500\n"),
            ("/sys/fs/cgroup/other/memory.max", "100\n"),
        ];
        assert_eq!((limit(&files), limit(&files[..3]), limit(&files[..2])), (Some(500), Some(900), None));
    }

    #[test]
    fn version_one_is_found_wherever_it_is_mounted() {
        let files = [
            ("/proc/self/cgroup", "5:cpu:/elsewhere\n4:blkio,memory:/box/7/job\n0::/\n"),
            ("/proc/self/mountinfo", "9 1 0:3 /box/7 /my\\040groups rw master:1 - cgroup cgroup rw,blkio,memory\n"),
            ("/my groups/memory.limit_in_bytes", "9223372036854771712\n"),
            ("/my groups/job/memory.limit_in_bytes", "700\n"),
            ("/my groups/memory.stat", "cache 1\nhierarchical_memory_limit 300\n"),
        ];
        assert_eq!((limit(&files[..4]), limit(&files)), (Some(700), Some(300)));
    }

    #[test]
    fn a_container_without_proc_still_has_its_limit() {
        assert_eq!(limit(&[("/sys/fs/cgroup/memory.max", "64\n")]), Some(64));
        assert_eq!(limit(&[("/sys/fs/cgroup/memory/memory.limit_in_bytes", "32\n")]), Some(32));
    }
}
