package org.virtloom.model.migration;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.device.Device;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.text.Listing;
import org.virtloom.model.xml.XmlElement;

/** Checks whether the machine can leave its host, and what it leaves behind. */
record MachineChecks(MigrationPlan plan, HostAnswer source) {
    private static final Set<String> UNCACHED = Set.of("none", "directsync");

    List<Finding> state() {
        Domain domain = plan.domain();
        if (domain.state().isActive() == (options().mode() == MigrationOptions.Mode.OFFLINE)) {
            return List.of(MigrationFinding.STATE_CHANGED.of());
        }
        if (options().mode() == MigrationOptions.Mode.RESTART) {
            return List.of(
                    domain.persistent() && domain.state().isExecuting()
                            ? MigrationFinding.RESTARTS.of(domain.name())
                            : MigrationFinding.CANNOT_RESTART
                                    .of()
                                    .fixedBy(
                                            Fix.Change.RESUME.of(),
                                            domain.persistent() && domain.state() == DomainState.PAUSED));
        }
        if (options().isOffline()) {
            return domain.managedSave()
                    ? List.of(MigrationFinding.MANAGED_SAVE.of().fixedBy(Fix.Change.START.of()))
                    : List.of();
        }
        boolean fit = domain.state().isExecuting() || domain.state() == DomainState.PAUSED;
        return fit && domain.status().reason() != StateReason.POST_COPY_FAILED
                ? List.of()
                : List.of(MigrationFinding.STATE_UNFIT
                        .of()
                        .fixedBy(Fix.Change.WAKE.of(), domain.state() == DomainState.SUSPENDED));
    }

    // The other cache modes are safe if QEMU drops its cache on the destination, and libvirt then accepts them.
    List<Finding> cache() {
        if (options().isOffline()) {
            return List.of();
        }
        // With snapshots there is no dry run, and libvirt objects only when the migration begins.
        boolean dropped = source.is(HostAnswer.Kind.YES)
                || (here().snapshots() > 0 && !options().has(MigrationOption.UNSAFE));
        List<Finding> risky = here().disks().stream()
                .filter(disk -> !disk.isMedium()
                        && !disk.chain().readOnly()
                        && !plan.copiedDisks().contains(disk)
                        && !UNCACHED.contains(disk.cache()))
                .filter(disk -> disk.cache().equals("unsafe") || (!dropped && !disk.isNetworked()))
                .map(disk -> MigrationFinding.CACHE_UNSAFE
                        .of(disk.target(), disk.cache())
                        .fixedBy(
                                Fix.Change.SAFE_CACHE.of(disk.target()),
                                plan.domain().persistent()))
                .toList();
        return risky.isEmpty() ? List.of(MigrationFinding.CACHE_SAFE.of()) : risky;
    }

    List<Finding> devices() {
        List<Finding> found = Device.allOf(here().current()).stream()
                .flatMap(device -> tie(device.xml())
                        .map(remark -> remark.of(device.title())
                                .fixedBy(
                                        Fix.Change.REMOVE_DEVICE.of(device.title(), device.key()),
                                        options().isOffline() || device.isPluggable()))
                        .stream())
                .toList();
        return found.isEmpty() ? List.of(MigrationFinding.NO_DEVICES.of()) : found;
    }

    Finding blockJobs() {
        return here().busyDisks().isEmpty()
                ? MigrationFinding.NO_BLOCK_JOBS.of()
                : MigrationFinding.BLOCK_JOBS.of(Listing.of(here().busyDisks()));
    }

    List<Finding> leftBehind() {
        List<Finding> found = new ArrayList<>();
        boolean undefines = options().has(MigrationOption.UNDEFINE_SOURCE);
        if (here().checkpoints() > 0 && !options().isOffline()) {
            found.add(MigrationFinding.CHECKPOINTS.of());
        }
        if (plan.domain().persistent() && !undefines) {
            found.add((plan.domain().autostart() ? MigrationFinding.AUTOSTART : MigrationFinding.STILL_DEFINED)
                    .of(here().host())
                    .fixedBy(Fix.Change.DISABLE_AUTOSTART.of(), plan.domain().autostart()));
        }
        if (options().isOffline() && here().unreadState().contains(MachineFile.Kind.UEFI_VARIABLES)) {
            found.add(MigrationFinding.FIRMWARE_STAYS.of(here().host()).fixedBy(Fix.Change.START.of(), isOff()));
        }
        if (options().isOffline() && here().unreadState().contains(MachineFile.Kind.TPM_STATE)) {
            found.add(MigrationFinding.TPM_STAYS.of(here().host()).fixedBy(Fix.Change.START.of(), isOff()));
        }
        return found;
    }

    Finding sourceAgrees() {
        MigrationFinding remark = switch (source.kind()) {
            case YES -> MigrationFinding.SOURCE_AGREES;
            case NO -> MigrationFinding.SOURCE_REFUSES;
            case UNSAFE ->
                options().has(MigrationOption.UNSAFE)
                        ? MigrationFinding.SOURCE_OVERRULED
                        : MigrationFinding.SOURCE_UNSAFE;
            case UNKNOWN -> MigrationFinding.SOURCE_UNKNOWN;
        };
        boolean canCopyMore = options().copyObstacle().isEmpty()
                && here().disks().stream()
                        .anyMatch(disk ->
                                disk.canBeCopied() && !plan.copiedDisks().contains(disk));
        return remark.of(here().host(), source.reason())
                .fixedBy(Fix.Option.COPY_ALL_DISKS.of(), remark == MigrationFinding.SOURCE_UNSAFE && canCopyMore);
    }

    // Some drivers can migrate a PCI device's state. Only the source host knows whether this one can.
    private Optional<MigrationFinding> tie(XmlElement device) {
        String type = device.attribute("type").orElse("");
        boolean bound = (device.name().equals("hostdev") && !type.equals("usb"))
                || (device.name().equals("interface") && type.equals("hostdev"));
        if (bound
                && !options().isOffline()
                && !source.is(HostAnswer.Kind.YES)
                && device.child("teaming").isEmpty()) {
            return Optional.of(MigrationFinding.DEVICE_BOUND);
        }
        boolean needed =
                bound || Set.of("hostdev", "filesystem", "shmem").contains(device.name()) || isPassedThrough(device);
        return Optional.of(MigrationFinding.DEVICE_NEEDED).filter(remark -> needed);
    }

    private static boolean isPassedThrough(XmlElement device) {
        return device.childAttribute("backend", "type").equals(Optional.of("passthrough"));
    }

    private boolean isOff() {
        return !plan.domain().state().isActive();
    }

    private SourceFacts here() {
        return plan.sourceFacts();
    }

    private MigrationOptions options() {
        return plan.options();
    }
}
