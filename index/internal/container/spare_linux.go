package container

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

const kilobyte = 1024

// spareMemory returns how many more bytes the process can take: the least of what
// the host has available, and of what is left under the limit of each cgroup that
// the process is in or below. Cached files count as free, as in MemAvailable.
func spareMemory(system fs.FS) int {
	available, _ := namedNumber(system, "proc/meminfo", "MemAvailable:")
	spare := available * kilobyte
	for _, version := range cgroupVersions {
		for _, folder := range version.folders(system) {
			spare = min(spare, version.spare(system, folder))
		}
	}
	return spare
}

// A cgroupVersion names the parts of one version of Linux's memory controller.
type cgroupVersion struct {
	fileSystem string
	controller string // as /proc/self/cgroup and the mount's options list it

	limits      []string // files
	usage       string
	cachedStats []string // lines of memory.stat
	limitStat   string   // the least limit of all ancestors, even those that a container hides
}

var cgroupVersions = []cgroupVersion{
	{
		fileSystem: "cgroup", controller: "memory",
		limits: []string{"memory.limit_in_bytes"}, usage: "memory.usage_in_bytes",
		cachedStats: []string{"total_active_file", "total_inactive_file"}, limitStat: "hierarchical_memory_limit",
	},
	{
		fileSystem: "cgroup2",
		limits:     []string{"memory.max", "memory.high"}, usage: "memory.current",
		cachedStats: []string{"active_file", "inactive_file"},
	},
}

// folders returns those of the process's cgroup and of its ancestors, as far as they are mounted.
func (v cgroupVersion) folders(system fs.FS) (folders []string) {
	group, ok := v.ownGroup(system)
	if !ok {
		return nil
	}
	for _, line := range lines(system, "proc/self/mountinfo") {
		root, mountPoint, ok := v.parseMount(line)
		if !ok {
			continue
		}
		// A container's mount starts at its own cgroup, and may not hold the process's at all.
		below, inside := strings.CutPrefix(group+"/", strings.TrimSuffix(root, "/")+"/")
		if !inside {
			below = ""
		}
		for folder := path.Clean("/" + below); folder != "/"; folder = path.Dir(folder) {
			folders = append(folders, path.Join(".", mountPoint, folder))
		}
		folders = append(folders, path.Join(".", mountPoint))
	}
	return folders
}

// ownGroup reads lines such as "4:memory:/slurm/job_7" and "0::/system.slice/job_7".
func (v cgroupVersion) ownGroup(system fs.FS) (group string, ok bool) {
	for _, line := range lines(system, "proc/self/cgroup") {
		fields := strings.SplitN(line, ":", 3)
		if len(fields) == 3 && listHas(fields[1], v.controller) {
			return fields[2], true
		}
	}
	return "", false
}

var mountEscapes = strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`)

// parseMount reads a line such as "36 25 0:31 / /sys/fs/cgroup/memory rw shared:9 - cgroup cgroup rw,memory".
func (v cgroupVersion) parseMount(line string) (root, mountPoint string, ok bool) {
	before, after, _ := strings.Cut(line, " - ")
	mount := strings.Fields(before)
	source := strings.Fields(after)
	if len(mount) < 5 || len(source) < 2 || source[0] != v.fileSystem {
		return "", "", false
	}
	hasController := v.controller == "" || listHas(source[len(source)-1], v.controller)
	return mountEscapes.Replace(mount[3]), mountEscapes.Replace(mount[4]), hasController
}

// spare returns what is left under one cgroup's limit.
func (v cgroupVersion) spare(system fs.FS, folder string) int {
	stats := path.Join(folder, "memory.stat")
	limit := math.MaxInt
	for _, name := range v.limits {
		if value, ok := onlyNumber(system, path.Join(folder, name)); ok { // "max" is none
			limit = min(limit, value)
		}
	}
	if value, ok := namedNumber(system, stats, v.limitStat); ok {
		limit = min(limit, value)
	}
	used, _ := onlyNumber(system, path.Join(folder, v.usage))
	for _, name := range v.cachedStats {
		cached, _ := namedNumber(system, stats, name)
		used -= cached
	}
	return limit - max(used, 0)
}

func listHas(list, item string) bool { return slices.Contains(strings.Split(list, ","), item) }

// lines treats a file that cannot be read as empty.
func lines(system fs.FS, file string) []string {
	content, _ := fs.ReadFile(system, file)
	return strings.Split(string(content), "\n")
}

func onlyNumber(system fs.FS, file string) (value int, ok bool) {
	value, err := strconv.Atoi(lines(system, file)[0])
	return value, err == nil
}

// namedNumber reads a file whose lines start with a name and a number.
func namedNumber(system fs.FS, file, name string) (value int, ok bool) {
	for _, line := range lines(system, file) {
		fields := strings.Fields(line)
		if len(fields) >= 2 && fields[0] == name {
			value, err := strconv.Atoi(fields[1])
			return value, err == nil
		}
	}
	return 0, false
}
