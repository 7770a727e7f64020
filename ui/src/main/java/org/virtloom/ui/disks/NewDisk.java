package org.virtloom.ui.disks;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.virtloom.connection.api.DiskImages;
import org.virtloom.connection.api.ImageSurvey;
import org.virtloom.connection.api.Offerings;
import org.virtloom.model.device.Disks;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.storage.Gibibytes;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.ui.common.Field;
import org.virtloom.ui.common.Units;
import org.virtloom.ui.editing.Draft;
import org.virtloom.ui.editing.EditContext;
import org.virtloom.ui.editing.SettingFields;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.storage.VolumePicker;

/** The form that adds a disk or drive: on a new volume, an existing one, a path, or the network. */
final class NewDisk {
    private static final String NEW = "new";
    private static final String VOLUME = "volume";
    private static final String PATH = "path";
    private static final String NETWORK = "network";

    private final EditContext context;
    private final List<XmlElement> documents;
    private final Map<String, Pool> pools = new HashMap<>();
    private final Field device = choice(
            "device",
            Messages.get("devices.device"),
            new Field.Choice("disk", Messages.get("devices.kind.DISK")),
            new Field.Choice("cdrom", Messages.get("devices.cdrom")));
    private final Field origin = choice(
            "origin",
            Messages.get("disks.source"),
            new Field.Choice(NEW, Messages.get("disks.newVolume")),
            new Field.Choice(VOLUME, Messages.get("disks.existingVolume")),
            new Field.Choice(PATH, Messages.get("disks.hostPath")),
            new Field.Choice(NETWORK, Messages.get("disks.networkDisk")));
    private final Field pool = new Field("pool", Messages.get("disks.pool"), Field.Kind.CHOICE, "")
            .required()
            .shownWhen(origin.isAnyOf(NEW));
    private final Field name =
            text("volume-name", Messages.get("disks.name"), "", NEW).required();
    private final Field size =
            text("size", Messages.get("disks.size"), "20", NEW).check(Gibibytes::parse);
    private final Field volume = text("volume", Messages.get("disks.volume"), "", VOLUME)
            .hint(Messages.get("disks.volumeHint"))
            .required();
    private final Field path = text("path", Messages.get("disks.path"), "", PATH)
            .hint(Messages.get("disks.pathHint"))
            .check(NewDisk::checkPath);
    private final Field protocol = choice(
                    "protocol",
                    Messages.get("disks.protocol"),
                    Stream.of("nbd", "rbd", "iscsi", "gluster", "https", "http")
                            .map(Field.Choice::of)
                            .toArray(Field.Choice[]::new))
            .shownWhen(origin.isAnyOf(NETWORK));
    private final Field server =
            text("server", Messages.get("disks.server"), "", NETWORK).required();
    private final Field port = text("port", Messages.get("hosts.form.port"), "", NETWORK)
            .hint(Messages.get("hosts.form.portHint"))
            .check(text -> LibvirtUri.port(text.strip()));
    private final Field export = text("export", Messages.get("disks.export"), "", NETWORK);
    private final Field format =
            choice("format", Messages.get("disks.format"), Field.Choice.of("qcow2"), Field.Choice.of("raw"));
    private final Field bus;
    private final SettingFields options;
    private final StringProperty surveying = new SimpleStringProperty("");
    private Optional<StorageMap> storage = Optional.empty();
    private boolean surveyed;

