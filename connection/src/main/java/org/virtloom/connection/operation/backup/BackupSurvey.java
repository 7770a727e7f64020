package org.virtloom.connection.operation.backup;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.backup.BackupFolders;
import org.virtloom.connection.api.domain.ChainSizes;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.VolumeGetLength;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupChecks;
import org.virtloom.model.backup.BackupDisk;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupPlan;
import org.virtloom.model.backup.BackupPlanner;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.check.Finding;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Reads all the facts that are needed to plan a backup. */
final class BackupSurvey {
    final Domain machine;
    final BackupSet earlier;
    final List<Checkpoint> checkpoints;
    final StorageMap storage;

    private final Steps steps;
    private final BackupPlanner planner;

    BackupSurvey(Steps steps, Domain machine, BackupRequest request) {
        this.steps = steps;
        this.machine = machine;
        Driver driver = steps.driver();
        XmlElement xml = XmlParser.parseTrusted(steps.call(new DomainGetXml(Refs.to(machine), 0)));
        steps.require(GuestKind.of(xml) != GuestKind.CONTAINER, "container", Text.of("backups.container"));
        List<BackupDisk> disks = BackupDisk.allOf(xml).stream()
                .filter(disk -> !disk.readOnly() && !request.leftOut().contains(disk.target()))
                .toList();
        steps.require(!disks.isEmpty(), "no-disk", Text.of("backups.noDisk", machine.name()));
        earlier = new BackupFolders(driver)
                .read(request.folder(), Optional.of(machine.uuid()))
                .join();
        checkpoints = new Checkpoints(driver).listIfOffered(machine).join();
        Stream<String> images =
                machine.state().isActive() ? Stream.empty() : disks.stream().map(BackupDisk::source);
        storage = new ImageSurvey(driver)
                .look(Stream.concat(Stream.of(earlier.path(BackupName.MANIFEST)), images)
                        .collect(Collectors.toSet()))
                .join();
        ChainSizes.Reading sizes =
                new ChainSizes(driver).read(machine, BackingChain.allOf(xml)).join();
        List<BackupPlanner.Source> sources =
                disks.stream().map(disk -> source(disk, sizes)).toList();
        Optional<Backup> base = new BackupPlanner(request, machine, sources, earlier, checkpoints, Set.of()).base();
        planner = new BackupPlanner(
                request,
                machine,
                sources,
                earlier,
                checkpoints,
                base.map(this::damaged).orElse(Set.of()));
    }

    BackupPlan plan(Host host, Text reasonForFull) {
        return planner.plan(steps.scheduler().now(), host.name(), reasonForFull);
    }

    List<Finding> findings(BackupPlan plan) {
        return new BackupChecks(plan, planner.sources(), storage).findings();
    }

    private BackupPlanner.Source source(BackupDisk disk, ChainSizes.Reading sizes) {
        BackingChain chain = sizes.chains().stream()
                .filter(each -> each.target().equals(disk.target()))
                .findFirst()
                .orElseThrow();
        Optional<Volume> volume =
                storage.volume(disk.source()).filter(found -> !machine.state().isActive());
        long capacity = Optional.ofNullable(sizes.sizes().get(disk.source()))
                .or(() -> volume.map(Volume::size))
                .map(ImageSize::capacity)
                .orElse(0L);
        steps.require(capacity > 0, "disk-unread", Text.of("backups.check.diskUnread", disk.target(), disk.source()));
        // A device's timestamps do not change when it is written to, so only files get a fingerprint.
        String stamp = volume.filter(found -> HostPaths.isFile(found.path()))
                .map(Volume::fingerprint)
                .orElse("");
        return new BackupPlanner.Source(
                disk,
                chain.images().stream().map(Disks.Image::source).toList(),
                capacity,
                BackupChecks.mostBytes(chain, sizes.sizes(), capacity),
                stamp);
    }

    private Set<String> damaged(Backup base) {
        Optional<String> pool = storage.folderOf(earlier.path(BackupName.MANIFEST))
                .map(StorageMap.Folder::pool)
                .filter(name -> !Pool.isTemporary(name));
        List<Backup.File> files = base.disks().stream()
                .flatMap(disk -> earlier.chain(disk).stream())
                .map(Backup.Disk::file)
                .toList();
        return Futures.all(pool.stream()
                        .flatMap(name -> files.stream()
                                .map(file -> Futures.orElse(
                                                new Volumes(steps.driver())
                                                        .lookUp(name, file.name())
                                                        .thenCompose(ref ->
                                                                steps.driver().call(new VolumeGetLength(ref))),
                                                refusal -> true,
                                                -1L)
                                        .thenApply(length ->
                                                Optional.of(file.name()).filter(any -> length != file.bytes()))))
                        .toList())
                .join()
                .stream()
                .flatMap(Optional::stream)
                .collect(Collectors.toSet());
    }
}
