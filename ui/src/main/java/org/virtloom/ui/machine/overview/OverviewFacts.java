package org.virtloom.ui.machine.overview;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.device.Device;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.network.PortForward;
import org.virtloom.model.os.OsNote;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.storage.DiskFacts;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.RoughDuration;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.Fact;
import org.virtloom.ui.machine.editing.SettingFacts;
import org.virtloom.ui.machine.guest.Reachable;

/** Formats the main facts of the Overview. */
record OverviewFacts(ConfigViewModel config, OverviewReadings readings, Supplier<Instant> clock) {
    /** The system that the agent reports has priority over the one that the machine was created for. */
    Fact system(String told) {
        String name = !told.isEmpty()
                ? told
                : config.current()
                        .flatMap(OsNote::nameIn)
                        .orElse(
                                config.selection().kind() == GuestKind.CONTAINER
                                        ? Messages.get("overview.container")
                                        : Messages.get("overview.systemUnknown"));
        return new Fact(Messages.get("guest.system"), name);
    }

    List<Reachable> addresses() {
        return Reachable.of(
                config.live()
                        .map(DomainOutline::of)
                        .map(DomainOutline::interfaces)
                        .orElse(List.of()),
                readings.addresses.value().orElse(List.of()));
    }

    Fact address() {
        String absence =
                outline().filter(machine -> machine.interfaces().isEmpty()).isPresent()
                        ? Messages.get("overview.noNetwork")
                        : config.live().isEmpty()
                                ? Messages.get("overview.addressWhenOff")
                                : unread(readings.addresses).orElse(Messages.get("overview.addressUnknown"));
        return new Fact(
                Messages.get("overview.address"),
                addresses().stream()
                        .findFirst()
                        .map(best -> best.address().toString())
                        .orElse(absence));
    }

    Fact processor() {
        return single(Messages.get("overview.cpu"), machine -> Messages.get("overview.vcpus", machine.vcpus()));
    }

    Fact memory() {
        return single(Messages.get("overview.memory"), machine -> Units.bytes((double) machine.memoryBytes()));
    }

    List<Fact> disks() {
        List<Fact> facts = outline().map(DomainOutline::disks).orElse(List.of()).stream()
                .map(disk -> new Fact(disk.target(), diskWords(disk)))
                .toList();
        return facts.isEmpty() ? List.of(new Fact(Messages.get("overview.noDisks"), "")) : facts;
    }

    List<Fact> network() {
        List<Fact> facts = outline().map(DomainOutline::interfaces).orElse(List.of()).stream()
                .map(nic -> {
                    String known = addresses().stream()
                            .filter(each -> each.nic().equals(nic))
                            .map(each -> each.address().toString())
                            .collect(Collectors.joining("\n"));
                    return new Fact(
                            nic.source().isEmpty() ? Messages.keyword(nic.type()) : nic.source(),
                            known.isEmpty() ? nic.mac() : known);
                })
                .toList();
        return facts.isEmpty()
                ? List.of(new Fact(Messages.get("overview.noNetwork"), ""))
                : Stream.concat(facts.stream(), SettingFacts.of(config).forwards(PortForward::allIn).stream())
                        .toList();
    }

    /** What a container has in place of disks. */
    List<Fact> folders() {
        return SettingFacts.orNone(config.current().map(Device::allOf).orElse(List.of()).stream()
                .filter(device -> device.xml().name().equals("filesystem"))
                .map(device -> new Fact(device.get("target/@dir"), DomainOutline.diskSource(device.xml())))
                .toList());
    }

    List<Fact> protection() {
        return List.of(
                new Fact(
                        Messages.get("overview.lastBackup"),
                        unread(readings.checkpoints)
                                .orElseGet(() ->
                                        lastBackup(readings.checkpoints.value().orElseThrow()))),
                new Fact(
                        Messages.get("overview.lastSnapshot"),
                        unread(readings.snapshots)
                                .orElseGet(() -> lastSnapshot(readings.snapshots
                                        .value()
                                        .orElseThrow()
                                        .tree()
                                        .all()))));
    }

    List<Fact> definition() {
        return config.selection()
                .get()
                .map(MachineViewModel::domain)
                .map(domain -> List.of(
                        new Fact(Messages.get("overview.uuid"), domain.uuid().toString()),
                        new Fact(
                                Messages.get("overview.kept"),
                                domain.persistent()
                                        ? Messages.get("overview.persistent")
                                        : Messages.get("overview.transient"))))
                .orElse(List.of());
    }

    // Ignore backups that failed or are still being written.
    private String lastBackup(List<Checkpoint> all) {
        return Stream.concat(
                        readings.lastBackup.value().flatMap(Function.identity()).stream(),
                        all.stream()
                                .filter(each -> each.is(BackupRecord.State.COMPLETE))
                                .map(each -> Instant.ofEpochMilli(each.createdMillis())))
                .max(Comparator.naturalOrder())
                .map(this::ago)
                .orElse(Messages.get("overview.noBackup"));
    }

    private String lastSnapshot(List<Snapshot> oldestFirst) {
        if (oldestFirst.isEmpty()) {
            return Messages.get("edit.none");
        }
        Snapshot last = oldestFirst.get(oldestFirst.size() - 1);
        String words = Messages.get("common.items", last.name(), ago(Instant.ofEpochSecond(last.createdSeconds())));
        return oldestFirst.size() == 1 ? words : Messages.get("overview.ofSnapshots", words, oldestFirst.size());
    }

    private String ago(Instant then) {
        RoughDuration age = RoughDuration.of(Duration.between(then, clock.get()));
        return Messages.of("overview.ago", age.unit(), age.count());
    }

    private String diskWords(DomainOutline.Disk disk) {
        String name = disk.source().isEmpty() ? Messages.get("disks.noMedium") : HostPaths.fileName(disk.source());
        if (disk.device().equals("cdrom") || disk.device().equals("floppy")) {
            return Messages.get(
                    "edit.formTitle",
                    disk.device().equals("cdrom") ? Messages.get("disks.cd") : Messages.get("devices.floppy"),
                    name);
        }
        return readings.disks
                .value()
                .map(known -> known.get(disk.target()))
                .flatMap(DiskFacts::size)
                .map(size ->
                        Messages.get("overview.diskSize", Units.bytes((double) size.capacity()), Units.bytes((double)
                                size.allocation())))
                .orElse(name);
    }

    private Fact single(String caption, Function<DomainOutline, String> words) {
        return SettingFacts.of(config).fact(caption, domain -> words.apply(DomainOutline.of(domain))).stream()
                .findFirst()
                .orElse(new Fact(caption, ""));
    }

    private Optional<DomainOutline> outline() {
        return config.current().map(DomainOutline::of);
    }

    /** The placeholder for a value that has not been read. */
    private static Optional<String> unread(Loader<?, ?> loader) {
        if (loader.value().isPresent()) {
            return Optional.empty();
        }
        if (loader.failure().isEmpty()) {
            return Optional.of(Units.noData());
        }
        return Optional.of(
                loader.isUnsupported() ? Messages.get("overview.unsupported") : Messages.get("overview.unreadable"));
    }
}
