package org.virtloom.ui.machine.disks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.collections.FXCollections;
import javafx.collections.ObservableMap;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.device.DiskBuses;
import org.virtloom.model.device.Disks;
import org.virtloom.model.device.StorageAccess;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.storage.Gibibytes;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.storage.VolumePicker;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.SettingFields;

/** The form that adds a disk or drive: on a new volume, an existing one, a path, or the network. */
final class NewDisk {
    private static final String NEW = "new";
    private static final String VOLUME = "volume";
    private static final String PATH = "path";
    private static final String NETWORK = "network";

    private final EditContext context;
    private final List<XmlElement> documents;
    private final Map<String, Pool> pools = new HashMap<>();
    private final ObservableMap<String, Volume> described = FXCollections.observableHashMap();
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
    private final WriterGuard guard;
    private final ExistingImage image;
    private final Field consent;

    NewDisk(EditContext context, VolumePicker picker, JobsViewModel jobs) {
        this.context = context;
        image = new ExistingImage(context, jobs);
        guard = new WriterGuard(context);
        volume.helpedBy(picker.browse(context.machine().host(), "", this::pickVolume))
                .check(text -> require(
                        pools.containsKey(poolOfVolume())
                                && !nameOfVolume().isEmpty()
                                && (poolNamed(poolOfVolume()).locatesByName() || described.containsKey(text)),
                        Text.of("disks.badVolume")));
        path.helpedBy(picker.browse(context.machine().host(), "", picked -> {
            if (picked.pool().isNetworked()) {
                origin.value().set(VOLUME);
                pickVolume(picked);
            } else {
                path.value().set(picked.name());
            }
        }));
        documents = context.documents().both();
        DiskBuses buses = new DiskBuses(context.configuration(), context.capabilities());
        bus = new Field("bus", Messages.get("disks.bus"), Field.Kind.CHOICE, "");
        proposeBus(buses);
        bus.rebase(bus.text());
        options = new SettingFields(
                context,
                XmlParser.newElement("disk"),
                List.of(DeviceSetting.CACHE, DeviceSetting.READ_ONLY, DeviceSetting.SHAREABLE));
        suggestName();
        pool.value().subscribe((before, after) -> suggestName());
        format.shownWhen(Bindings.createBooleanBinding(
                () -> !makesRawVolume() && image.step().isEmpty(), origin.value(), pool.value(), image.isImported()));
        consent = guard.consent(Bindings.createBooleanBinding(
                this::writesExisting,
                origin.value(),
                device.value(),
                options.get(DeviceSetting.READ_ONLY).value()));
        addChecks();
        device.value().subscribe((before, after) -> {
            origin.value().set(isDrive() ? PATH : NEW);
            proposeBus(buses);
        });
        origin.value().subscribe((before, after) -> {
            format.value().set(after.equals(NEW) ? "qcow2" : "raw");
            // A drive does not write to its image, so other users of the image do not matter.
            if (!after.equals(NEW) && !isDrive()) {
                guard.survey();
            }
            detectFormat();
        });
        Stream.of(path, volume).forEach(field -> field.value().subscribe((before, after) -> detectFormat()));

        context.load(ChoiceQueries.POOLS, this::offerPools);
    }

    /** Starts as a CD drive, without that counting as the user's input. */
    NewDisk forDrive() {
        device.rebase("cdrom");
        Stream.of(origin, bus, format).forEach(field -> field.rebase(field.text()));
        return this;
    }

    Draft draft() {
        return new Draft(isDrive() ? Messages.get("disks.addDriveTitle") : Messages.get("disks.addTitle"))
                .button(Messages.get("edit.add"))
                .fields(List.of(device, origin, pool, name, size, volume, path))
                .fields(image.fields())
                .fields(List.of(protocol, server, port, export, format, bus))
                .fields(options.fields())
                .fields(List.of(consent))
                .first(this::newVolume)
                .importing(image::step)
                .change(() -> {
                    XmlElement disk = Disks.create(
                            device.text(), bus.text(), Disks.freeTarget(bus.text(), documents), source(), diskFormat());
                    options.changes().writeTo(disk);
                    return Mutation.addDevice(disk);
                });
    }

