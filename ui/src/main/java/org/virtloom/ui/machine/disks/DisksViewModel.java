package org.virtloom.ui.machine.disks;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.controlsfx.control.action.Action;
import org.virtloom.connection.operation.edit.GrowDisk;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.storage.DiskFacts;
import org.virtloom.model.storage.Gibibytes;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.host.storage.VolumePicker;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.machine.blockjobs.DiskMover;
import org.virtloom.ui.machine.devices.DeviceDrafts;
import org.virtloom.ui.machine.devices.DeviceReadings;
import org.virtloom.ui.machine.devices.DeviceTab;
import org.virtloom.ui.machine.devices.DeviceTableViewModel;
import org.virtloom.ui.machine.devices.DeviceTableViewModel.Column;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.Fact;
import org.virtloom.ui.machine.editing.SettingFacts;
import org.virtloom.ui.machine.editing.SettingFields;

/** The Disks tab. */
public final class DisksViewModel implements DeviceTab {

    private final DeviceTableViewModel table;
    private final Prompts prompts;
    private final VolumePicker picker;
    private final DiskMover mover;
    private final Loader<MachineViewModel, Map<String, DiskFacts>> images;

    /** The table may hold other devices too. */
    public DisksViewModel(
            DeviceTableViewModel table,
            Prompts prompts,
            VolumePicker picker,
            DiskMover mover,
            ObservableValue<Boolean> showing) {
        this.table = table;
        this.picker = picker;
        this.prompts = prompts;
        this.mover = mover;
        images = DeviceReadings.of(table, showing, machine -> {
            Map<String, List<Disks.Image>> chains = new HashMap<>();
            table.rows().stream()
                    .filter(row -> row.shown().kind() == DeviceKind.DISK)
                    .forEach(disk -> chains.put(
                            disk.shown().summary(), Disks.chain(disk.shown().xml())));
            return MachineQueries.disks(machine.domain(), chains);
        });
    }

    @Override
    public DeviceTableViewModel table() {
        return table;
    }

    @Override
    public List<Column> columns() {
        return List.of(
                new Column(
                        Messages.get("disks.target"),
                        115,
                        false,
                        disk -> disk.shown().hasMedia()
                                ? Messages.get(
                                        "disks.drive",
                                        disk.shown().summary(),
                                        disk.shown().get("@device").equals("cdrom")
                                                ? Messages.get("disks.cd")
                                                : disk.shown().kindName())
                                : disk.shown().summary()),
                new Column(
                        Messages.get("disks.bus"),
                        65,
                        false,
                        disk -> disk.shown().get("target/@bus")),
                new Column(Messages.get("disks.source"), 175, false, DisksViewModel::imageName),
                new Column(
                        Messages.get("disks.format"),
                        78,
                        false,
                        disk -> disk.shown().get("driver/@type")),
                new Column(Messages.get("disks.capacity"), 88, true, disk -> size(disk, ImageSize::capacity)),
                new Column(Messages.get("disks.allocation"), 92, true, disk -> size(disk, ImageSize::allocation)),
                new Column(
                        Messages.get("disks.read"),
                        92,
                        true,
                        disk -> Units.bytesPerSecond(table.figure(disk, Metric.DISK_READ_BYTES))),
                new Column(
                        Messages.get("disks.write"),
                        92,
                        true,
                        disk -> Units.bytesPerSecond(table.figure(disk, Metric.DISK_WRITE_BYTES))),
                new Column(Messages.get("disks.latency"), 82, true, this::latency));
    }

    @Override
    public List<String> spareColumns() {
        return List.of(
                Messages.get("disks.bus"),
                Messages.get("disks.format"),
                Messages.get("disks.latency"),
                Messages.get("disks.allocation"),
                Messages.get("disks.read"),
                Messages.get("disks.write"));
    }

    @Override
    public List<Command> additions() {
        return List.of(add(), addDrive());
    }

    public Command add() {
        return table.editor()
                .command(
                        "add-disk",
                        Messages.get("disks.add"),
                        context -> new NewDisk(context, picker, table.editor().jobs()).draft());
    }

    public Command addDrive() {
        return table.editor()
                .command(
                        "add-cdrom",
                        Messages.get("disks.addDrive"),
                        context -> new NewDisk(context, picker, table.editor().jobs())
                                .forDrive()
                                .draft());
    }

