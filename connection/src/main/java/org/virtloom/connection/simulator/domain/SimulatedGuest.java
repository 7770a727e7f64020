package org.virtloom.connection.simulator.domain;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.IntPredicate;
import java.util.stream.LongStream;
import org.virtloom.connection.calls.GuestFlags;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;

/** The operating system inside a running simulated domain, as its agent sees it. */
final class SimulatedGuest {
    private static final Map<SimulatedDomain, SimulatedGuest> BY_DOMAIN =
            Collections.synchronizedMap(new WeakHashMap<>());
    private static final long GIB = 1L << 30;

    static final Set<String> ACCOUNTS = Set.of("root", "admin");

    final Map<String, Set<String>> sshKeys = new HashMap<>();
    boolean frozen;
    Duration clockAhead;

    private final int runId;

    private SimulatedGuest(int runId) {
        this.runId = runId;
        // Some clocks are wrong, so that setting the clock has a visible effect.
        clockAhead = Duration.ofSeconds(runId % 3 == 0 ? -47 : 0);
    }

    /** Each start of a domain has a guest of its own. */
    static SimulatedGuest of(SimulatedDomain domain) {
        int runId = domain.run().id();
        return BY_DOMAIN.compute(
                domain, (unused, known) -> known != null && known.runId == runId ? known : new SimulatedGuest(runId));
    }

    /** One file system for each disk. */
    static List<String> mountPoints(SimulatedDomain domain) {
        long disks = DomainOutline.of(domain.xml(false)).disks().stream()
                .filter(disk -> disk.device().equals("disk"))
                .count();
        return LongStream.range(0, disks)
                .mapToObj(index -> index == 0 ? "/" : "/srv/data" + index)
                .toList();
    }

    /** No groups means all of them. */
    static TypedParams info(SimulatedDomain domain, int groups) {
        IntPredicate wanted = group -> groups == 0 || (groups & group) != 0;
        Map<String, TypedValue> info = new LinkedHashMap<>();
        if (wanted.test(GuestFlags.INFO_OS)) {
            info.put("os.pretty-name", new TypedValue.Text("Simulated Linux 12"));
            info.put("os.kernel-release", new TypedValue.Text("6.1.0-simulated"));
        }
        if (wanted.test(GuestFlags.INFO_HOST_NAME)) {
            info.put("hostname", new TypedValue.Text(domain.ref().name() + ".example.org"));
        }
        if (wanted.test(GuestFlags.INFO_USERS)) {
            info.put("user.count", new TypedValue.Uint32(1));
            info.put("user.0.name", new TypedValue.Text("admin"));
        }
        if (wanted.test(GuestFlags.INFO_FILE_SYSTEMS)) {
            List<String> mountPoints = mountPoints(domain);
            info.put("fs.count", new TypedValue.Uint32(mountPoints.size()));
            for (int index = 0; index < mountPoints.size(); index++) {
                long total = (index == 0 ? 20 : 200) * GIB;
                int percent = 20 + Math.floorMod(domain.ref().uuid().hashCode() + 37 * index, 78);
                String prefix = "fs." + index + ".";
                info.put(prefix + "mountpoint", new TypedValue.Text(mountPoints.get(index)));
                info.put(prefix + "fstype", new TypedValue.Text(index == 0 ? "ext4" : "xfs"));
                info.put(prefix + "total-bytes", new TypedValue.Uint64(total));
                info.put(prefix + "used-bytes", new TypedValue.Uint64(total * percent / 100));
            }
        }
        return new TypedParams(info);
    }
}
