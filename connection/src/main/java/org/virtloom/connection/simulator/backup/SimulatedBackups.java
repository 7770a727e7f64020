package org.virtloom.connection.simulator.backup;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.virtloom.connection.simulator.core.SimulatedContent;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.simulator.storage.SimulatedImages;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupDisk;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.backup.BackupPlanner;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.backup.ManifestXml;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Gives a domain of a host file a chain of earlier backups, with their files and the last one's checkpoint. */
public record SimulatedBackups(SimulatedHost host, SimulatedDomain domain, String folder) {
    /** The folder must be a pool's. The oldest comes first. */
    public void load(List<Duration> ages) {
        SimulatedImages images = new SimulatedImages(host);
        List<BackupPlanner.Source> sources = BackupDisk.allOf(domain.xml(false)).stream()
                .map(disk ->
                        new BackupPlanner.Source(disk, List.of(disk.source()), images.capacity(disk.source()), 0, ""))
                .toList();
        Domain machine = new Domain(
                domain.ref().uuid(), domain.ref().name(), domain.ref().id(), domain.status(), true, false, false);
        List<Backup> made = new ArrayList<>();
        List<Checkpoint> last = List.of();
        for (Duration age : ages) {
            BackupSet earlier = new BackupSet(
                    folder,
                    List.copyOf(made),
                    List.of(),
                    Map.of(),
                    made.stream()
                            .flatMap(backup -> backup.files().stream())
                            .map(Backup.File::name)
                            .collect(Collectors.toSet()));
            BackupPlan plan = new BackupPlanner(BackupRequest.to(folder), machine, sources, earlier, last, Set.of())
                    .plan(domain.clock.now().minus(age), "", Text.NONE);
            made.add(write(images, plan));
            Optional<XmlElement> checkpoint = plan.checkpointXml().map(XmlParser::parseTrusted);
            checkpoint.ifPresent(xml -> xml.ensure("description")
                    .setText(plan.toRecord().in(BackupRecord.State.COMPLETE).description()));
            last = checkpoint.map(Checkpoint::of).stream().toList();
            checkpoint.filter(xml -> made.size() == ages.size()).ifPresent(xml -> BackupCalls.load(domain, xml, age));
        }
    }

    private Backup write(SimulatedImages images, BackupPlan plan) {
        Map<String, Long> lengths = new HashMap<>();
        for (Backup.Disk disk : plan.backup().disks()) {
            String path = plan.earlier().path(disk.file().name());
            long bytes = images.allocation(disk.source()) / (disk.isFull() ? 1 : BackupCalls.DATA_PER_CHANGE);
            images.create(
                    new Disks.Image(path, "qcow2"),
                    disk.capacity(),
                    bytes,
                    Optional.of(new Disks.Image(plan.earlier().path(disk.base()), "qcow2"))
                            .filter(base -> !disk.isFull()));
            images.writeHeader(path, bytes);
            lengths.put(disk.file().name(), bytes);
        }
        BackupName name = plan.backup().name();
        Backup.File definition =
                store(images, name.file("domain.xml"), domain.xml(true).toXml().getBytes(StandardCharsets.UTF_8));
        Backup backup = plan.backup()
                .withFiles(file -> new Backup.File(file.name(), lengths.getOrDefault(file.name(), 0L), ""))
                .with(Backup.Consistency.FROZEN)
                .with(List.of(new Backup.Attachment(Backup.Role.DEFINITION, "", definition)));
        store(images, name.file(BackupName.MANIFEST), ManifestXml.write(backup));
        return backup;
    }

    private Backup.File store(SimulatedImages images, String file, byte[] bytes) {
        images.create(new Disks.Image(folder + "/" + file, "raw"), bytes.length, bytes.length, Optional.empty());
        SimulatedContent content = new SimulatedContent();
        content.append(bytes);
        host.resources.contents.put(folder + "/" + file, content);
        return new Backup.File(file, bytes.length, "");
    }
}
