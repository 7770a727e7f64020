package org.virtloom.ui.fleet.dashboard;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.virtloom.model.activity.Alert;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.storage.ThinDisk;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;

/**
 * The pools and thin disks of a host that are filling up.
 *
 * @param isOpen whether an alert is active. It ends at a slightly lower level than it starts, so that it does not flap.
 */
record StorageConcerns(HostViewModel host, List<PoolDetails> pools, Predicate<Alert> isOpen) {
    static final double NEARLY_FULL = 0.9;

    // Thin disks are usually overcommitted, which matters only when the pool is filling up.
    private static final double FILLING = 0.8;
    private static final double MARGIN = 0.02;

    /** A pool of LUNs or device nodes is always fully allocated. */
    static boolean canFill(PoolDetails pool) {
        return pool.takesNewVolumes() && !pool.pool().isTemporary() && !Double.isNaN(pool.usedShare());
    }

    Stream<Concern> all() {
        List<ThinDisk> disks = host.thinDisks().orElse(List.of());
        return Stream.concat(
                pools.stream().filter(StorageConcerns::canFill).flatMap(pool -> ofPool(pool, disks).stream()),
                disks.stream().filter(ThinDisk::isOnDevice).flatMap(disk -> ofDevice(disk).stream()));
    }

    private Optional<Concern> ofPool(PoolDetails pool, List<ThinDisk> disks) {
        long free = pool.pool().availableBytes();
        Alert full = alert("pool " + pool.name());
        if (reaches(pool.usedShare(), NEARLY_FULL, full)) {
            return Optional.of(aboutPool(
                    Messages.get("fleet.concern.pool", pool.name(), host.name(), Units.bytes((double) free)), full));
        }
        Alert thin = alert("thin " + pool.name());
        if (!reaches(pool.usedShare(), FILLING, thin)) {
            return Optional.empty();
        }
        long growth = disks.stream()
                .filter(disk -> disk.isFileOf(pool.pool()))
                .mapToLong(ThinDisk::growthBytes)
                .sum();
        return growth > free
                ? Optional.of(aboutPool(
                        Messages.get(
                                "fleet.concern.thinPool",
                                pool.name(),
                                host.name(),
                                Units.bytes((double) growth),
                                Units.bytes((double) free)),
                        thin))
                : Optional.empty();
    }

    private Optional<Concern> ofDevice(ThinDisk disk) {
        Alert alert = alert("disk " + disk.machine() + " " + disk.target());
        if (!reaches(disk.usedShare(), NEARLY_FULL, alert)) {
            return Optional.empty();
        }
        return host.machines().stream()
                .filter(machine -> machine.domain().uuid().equals(disk.machine()))
                .findFirst()
                .map(machine -> Concern.about(
                        machine,
                        Tone.WARNING,
                        Messages.get(
                                "fleet.concern.thinDisk",
                                disk.target(),
                                Units.bytes((double) disk.writtenBytes()),
                                Units.bytes((double) disk.roomBytes()),
                                disk.path()),
                        alert));
    }

    private boolean reaches(double share, double limit, Alert alert) {
        return share >= limit || (share >= limit - MARGIN && isOpen.test(alert));
    }

    private Alert alert(String subject) {
        return Concern.Scope.STORAGE.alert(host, subject, 0, true);
    }

    private Concern aboutPool(String text, Alert alert) {
        return new Concern(Tone.WARNING, text, host, Optional.empty(), Concern.Topic.STORAGE, alert);
    }
}
