package org.virtloom.ui.machine.snapshots;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotDisk;
import org.virtloom.ui.fleet.MachineViewModel;

/** Proposes the files of one new snapshot: beside the disks, and with the time in their names. */
record SnapshotFiles(String machine, List<SnapshotDisk> disks, LocalDateTime now) {
    static SnapshotFiles of(MachineViewModel machine, SnapshotAdvice advice) {
        return new SnapshotFiles(machine.name(), advice.disks(), LocalDateTime.now(ZoneId.systemDefault()));
    }

    String overlay(SnapshotDisk disk) {
        return beside(Stream.concat(Stream.of(disk), disks.stream()), "-" + disk.target() + ".qcow2");
    }

    String memory() {
        return beside(disks.stream(), ".memory");
    }

    // With no disk in a file there is no folder known to be roomy and lasting, and the user must name one.
    private String beside(Stream<SnapshotDisk> candidates, String suffix) {
        return candidates
                .filter(disk -> disk.writable() && disk.isFile())
                .findFirst()
                .map(disk -> List.of(new DomainOutline.Disk(disk.target(), "disk", disk.source())))
                .map(neighbour ->
                        MemoryFile.fresh(machine, neighbour, now, suffix).path())
                .orElse("");
    }
}
