package org.virtloom.connection.simulator.backup;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.virtloom.connection.calls.DomainBackupBegin;
import org.virtloom.connection.calls.DomainBackupGetXml;
import org.virtloom.connection.calls.JobFlags;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.simulator.block.SimulatedBlockJob;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDevices;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.simulator.core.SimulatedJob;
import org.virtloom.connection.simulator.storage.SimulatedImages;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Simulates push backups. As in libvirt, one that fails keeps its checkpoint, and loses the files that it made. */
public final class BackupCalls {
    static final int DATA_PER_CHANGE = 20;
    private static final double BYTES_PER_SECOND = 2.0 * (1 << 30);
    private static final double SHORTEST_SECONDS = 0.5;
    private static final double LONGEST_SECONDS = 8;

    private record Target(String disk, String file, long capacity, long bytes) {}

    /** The document of the running backup. */
    private static final class Running {
        String xml = "";
    }

    private BackupCalls() {}

    public static void register(Handlers handlers) {
        SimulatedCheckpoints.register(handlers);
        handlers.onCommand(DomainBackupBegin.class, BackupCalls::begin);
        handlers.on(DomainBackupGetXml.class, (host, call) -> {
            String xml = host.domain(call.domain()).part(Running.class, Running::new).xml;
            Rules.require(!xml.isEmpty(), ErrorCode.NO_BACKUP, "the domain has no backup job");
            return xml;
        });
    }

    /** Adds a checkpoint of a host file, whose children are those of a {@code <domaincheckpoint>}. */
    public static void load(SimulatedDomain domain, XmlElement described, Duration age) {
        XmlElement xml = XmlParser.newElement("domaincheckpoint");
        described.children().forEach(xml::addCopy);
        SimulatedCheckpoints.of(domain).add(domain, xml);
        xml.ensure("creationTime")
                .setText(Long.toString(domain.clock.now().minus(age).getEpochSecond()));
    }

    private static void begin(SimulatedHost host, DomainBackupBegin call) {
        SimulatedDomain domain = host.domain(call.domain());
        XmlElement backup = Rules.parse(call.backupXml(), "domainbackup");
        Rules.require(domain.isActive(), ErrorCode.OPERATION_UNSUPPORTED, "an inactive domain cannot be backed up");
        SimulatedJob.requireNone(domain);
        Rules.require(!SimulatedBlockJob.anyOn(domain), ErrorCode.INTERNAL_ERROR, "a disk has a blockjob");
        domain.faults.strike("backup-begin");
        boolean reused = (call.flags() & JobFlags.BACKUP_REUSE_EXTERNAL) != 0;
        SimulatedImages images = new SimulatedImages(host);
        SimulatedCheckpoints checkpoints = SimulatedCheckpoints.of(domain);
        Optional<Checkpoint> base =
                backup.childText("incremental").map(checkpoints::get).map(Checkpoint::of);
        List<Target> targets = backup.child("disks").stream()
                .flatMap(disks -> disks.children("disk").stream())
                .filter(disk -> !disk.attribute("backup").equals(Optional.of("no")))
                .map(disk -> target(
                        images,
                        domain,
                        disk,
                        reused,
                        base.filter(unused -> !disk.attribute("backupmode").equals(Optional.of("full")))))
                .toList();
        Rules.require(!targets.isEmpty(), ErrorCode.CONFIG_UNSUPPORTED, "the backup names no disk");
        Optional.ofNullable(call.checkpointXml())
                .ifPresent(xml -> checkpoints.add(domain, Rules.parse(xml, "domaincheckpoint")));
        for (Target target : targets) {
            images.volumeAt(target.file)
                    .ifPresentOrElse(
                            volume -> volume.ensure("allocation").setText(Long.toString(target.bytes)),
                            () -> images.create(
                                    new Disks.Image(target.file, "qcow2"),
                                    target.capacity,
                                    target.bytes,
                                    Optional.empty()));
        }
        targets.forEach(target -> images.writeHeader(target.file, target.bytes));
        Running running = domain.part(Running.class, Running::new);
        running.xml = call.backupXml();
        long bytes = targets.stream().mapToLong(Target::bytes).sum();
        double seconds = Math.max(SHORTEST_SECONDS, Math.min(LONGEST_SECONDS, bytes / BYTES_PER_SECOND));
        SimulatedJob.start(
                host,
                domain,
                new SimulatedJob.Work(DomainJob.Operation.BACKUP, "backup", bytes, seconds),
                (how, message) -> {
                    running.xml = "";
                    if (how != DomainJob.Type.COMPLETED && !reused) {
                        targets.forEach(target -> images.volumeAt(target.file).ifPresent(XmlElement::remove));
                    }
                });
    }

    private static Target target(
            SimulatedImages images,
            SimulatedDomain domain,
            XmlElement entry,
            boolean reused,
            Optional<Checkpoint> base) {
        String disk = entry.attribute("name").orElse("");
        String source = DomainOutline.diskSource(SimulatedDevices.disk(domain.xml(false), disk));
        String file = entry.childAttribute("target", "file").orElse(source + ".backup");
        Rules.require(
                images.volumeAt(file).isPresent() == reused,
                ErrorCode.INVALID_ARG,
                "the file '" + file + "' for backup of '" + disk + (reused ? "' is missing" : "' exists"));
        Rules.require(
                base.map(checkpoint -> checkpoint.disks().contains(disk)).orElse(true),
                ErrorCode.INVALID_ARG,
                "missing or broken bitmap on '" + disk + "'");
        return new Target(
                disk,
                file,
                images.capacity(source),
                images.allocation(source) / (base.isPresent() ? DATA_PER_CHANGE : 1));
    }
}
