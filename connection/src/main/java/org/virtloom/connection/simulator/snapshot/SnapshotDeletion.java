package org.virtloom.connection.simulator.snapshot;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.connection.calls.SnapshotDelete;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.simulator.block.BlockJobCalls;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDevices;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.simulator.storage.SimulatedImages;
import org.virtloom.model.device.Disks;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotTree;
import org.virtloom.model.xml.XmlElement;

/** Simulates deleting snapshots, by the rules of libvirt's QEMU driver. */
final class SnapshotDeletion {
    private SnapshotDeletion() {}

    static void run(SimulatedHost host, SnapshotDelete call) {
        SimulatedDomain domain = host.domain(call.snapshot().domain());
        SimulatedSnapshots snapshots = SimulatedSnapshots.of(domain);
        SnapshotTree tree = snapshots.tree();
        Snapshot chosen = Snapshot.of(snapshots.document(call.snapshot().name()));
        boolean withChildren = (call.flags() & SnapshotFlags.DELETE_CHILDREN) != 0;
        boolean metadataOnly = (call.flags() & SnapshotFlags.DELETE_METADATA_ONLY) != 0;
        List<Snapshot> doomed = withChildren ? tree.family(chosen) : List.of(chosen);
        boolean merges = !host.revertsExternalSnapshots
                || tree.current().stream().flatMap(tree::lineage).anyMatch(chosen::equals);
        snapshots.requireIdle();
        if (!metadataOnly) {
            Rules.require(
                    !withChildren || doomed.stream().noneMatch(Snapshot::isExternal),
                    ErrorCode.CONFIG_UNSUPPORTED,
                    "deletion of external snapshots with their children is not supported");
            if (chosen.isExternal()) {
                checkExternal(domain, tree, chosen, merges);
            } else {
                checkInternal(domain, chosen);
            }
        }
        domain.faults.strike("delete-snapshot");
        if (!metadataOnly && chosen.isExternal()) {
            for (Snapshot.Disk disk : chosen.disks()) {
                if (merges) {
                    merge(host, domain, disk);
                } else if (tree.parent(chosen).filter(Snapshot::isExternal).isPresent()) {
                    SnapshotCalls.remove(host, disk.image());
                }
            }
            SnapshotCalls.remove(host, chosen.memoryFile());
        }
        doomed.forEach(each -> snapshots.remove(each.name()));
    }

    private static void checkInternal(SimulatedDomain domain, Snapshot snapshot) {
        for (Snapshot.Disk disk : snapshot.disks()) {
            Rules.require(
                    !domain.isActive() || level(domain, disk) == 0,
                    ErrorCode.OPERATION_UNSUPPORTED,
                    disk.target() + " no longer uses the image that holds '" + snapshot.name() + "'");
        }
    }

    private static void checkExternal(SimulatedDomain domain, SnapshotTree tree, Snapshot snapshot, boolean merges) {
        BlockJobCalls.requireNone(domain);
        boolean isAncestor = merges && !tree.current().equals(Optional.of(snapshot));
        Rules.require(
                tree.children(snapshot).size() <= (isAncestor ? 1 : 0),
                ErrorCode.CONFIG_UNSUPPORTED,
                "'" + snapshot.name() + "' has a child that the present state does not descend from");
        if (merges) {
            for (Snapshot.Disk disk : snapshot.disks()) {
                Rules.require(
                        level(domain, disk) > 0,
                        ErrorCode.INVALID_ARG,
                        "could not find base disk source of " + disk.target());
            }
            Rules.require(
                    tree.parent(snapshot).map(Snapshot::isExternal).orElse(true),
                    ErrorCode.OPERATION_UNSUPPORTED,
                    "an external snapshot with an internal snapshot as parent cannot be deleted");
        }
    }

    private static int level(SimulatedDomain domain, Snapshot.Disk disk) {
        return sources(SimulatedDevices.disk(domain.xml(false), disk.target())).indexOf(disk.image());
    }

    /** Commits the overlay on a frozen image, and takes it out of every document that names it. */
    private static void merge(SimulatedHost host, SimulatedDomain domain, Snapshot.Disk part) {
        SimulatedSnapshots snapshots = SimulatedSnapshots.of(domain);
        List<Disks.Image> chain = Disks.chain(SimulatedDevices.disk(domain.xml(false), part.target()));
        int level = chain.stream().map(Disks.Image::source).toList().indexOf(part.image());
        String overlay = chain.get(level - 1).source();
        SimulatedImages images = new SimulatedImages(host);
        images.volumeAt(overlay).ifPresent(XmlElement::remove);
        Stream.concat(
                        Stream.of(chain.stream().map(Disks.Image::source).toList()),
                        snapshots.tree().all().stream()
                                .flatMap(Snapshot::allDisks)
                                .map(Snapshot.Disk::chain))
                .filter(each -> each.indexOf(overlay) > 0)
                .forEach(each -> images.setBacking(each.get(each.indexOf(overlay) - 1), Optional.of(chain.get(level))));
        Stream.concat(
                        Stream.of(domain.xml(false), domain.xml(true)),
                        snapshots.names().stream().map(snapshots::document).flatMap(SnapshotCalls::domainsIn))
                .flatMap(SnapshotCalls::disks)
                .filter(disk -> sources(disk).contains(overlay))
                .toList()
                .forEach(disk -> SimulatedImages.setChain(
                        disk,
                        Disks.chain(disk).stream()
                                .filter(image -> !image.source().equals(overlay))
                                .toList()));
    }

    private static List<String> sources(XmlElement disk) {
        return Disks.chain(disk).stream().map(Disks.Image::source).toList();
    }
}