    @Override
    public String summary(DevicePair disk) {
        return disk.shown().hasMedia()
                ? imageName(disk)
                : disk.shown().summary()
                        + image(disk)
                                .flatMap(DiskFacts::size)
                                .map(size -> " · " + Units.bytes((double) size.capacity()))
                                .orElse("");
    }

    @Override
    public List<Fact> facts(DevicePair disk) {
        List<Fact> facts = new ArrayList<>(SettingFacts.of(disk)
                .fact(Messages.get("disks.source"), xml -> source(xml).orElse(Messages.get("disks.noMedium"))));
        Stream.of(
                        new Fact(Messages.get("disks.capacity"), size(disk, ImageSize::capacity)),
                        new Fact(Messages.get("disks.allocation"), size(disk, ImageSize::allocation)),
                        new Fact(Messages.get("disks.target"), disk.shown().summary()))
                .filter(fact -> !fact.value().isEmpty() && !fact.value().equals(Units.noData()))
                .forEach(facts::add);
        return facts;
    }

    @Override
    public List<Action> actions() {
        Command medium = table.onSelected(
                "change-medium",
                Messages.get("disks.changeMedium"),
                DisksViewModel::driveObstacle,
                disk -> table.editor().open(context -> mediumDraft(context, disk)));
        Command eject = table.onSelected(
                "eject",
                Messages.get("disks.eject"),
                disk -> disk.shown().hasMedia()
                                && Disks.chain(disk.shown().xml()).isEmpty()
                        ? Messages.get("disks.alreadyEmpty")
                        : driveObstacle(disk),
                disk -> table.editor()
                        .applyNow(
                                Messages.get("disks.ejectJob", disk.shown().summary()),
                                Mutation.onDevice(disk.key(), drive -> DeviceSetting.MEDIUM.write(drive, ""))));
        Command move = table.onSelected(
                "move-disk",
                Messages.get("disks.move"),
                disk -> table.machine()
                        .map(machine -> mover.obstacle(machine, disk))
                        .orElse(""),
                disk -> mover.open(table.machine().orElseThrow(), disk));
        Predicate<Device> drive = Device::hasMedia;
        return List.of(
                new Action(table.edit(disk -> table.editor().open(context -> DiskDraft.of(context, disk))), Look.EDIT),
                new Action(
                        table.onSelected("grow", Messages.get("disks.grow"), this::growthObstacle, this::grow),
                        Look.GROW,
                        drive.negate()),
                new Action(move, Look.MOVE, drive.negate()),
                new Action(medium, Look.MEDIUM, drive),
                new Action(eject, Look.EJECT, drive),
                new Action(table.limit(), Look.LIMIT),
                new Action(table.remove(), Look.REMOVE));
    }

    @Override
    public String emptyText() {
        return Messages.get("performance.noDisks");
    }

    @Override
    public DeviceTableViewModel.Status status(DevicePair disk) {
        if (disk.shown().xml().child("mirror").isPresent()) {
            return new DeviceTableViewModel.Status(Messages.get("disks.inBlockJob"), Tone.ACCENT);
        }
        // QEMU keeps a disk's last error after the machine has resumed.
        boolean current = table.machine()
                .filter(machine -> machine.domain().status().reason() == StateReason.IO_ERROR)
                .isPresent();
        return image(disk)
                .flatMap(DiskFacts::error)
                .filter(error -> current || table.status(disk).text().isEmpty())
                .map(error -> current
                        ? new DeviceTableViewModel.Status(Messages.of("disks.error", error), Tone.BAD)
                        : new DeviceTableViewModel.Status(Messages.of("disks.pastError", error), Tone.NEUTRAL))
                .orElseGet(() -> table.status(disk));
    }

    @Override
    public String detail(DevicePair disk) {
        List<Disks.Image> chain = image(disk)
                .map(DiskFacts::chain)
                .orElseGet(() -> Disks.chain(disk.shown().xml()));
        String images = chain.stream()
                .map(image -> image.format().isEmpty()
                        ? image.source()
                        : Messages.get("disks.image", image.source(), image.format()))
                .collect(Collectors.joining("  →  "));
        return Stream.of(chain.size() > 1 ? Messages.get("disks.chain", images) : images, table.settingsOf(disk))
                .filter(line -> !line.isEmpty())
                .collect(Collectors.joining("\n"));
    }

