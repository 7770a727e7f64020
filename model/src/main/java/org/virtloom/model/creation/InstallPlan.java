package org.virtloom.model.creation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.virtloom.model.device.Disks;
import org.virtloom.model.media.CloudSeed;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Pool;

/** Works out the volumes and the XML of a new machine. */
public final class InstallPlan {
    private final Hardware hardware;
    private final DomainBuilder builder;
    private final FreeNames names;
    private final List<Step> steps = new ArrayList<>();
    private final List<String> made = new ArrayList<>();
    private final List<String> bases = new ArrayList<>();
    private String xml = "";

    /** {@code volumes} are the names that are taken in the pool. */
    public InstallPlan(GuestPlatform platform, Hardware hardware, Collection<String> volumes) {
        this.hardware = hardware;
        builder = new DomainBuilder(platform, hardware);
        names = new FreeNames(volumes);
    }

    /** An empty disk does not boot, so the disc does, until a system is on the disk. */
    public InstallPlan fromDisc(Medium disc, Pool pool, long diskBytes) {
        Disks.Source source = place(disc, pool);
        emptyDisk(pool, diskBytes);
        xml = builder.disc(source).toXml(false);
        return this;
    }

    public InstallPlan fromNetwork(Pool pool, long diskBytes) {
        emptyDisk(pool, diskBytes);
        xml = builder.toXml(true);
        return this;
    }

    public InstallPlan fromDisk(Medium disk, Pool pool) {
        xml = builder.disk(place(disk, pool), disk.header().driverFormat()).toXml(false);
        return this;
    }

    /** The pool must hold files, and the image must have a path. The image itself is never written. */
    public InstallPlan fromCloudImage(Medium image, Pool pool, long diskBytes, CloudSeed seed) {
        String base = place(image, pool).location();
        if (image.local().isEmpty()) {
            bases.add(base);
        }
        String overlay = newName(pool, hardware.name() + ".qcow2");
        steps.add(new Step.Create(
                new NewVolume(pool.name(), overlay, diskBytes, "qcow2"),
                Optional.of(new Disks.Image(base, image.header().driverFormat()))));
        String seedName = newName(pool, hardware.name() + "-cidata.iso");
        steps.add(new Step.Seed(seed, hardware.uuid(), pool.name(), seedName));
        xml = builder.disk(pool.sourceOf(overlay), "qcow2")
                .seed(pool.sourceOf(seedName))
                .toXml(false);
        return this;
    }

    public InstallPlan starting(Step.StartNetwork network) {
        steps.add(network);
        return this;
    }

    public String xml() {
        return xml;
    }

    /** With the XML as the user left it. */
    public Blueprint blueprint(String reviewed) {
        return Blueprint.of(List.copyOf(steps), reviewed, made, bases).withNewUuid(hardware.uuid());
    }

    private Disks.Source place(Medium medium, Pool pool) {
        return medium.local()
                .map(file -> {
                    String name = newName(pool, medium.fileName());
                    steps.add(new Step.Import(medium, pool.name(), name));
                    return pool.sourceOf(name);
                })
                .orElseGet(medium::onHost);
    }

    private void emptyDisk(Pool pool, long bytes) {
        if (bytes > 0) {
            boolean raw = !pool.holdsFiles() || hardware.defaults().diskFormat() == MachineDefaults.DiskFormat.RAW;
            String format = raw ? "raw" : "qcow2";
            String name = newName(pool, hardware.name() + (!pool.holdsFiles() ? "" : raw ? ".img" : ".qcow2"));
            steps.add(new Step.Create(
                    new NewVolume(pool.name(), name, bytes, pool.holdsFiles() ? format : ""), Optional.empty()));
            builder.disk(pool.sourceOf(name), format);
        }
    }

    private String newName(Pool pool, String wanted) {
        String name = names.file(wanted);
        made.add(pool.imageOf(name));
        return name;
    }
}
