package org.virtloom.model.creation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.device.Disks;
import org.virtloom.model.os.Download;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.VolumeAction;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Works out the steps and the XML of a new machine. */
public final class InstallPlan {
    private final HostOffer offer;
    private final MachineRequest request;
    private final Hardware hardware;
    private final GuestPlatform platform;
    private final Collection<String> volumes;
    private final FreeNames names;
    private final List<Step> steps = new ArrayList<>();
    private final List<String> made = new ArrayList<>();
    private final List<String> bases = new ArrayList<>();
    private final List<Finding> notes = new ArrayList<>();
    private final String xml;

    /** {@code volumes} are the names that are taken in the pool. */
    public InstallPlan(HostOffer offer, MachineRequest request, Collection<String> volumes) throws InputException {
        this.offer = offer;
        this.request = request;
        this.volumes = volumes;
        hardware = request.hardware();
        platform = offer.platform().orElseThrow(() -> new InputException(Text.of("creation.noPlatform")));
        names = new FreeNames(volumes);
        xml = request.origin() instanceof Origin.Container container
                ? ContainerBuilder.toXml(platform, hardware, container)
                : machine();
        if (!made.isEmpty()) {
            Optional.ofNullable(offer.poolSetups().get(request.pool())).ifPresent(setup -> steps.add(0, setup));
        }
        hardware.nic()
                .filter(nic -> nic.type().equals("network"))
                .flatMap(nic -> offer.networkSetup(nic.source()))
                .ifPresent(steps::add);
    }

    public String xml() {
        return xml;
    }

    public Blueprint blueprint() {
        return blueprint(xml);
    }

    /** The blueprint with the XML that the user has reviewed. */
    public Blueprint blueprint(String reviewed) {
        return Blueprint.of(List.copyOf(steps), reviewed, made, bases).withNewUuid(hardware.uuid());
    }

    /** What the user should know before a blueprint of this plan is made. */
    public List<Finding> advice(Blueprint blueprint) {
        return Stream.of(
                        InstallAdvice.ofResources(blueprint, offer),
                        InstallAdvice.ofSystem(blueprint, request, offer),
                        notes)
                .flatMap(List::stream)
                .toList();
    }

    private String machine() throws InputException {
        Origin origin = request.origin();
        DomainBuilder builder = new DomainBuilder(platform, request, offer.vncClipboard());
        // An empty disk cannot boot, so the next boot device is used until an OS is installed on the disk.
        if (origin.needsEmptyDisk() && request.diskBytes() > 0) {
            emptyDisk(builder, request.diskBytes(), builder.usualBus());
        }
        if (origin instanceof Origin.Disc disc) {
            builder.disc(place(disc.image()).source(), true);
        } else if (origin instanceof Origin.Disk disk) {
            fromDisk(builder, disk.image());
        } else if (origin instanceof Origin.Cloud cloud) {
            overlay(builder, cloud.image());
            String seed = newName(hardware.name() + "-cidata.iso");
            steps.add(new Step.Seed(request.seed().orElseThrow(), hardware.uuid(), request.pool(), seed));
            builder.seed(pool().sourceOf(seed));
        } else if (origin instanceof Origin.Imported imported) {
            fromAppliance(builder, imported.appliance());
        } else if (origin instanceof Origin.Tree tree) {
            steps.add(
                    0,
                    new Step.Installer(
                            tree.url(),
                            platform.architecture(),
                            tree.arguments(),
                            filePool(),
                            newName(hardware.name() + "-kernel"),
                            newName(hardware.name() + "-initrd")));
        } else if (origin.equals(new Origin.Empty(false))) {
            builder.disc(Disks.Source.file(""), true);
        }
        if (request.drivers().isPresent()) {
            builder.disc(place(request.drivers().get().disc()).source(), false);
        }
        return builder.toXml();
    }

    private void fromDisk(DomainBuilder builder, Origin.Image image) throws InputException {
        if (request.origin().needsOverlay()) {
            overlay(builder, image);
        } else {
            Placed placed = place(image);
            builder.disk(placed.source(), placed.format(), builder.usualBus());
        }
    }