    private static Optional<String> source(XmlElement disk) {
        return Disks.chain(disk).stream().findFirst().map(Disks.Image::source);
    }

    // The full path is shown below the table.
    private static String imageName(DevicePair disk) {
        return source(disk.shown().xml())
                .map(source -> HostPaths.isFile(source) ? HostPaths.fileName(source) : source)
                .orElse(Messages.get("disks.noMedium"));
    }

    private Optional<DiskFacts> image(DevicePair disk) {
        return images.value().map(known -> known.get(disk.shown().summary()));
    }

    private String size(DevicePair disk, ToLongFunction<ImageSize> figure) {
        return image(disk)
                .flatMap(DiskFacts::size)
                .map(size -> Units.bytes((double) figure.applyAsLong(size)))
                .orElse(Units.noData());
    }

    private String latency(DevicePair disk) {
        double millis = table.figure(disk, Metric.DISK_READ_NANOS, Metric.DISK_WRITE_NANOS)
                / table.figure(disk, Metric.DISK_READS, Metric.DISK_WRITES)
                / 1e6;
        return Double.isFinite(millis) ? Messages.get("disks.millis", Units.number(millis)) : Units.noData();
    }

    private static String driveObstacle(DevicePair disk) {
        return disk.shown().hasMedia() ? "" : Messages.get("disks.notADrive");
    }

    private Draft mediumDraft(EditContext context, DevicePair drive) {
        SettingFields fields =
                new SettingFields(context, DeviceDrafts.fresh(context, drive), List.of(DeviceSetting.MEDIUM));
        Field medium = fields.get(DeviceSetting.MEDIUM);
        // A network volume has no path, so the field holds only a name for it.
        Map<String, Disks.Source> networked = new HashMap<>();
        medium.hint(Messages.get("disks.pathHint"))
                .check(text -> NewDisk.checkPath(networked.containsKey(text) || !medium.isChanged() ? "" : text))
                .helpedBy(picker.browse(context.machine().host(), ".iso", picked -> {
                    if (picked.pool().isNetworked()) {
                        networked.put(picked.name(), picked.source());
                    }
                    medium.value().set(picked.name());
                }));
        context.suggest(medium, ChoiceQueries.MEDIA);
        return new Draft(drive.shown().title()).device(drive.key(), fields).change(() -> {
            Optional<Disks.Source> source = Optional.ofNullable(networked.get(medium.text()));
            return Mutation.onDevice(drive.key(), element -> source.ifPresent(known -> known.writeTo(element)));
        });
    }

    private String growthObstacle(DevicePair disk) {
        Text obstacle = table.machine()
                .map(machine -> GrowDisk.obstacle(machine.domain(), disk.shown()))
                .orElse(Text.NONE);
        if (!obstacle.isEmpty()) {
            return obstacle.toString();
        }
        return image(disk).flatMap(DiskFacts::size).isPresent() ? "" : Messages.get("disks.sizeUnknown");
    }

    private void grow(DevicePair pair) {
        MachineViewModel machine = table.machine().orElseThrow();

        long capacity = image(pair).flatMap(DiskFacts::size).orElseThrow().capacity();
        Field size = new Field("size", Messages.get("disks.newSize"), Field.Kind.TEXT, Gibibytes.of(capacity))
                .check(text -> {
                    if (Gibibytes.parse(text) < capacity) {
                        throw new InputException(Text.of("edit.noShrink", Gibibytes.of(capacity)));
                    }
                });
        String title = Messages.get(
                "edit.formTitle",
                machine.name(),
                Messages.get("disks.growTitle", pair.shown().summary()));
        prompts.fill(new FormViewModel(
                title,
                Messages.get("disks.growIntro"),
                Messages.get("disks.growButton"),
                List.of(size),
                () -> size.isChanged()
                        ? table.editor()
                                .jobs()
                                .run(
                                        machine,
                                        new GrowDisk(
                                                machine.connection(),
                                                machine.domain(),
                                                pair.shown(),
                                                Gibibytes.parse(size.text())))
                        : completedFuture(Done.DONE)));
    }
}