    NewDisk(EditContext context, VolumePicker picker) {
        this.context = context;
        volume.helpedBy(picker.browse(context.machine().host(), "", picked -> {
                    pools.put(picked.pool().name(), picked.pool());
                    volume.value()
                            .set(picked.pool().name() + "/" + picked.volume().name());
                }))
                .check(text -> require(
                        pools.containsKey(poolOfVolume()) && !nameOfVolume().isEmpty(),
                        Messages.get("disks.badVolume")));
        path.helpedBy(picker.browse(
                context.machine().host(),
                "",
                picked -> path.value().set(picked.volume().path())));
        documents = context.documents().both();
        List<String> buses = context.capabilities().diskBuses();
        bus = new Field(
                        "bus",
                        Messages.get("disks.bus"),
                        Field.Kind.CHOICE,
                        buses.contains("virtio") ? "virtio" : buses.get(0))
                .offer(buses.stream().map(Field.Choice::of).toList());
        options = new SettingFields(
                context,
                XmlParser.newElement("disk"),
                List.of(DeviceSetting.CACHE, DeviceSetting.READ_ONLY, DeviceSetting.SHAREABLE));
        name.value().set(context.machine().name() + "-" + Disks.freeTarget(bus.text(), documents) + ".qcow2");
        name.check(text -> require(!text.contains("/"), Messages.get("overview.slashInName")));
        origin.check(text -> require(!isDrive() || !text.equals(NEW), Messages.get("disks.newMedium")));
        path.check(text -> require(isDrive() || !text.isBlank(), Messages.get("common.required")));
        Stream.of(path, volume).forEach(field -> field.noting(surveying).check(text -> checkNotInUse()));
        device.value().subscribe((before, after) -> {
            origin.value().set(isDrive() ? PATH : NEW);
            Stream.of(isDrive() ? "sata" : "virtio", "scsi", "ide")
                    .filter(buses::contains)
                    .findFirst()
                    .ifPresent(bus.value()::set);
        });
        origin.value().subscribe((before, after) -> {
            format.value().set(after.equals(NEW) ? "qcow2" : "raw");
            if (!surveyed && (after.equals(VOLUME) || after.equals(PATH))) {
                survey();
            }
            detectFormat();
        });
        Stream.of(path, volume).forEach(field -> field.value().subscribe((before, after) -> detectFormat()));

        context.load(driver -> new Offerings(driver).pools(), this::offerPools);
    }

    Draft draft() {
        return new Draft(Messages.get("disks.addTitle"))
                .button(Messages.get("edit.add"))
                .fields(List.of(
                        device, origin, pool, name, size, volume, path, protocol, server, port, export, format, bus))
                .fields(options.fields())
                .first(this::newVolume)
                .change(() -> {
                    XmlElement disk = Disks.create(
                            device.text(), bus.text(), Disks.freeTarget(bus.text(), documents), source(), diskFormat());
                    options.changes().writeTo(disk);
                    return Mutation.addDevice(disk);
                });
    }

    static void checkPath(String text) throws InputException {
        require(text.isEmpty() || text.startsWith("/"), Messages.get("disks.absolutePath"));
    }

    private Disks.Source source() {
        return switch (origin.text()) {
            case NEW -> chosenPool().sourceOf(name.text());
            case VOLUME -> poolNamed(poolOfVolume()).sourceOf(nameOfVolume());
            case PATH -> Disks.Source.path(path.text());
            default ->
                Disks.Source.network(
                        protocol.text(),
                        server.text().strip(),
                        port.text().strip(),
                        export.text().strip());
        };
    }

    private Optional<NewVolume> newVolume() throws InputException {
        if (!origin.text().equals(NEW)) {
            return Optional.empty();
        }
        return Optional.of(new NewVolume(
                pool.text(),
                name.text(),
                Gibibytes.parse(size.text()),
                chosenPool().holdsFiles() ? format.text() : ""));
    }

    // A new volume in a pool of block devices holds no image format.
    private String diskFormat() {
        return origin.text().equals(NEW) && !chosenPool().holdsFiles() ? "raw" : format.text();
    }

    // Only the images' headers tell which are the bases of others.
    private void survey() {
        surveyed = true;
        surveying.set(Messages.get("disks.surveying"));
        context.load(
                driver -> new ImageSurvey(driver)
                        .wholeHost(Set.of())
                        .handle((seen, failure) -> Optional.ofNullable(seen)),
                seen -> {
                    storage = seen;
                    surveying.set("");
                });
    }