    private void fromAppliance(DomainBuilder builder, Appliance appliance) throws InputException {
        notes.addAll(appliance.findings());
        for (Appliance.Disk disk : appliance.disks()) {
            if (disk.content().isEmpty()) {
                emptyDisk(builder, disk.capacityBytes(), disk.bus());
            } else {
                Placed placed = copy(
                        disk.content().get(),
                        hardware.name() + (disk.content().get().importedFormat().equals("raw") ? ".img" : ".qcow2"));
                builder.disk(placed.source(), placed.format(), disk.bus());
            }
        }
    }

    /** Adds an overlay, so that the image itself is never written. */
    private void overlay(DomainBuilder builder, Origin.Image image) throws InputException {
        Pool pool = filePool();
        Placed base = place(image);
        if (!made.contains(base.source().location())) {
            bases.add(base.source().location());
        }
        String name = newName(hardware.name() + ".qcow2");
        steps.add(new Step.Create(
                new NewVolume(pool.name(), name, request.diskBytes(), "qcow2"),
                Optional.of(new Disks.Image(base.source().location(), base.format()))));
        builder.disk(pool.sourceOf(name), "qcow2", builder.usualBus());
    }

    /** An image in its final place. Its format is empty if it has not been downloaded yet. */
    private record Placed(Disks.Source source, String format) {}

    private Placed place(Origin.Image image) throws InputException {
        if (image instanceof Origin.OnTheWeb web) {
            return fetch(web);
        }
        Medium medium = ((Origin.Present) image).medium();
        notes.addAll(medium.findings());
        return medium.local().isEmpty() && medium.isUsableAsItIs()
                ? new Placed(medium.onHost(), medium.header().driverFormat())
                : copy(medium, medium.importedName());
    }

    private Placed copy(Medium medium, String wanted) throws InputException {
        if (!pool().can(VolumeAction.TRANSFER)) {
            throw new InputException(Text.of("creation.noUpload"));
        }
        if (!medium.obstacleIn(pool()).isEmpty()) {
            throw new InputException(medium.obstacleIn(pool()));
        }
        String name = newName(wanted);
        steps.add(new Step.Import(medium, request.pool(), name));
        return new Placed(pool().sourceOf(name), medium.importedFormat());
    }

    private Placed fetch(Origin.OnTheWeb web) throws InputException {
        String name = web.download().volumeName();
        if (volumes.contains(name) && !web.unfinished()) {
            notes.add(Finding.of("downloaded-before", Verdict.NOTE, Text.of("download.reused", name, request.pool())));
        } else {
            name = newName(name);
            steps.add(new Step.Fetch(web.download(), request.pool(), name));
        }
        return new Placed(filePool().sourceOf(name), web.download().kind() == Download.Kind.DISC ? "raw" : "");
    }

    private void emptyDisk(DomainBuilder builder, long bytes, String bus) throws InputException {
        Pool pool = pool();
        boolean raw = !pool.holdsFiles() || hardware.defaults().diskFormat() == MachineDefaults.DiskFormat.RAW;
        String format = raw ? "raw" : "qcow2";
        String name = newName(hardware.name() + (!pool.holdsFiles() ? "" : raw ? ".img" : ".qcow2"));
        steps.add(new Step.Create(
                new NewVolume(pool.name(), name, bytes, pool.holdsFiles() ? format : ""), Optional.empty()));
        builder.disk(pool.sourceOf(name), format, bus);
    }

    private String newName(String wanted) throws InputException {
        String name = names.file(wanted);
        made.add(pool().imageOf(name));
        return name;
    }

    private Pool pool() throws InputException {
        return offer.pool(request.pool())
                .filter(Pool::canMakeDisks)
                .orElseThrow(() -> new InputException(Text.of("creation.noSuchPool", request.pool())));
    }

    private Pool filePool() throws InputException {
        if (!pool().holdsFiles()) {
            throw new InputException(Text.of("creation.needsFilePool"));
        }
        return pool();
    }
}