    static void checkPath(String text) throws InputException {
        if (!text.isEmpty()) {
            HostPaths.requireAbsolute(text);
        }
    }

    private void addChecks() {
        name.check(text -> require(!text.contains("/"), Text.of("overview.slashInName")));
        origin.check(text -> require(!isDrive() || !text.equals(NEW), Text.of("disks.newMedium")));
        path.check(text -> require(isDrive() || !text.isBlank(), Text.of("common.required")));
        export.noting(guard.progress());
        path.noting(guard.progress()
                .flatMap(progress -> image.remark().map(remark -> progress.isEmpty() ? remark : progress)));
        Stream.of(path, volume, export)
                .forEach(field -> field.check(text -> {
                    if (writesExisting()) {
                        guard.check(
                                source(), options.get(DeviceSetting.SHAREABLE).isOn());
                    }
                }));
        Stream.of(path, volume).forEach(field -> field.check(text -> image.check()));
        volume.noting(Bindings.createStringBinding(
                () -> guard.progress().getValue().isEmpty()
                        ? ((described.containsKey(volume.text())
                                                ? existingVolume().location()
                                                : "") + "\n" + image.remark().getValue())
                                .strip()
                        : guard.progress().getValue(),
                described,
                volume.value(),
                guard.progress(),
                image.remark()));
    }

    private Disks.Source source() {
        return image.source().orElseGet(this::namedSource);
    }

    private Disks.Source namedSource() {
        return switch (origin.text()) {
            case NEW -> chosenPool().sourceOf(name.text());
            case VOLUME -> existingVolume();
            case PATH -> Disks.Source.path(path.text());
            default ->
                Disks.Source.network(
                        protocol.text(),
                        export.text().strip(),
                        StorageAccess.at(server.text().strip(), port.text().strip()));
        };
    }

    private Disks.Source existingVolume() {
        Pool holder = poolNamed(poolOfVolume());
        Volume known = described.get(volume.text());
        return known == null ? holder.sourceOf(nameOfVolume()) : holder.sourceOf(known);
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

    private String diskFormat() {
        return makesRawVolume() ? "raw" : format.text();
    }

    // Only a file can be made with an image format.
    private boolean makesRawVolume() {
        return origin.text().equals(NEW) && pool.isOn() && !chosenPool().holdsFiles();
    }

    private boolean writesExisting() {
        return !origin.text().equals(NEW)
                && image.step().isEmpty()
                && !isDrive()
                && !options.get(DeviceSetting.READ_ONLY).isOn();
    }

    private void proposeBus(DiskBuses buses) {
        bus.value().set(buses.proposedFor(device.text()));
        bus.offer(buses.offeredFor(device.text()).stream()
                .map(value -> SettingFields.choice(DeviceSetting.DISK_BUS, value))
                .toList());
    }

    private void suggestName() {
        name.rebase(context.machine().name() + "-" + Disks.freeTarget(bus.text(), documents)
                + (makesRawVolume() ? "" : ".qcow2"));
    }

    private void pickVolume(VolumePicker.Picked picked) {
        String named = picked.pool().name() + "/" + picked.volume().name();
        pools.put(picked.pool().name(), picked.pool());
        described.put(named, picked.volume());
        volume.value().set(named);
    }

    private void offerPools(List<Pool> all) {
        all.forEach(found -> pools.put(found.name(), found));
        image.offer(all);
        List<Pool> active = all.stream().filter(Pool::canMakeDisks).toList();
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
                        active.stream().map(Pool::name).filter("default"::equals),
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
        boolean names = !asked.isEmpty() && Set.of(VOLUME, PATH).contains(origin.text());
        image.read(names ? asked : "", found -> {
            format.value().set(found);
            format.offer(List.copyOf(format.choices()));
        });
        if (!names) {
            return;
        }
        // If the image cannot be read, guess the format from its name.
        format.value().set(asked.endsWith(".qcow2") ? "qcow2" : "raw");
        if (field.equals(volume)) {
            context.load(
                    ChoiceQueries.volume(inPool, named),
                    found -> found.ifPresent(known -> described.put(asked, known)));
        }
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

    private static void require(boolean satisfied, Text otherwise) throws InputException {
        if (!satisfied) {
            throw new InputException(otherwise);
        }
    }
}