    // Two machines that write to one image destroy it, and one that writes to a base destroys what is built on it.
    private void checkNotInUse() throws InputException {
        if (isDrive() || options.get(DeviceSetting.READ_ONLY).isOn()) {
            return;
        }
        String image = origin.text().equals(VOLUME) ? volume.text() : path.text();
        List<String> above = storage.map(seen -> seen.builtOn(image)).orElse(List.of());
        require(above.isEmpty(), Messages.get("disks.isBase", Listing.of(above)));
        Collection<String> names = source().attributes().values();
        List<String> holders = Stream.concat(
                        context.machine().host().machines().stream()
                                .filter(other -> other.outline().stream()
                                        .flatMap(outline -> outline.disks().stream())
                                        .anyMatch(disk -> names.contains(disk.source())))
                                .map(MachineViewModel::name),
                        storage.stream()
                                .flatMap(seen -> seen.holdersOf(image).stream())
                                .filter(use -> !use.isSnapshot())
                                .map(ImageUse::who))
                .distinct()
                .toList();
        require(
                holders.isEmpty() || options.get(DeviceSetting.SHAREABLE).isOn(),
                Messages.get("disks.inUse", Listing.of(holders)));
        require(surveying.get().isEmpty(), surveying.get());
    }

    private void offerPools(List<Pool> active) {
        active.forEach(found -> pools.put(found.name(), found));
        pool.offer(
                active.isEmpty()
                        ? List.of(new Field.Choice("", Messages.get("disks.noPools")))
                        : active.stream()
                                .map(found -> new Field.Choice(
                                        found.name(),
                                        found.availableBytes() == 0
                                                ? found.name()
                                                : Messages.get("disks.poolFree", found.name(), Units.bytes((double)
                                                        found.availableBytes()))))
                                .toList());
        Stream.concat(
                        Stream.of("default").filter(pools::containsKey),
                        active.stream().map(Pool::name))
                .findFirst()
                .ifPresent(pool.value()::set);
    }

    private String poolOfVolume() {
        return volume.text().replaceFirst("/.*", "");
    }

    private String nameOfVolume() {
        return volume.text().replaceFirst("[^/]*/?", "");
    }

    private void detectFormat() {
        Field field = origin.text().equals(VOLUME) ? volume : path;
        String asked = field.text();
        String inPool = poolOfVolume();
        String named = nameOfVolume();
        if (asked.isEmpty() || !field.shown().getValue()) {
            return;
        }
        format.value().set(asked.endsWith(".qcow2") ? "qcow2" : "raw");
        boolean byName = field.equals(volume);
        context.load(
                driver -> byName
                        ? new DiskImages(driver).format(inPool, named).thenApply(Optional::of)
                        : new DiskImages(driver).formatAt(asked),
                found -> found.filter(unused -> asked.equals(field.text())).ifPresent(detected -> {
                    format.value().set(detected);
                    format.offer(List.copyOf(format.choices()));
                }));
    }

    private Pool chosenPool() {
        return poolNamed(pool.text());
    }

    private Pool poolNamed(String wanted) {
        return pools.getOrDefault(wanted, new Pool(wanted, "", "", 0));
    }

    private boolean isDrive() {
        return device.text().equals("cdrom");
    }

    private Field text(String id, String label, String initial, String shownFor) {
        return new Field(id, label, Field.Kind.TEXT, initial).shownWhen(origin.isAnyOf(shownFor));
    }

    private static Field choice(String id, String label, Field.Choice... choices) {
        return new Field(id, label, Field.Kind.CHOICE, choices[0].value()).offer(List.of(choices));
    }

    private static void require(boolean satisfied, String otherwise) throws InputException {
        if (!satisfied) {
            throw new InputException(otherwise);
        }
    }
}
